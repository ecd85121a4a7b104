import { PhaseType } from "@phasetype/map-ph";
import { lazy } from "../../lazy.js";
import { discreteLaw, firstIndex } from "./discrete.js";
import { branchSampler, invertTail, type Law, type LawDefinition, PROBABILITIES } from "./law.js";

/** A time that follows one of `laws`, drawn with these `probabilities`. */
export interface MixtureModel {
  type: "mixture";
  probabilities: readonly (number | string)[];
  laws: readonly { type: string; [field: string]: unknown }[];
}

export const mixture: LawDefinition<MixtureModel> = {
  type: "mixture",
  label: "Mixture",
  fields: [PROBABILITIES, { key: "laws", label: "Laws", kind: "law", isList: true }],
  like: (mean, sd) => ({
    type: "mixture",
    probabilities: [0.5, 0.5],
    laws: [0.5, 1.5].map((factor) => ({ type: "gamma", mean: factor * mean, sd })),
  }),
  read: (fields, readPart) =>
    mixtureLaw(fields.probabilities("probabilities", "laws"), fields.children("laws").map(readPart)),
};

/** P(V > x) = Σ pᵢ·P(Vᵢ > x), for weights in proportion to the pᵢ. Of equal laws it is that law. */
export function mixtureLaw(given: ArrayLike<number>, listed: readonly Law[]): Law {
  const byKey = new Map<string, { law: Law; p: number }>();
  const add = (law: Law, p: number): void => {
    if (law.branches) for (const branch of law.branches) add(branch.law, p * branch.p);
    else if (p > 0) byKey.set(law.key, { law, p: p + (byKey.get(law.key)?.p ?? 0) });
  };
  const total = Array.from(given).reduce((sum, weight) => sum + weight);
  for (const [i, law] of listed.entries()) add(law, given[i] / total);
  const branches = [...byKey.values()];
  if (branches.length === 1) return branches[0].law;

  const over = (of: (law: Law) => number) => branches.reduce((sum, { law, p }) => sum + p * of(law), 0);
  const [weights, laws] = [branches.map(({ p }) => p), branches.map(({ law }) => law)];
  const common = {
    description: `mixture of ${laws.length} laws`,
    sampler: branchSampler(weights, laws),
    branches,
  };
  const points = branches.flatMap(({ law: { atoms }, p }) =>
    Array.from(atoms?.values ?? [], (x, i) => [x, p * (atoms?.weights[i] ?? 0)]),
  );
  points.sort((a, b) => a[0] - b[0]);
  const column = (k: number) => Float64Array.from(points, (point) => point[k]);
  if (laws.every((law) => law.atoms)) return { ...discreteLaw(column(0), column(1)), ...common };

  const mean = over((law) => law.mean);
  const tail = (x: number) =>
    Math.min(
      1,
      over((law) => law.tail(x)),
    );
  const logTail = (x: number) => {
    const logs = branches.map(({ law, p }) => Math.log(p) + law.logTail(x));
    const top = Math.max(...logs);
    return top === -Infinity
      ? top
      : Math.min(0, top + Math.log(logs.reduce((sum, log) => sum + Math.exp(log - top), 0)));
  };
  const breakpoints = Float64Array.from(new Set(laws.flatMap((law) => Array.from(law.breakpoints)))).sort();
  const only = (isDiscrete: boolean) =>
    mixtureLaw(
      weights.map((p, i) => (Boolean(laws[i].atoms) === isDiscrete ? p : 0)),
      laws,
    );
  const order = laws.reduce((sum, { phaseType }) => sum + (phaseType?.order ?? Number.NaN), 0);
  const build = () =>
    PhaseType.mixture(
      weights,
      laws.flatMap(({ phaseType }) => phaseType?.build() ?? []),
    );
  return {
    ...common,
    key: `mixture(${branches.map(({ law, p }) => `${p} ${law.key}`).join()})`,
    mean,
    variance: over((law) => law.variance + (law.mean - mean) ** 2),
    tail,
    logTail,
    inverseTail(q) {
      const jump = breakpoints[firstIndex(breakpoints.length, (i) => tail(breakpoints[i]) <= q)];
      if (jump !== undefined && tail(jump * (1 - 1e-15) - Number.MIN_VALUE) > q) return jump;
      // Beyond a bounded law the logarithm has no value that a root could be bracketed by.
      return invertTail((x) => Math.max(logTail(x), -1e4), q, mean);
    },
    breakpoints,
    atoms: null,
    ...(points.length > 0 && {
      parts: {
        share: over((law) => (law.atoms ? 1 : 0)),
        discrete: { ...only(true) },
        continuous: only(false),
      },
    }),
    decayRate: Math.min(...laws.map((law) => law.decayRate)),
    phaseType: order > 0 ? { order, build: lazy(build) } : null,
  };
}
