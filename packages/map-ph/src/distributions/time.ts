import { ConvergenceError, findRoot } from "@phasetype/linalg";
import { once } from "../views.js";
import { type Distribution, distribution, MAX_DOUBLINGS, requireNumber } from "./distribution.js";
import { integratedMoment } from "./integrated-moment.js";

/** What a solver knows of a duration W ≥ 0. */
export interface TimeSource {
  readonly mean: number;
  readonly variance: number;
  /** P(W > t) for t ≥ 0. */
  tail(t: number): number;
  /** Density of the continuous part at t > 0. */
  density(t: number): number;
  /** E[Wᵏ], where the solver has a closed form. Otherwise the tail is integrated, to about 8 digits, or 5 for a long one. */
  moment?(k: number): number;
  /** The tail to within 1e-11·P(W > 0), where that is cheaper than all the digits of a tiny one. */
  roughTail?(t: number): number;
}

/** The law of a duration W, in the result's unit. It may have atoms, at 0 and at the values of discrete laws. */
export interface TimeDistribution extends Distribution {
  /** Density of the continuous part. */
  density(t: number): number;
}

/** Significant digits to which a quantile is found. */
const DIGITS = 12;

const REMEMBERED = 256;

/** Adds percentiles and argument checks to what a solver knows of a time. `find` is called when first needed. */
export function timeDistribution(find: () => TimeSource): TimeDistribution {
  const source = once(find);
  const known = new Map<number, number>();
  const common = distribution({
    mean: () => source().mean,
    variance: () => source().variance,
    tail: (t) => source().tail(t),
    inverseTail: (q) => inverseTail(source(), known, q),
    higherMoment: (k) => source().moment?.(k) ?? integratedMoment((t) => source().tail(t), source().mean, k),
  });
  return Object.assign(common, {
    density(t: number) {
      requireNumber(t, "density");
      return t < 0 || t === Infinity ? 0 : Math.max(0, source().density(t));
    },
  });
}

/**
 * The smallest t with P(W > t) ≤ q. Rounding the root puts a quantile that lies at a jump exactly on it.
 *
 * @param known The tails that earlier searches computed.
 */
function inverseTail(source: TimeSource, known: Map<number, number>, q: number): number {
  const tail = (t: number) => {
    if (source.roughTail && q > 1e-4 * source.tail(0)) return source.roughTail(t);
    const value = known.get(t) ?? source.tail(t);
    if (known.size < REMEMBERED) known.set(t, value);
    return value;
  };
  const atZero = tail(0);
  if (q >= 1 || atZero <= q) return 0;
  // On a log scale most tails are nearly straight, which the root finder's interpolation needs.
  const excess = (t: number) => Math.log(Math.max(tail(t), 1e-3 * q) / q);
  let low = 0;
  let high = source.mean / atZero;
  for (let step = 0; excess(high) > 0; step++, [low, high] = [high, 2 * high]) {
    if (step === MAX_DOUBLINGS || high === Infinity) {
      throw new ConvergenceError(`A time's tail does not fall to ${q}.`, { residual: tail(low) - q });
    }
  }
  const root = findRoot(excess, low, high, { tolerance: low * 10 ** -(DIGITS + 1) });
  return Number(root.toPrecision(DIGITS));
}
