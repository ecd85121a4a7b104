import { type Change, changed } from "../model/changes.js";
import { hasSchedule } from "../model/plaza.js";
import type { Site } from "../model/site.js";
import { isExact } from "../model/split.js";
import { type Aim, ceilingOf, leastCost } from "./cost-bounds.js";
import { plainAtAnyLength } from "./infinite-lane.js";
import type { JudgedRow } from "./rows.js";
import { STOPS, type Stop } from "./stops.js";
import { Trial } from "./trial.js";

/** A layout that was tried. */
export interface Tried {
  readonly counts: readonly number[];
  readonly changes: readonly Change[];
  readonly trial: Trial;
  readonly row: JudgedRow;
}

export interface Scan extends Aim {
  /** Has the last word on a row that meets its goals, and gives how far it falls short. */
  confirm?(tried: Tried): Promise<number>;
}

/** How near a layout is to being the answer: 2 and its load if it is unstable, 1 and its misses, or 0 and its objective. */
type Standing = readonly [tier: number, amount: number];

/** Where nothing is proven, a count is given up once 4 more of it, and a third of it, have not gained this share. */
const GAIN = 0.005;

const isNearer = ([tier, amount]: Standing, [than, other]: Standing, gain = 0) =>
  tier < than || (tier === than && amount < (1 - gain) * other);

/**
 * Whether the gains of a count are dying away far short of an answer. `past` has the standing at each count so far.
 * If its last doubling gained g, and the one before g / q, all later ones gain about g·q / (1 − q) together.
 */
function isFading(past: readonly Standing[], n: number): boolean {
  if (n < 8 || n % 4 > 0) return false;
  const [early, middle, [tier, amount]] = [past[n / 4], past[n / 2], past[n]];
  if (tier === 0 || early[0] !== tier || middle[0] !== tier) return false;
  const [before, last] = [early[1] - middle[1], middle[1] - amount];
  // An unstable layout must bring its load down to 1.
  return (
    last < before && last >= 0 && (3 * last * last) / (before - last) < (tier === 2 ? amount - 1 : amount)
  );
}

/**
 * The layouts that meet every goal, and that no other beats with no more of any count; or with an objective, the one
 * where that is least. Each count is tried in turn from its least, so no measure need be monotone in it. `stop` says
 * why there is none.
 */
export async function scan(
  site: Site,
  search: Scan,
): Promise<{ tried: Tried[]; found: Tried[]; stop: Stop | null }> {
  const { counts, goals, settings, objective: shown = [], pace } = search;
  const objective = shown.at(0);
  const tried: Tried[] = [];
  let found: Tried[] = [];
  let least = Infinity;
  const neverMet = new Set(goals);
  const words = counts.map(({ what }) => what).join();
  // What is proven is of plain lanes, and of their times, queues and shares.
  const isProven =
    !objective &&
    !search.confirm &&
    (counts.length === 1 || words === "lanes,booths") &&
    plainAtAnyLength(site) !== null &&
    goals.every(({ measure }) => !measure.quantity.needs && !/^(classes|groups)/.test(measure.scope));

  const good = objective && counts.length > 1 && !search.confirm ? await ceilingOf(site, search) : null;
  const ceiling = good?.value ?? Infinity;

  async function judge(layout: Site, own: readonly number[], changes: readonly Change[]): Promise<Standing> {
    const trial = new Trial(layout, goals, settings, true, shown, Math.min(least, ceiling));
    const entry = { counts: own, changes, trial, row: trial.judge() };
    const { row } = entry;
    tried.push(entry);
    const doubt = row.meets ? ((await search.confirm?.(entry)) ?? 0) : 0.5;
    for (const goal of goals) if (trial.meets(goal)) neverMet.delete(goal);
    if (!row.stable) return [2, row.load];
    if (!row.meets)
      return [
        1,
        goals.reduce(
          (sum, goal) => sum + Math.max(0, trial.miss(goal)) / (goal.target.bound || 1),
          search.confirm ? doubt : 0,
        ),
      ];
    const value = objective ? (row.values[objective.path] ?? Infinity) : 0;
    if (!objective) found.push(entry);
    else if (value < least) [found, least] = [[entry], value];
    return [0, value];
  }

  async function along(
    base: Site,
    outer: readonly number[],
    before: readonly Change[],
  ): Promise<{ best: Standing; stop: Stop | null }> {
    const { what, places, from, to } = counts[outer.length];
    const inner = counts.slice(outer.length + 1);
    const plaza = isProven ? plainAtAnyLength(base) : null;
    const stops = plaza && STOPS[what](base, plaza, goals, to);
    let [best, mark]: Standing[] = [
      [3, 0],
      [3, 0],
    ];
    const past: Standing[] = [];
    for (let n = from, gained = from, lastFloor = -Infinity; n <= to; n++) {
      const [own, changes] = [
        [...outer, n],
        [...before, { what, places, value: n }],
      ];
      const layout = changed(base, changes[before.length]);
      const floor = objective
        ? leastCost(
            site,
            changed(layout, ...inner.map((count) => ({ ...count, value: count.from }))),
            objective,
          )
        : 0;
      const isBeaten = objective
        ? floor >= least || floor > ceiling * (1 + 1e-9)
        : found.some((other) => counts.every((count, i) => other.counts[i] <= (own[i] ?? count.from)));
      if (isBeaten) break;
      await pace(own[0] - counts[0].from, counts[0].to - counts[0].from + 1);
      const standing =
        inner.length > 0 ? (await along(layout, own, changes)).best : await judge(layout, own, changes);
      if (isNearer(standing, best)) best = standing;
      const stop = standing[0] > 0 && stops && stops(tried[tried.length - 1].trial, n);
      if (stop) return { best, stop };

      // Once there is an exact answer, a cost that rises with the count ends the scan by itself.
      const isBounded =
        stops || (least < Infinity && floor > lastFloor && isExact(layout) && !hasSchedule(layout));
      lastFloor = floor;
      past[n] = standing;
      if (!isBounded && isFading(past, n)) return { best, stop: { reason: "settled", goals: [...neverMet] } };
      if (isNearer(standing, mark, standing[0] > 0 ? GAIN : GAIN / 100))
        [mark, gained] = [standing[0] > 0 || objective ? standing : [3, 0], n];
      else if (!isBounded && n - gained >= 4 + gained / 3)
        return { best, stop: { reason: "settled", goals: [...neverMet] } };
    }
    return { best, stop: null };
  }

  const { stop } = await along(site, [], []);
  // A scan that settled early has missed it.
  if (good && ceiling < least) {
    const changes = counts.map(({ what, places }, i) => ({ what, places, value: good.counts[i] }));
    await judge(changed(site, ...changes), good.counts, changes);
  }
  return {
    tried,
    found,
    stop: found.length > 0 ? null : (stop ?? { reason: "limit", goals: [...neverMet] }),
  };
}
