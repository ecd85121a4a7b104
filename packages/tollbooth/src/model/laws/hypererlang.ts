import { type HyperErlangFit, PhaseType } from "@phasetype/map-ph";
import { lazy } from "../../lazy.js";
import { problem } from "../problem.js";
import type { Time } from "../units.js";
import { erlangLaw } from "./erlang.js";
import { probabilities, time } from "./fitting/written.js";
import {
  branchSampler,
  fingerprint,
  invertTail,
  type Law,
  type LawDefinition,
  PROBABILITIES,
} from "./law.js";

/** Several kinds of service at one booth: with these `probabilities`, an Erlang time of so many `phases` and this mean. */
export interface HypererlangModel {
  type: "hypererlang";
  probabilities: readonly number[];
  phases: readonly number[];
  means: readonly Time[];
}

interface Branch {
  readonly weight: number;
  readonly phases: number;
  readonly mean: number;
}

export const hypererlang: LawDefinition<HypererlangModel> = {
  type: "hypererlang",
  label: "Hyper-Erlang",
  fields: [
    PROBABILITIES,
    { key: "phases", label: "Phases", kind: "number", isList: true },
    { key: "means", label: "Means", kind: "time", isList: true },
  ],
  like: (mean) => ({
    type: "hypererlang",
    probabilities: [0.5, 0.5],
    phases: [4, 4],
    means: [0.5 * mean, 1.5 * mean],
  }),
  read(fields) {
    const means = fields.list("means", "time", "positive");
    const phases = fields.list("phases", "number", "positive", "means");
    const weights = fields.probabilities("probabilities", "means");
    const broken = phases.findIndex((count) => !Number.isInteger(count));
    if (broken >= 0)
      throw problem([...fields.path, "phases", broken], `is ${phases[broken]}, but must be a whole number.`);
    const branches = Array.from(means, (mean, i) => ({ weight: weights[i], phases: phases[i], mean }));
    // A branch that is never taken must not set the decay rate.
    return hypererlangLaw(branches.filter(({ weight }) => weight > 0));
  },
};

/** P(V > x) = Σ pᵢ·P(Eᵢ > x), for Erlang times Eᵢ. One branch is Erlang. */
function hypererlangLaw(branches: readonly Branch[]): Law {
  const laws = branches.map(({ phases, mean }) => erlangLaw(phases, mean));
  if (laws.length === 1) return laws[0];
  const weights = branches.map(({ weight }) => weight);
  const average = (of: (law: Law) => number) => laws.reduce((sum, law, i) => sum + weights[i] * of(law), 0);
  const mean = average((law) => law.mean);
  const logTail = (x: number) => {
    if (x <= 0) return 0;
    const logs = laws.map((law) => law.logTail(x));
    const largest = logs.reduce((most, log) => Math.max(most, log));
    if (largest === -Infinity) return largest;
    const rest = logs.reduce((sum, log, i) => sum + weights[i] * Math.exp(log - largest), 0);
    return Math.min(0, largest + Math.log(rest));
  };
  const order = branches.reduce((sum, { phases }) => sum + phases, 0);
  const build = () =>
    PhaseType.mixture(
      weights,
      branches.map(({ phases, mean }) => PhaseType.erlang(phases, phases / mean)),
    );
  return {
    key: `hypererlang ${fingerprint(Float64Array.from(branches.flatMap((branch) => Object.values(branch))))}`,
    description: `hyper-Erlang, ${order} phases`,
    mean,
    variance: average((law) => law.variance + (law.mean - mean) ** 2),
    tail: (x) =>
      x <= 0
        ? 1
        : Math.min(
            1,
            average((law) => law.tail(x)),
          ),
    logTail,
    inverseTail: (q) => invertTail(logTail, q, mean),
    breakpoints: [],
    atoms: null,
    decayRate: laws.reduce((least, law) => Math.min(least, law.decayRate), Infinity),
    phaseType: { order, build: lazy(build) },
    sampler: branchSampler(weights, laws),
  };
}

/** A fitted mixture, which the fit of `ph` may find. */
export function asHypererlang(branches: HyperErlangFit["branches"]): HypererlangModel {
  return {
    type: "hypererlang",
    probabilities: probabilities(branches.map(({ probability }) => probability)),
    phases: branches.map(({ phases }) => phases),
    means: branches.map(({ phases, rate }) => time(phases / rate)),
  };
}
