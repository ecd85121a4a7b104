/** Ways to tell that no number of booths, lanes or places meets a target, without solving every layout. */

import { clearingMethod } from "../clearing/index.js";
import { valueIn } from "../evaluate/exact.js";
import { isSimulated } from "../evaluate/method.js";
import { lazy } from "../lazy.js";
import { changed } from "../model/changes.js";
import type { Lane, ServiceLaw } from "../model/lane.js";
import { deterministicLaw } from "../model/laws/deterministic.js";
import { discreteLaw } from "../model/laws/discrete.js";
import { isSolvable, laneOf, type SteadyPlaza } from "../model/plaza.js";
import type { Site } from "../model/site.js";
import { sideBySide } from "../result/lanes.js";
import { createResult } from "../result/result.js";
import { limitsIn } from "./infinite-lane.js";
import { type Goal, isOn, shortfall } from "./targets.js";
import { asksForZero, OF_WAITING, Trial } from "./trial.js";

/** Whether a goal bounds from above a mean or a percentile of one of these quantities. */
const caps = (goal: Goal, ...names: string[]) =>
  goal.target.relation === "<=" && goal.measure.statistic !== "variance" && isOn(goal, ...names);

/** Whether a goal asks for none of what any number of booths or lanes leaves some of. */
const isNever = (site: Site, goal: Goal) =>
  asksForZero(site, goal) && (site.groups[0].room === Infinity || !isOn(goal, "queueAtArrival.batchesAhead"));

/** The infinite lane's own error must not decide a proof. */
const SAFETY = 1e-5;

/** What the room does not change, and what more booths do not bring to a limit. */
const OF_THE_LAYOUT = ["load", "capacity", "decay.queue", "decay.time"];

/** Steps of the staircase that stands for the quickest of unlike booths. */
const STAIRS = 200;

const isBeyond = ({ target }: Goal, best: number | null) =>
  best !== null && shortfall(target, best) > SAFETY * target.bound;

/**
 * The goals that no number of these booths can meet, by proof.
 *
 * Vehicles leave in order, so vehicle i leaves no sooner than max(start_j + V_j) over j ≤ i, and never before it
 * would if nobody waited, nobody took time to move up and every service took the quickest booth's time. That is
 * an infinite lane. Its sojourn times and numbers in the lane bound every real lane's from below, and its idle
 * time does from above. Also s ≥ max(A, s′ + c), so nobody waits less than at one booth that takes just c.
 *
 * Both compare vehicle by vehicle. So they fail where some are lost, or where the lane that each joins depends on
 * the booths.
 */
export function beyondAnyBooths(site: Site, plaza: SteadyPlaza, goals: readonly Goal[]): Goal[] {
  const { moveUp, room, lanes } = plaza;
  const isCoupled = room === Infinity && isSolvable(plaza);
  const paced = { ...plaza, moveUp: 0, booths: [{ name: "move-up", law: deterministicLaw(moveUp || 1) }] };
  const solution = () => clearingMethod.solve(laneOf(paced));
  const pacing = lazy(() =>
    createResult(laneOf(paced), lanes > 1 ? sideBySide(solution(), lanes) : solution(), lanes),
  );
  const bounded = goals.filter(
    (goal) =>
      isCoupled &&
      (caps(goal, "time.sojourn", "queue.total", "queueAtArrival.total") ||
        (goal.target.relation === ">=" && isOn(goal, "probability.empty"))),
  );
  const ideal = () => ({ ...plaza, moveUp: 0, booths: quickest(plaza) });
  const best =
    bounded.length > 0
      ? limitsIn(
          site,
          ideal(),
          bounded.map(({ measure }) => measure),
        )
      : {};
  return goals.filter((goal) => {
    const { target, measure } = goal;
    if (isNever(site, goal)) return true;
    if (
      isCoupled &&
      moveUp > 0 &&
      caps(goal, ...OF_WAITING) &&
      measure.kind !== "length" &&
      !isSimulated(site, measure)
    )
      return isBeyond(goal, valueIn(pacing(), measure));
    return isBeyondFlow(plaza, goal, lanes) || (bounded.includes(goal) && isBeyond(goal, best[target.path]));
  });
}

/** The goals on load and capacity that no number of booths meets. They need no solution, so every number can be tried. */
export function basicsBeyond(site: Site, goals: readonly Goal[], maxBooths: number): Goal[] {
  let open = goals.filter(({ measure }) => measure.quantity.isBasic);
  for (let count = 1; count <= maxBooths && open.length > 0; count++) {
    const trial = new Trial(changed(site, { what: "booths", places: [0], value: count }), open);
    open = open.filter((goal) => !trial.meets(goal));
  }
  return open;
}

/** No more stay than arrive, and no lane takes more than one vehicle in each move-up time. */
function isBeyondFlow({ arrivals: { rate }, moveUp }: SteadyPlaza, goal: Goal, lanes: number): boolean {
  const { path, relation } = goal.target;
  const most = Math.min(rate, lanes / moveUp);
  if (path === "arrivalRate") return shortfall(goal.target, rate) > 0;
  if (path === "throughput") return relation === ">=" && isBeyond(goal, most);
  return path === "probability.lost" && relation === "<=" && isBeyond(goal, 1 - most / rate);
}

/** The goals that no layout of these booths can meet, by proof: nobody leaves before being served. */
export function beyondAnyLanes(site: Site, plaza: SteadyPlaza, goals: readonly Goal[]): Goal[] {
  const least = Math.min(...plaza.booths.map(({ law }) => law.mean));
  return goals.filter((goal) => {
    const { statistic } = goal.measure;
    if (isNever(site, goal) || isBeyondFlow(plaza, goal, Infinity)) return true;
    if (caps(goal, "queue.atBooths", "queue.total"))
      return statistic === "mean" && plaza.room === Infinity && isBeyond(goal, plaza.arrivals.rate * least);
    if (!caps(goal, "time.sojourn")) return false;
    if (typeof statistic !== "number") return isBeyond(goal, least);
    return statistic > 0 && isBeyond(goal, quickest(plaza)[0].law.inverseTail(1 - statistic));
  });
}

/**
 * The goals that no more room than this can meet, by proof. Capacity is no bound on the throughput: with little
 * room, a slow booth at the back is seldom reached, and more get through than a standing queue would let.
 */
export function beyondAnyRoom(trial: Trial, plaza: SteadyPlaza, goals: readonly Goal[]): Goal[] {
  const isFixed = (goal: Goal) => isOn(goal, ...OF_THE_LAYOUT) && !trial.meets(goal);
  return goals.filter(
    (goal) => isFixed(goal) || asksForZero(trial.site, goal) || isBeyondFlow(plaza, goal, plaza.lanes),
  );
}

/** The booths of a lane whose every service is at most as long, quantile by quantile, as each of these. */
function quickest({ booths }: Pick<Lane, "booths">): Lane["booths"] {
  const laws = [...new Set<ServiceLaw>(booths.map(({ law }) => law))];
  if (laws.length === 1) return booths;
  const stairs = Float64Array.from({ length: STAIRS }, (_, i) =>
    Math.min(...laws.map((law) => law.inverseTail(1 - Math.max(i / STAIRS, SAFETY ** 2)))),
  );
  // A quantile may underflow to 0, which is no service time.
  const least = SAFETY ** 2 * Math.min(...laws.map(({ mean }) => mean));
  const law = discreteLaw(
    stairs.map((value) => Math.max(value, least)).sort(),
    new Float64Array(STAIRS).fill(1),
  );
  const sampler = (random: () => number) => () => law.inverseTail(1 - random());
  return [{ name: "quickest", law: { ...law, sampler } }];
}

/** How many lanes in a row must agree with the limit. */
export const SETTLING_RUN = 5;

/** The most that may still wait. Where nobody waits, a lane is the infinite lane. */
const FEW_WAIT = 0.01;

/** The limit must miss the target by this many times what is left to change. */
const MARGIN = 10;

/**
 * Whether a measure has settled on a limit that misses its target. This is evidence, not proof, for measures
 * such as the departure delay, which rises and falls. A lane differs from the infinite one only through
 * vehicles that find its last booth taken, so it asks that they be too few to matter, and that the values have
 * stopped moving.
 *
 * @param recent The last lanes tried, each with all of the model's booths.
 * @param limit The infinite lane's value. Where it has none, or is not known, it is null, and the last value serves.
 */
export function hasSettledShort(goal: Goal, recent: readonly Trial[], limit: number | null): boolean {
  const { target, measure } = goal;
  if (recent.length < SETTLING_RUN || isOn(goal, ...OF_THE_LAYOUT)) return false;
  const last = recent[recent.length - 1];
  const end = limit ?? last.figure(goal).value;
  if (end === null) return false;
  const slack = shortfall(target, end) / MARGIN;
  const isNear = (value: number | null) => value !== null && Math.abs(value - end) <= slack;
  if (!(slack > 0) || !recent.every((trial) => trial.layout.stable && isNear(trial.figure(goal).value)))
    return false;
  const [{ moveUp }, { booths }] = [last.site.classes[0], last.site.groups[0]];
  // With a move-up time some wait in any lane. Those who matter are in a batch that fills it.
  const at = (path: string) => last.layout.at(path).value ?? 0;
  const waits =
    moveUp > 0
      ? booths.length * at(`booths.${booths.length - 1}.share`)
      : at("probability.wait") + at("probability.lost");
  // Each wait can move a vehicle to another booth, so a booth's share of anything can move by as much. And
  // where the limit is not known, it may add a whole stay to a figure that is small without it.
  const stay = at(target.kind === "time" ? "time.sojourn.mean" : "queue.total.mean");
  const scale = target.kind === "fraction" ? 1 : limit === null && !measure.scope ? Math.max(end, stay) : end;
  return waits <= FEW_WAIT && waits * scale <= slack;
}

/** With a share lost this near to its limit, more room changes nothing but the length of a full queue. */
const LOSS_SETTLED = 1e-6;

/**
 * The goals that more room no longer brings nearer. This too is evidence. With ever more room the share lost
 * tends to max(0, 1 − 1/load), and once it has been there for longer than a batch, the rest has settled or grows.
 *
 * @param recent The layouts tried before `trial`. It is added to them.
 */
export function settledWithRoom(recent: Trial[], trial: Trial, goals: readonly Goal[]): Goal[] {
  const run = SETTLING_RUN + trial.site.groups[0].booths.length;
  if (recent.push(trial) > run) recent.shift();
  if (recent.length < run) return [];
  const lost = Math.max(0, 1 - 1 / trial.layout.load);
  const distances = recent.map(({ layout }) => {
    const { value, interval } = layout.at("probability.lost");
    return Math.max(0, Math.abs((value ?? 0) - lost) - (interval ? interval[1] - interval[0] : 0));
  });
  const distance = Math.max(...distances);
  return goals.filter((goal) => {
    const { target } = goal;
    if (target.path === "probability.lost")
      return shortfall(target, lost) > MARGIN * distance && !trial.meets(goal);
    const { arrivalRate } = trial.layout.basics;
    if (target.path === "throughput")
      return (
        shortfall(target, arrivalRate * (1 - lost)) > MARGIN * arrivalRate * distance && !trial.meets(goal)
      );
    const misses = recent.map((one) => one.miss(goal));
    return distance <= LOSS_SETTLED && misses.every((miss) => miss > 0 && miss >= (1 - 1e-3) * misses[0]);
  });
}
