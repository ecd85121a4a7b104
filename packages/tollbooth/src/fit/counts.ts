import { InputError } from "@phasetype/linalg";
import { hourly } from "../model/laws/fitting/written.js";
import type { ArrivalsModel } from "../model/public.js";
import { type Drift, findDriftInCounts, warnOfDrift } from "./drift.js";
import { checkNonnegative, finiteValues } from "./sample.js";

/** What `fitCounts` finds. */
export interface CountFits {
  sample: {
    periods: number;
    /** The vehicles in all periods. */
    count: number;
    /** Arrivals per second. */
    rate: number;
    /** The mean gap, in seconds. */
    mean: number;
    /** The variance of the counts over their mean: 1 for steady Poisson arrivals. Null for a single period. */
    dispersion: number | null;
  };
  /** Only a Poisson process, since counts say nothing of single gaps. */
  fits: { type: "poisson"; arrivals: ArrivalsModel }[];
  /** Null where the rate is steady. */
  drift: Drift | null;
  warnings: string[];
}

/**
 * Fits a Poisson process to counts by period, and says whether their rate is steady enough for one.
 *
 * @param periods Each with its arrivals per second, and its length in seconds.
 */
export function fitCounts(periods: readonly { rate: number; duration: number }[]): CountFits {
  if (!Array.isArray(periods)) throw new InputError("periods must be a list of { rate, duration }.");
  const [rates, lengths] = (["rate", "duration"] as const).map((key) => {
    const values = finiteValues(
      periods.map((period) => period?.[key]),
      `The ${key} of periods`,
    );
    checkNonnegative(values, `The ${key} of periods`);
    return values;
  });
  const count = Number(rates.reduce((sum, rate, i) => sum + rate * lengths[i], 0).toPrecision(12));
  if (count === 0) throw new InputError("No period has any arrival, so no rate can be fitted.");
  const rate = count / lengths.reduce((sum, length) => sum + length);
  const pearson = rates.reduce((sum, own, i) => sum + ((own - rate) ** 2 * lengths[i]) / rate, 0);
  const dispersion = periods.length > 1 ? pearson / (periods.length - 1) : null;
  const drift = dispersion === null ? null : findDriftInCounts(periods, dispersion, count / periods.length);
  return {
    sample: { periods: periods.length, count, rate, mean: 1 / rate, dispersion },
    fits: [
      {
        type: "poisson",
        arrivals: {
          type: "poisson",
          rate: hourly(rate, 6),
          ...(count >= 2 && { observed: Math.round(count) }),
        },
      },
    ],
    drift,
    warnings: drift ? [warnOfDrift(drift)] : [],
  };
}
