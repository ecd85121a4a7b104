import { InputError } from "@phasetype/linalg";
import { inputsOf } from "../model/describe.js";
import { quote } from "../model/problem.js";
import type { Site } from "../model/site.js";
import { readQuantity, type Share } from "../model/units.js";
import type { RangeOptions } from "../uncertainty/ranges.js";
import type { Sample } from "../uncertainty/sample.js";
import { type Goal, shortfall } from "./targets.js";

/** Options of a search on a model that says how much was `observed`. */
export interface ConfidenceOptions extends Pick<RangeOptions, "draws" | "workers"> {
  /** The share of plausible models in which the answer must meet the targets, such as `"90%"`. */
  confidence?: Share;
  /** False leaves out each answer's confidence, which takes most of the time. */
  ranges?: boolean;
}

/** The confidence that is asked for: 0 where it is only to be shown, and null where it is not to be worked out. */
export function readConfidence(
  site: Site,
  { confidence, ranges = true }: ConfidenceOptions,
  goals: readonly Goal[],
): number | null {
  const isKnown = !ranges || inputsOf(site).length === 0 || goals.length === 0;
  if (confidence === undefined) return isKnown ? null : 0;
  const level = readQuantity(confidence, "number")?.value ?? 0;
  const refuse = (complaint: string) => new InputError(`confidence ${complaint}`, { path: ["confidence"] });
  if (!(level >= 0.5 && level < 1))
    throw refuse(`is ${quote(confidence)}, but must be from 50% to below 100%.`);
  if (isKnown)
    throw refuse(
      'needs targets, ranges, and a model that says how much was measured. Give its laws or its demand "observed".',
    );
  return level;
}

/** The draws on each side of where an exact percentile crosses its bound that are solved one by one. */
const NEAR = 8;

/** For each period of a day, or for the one steady state, whether each draw meets every goal. */
export async function passesOf(sample: Sample, goals: readonly Goal[]): Promise<boolean[][]> {
  const isCostly = ({ measure }: Goal) => sample.isCostly(measure);
  const outcomes = await sample.outcomes(
    goals.map((goal) => (isCostly(goal) ? sample.meanOf(goal.measure) : goal.measure)),
    sample.all,
    true,
  );
  const periods = Math.max(...outcomes[0].values.map(({ length }) => length));
  // A period in which nobody came misses nothing.
  const holds = ({ target }: Goal, value: number | null) =>
    value === null ? periods > 1 : shortfall(target, value) <= 0;
  const passes = Array.from({ length: periods }, (_, period) =>
    outcomes.map(
      ({ stable, values }) =>
        stable &&
        goals.every((goal, g) => isCostly(goal) || holds(goal, values[g][values[g].length > 1 ? period : 0])),
    ),
  );
  for (const [g, goal] of goals.entries()) {
    if (!isCostly(goal)) continue;
    // In order of the mean, the draws go from meeting the goal to missing it, but for a few near the change.
    const sign = goal.target.relation === "<=" ? 1 : -1;
    const mean = (draw: number) => sign * (outcomes[draw].values[g][0] ?? 0);
    const order = sample.all.filter((draw) => passes[0][draw]).sort((a, b) => mean(a) - mean(b));
    const meeting = async (draws: number[]) =>
      (await sample.outcomes([goal.measure], draws)).map(({ values }) => holds(goal, values[0][0]));
    let [low, high] = [0, order.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((await meeting([order[middle]]))[0]) low = middle;
      else high = middle;
    }
    const from = Math.max(0, low - NEAR);
    const near = await meeting(order.slice(from, high + NEAR));
    for (const [rank, draw] of order.entries()) passes[0][draw] = rank < from || (near[rank - from] ?? false);
  }
  return passes;
}

export const shareOf = (passes: readonly boolean[]): number => passes.filter(Boolean).length / passes.length;

/** The share of draws in which every goal holds throughout. */
export const jointShareOf = (passes: readonly boolean[][]): number =>
  shareOf(passes[0].map((_, draw) => passes.every((own) => own[draw])));
