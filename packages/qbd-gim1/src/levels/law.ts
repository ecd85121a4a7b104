import { asRow, checkWhole, sum, toMatrix } from "@phasetype/linalg";
import type { Matrix } from "ml-matrix";
import type { Operator } from "../algebra/operator.js";
import {
  checkMoment,
  finiteMoment,
  type StationaryLaw,
  stationaryMeasures,
  tailAtQuantile,
} from "../stationary/law.js";
import type { LevelSum } from "../stationary/level-sum.js";
import { Sequence } from "../stationary/sequence.js";
import { timesPowerOfTwo, type Weights } from "./weights.js";

/** The stationary law of a chain whose levels differ. Transient states have probability 0. */
export interface LevelLaw
  extends Pick<StationaryLaw, "pmf" | "tail" | "quantile" | "meanLevel" | "variance"> {
  /** πᵢ, the row of the probabilities of the states of level i. A finite chain has none above its last. */
  level(i: number): Matrix;
  /** The raw moment of order k of the level or, with `above`, of max(0, level − above). */
  moment(k: number, options?: { readonly above?: number }): number;
  /** The mean and variance of max(0, level − i). With i servers, that is the number waiting. */
  excess(i: number): { readonly mean: number; readonly variance: number };
}

/** How the levels go on from the last one given. */
export interface Geometric {
  readonly R: Operator;
  readonly levelSum: LevelSum;
}

/** Scales the weights to probabilities, in place. With `levelSum`, the last level counts with all above it. */
function probabilities({ values, starts, exponents }: Weights, levelSum: LevelSum | undefined): Float64Array {
  const masses = exponents.map((_, i) => {
    if (levelSum && i === exponents.length - 1) return sum(levelSum(values.slice(starts[i])));
    let mass = 0;
    for (let at = starts[i]; at < starts[i + 1]; at++) mass += values[at];
    return mass;
  });
  const highest = masses.reduce(
    (most, mass, i) => (mass > 0 ? Math.max(most, exponents[i]) : most),
    -Infinity,
  );
  const total = masses.reduce((all, mass, i) => all + timesPowerOfTwo(mass, exponents[i] - highest), 0);
  return masses.map((mass, i) => {
    const exponent = exponents[i] - highest;
    for (let at = starts[i]; at < starts[i + 1]; at++)
      values[at] = timesPowerOfTwo(values[at] / total, exponent);
    return timesPowerOfTwo(mass / total, exponent);
  });
}

export function levelLaw(weights: Weights, geometric?: Geometric): LevelLaw {
  const { values, starts } = weights;
  const masses = probabilities(weights, geometric?.levelSum);
  const top = masses.length - 1;
  const tails = new Float64Array(top + 1);
  for (let i = top; i > 0; i--) tails[i - 1] = tails[i] + masses[i];

  // πᵢ and Σ πⱼ over j > i, from the level that repeats on.
  const last = values.slice(starts[top]);
  const far = geometric && {
    levels: new Sequence(
      [geometric.R],
      [last],
      last.map(() => 0),
    ),
    tails: new Sequence([geometric.R], [], geometric.levelSum(last)),
  };
  const row = (i: number) =>
    far && i > top ? far.levels.at(i - top) : values.subarray(starts[i], starts[i + 1]);
  const pmf = (i: number) => (far && i >= top ? sum(row(i)) : (masses[i] ?? 0));

  /** E[(max(0, level − floor) − centre)ᵏ]. */
  function moment(k: number, floor: number, centre: number): number {
    const end = geometric ? top : top + 1;
    let total = 0;
    for (let i = 0; i < end; i++)
      if (masses[i] > 0) total += masses[i] * (Math.max(0, i - floor) - centre) ** k;
    if (!geometric || !far) return total;
    const from = Math.max(top, floor);
    const rest = from > top ? sum(far.tails.at(from - top - 1)) : masses[top];
    total += (masses[top] - rest) * (-centre) ** k;
    const mass = sum(row(from));
    if (mass === 0) return total;
    const sources = [row(from).map((x) => x / mass)];
    const law = stationaryMeasures({
      ...geometric,
      boundary: Float64Array.of(0),
      sources,
      rates: [geometric.R],
    });
    return total + rest * law.moment(k, { offset: from - floor - centre });
  }
  function excess(i: number) {
    const mean = moment(1, checkWhole(i, "The level", 0), 0);
    return { mean, variance: Math.max(0, moment(2, i, mean)) };
  }
  const { mean: meanLevel, variance } = excess(0);
  return {
    meanLevel,
    variance,
    excess,
    level: (i) => toMatrix(asRow(row(checkWhole(i, "The level", 0, far ? undefined : top)))),
    pmf: (i) => pmf(checkWhole(i, "The level", 0)),
    tail(i) {
      checkWhole(i, "The level", 0);
      return Math.min(1, far && i >= top ? sum(far.tails.at(i - top)) : (tails[i] ?? 0));
    },
    quantile(p) {
      const bound = tailAtQuantile(p);
      const i = tails.findIndex((tail) => tail <= bound);
      return far && i === top ? top + far.tails.firstAtMost(bound) : i;
    },
    moment(k, options) {
      checkMoment(k);
      return k === 0 ? 1 : finiteMoment(moment(k, checkWhole(options?.above ?? 0, "above", 0), 0), k);
    },
  };
}
