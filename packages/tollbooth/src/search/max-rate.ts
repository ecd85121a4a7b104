import { ConvergenceError, InputError } from "@phasetype/linalg";
import { isSimulated } from "../evaluate/method.js";
import { namesOf } from "../evaluate/paths.js";
import { changed } from "../model/changes.js";
import type { Unit } from "../model/lane.js";
import { parseSite } from "../model/parse.js";
import { hasSchedule } from "../model/plaza.js";
import { quote } from "../model/problem.js";
import type { Model } from "../model/schema.js";
import { readQuantity, type Share } from "../model/units.js";
import { checkOptions } from "../options.js";
import { pacer } from "../pacing.js";
import type { Evidence, LaneRow } from "./rows.js";
import type { TargetOptions } from "./size.js";
import { type Goal, parseTargets, type Target } from "./targets.js";
import { Trial } from "./trial.js";

/** Options of {@link maxRate}. */
export interface MaxRateOptions extends TargetOptions {
  /** By how much the demand grows each year, such as `"3%"`. */
  growth?: Share;
}

/** The highest demand at which a lane meets the targets. */
export interface MaxRate extends Evidence {
  /** Per the model's unit. Null where no demand does. */
  maxRate: number | null;
  /** For a schedule, or with `growth`: `maxRate` over the model's own rate. */
  scale?: number | null;
  /** With `growth`: the years until the demand has grown by that. It is 0 where the targets are missed already. */
  years?: number | null;
  unit: Unit | null;
  targets: Target[];
  /**
   * The target, as given, that a higher demand would miss, or that no demand meets along with the others.
   * Null where all hold up to the capacity; `maxRate` is then at load 0.999999, or 0.98 if it is simulated.
   * With limited room, the search goes on to load 10.
   */
  limitedBy: string | null;
  /** The lane at the model's own demand. */
  given: LaneRow;
  /** The lane at `maxRate`, or, where there is none, at the lightest load tried: 0.000001, or 0.001 if it is simulated. */
  found: LaneRow;
}

/** Loads near saturation, climbed only while a higher one may help. */
const HEAVY = [0.95, 0.99, 0.999, 0.9999, 0.99999, 0.999999];

/** The loads at which a target is looked for, from the top down. */
const GRID = [
  ...[...HEAVY].reverse(),
  ...Array.from({ length: 18 }, (_, i) => (18 - i) / 20),
  ...[0.03, 0.02, 0.01, 1e-3, 1e-4, 1e-5, 1e-6],
];

/** With limited room there is a steady state at any load, and a measure need not be monotone near 1. */
const OVERLOADS = [10, 7, 5, 4, 3, 2.5, 2, 1.75, ...Array.from({ length: 11 }, (_, i) => (30 - i) / 20)];

/** A run says little of a heavier load than this, of a lighter one than that, or of a finer step than the last. */
const SIMULATED = { heaviest: 0.98, lightest: 1e-3, tolerance: 2e-3 };

/** The loads at which a target is looked for, from the top down, and how finely the answer is found. */
interface Ladder {
  readonly loads: readonly number[];
  isFine(low: number, high: number): boolean;
}

function ladderOf(hasRoom: boolean, isRun: boolean, isDay: boolean): Ladder {
  const below = GRID.filter(
    (load) => (load <= 0.95 || !(hasRoom || isRun)) && (!isRun || load >= SIMULATED.lightest),
  );
  return {
    loads: [...(isDay ? [10, 3, 1.5, 1] : hasRoom ? OVERLOADS : isRun ? [SIMULATED.heaviest] : []), ...below],
    isFine: (low, high) =>
      high - low <=
      (isRun ? SIMULATED.tolerance * low : TOLERANCE * Math.min(low, hasRoom ? 1 : Math.max(1 - high, 1e-3))),
  };
}

/** The answer is found to this share of its distance from no load or from full load, whichever is nearer. */
const TOLERANCE = 1e-7;

const MAX_ROUNDS = 100;

/** About how many lanes a search solves, for its progress. */
const TYPICAL_TRIALS = 40;

/**
 * The highest arrival rate at which a lane, as the model has it, meets every target. The arrivals are sped
 * up or slowed down, which keeps their burstiness.
 *
 * For a schedule every period is scaled alike, and must meet the targets.
 *
 * The search starts near the capacity and comes down, each time to where a missed target is next met. So
 * targets may pull in opposite directions, and a measure need not be monotone, unless it crosses its bound
 * and back within one step: 0.05 of load, or more beyond load 1.5.
 *
 * @throws InputError for a faulty model, or one that names the nearest valid target.
 */
export async function maxRate(model: Model, options: MaxRateOptions): Promise<MaxRate> {
  checkOptions(options, ["targets", "growth", "seed", "vehicles"]);
  const lane = parseSite(model);
  const goals = parseTargets(options?.targets, namesOf(lane));
  const growth = options.growth === undefined ? null : (readQuantity(options.growth, "number")?.value ?? 0);
  if (growth !== null && !(growth > 0 && growth <= 1))
    throw new InputError(`growth is ${quote(options.growth)}, but must be a share above 0, such as 3%.`, {
      path: ["growth"],
    });
  // A day ends, so it too has figures at any load.
  const hasRoom = hasSchedule(lane) || [...lane.groups, ...lane.later].every(({ room }) => room < Infinity);
  const settings = { seed: options.seed, vehicles: options.vehicles };
  const isRun = goals.some(({ measure }) => isSimulated(lane, measure));
  const ladder = ladderOf(hasRoom, isRun, hasSchedule(lane));
  const given = new Trial(lane, goals, settings, false);
  const pace = pacer(options);
  const trials = new Map<number, Trial>();
  const at = async (load: number) => {
    await pace(trials.size, Math.max(TYPICAL_TRIALS, trials.size + 1));
    const trial =
      trials.get(load) ??
      new Trial(changed(lane, { what: "rate", value: load * given.layout.basics.capacity }), goals, settings);
    trials.set(load, trial);
    return trial;
  };
  const miss: Miss = async (goal, load) => (await at(load)).miss(goal);

  const top = hasRoom || isRun ? ladder.loads[0] : await ceiling(goals, miss);
  const { load, limit } = await descend(goals, miss, top, ladder);
  const found = (await at(load ?? ladder.loads[ladder.loads.length - 1])).row();
  const scale = load === null ? null : found.arrivalRate / lane.arrivals.rate;
  return {
    maxRate: load === null ? null : found.arrivalRate,
    ...((growth !== null || hasSchedule(lane)) && { scale }),
    ...(growth !== null && { years: scale && Math.max(0, Math.log(scale) / Math.log1p(growth)) }),
    unit: lane.unit,
    // Where a simulated figure meets its bound is always within its noise.
    ...(isRun && { method: "simulation", withinNoise: load !== null && limit !== undefined }),
    targets: goals.map(({ target }) => target),
    limitedBy: limit?.target.text ?? null,
    given: given.row(),
    found,
  };
}

/** A goal's shortfall at a load. */
type Miss = (goal: Goal, load: number) => Promise<number>;

/** A load above which some goal is only missed by more. Without losses, measures are monotone this near to saturation. */
async function ceiling(goals: readonly Goal[], miss: Miss): Promise<number> {
  for (const load of HEAVY) {
    for (const goal of goals) {
      const here = await miss(goal, load);
      if (here > 0 && here >= (await miss(goal, GRID[GRID.indexOf(load) + 1]))) return load;
    }
  }
  return GRID[0];
}

/** The highest load up to `top` that meets every goal, and the goal that stops it from being higher. */
async function descend(goals: readonly Goal[], miss: Miss, top: number, ladder: Ladder) {
  let load: number | null = top;
  let limit: Goal | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const before: number | null = load;
    for (const goal of goals) {
      if (load === null || (await miss(goal, load)) <= 0) continue;
      load = await nextMet((x) => miss(goal, x), load, ladder);
      limit = goal;
    }
    if (load === null || load === before) return { load, limit };
  }
  throw new ConvergenceError(`The targets did not hold together after ${MAX_ROUNDS} steps down in demand.`, {
    residual: load ?? 0,
  });
}

/** The highest load below `missed` at which one goal is met. Bisection, since a queue's percentile jumps. */
async function nextMet(
  miss: (load: number) => Promise<number>,
  missed: number,
  ladder: Ladder,
): Promise<number | null> {
  let high = missed;
  for (let low of ladder.loads.filter((load) => load < missed)) {
    if ((await miss(low)) > 0) {
      high = low;
      continue;
    }
    while (!ladder.isFine(low, high)) {
      const middle = (low + high) / 2;
      if ((await miss(middle)) > 0) high = middle;
      else low = middle;
    }
    return low;
  }
  return null;
}
