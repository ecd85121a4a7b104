import { sum } from "@phasetype/linalg";
import { lanesOf, mostAtBooths, type Site } from "../model/site.js";
import type { Alternative, Comparison } from "./compare.js";
import { shortfall } from "./targets.js";

/** Which alternative to take, and why. */
export interface Choice {
  index: number;
  /** Whether it keeps up with the demand and meets the targets. If not, it is the one that comes nearest. */
  qualifies: boolean;
  /** The measure of which it has the least among those that qualify, or `size` for the smallest. */
  by: string;
  /** The next best that qualifies, and whether the intervals leave it open which of the two is better. */
  rival?: { index: number; isClose: boolean };
}

/** Booths count first, then lanes, then places to wait. */
const sizeOf = (site: Site) =>
  mostAtBooths(site) +
  1e-3 * lanesOf(site) +
  1e-9 * sum([...site.groups, ...site.later].map(({ room }) => Math.min(room, 1e3)));

/** Shares lost that differ by less than this do not decide. */
const SAME_LOSS = 5e-4;

/**
 * Among the alternatives that qualify, the one with the least of `minimize`, or else the cheapest. Without costs it
 * is the smallest where there are targets, and the one that serves best where there are none.
 */
export function choose(
  { alternatives, targets }: Comparison,
  sites: readonly Site[],
  { minimize, confidence = 0 }: { minimize?: string; confidence?: number },
): Choice {
  const all = [...alternatives.keys()];
  const value = (i: number, path: string) =>
    path === "size" ? sizeOf(sites[i]) : (alternatives[i].values[path] ?? Infinity);
  const fit = all.filter((i) => {
    const { stable, meets = true, confidence: own = 1 } = alternatives[i];
    return stable && meets && own >= confidence;
  });
  if (fit.length === 0) {
    const miss = ({ stable, values, worst }: Alternative) =>
      targets.reduce(
        (sum, target) =>
          sum +
          Math.max(0, shortfall(target, worst?.[target.path] ?? values[target.path])) / (target.bound || 1),
        stable ? 0 : Infinity,
      );
    const [index] = all.sort(
      (a, b) => miss(alternatives[a]) - miss(alternatives[b]) || value(a, "load") - value(b, "load"),
    );
    return { index, qualifies: false, by: "load" };
  }
  const losses = fit.map((i) => alternatives[i].values["probability.lost"] ?? 0);
  const by =
    minimize ??
    (fit.every((i) => value(i, "cost.total") < Infinity)
      ? "cost.total"
      : targets.length > 0
        ? "size"
        : Math.max(...losses) - Math.min(...losses) > SAME_LOSS
          ? "probability.lost"
          : "time.sojourn.mean");
  const [index, next] = fit.sort(
    (a, b) => value(a, by) - value(b, by) || value(a, "time.sojourn.mean") - value(b, "time.sojourn.mean"),
  );
  if (next === undefined) return { index, qualifies: true, by };
  // Each interval is of the difference from the first. Two that are apart settle the order.
  const [own, other] = [index, next].map((i) => alternatives[i].differences[by]);
  const isClose =
    own !== undefined &&
    own.value !== null &&
    (own.interval[1] ?? Infinity) >= (other.interval[0] ?? -Infinity);
  return { index, qualifies: true, by, rival: { index: next, isClose } };
}
