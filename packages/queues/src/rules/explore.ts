import { LimitError, SparseRows } from "@phasetype/linalg";
import type { Moves, Place } from "./moves.js";

export const MAX_STATES = 1_000_000;
const MAX_MOVES = 50_000_000;
/** A probability beyond a cut that no figure feels. */
export const BELOW_ROUNDING = 1e-22;

/** Numbers states from 0, in the order in which they are added. */
export class Numbering {
  readonly places: Place[] = [];
  private readonly byPhase: Map<number, number>[] = [];

  find(level: number, phase: number): number | undefined {
    return this.byPhase[phase]?.get(level);
  }

  /** The number of a state, which is added if it is new. */
  of(level: number, phase: number): number {
    const known = this.find(level, phase);
    if (known !== undefined) return known;
    this.byPhase[phase] ??= new Map();
    this.byPhase[phase].set(level, this.places.length);
    return this.places.push({ level, phase }) - 1;
  }
}

/** The states that can be reached up to some level, the first one first. */
export interface Explored {
  readonly places: readonly Place[];
  readonly numbering: Numbering;
  /** Between different states. */
  readonly rates: SparseRows;
  /** The rate from each state of the moves above that level, and of those at which the search ends. */
  readonly beyond: Float64Array;
  readonly ending: Float64Array;
  /** Whether the search was given up at its limit. Only `places` may then be read. */
  readonly isTooLarge: boolean;
}

/**
 * Follows the moves from one state, up to the level `top` and short of the states where it `ends`. A `lower` search is
 * carried on, and used up: its states keep their numbers.
 */
export function explore(
  moves: Moves,
  from: Place,
  {
    top = Infinity,
    most = MAX_STATES,
    ends,
  }: { top?: number; most?: number; ends?: (place: Place) => unknown },
  lower?: Explored,
): Explored {
  const numbering = lower?.numbering ?? new Numbering();
  const { places } = numbering;
  const rates = new SparseRows();
  const [beyond, ending]: number[][] = [[], []];
  numbering.of(from.level, from.phase);
  for (let i = 0; i < places.length && places.length <= most && rates.length <= MAX_MOVES; i++) {
    rates.addRow(0);
    beyond[i] = ending[i] = 0;
    if (lower?.beyond[i] === 0) {
      const { starts, indices, values } = lower.rates;
      for (let k = starts[i]; k < starts[i + 1]; k++) rates.add(indices[k], values[k]);
      ending[i] = lower.ending[i];
      continue;
    }
    for (const step of moves.from(places[i].level, places[i].phase)) {
      const known = numbering.find(step.level, step.phase);
      if (known === undefined && ends?.(step)) ending[i] += step.rate;
      else if (step.level > top) beyond[i] += step.rate;
      else if (known !== i) rates.add(known ?? numbering.of(step.level, step.phase), step.rate);
    }
  }
  const isTooLarge = beyond.length < places.length;
  return {
    places,
    numbering,
    rates,
    beyond: Float64Array.from(beyond),
    ending: Float64Array.from(ending),
    isTooLarge,
  };
}

/** The error at the limit of a search that has got to `place`. */
export function tooManyStates(moves: Moves, place: Place, advice: string): LimitError {
  return new LimitError(
    `The chain goes on past the limit of ${MAX_STATES} states or ${MAX_MOVES} moves, at ${moves.show(place)}. ${advice}`,
    { size: MAX_STATES + 1, limit: MAX_STATES },
  );
}

/**
 * Cuts a chain at ever higher levels, until `attempt` gives a result. It gives `"higher"` where the cut is felt, and
 * `"far higher"` where much of the probability reaches it. `advice` ends the error at the limit.
 */
export function raiseCut<Result extends object>(
  moves: Moves,
  { from, ends, advice }: { from: Place; ends?: (place: Place) => unknown; advice: string },
  attempt: (part: Explored, top: number) => Result | "higher" | "far higher",
): Result {
  let [below, top, isLast] = [0, from.level + 32, false];
  for (let part: Explored | undefined; ; ) {
    part = explore(moves, from, { top, ends }, part);
    const last = part.places[part.places.length - 1];
    const result = part.isTooLarge ? undefined : attempt(part, top);
    if (typeof result === "object") return result;
    if (!result || isLast || top > Number.MAX_SAFE_INTEGER) throw tooManyStates(moves, last, advice);
    // The last cut is the highest that should fit, were the states to grow as the square of the levels, or else in step.
    const isLinear = part.places.length <= 1.1 * below * top;
    const fitting = 0.9 * (MAX_STATES / part.places.length) ** (isLinear ? 1 : 0.5);
    const wanted = result === "higher" ? 1.5 : 4;
    [below, isLast] = [part.places.length / top, fitting < wanted && (isLinear || fitting < 1.2)];
    top = Math.ceil(top * Math.max(1, Math.min(wanted, fitting)));
  }
}
