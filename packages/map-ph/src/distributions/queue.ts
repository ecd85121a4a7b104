import { ConvergenceError, InputError, LimitError } from "@phasetype/linalg";
import { once } from "../views.js";
import {
  type Distribution,
  distribution,
  FAINT,
  probability,
  requireNearby,
  requireNumber,
} from "./distribution.js";

/** What a solver knows of a count N, beside its mean. */
export interface QueueLawSource {
  readonly variance: number;
  /** The largest value that N takes, where it is bounded. */
  readonly maximum?: number;
  /** P(N = 0) … P(N = count − 1). */
  pmf(count: number): ArrayLike<number>;
  /** P(N = n), where a single term is at hand. Otherwise a far one is the difference of two tails. */
  term?(n: number): number;
  /** P(N > n) for an integer n ≥ 0, at a cost that does not grow in step with a large n. */
  tail(n: number): number;
  /** E[z^N] for 0 ≤ z ≤ 1, where the solver has a closed form. Otherwise the pmf is summed. */
  generatingFunction?(z: number): number;
  /** E[Nᵏ], where the solver has a closed form. Otherwise the pmf is summed. */
  moment?(k: number): number;
}

/** The law of a count N, such as the length of a queue. */
export interface QueueDistribution extends Distribution {
  /** P(N = n). */
  pmf(n: number): number;
  /** E[z^N], for 0 ≤ z ≤ 1. */
  generatingFunction(z: number): number;
}

/** The most terms of a law that are listed or summed. */
export const MAX_TERMS = 1_000_000;

/** Probabilities are listed up to here; beyond, each is a difference of two tails. */
const LISTED = 4096;

/** A tail this close to the level asked for has reached it, so that rounding does not decide a tie. */
const TIE = 1 + 1e-11;

/** Adds percentiles and argument checks to what a solver knows of a count. Each argument is called when first needed. */
export function queueDistribution(mean: () => number, source: () => QueueLawSource): QueueDistribution {
  const law = once(source);
  const tail = (n: number) => (n < 0 ? 1 : n >= (law().maximum ?? Infinity) ? 0 : law().tail(Math.floor(n)));
  let listed: ArrayLike<number> = [];
  const pmf = (n: number) => {
    requireNumber(n, "pmf");
    if (!Number.isInteger(n) || n < 0 || n > (law().maximum ?? Infinity)) return 0;
    const term = law().term?.(n);
    if (term !== undefined) return probability(term);
    if (n >= LISTED) return probability(tail(n - 1) - tail(n));
    if (n >= listed.length) listed = law().pmf(Math.min(2 * n + 16, (law().maximum ?? Infinity) + 1));
    return probability(listed[n]);
  };
  const common = distribution({
    mean,
    variance: () => law().variance,
    tail,
    inverseTail: (q) => firstBelow(tail, q * TIE),
    higherMoment: (k) => law().moment?.(k) ?? summedMoment(law(), k),
  });
  return Object.assign(common, {
    pmf,
    generatingFunction(z: number) {
      if (typeof z !== "number" || !(z >= 0 && z <= 1)) {
        throw new InputError(`A generating function needs z from 0 to 1, not ${z}.`);
      }
      return probability(law().generatingFunction?.(z) ?? powerSeries(law(), z));
    },
  });
}

/** The smallest n with tail(n) ≤ q. */
function firstBelow(tail: (n: number) => number, q: number): number {
  let low = -1;
  let high = 0;
  for (; tail(high) > q; [low, high] = [high, 2 * high + 1]) {
    if (high > Number.MAX_SAFE_INTEGER) {
      throw new ConvergenceError(`A queue's tail does not fall to ${q}.`, { residual: tail(high) - q });
    }
  }
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (tail(middle) > q) low = middle;
    else high = middle;
  }
  return high;
}

/** Σ P(N = n)·zⁿ, up to where the rest, at most P(N > n)·zⁿ, is below rounding. */
function powerSeries(law: QueueLawSource, z: number): number {
  if (z === 1) return 1;
  const last = law.maximum ?? firstBelow((n) => (z ** n < 1e-16 ? 0 : law.tail(n) * z ** n), 1e-15);
  if (last >= MAX_TERMS) {
    throw new LimitError(
      `The generating function at ${z} needs ${last} terms, and the limit is ${MAX_TERMS}. Use a smaller z.`,
      { size: last, limit: MAX_TERMS },
    );
  }
  return Array.from(law.pmf(last + 1)).reduceRight((total, term) => total * z + term, 0);
}

/** Σ P(N = n)·nᵏ, over twice as many terms each time, until the later half of them is below rounding. */
function summedMoment(law: QueueLawSource, k: number): number {
  const all = (law.maximum ?? Infinity) + 1;
  const far = firstBelow((n) => (n + 1 >= all ? 0 : law.tail(n)), 1e-6) + 16;
  for (let count = Math.min(all, 4 * far); count <= MAX_TERMS; count = Math.min(all, 2 * count)) {
    const halves = [0, 0];
    const terms = law.pmf(count);
    for (let n = 1; n < count; n++) if (terms[n] > 0) halves[Number(2 * n >= count)] += terms[n] * n ** k;
    if (count === all) return halves[0] + halves[1];
    if (halves[1] > 1e-9 * halves[0]) continue;
    const faint = FAINT * law.tail(0);
    const last = firstBelow((n) => (n >= count ? 0 : law.tail(n)), faint);
    return requireNearby(k, halves[0] + halves[1], faint * last ** k);
  }
  throw new LimitError(
    `The moment of order ${k} needs more terms than the limit of ${MAX_TERMS}. The mean and variance need none.`,
    { size: 2 * MAX_TERMS, limit: MAX_TERMS },
  );
}
