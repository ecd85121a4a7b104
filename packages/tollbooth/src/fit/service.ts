import { prepare } from "../model/laws/fitting/sample.js";
import { rounded, time } from "../model/laws/fitting/written.js";
import { LAWS } from "../model/laws/index.js";
import { parseModel } from "../model/parse.js";
import type { LawModel } from "../model/public.js";
import { type FitQuality, isMisfit, quality } from "./quality.js";
import { checkNonnegative, finiteValues, resolutionOf, type SampleSummary, summarize } from "./sample.js";

/** One law fitted to service times. */
export interface ServiceFit extends FitQuality {
  type: LawModel["type"];
  /** Ready for a model's `booths`. Its times and rates carry their unit. */
  booth: Exclude<LawModel, { cv: number }> & { observed: number };
  /** Where `booth` is a `ph` law that mixes Erlang laws: the same as `hypererlang`, in a few numbers. */
  compact?: LawModel & { observed: number };
}

/** What `fitService` finds. */
export interface ServiceFits {
  sample: SampleSummary;
  /** Best first, by AIC. */
  fits: ServiceFit[];
  warnings: string[];
}

/** Below this many values a fit is rough. */
export const FEW = 20;

/** A heavy-tailed law with a greater ratio of sd to mean is too extreme to trust or to solve. */
const WILDEST = 20;

/** Past this ratio of the longest to the shortest time, a lognormal or Weibull law has no moments that a number can hold. */
const WIDEST = 1e9;

/**
 * Fits every law that has a fit to service times by maximum likelihood, and ranks them by AIC.
 * Every value is used: see `findSuspects` for those that may be mistakes.
 *
 * A time of 0 has no likelihood. It counts in `sample` as it is, and in the fits as a third of the clock's tick,
 * the mean length of a service that starts and ends within one tick.
 *
 * @param times In seconds. At least two, and none negative.
 */
export function fitService(times: ArrayLike<number>): ServiceFits {
  const values = finiteValues(times, "times");
  checkNonnegative(values, "times");
  const summary = summarize(values, "service times");
  const { count, mean, sd, min, max } = summary;
  const tick = resolutionOf(values);
  const shortest = values.reduce((least, value) => (value > 0 && value < least ? value : least), max);
  const forZero = (tick || shortest) / 3;
  const sample = prepare(values.map((value) => Math.max(value || forZero, max / WIDEST)));
  const all = LAWS.flatMap((definition) => definition.fit?.(sample) ?? []).map((candidate) => {
    const { model: booth, compact } = candidate;
    const [{ law }] = parseModel({ arrivals: { type: "poisson", rate: "1/h" }, booths: [booth] }).booths;
    const fit = {
      type: booth.type,
      ...quality(candidate, law, sample.exact),
      booth: { ...booth, observed: count },
      ...(compact && { compact: { ...compact, observed: count } }),
    };
    return { fit: fit as ServiceFit, isWild: law.decayRate === 0 && fit.sd > WILDEST * fit.mean };
  });
  const fits = all.flatMap(({ fit, isWild }) => (isWild ? [] : fit)).sort((a, b) => a.aic - b.aic);

  const warnings = all
    .filter(({ isWild }) => isWild)
    .map(
      ({ fit }) =>
        `The ${fit.type} fit is left out: its sd is over ${WILDEST} times its mean, from a tail far beyond the sample.`,
    );
  const empirical = "An empirical booth uses the times as they are.";
  if (min === 0) warnings.push(`A time of 0 has no likelihood, so each is fitted as ${time(forZero)}.`);
  if (count < FEW)
    warnings.push(`There are only ${count} times, so the fits are rough and their ranking says little.`);
  if (sample.isConstant)
    warnings.push(`The times are all the same. Use { type: deterministic, value: ${time(mean)} }.`);
  else if (tick > sd / 2 && count >= FEW) {
    warnings.push(
      `The times come in steps of ${time(tick)}, which is coarse beside their spread and inflates every KS distance. ${empirical}`,
    );
  } else if (isMisfit(fits[0].ks, sample.exact)) {
    warnings.push(
      `Even the best law fits poorly (KS distance ${rounded(fits[0].ks, 2)}). The times may be of several kinds of service. ${empirical}`,
    );
  }
  if (Math.abs(fits[0].mean / mean - 1) > 0.05) {
    warnings.push(
      `The best law's mean is ${rounded(fits[0].mean, 4)} s and the sample's ${rounded(mean, 4)} s, which changes a lane's load. ${empirical}`,
    );
  }
  return { sample: summary, fits, warnings };
}
