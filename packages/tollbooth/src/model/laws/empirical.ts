import type { Time } from "../units.js";
import { deterministicLaw } from "./deterministic.js";
import { discreteLaw } from "./discrete.js";
import type { Law, LawDefinition } from "./law.js";

/** Measured times, each equally likely. Some may be 0, as on a coarse clock. */
export interface EmpiricalModel {
  type: "empirical";
  values: readonly Time[] | Float64Array;
}

export const empirical: LawDefinition<EmpiricalModel> = {
  type: "empirical",
  label: "Measured times",
  fields: [{ key: "values", label: "Measured times", kind: "time", isList: true }],
  like: (mean, sd) => ({ type: "empirical", values: [mean - Math.min(mean, sd), mean + Math.min(mean, sd)] }),
  read: (fields) => empiricalLaw(fields.list("values", "time", "nonnegative").sort()),
};

/** P(V > x) is the share of the sample above x. Its variance therefore divides by n, not n − 1. */
export function empiricalLaw(sorted: Float64Array): Law {
  const size = sorted.length;
  if (sorted[0] === sorted[size - 1]) return deterministicLaw(sorted[0]);
  return {
    ...discreteLaw(sorted, new Float64Array(size).fill(1)),
    description: `${size} measured times`,
    sampler: (random) => () => sorted[Math.floor(random() * size)],
  };
}
