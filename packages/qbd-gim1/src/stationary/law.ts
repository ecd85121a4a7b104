import { asRow, checkOptions, checkWhole, LimitError, scale, sum, toMatrix, zeros } from "@phasetype/linalg";
import type { Matrix } from "ml-matrix";
import { addTo, plus } from "../algebra/arrays.js";
import { applyToRow, type Operator } from "../algebra/operator.js";
import { describe, invalid } from "../input/block.js";
import type { LevelSum } from "./level-sum.js";
import { Sequence } from "./sequence.js";

/** Makes the count i + `offset` in level i, and 0 in the boundary. With the empty queue as the boundary, 1 counts all present. */
export interface CountOptions {
  readonly offset?: number;
}

/**
 * The stationary law of a chain. Where the level is taken as a number, the boundary counts as 0, together with
 * level 0. Vectors are rows.
 */
export interface StationaryLaw {
  /** The probability of each state of the boundary. */
  readonly boundary: Matrix;
  /** πᵢ, the probability of each phase of level i. */
  level(i: number): Matrix;
  /** Σ πᵢ, the probability of each phase outside the boundary. */
  readonly phaseMarginal: Matrix;
  /** P(level = i). */
  pmf(i: number, options?: CountOptions): number;
  /** P(level > i), with relative accuracy far out. */
  tail(i: number, options?: CountOptions): number;
  /** The lowest level i with P(level ≤ i) ≥ p, for p from 0 to below 1. */
  quantile(p: number, options?: CountOptions): number;
  readonly meanLevel: number;
  readonly variance: number;
  /** The raw moment of order k. Here alone the offset need not be a whole number from 0. */
  moment(k: number, options?: CountOptions): number;
  /** Σ C(i, k)·πᵢ, the binomial moment of order k by phase. */
  binomialMoment(k: number): Matrix;
}

/** A stationary law up to a factor: πᵢ = sources[i] + Σ π_(i−1−j)·rates[j]. */
export interface Recursion {
  readonly boundary: Float64Array;
  readonly sources: readonly Float64Array[];
  readonly rates: readonly Operator[];
  /** Multiplies by (I − Σ rates)⁻¹. */
  readonly levelSum: LevelSum;
}

const MAX_MOMENT = 100;

export function checkMoment(order: number): void {
  if (checkWhole(order, "k", 0) <= MAX_MOMENT) return;
  throw new LimitError(`A moment of order ${order} is past the limit of ${MAX_MOMENT}`, {
    size: order,
    limit: MAX_MOMENT,
  });
}

export function finiteMoment(value: number, k: number): number {
  if (Number.isFinite(value)) return value;
  throw new LimitError(
    `The moment of order ${k} is past the limit of double precision. Ask for a lower one`,
    {
      size: Infinity,
      limit: Number.MAX_VALUE,
    },
  );
}

/** The tail that the quantile p must reach. One that equals 1 − p but for rounding counts as reaching it. */
export function tailAtQuantile(p: number): number {
  if (!(p >= 0 && p < 1)) throw invalid("p", `is ${describe(p)}; expected a probability from 0 to below 1`);
  return (1 - p) * (1 + 1e-14);
}

function choose(n: number, k: number): number {
  let result = 1;
  for (let i = 0; i < k && result > 0; i++) result = (result * (n - i)) / (i + 1);
  return result;
}

/**
 * The binomial moments mₖ, each when first asked for. They are the Taylor coefficients at z = 1 of
 * π(z) = sources(z) + π(z)·Σ z^(j+1)·rates[j].
 */
function binomialMoments({ sources, rates, levelSum }: Recursion): (k: number) => Float64Array {
  const moments: Float64Array[] = [];
  return (order) => {
    checkMoment(order);
    for (let k = moments.length; k <= order; k++) {
      const total = zeros(1, sources[0].length).data;
      for (let i = k; i < sources.length; i++) addTo(total, sources[i], choose(i, k));
      for (let j = 0; j < rates.length && k > 0; j++) {
        const lower = zeros(1, total.length).data;
        for (let l = 1; l <= Math.min(k, j + 1); l++) addTo(lower, moments[k - l], choose(j + 1, l));
        addTo(total, applyToRow(lower, rates[j]));
      }
      moments.push(levelSum(total));
    }
    return moments[order];
  };
}

/** The coefficients of (i + offset)ᵏ in the basis C(i, l), from i·C(i, l) = l·C(i, l) + (l + 1)·C(i, l + 1). */
function powerInBinomials(k: number, offset: number): number[] {
  let terms = [1];
  for (let power = 0; power < k; power++) {
    const lower = terms;
    terms = [...lower, 0].map((term, l) => (l + offset) * term + l * (lower[l - 1] ?? 0));
  }
  return terms;
}

function offsetOf(options: CountOptions): number {
  checkOptions(options, ["offset"], { shared: ["algorithm", "maxIterations", "onWarning"] });
  const { offset = 0 } = options;
  if (!Number.isFinite(offset)) throw invalid("offset", `is ${describe(offset)}; expected a finite number`);
  return offset;
}

/** In `list.map(law.pmf)` the options are an index. */
const wholeOffset = (options: CountOptions | undefined) =>
  typeof options === "object" && options !== null ? checkWhole(offsetOf(options), "offset", 0) : 0;

/** Scales a recursion to a probability law, and gives its measures. */
export function stationaryMeasures(recursion: Recursion): StationaryLaw {
  const { boundary, sources, rates } = recursion;
  const binomial = binomialMoments(recursion);
  const mass = sum(boundary) + sum(binomial(0));
  const asLaw = (x: Float64Array) => toMatrix(scale(asRow(x), 1 / mass));

  const levels = new Sequence(rates, sources, zeros(1, sources[0].length).data);
  // The sums over the levels above i obey the same recursion, fed by the sources above i.
  const above = [zeros(1, sources[0].length).data];
  for (let i = sources.length - 1; i > 0; i--) above.push(plus(above[above.length - 1], sources[i]));
  const tails = new Sequence(rates, above.reverse(), binomial(0));
  const read = (sequence: Sequence, i: number, options?: CountOptions) => {
    const level = checkWhole(i, "The level", 0) - wholeOffset(options);
    return sequence.at(Math.max(-1, level));
  };
  const moment: StationaryLaw["moment"] = (k, options = {}) => {
    const offset = offsetOf(options);
    binomial(k);
    if (k === 0) return 1;
    const value = powerInBinomials(k, offset).reduce((total, c, l) => total + c * sum(binomial(l)), 0) / mass;
    return finiteMoment(value, k);
  };
  const meanLevel = moment(1);
  return {
    boundary: asLaw(boundary),
    phaseMarginal: asLaw(binomial(0)),
    meanLevel,
    variance: Math.max(0, moment(2) - meanLevel ** 2),
    moment,
    binomialMoment: (k) => asLaw(binomial(k)),
    level: (i) => asLaw(read(levels, i)),
    pmf: (i, options) => (sum(read(levels, i, options)) + (i === 0 ? sum(boundary) : 0)) / mass,
    tail: (i, options) => Math.min(1, sum(read(tails, i, options)) / mass),
    quantile(p, options) {
      const [bound, offset] = [tailAtQuantile(p) * mass, wholeOffset(options)];
      return sum(binomial(0)) <= bound ? 0 : offset + tails.firstAtMost(bound);
    },
  };
}
