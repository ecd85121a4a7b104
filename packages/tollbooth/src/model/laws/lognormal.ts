import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import type { Time } from "../units.js";
import { deterministicLaw } from "./deterministic.js";
import type { Candidate } from "./fitting/candidate.js";
import { type Sample, total } from "./fitting/sample.js";
import { time } from "./fitting/written.js";
import { type Law, type LawDefinition, MEAN, readMeanAndSd, SD, type Spread } from "./law.js";
import { normalSampler, quickExp } from "./variates.js";

/** A lognormal time, by the mean and standard deviation of the time itself, not of its logarithm. */
export type LognormalModel = { type: "lognormal"; mean: Time } & Spread;

export const lognormal: LawDefinition<LognormalModel> = {
  type: "lognormal",
  label: "Lognormal",
  fields: [MEAN, SD],
  like: (mean, sd) => ({ type: "lognormal", mean, sd }),
  read: (fields) => lognormalLaw(...readMeanAndSd(fields)),
  fit: fitLognormal,
};

/** P(V > x) = ½·erfc(log(x / median) / (σ√2)), with σ² = log(1 + sd²/mean²). With no spread it is a constant. */
function lognormalLaw(mean: number, sd: number): Law {
  if (mean + sd === mean) return deterministicLaw(mean);
  const sigma = Math.sqrt(Math.log1p((sd / mean) ** 2));
  const median = mean / Math.hypot(1, sd / mean);
  const width = sigma * Math.SQRT2;
  return {
    key: `lognormal ${mean} ${sd}`,
    description: "lognormal",
    mean,
    variance: sd ** 2,
    tail: (x) => (x <= 0 ? 1 : erfc(Math.log(x / median) / width) / 2),
    logTail: (x) => (x <= 0 ? 0 : logErfc(Math.log(x / median) / width) - Math.LN2),
    inverseTail: (q) => median * Math.exp(width * erfcinv(2 * q)),
    breakpoints: [0],
    atoms: null,
    decayRate: 0,
    phaseType: null,
    sampler(random) {
      const normal = normalSampler(random);
      return () => median * quickExp(sigma * normal());
    },
  };
}

/** log erfc(z). From z = 25, where erfc nears underflow, its asymptotic series (DLMF  7.12) is exact to rounding. */
export function logErfc(z: number): number {
  if (z < 25) return Math.log(erfc(z));
  let series = 1;
  for (let n = 6; n > 0; n--) series = 1 - (series * (2 * n - 1)) / (2 * z * z);
  return Math.log(series / (z * Math.sqrt(Math.PI))) - z * z;
}

/** The normal fit of log x, given as the mean and standard deviation of x itself. */
function fitLognormal({ count, exact, isConstant }: Sample): Candidate<LognormalModel> | undefined {
  if (isConstant) return undefined;
  const centre = total(exact, Math.log) / count;
  const variance = total(exact, (x) => (Math.log(x) - centre) ** 2) / count;
  const mean = Math.exp(centre + variance / 2);
  return {
    model: { type: "lognormal", mean: time(mean), sd: time(mean * Math.sqrt(Math.expm1(variance))) },
    parameters: 2,
    logLikelihood: -count * (centre + (Math.log(2 * Math.PI * variance) + 1) / 2),
  };
}
