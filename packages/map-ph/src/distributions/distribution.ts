import { ConvergenceError, checkWhole, InputError, LimitError } from "@phasetype/linalg";
import { once } from "../views.js";

/** What queues and times have in common. Each figure is computed when first read. */
export interface Distribution {
  readonly mean: number;
  readonly variance: number;
  readonly p50: number;
  readonly p85: number;
  readonly p95: number;
  readonly p99: number;
  /** P(X > x). */
  tail(x: number): number;
  /** P(X ≤ x). */
  cdf(x: number): number;
  /** The raw moment E[Xᵏ], for a whole k from 0 to 100. */
  moment(k: number): number;
  /** The smallest x with P(X ≤ x) ≥ p, for 0 ≤ p < 1. */
  quantile(p: number): number;
}

/** Doublings that a search for a quantile may take to pass it: enough to cross the range of a float. */
export const MAX_DOUBLINGS = 2100;

const MAX_MOMENT = 100;

/** Removes the rounding that takes a probability outside [0, 1]. */
export const probability = (value: number): number => Math.min(1, Math.max(0, value));

/** Refuses an argument that is not a number. */
export function requireNumber(value: number, name: string): void {
  if (typeof value !== "number" || Number.isNaN(value)) {
    throw new InputError(`The argument of ${name} is ${String(value)}, but must be a number.`);
  }
}

/** A solver may cut a tail off below this share of P(X > 0). */
export const FAINT = 1e-13;

export const tooFarOut = (k: number, residual: number) =>
  new ConvergenceError(
    `The moment of order ${k} rests on a tail too far out to be known well. Ask for a lower one.`,
    { residual },
  );

/** Gives a numerical `moment` back, unless too much of it may lie `beyond` where the tail is faint. */
export function requireNearby(k: number, moment: number, beyond: number): number {
  if (beyond > 1e-5 * moment) throw tooFarOut(k, beyond / moment);
  return moment;
}

/** Adds percentiles and argument checks to a law. `inverseTail(q)` is the smallest x with P(X > x) ≤ q. */
export function distribution(law: {
  mean(): number;
  variance(): number;
  tail(x: number): number;
  inverseTail(q: number): number;
  /** E[Xᵏ], from k = 3 on. */
  higherMoment(k: number): number;
}): Distribution {
  const known = new Map<number, number>();
  const quantile = (p: number) => {
    if (typeof p !== "number" || !(p >= 0 && p < 1)) {
      throw new InputError(`A quantile needs a probability from 0 to below 1, such as 0.95, not ${p}.`);
    }
    const value = known.get(p) ?? law.inverseTail(1 - p);
    known.set(p, value);
    return value;
  };
  const mean = once(() => Math.max(0, law.mean()));
  const variance = once(() => Math.max(0, law.variance()));
  const tail = (x: number, name: string) => {
    requireNumber(x, name);
    return x < 0 ? 1 : x === Infinity ? 0 : probability(law.tail(x));
  };
  return {
    get mean() {
      return mean();
    },
    get variance() {
      return variance();
    },
    get p50() {
      return quantile(0.5);
    },
    get p85() {
      return quantile(0.85);
    },
    get p95() {
      return quantile(0.95);
    },
    get p99() {
      return quantile(0.99);
    },
    quantile,
    tail: (x) => tail(x, "tail"),
    cdf: (x) => 1 - tail(x, "cdf"),
    moment(k) {
      if (checkWhole(k, "k", 0, MAX_MOMENT) < 2) return k === 0 ? 1 : mean();
      const value = k === 2 ? variance() + mean() ** 2 : law.higherMoment(k);
      if (Number.isFinite(value)) return value;
      throw new LimitError(`The moment of order ${k} is too large for a number. Ask for a lower one.`, {
        size: Infinity,
        limit: Number.MAX_VALUE,
      });
    },
  };
}
