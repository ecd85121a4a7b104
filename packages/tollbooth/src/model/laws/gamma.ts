import { ConvergenceError, findRoot } from "@phasetype/linalg";
import digamma from "@stdlib/math-base-special-digamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import type { Time } from "../units.js";
import { deterministicLaw } from "./deterministic.js";
import type { Candidate } from "./fitting/candidate.js";
import { type Sample, total } from "./fitting/sample.js";
import { time } from "./fitting/written.js";
import { logUpperGamma } from "./incomplete-gamma.js";
import { invertTail, type Law, type LawDefinition, MEAN, readMeanAndSd, SD, type Spread } from "./law.js";
import { normalSampler } from "./variates.js";

/** A gamma time, by its mean and standard deviation. */
export type GammaModel = { type: "gamma"; mean: Time } & Spread;

export const gamma: LawDefinition<GammaModel> = {
  type: "gamma",
  label: "Gamma",
  fields: [MEAN, SD],
  like: (mean, sd) => ({ type: "gamma", mean, sd }),
  read(fields) {
    const [mean, sd] = readMeanAndSd(fields);
    return mean + sd === mean
      ? deterministicLaw(mean)
      : { ...gammaLaw((mean / sd) ** 2, mean / sd ** 2), mean };
  },
  fit: fitGamma,
};

/** P(V > x) = Q(a, βx), the regularised upper incomplete gamma function of shape a and rate β. */
export function gammaLaw(shape: number, rate: number): Law {
  const logUpper = logUpperGamma(shape);
  const logTail = (x: number) => logUpper(rate * x);
  return {
    key: `gamma ${shape} ${rate}`,
    description: "gamma",
    mean: shape / rate,
    variance: shape / rate ** 2,
    tail: (x) => Math.exp(logTail(x)),
    logTail,
    inverseTail: (q) => invertTail(logTail, q, shape / rate),
    breakpoints: [0],
    atoms: null,
    decayRate: rate,
    phaseType: null,
    sampler: (random) => gammaSampler(shape, rate, random),
  };
}

const MAX_ATTEMPTS = 1000;

/** Gamma variates (Marsaglia & Tsang 2000). Over 95% of the proposals are accepted. */
function gammaSampler(shape: number, rate: number, random: () => number): () => number {
  if (shape < 1) {
    const boosted = gammaSampler(shape + 1, rate, random);
    return () => boosted() * (1 - random()) ** (1 / shape);
  }
  const normal = normalSampler(random);
  const centre = shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * centre);
  return () => {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const z = normal();
      const root = 1 + spread * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const u = random();
      const square = z * z;
      if (
        u < 1 - 0.0331 * square * square ||
        Math.log(u) < square / 2 + centre * (1 - cube + Math.log(cube))
      ) {
        return (centre * cube) / rate;
      }
    }
    throw new ConvergenceError(
      `${MAX_ATTEMPTS} gamma variates in a row were rejected: the source is not uniform.`,
      {
        residual: 1,
      },
    );
  };
}

/** s = log(mean) − mean(log x), which with the mean is all that a gamma likelihood needs. Summed without cancellation. */
export function logSpread({ count, mean, exact }: Sample): number {
  return total(exact, (x) => x / mean - 1 - Math.log(x / mean)) / count;
}

/** The shape a with log a − ψ(a) = s. It lies between 1/(2s) and 1/s; past 1e4 two terms of the series are exact. */
export function gammaShape(spread: number): number {
  if (spread < 5e-5) return 0.5 / spread + 1 / 6;
  return findRoot((shape) => Math.log(shape) - digamma(shape) - spread, 0.49 / spread, 1.01 / spread);
}

export function gammaLogLikelihood({ count, mean }: Sample, spread: number, shape: number): number {
  // a·log a − a − log Γ(a), by Stirling's series where the terms would cancel.
  const constant =
    shape > 1e4
      ? Math.log(shape / (2 * Math.PI)) / 2 - 1 / (12 * shape)
      : shape * (Math.log(shape) - 1) - gammaln(shape);
  return count * (constant - (shape - 1) * spread - Math.log(mean));
}

function fitGamma(sample: Sample): Candidate<GammaModel> | undefined {
  if (sample.isConstant) return undefined;
  const spread = logSpread(sample);
  const shape = gammaShape(spread);
  return {
    model: { type: "gamma", mean: time(sample.mean), sd: time(sample.mean / Math.sqrt(shape)) },
    parameters: 2,
    logLikelihood: gammaLogLikelihood(sample, spread, shape),
  };
}
