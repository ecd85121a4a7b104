// Bounds on the least of an objective, by which a scan skips layouts.
import { sum } from "@phasetype/linalg";
import type { Settings } from "../evaluate/evaluation.js";
import type { Measure } from "../evaluate/paths.js";
import { changed } from "../model/changes.js";
import { canLose, openCostOf, type Site } from "../model/site.js";
import type { Count } from "./counts.js";
import type { Goal } from "./targets.js";
import { Trial } from "./trial.js";

/** What a scan looks for. */
export interface Aim {
  readonly counts: readonly Count[];
  readonly goals: readonly Goal[];
  readonly settings: Settings;
  /** What to make least, and then any parts of it to show. Without it, the counts themselves are. */
  readonly objective?: readonly Measure[];
  pace(done: number, total: number): Promise<void>;
}

/**
 * No layout with at least the counts of `layout` costs less than what it opens, and for each vehicle its loss or its
 * service at the quickest booths of `site`.
 */
export function leastCost(site: Site, layout: Site, { quantity }: Measure): number {
  const { arrivals, classes, costs, groups, later } = site;
  if (quantity.name !== "cost.total" && quantity.name !== "cost.open") return -Infinity;
  if (quantity.name === "cost.open") return openCostOf(layout);
  const quickest = (stop: Site["groups"], kind: number) =>
    Math.min(
      ...stop.flatMap(({ booths, accepts }) =>
        accepts[kind] ? booths.map(({ services }) => services[kind].law.mean) : [],
      ),
    );
  const mayLose = canLose(layout);
  const stops = [groups, ...later.map((stop) => [stop])];
  const lost = mayLose ? (costs?.lost ?? 0) : Infinity;
  const ofOne = (kind: number) =>
    Math.min(lost, (costs?.time ?? 0) * sum(stops.map((stop) => quickest(stop, kind))));
  return (
    openCostOf(layout) + arrivals.rate * sum(classes.map(({ share }, kind) => share && share * ofOne(kind)))
  );
}

/** A descent takes at most so many steps. Wherever it stops, its value is a bound. */
const STEPS = 12;

/** A good layout, by steps down from the site as it is. The best does not exceed its `value`, which is Infinity unless it meets the goals. */
export async function ceilingOf(
  site: Site,
  { counts, goals, settings, objective = [], pace }: Aim,
): Promise<{ counts: number[]; value: number }> {
  const seen = new Set<string>();
  let least = Infinity;
  const improves = async (own: readonly number[]) => {
    if (seen.has(own.join()) || counts.some(({ from, to }, i) => own[i] < from || own[i] > to)) return false;
    seen.add(own.join());
    await pace(0, 1);
    const layout = changed(site, ...counts.map((count, i) => ({ ...count, value: own[i] })));
    const { meets, values } = new Trial(layout, goals, settings, true, objective, least).judge();
    const before = least;
    if (meets) least = Math.min(least, values[objective[0].path] ?? Infinity);
    return least < before;
  };
  let best = counts.map(({ what, places: [place], from, to }) => {
    const { count, booths, room } = [...site.groups, ...site.later][place];
    return room === Infinity && what === "room"
      ? from
      : Math.min(to, { lanes: count, booths: booths.length, room }[what]);
  });
  await improves(best);
  for (let step = 0, from: number[] = []; step < STEPS && from !== best; step++) {
    from = best;
    for (const i of counts.keys())
      for (const next of [1, -1].map((change) => best.with(i, best[i] + change)))
        if (await improves(next)) best = next;
  }
  return { counts: best, value: least };
}
