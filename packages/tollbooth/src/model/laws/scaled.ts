import { discreteLaw } from "./discrete.js";
import type { Law } from "./law.js";
import { mixtureLaw } from "./mixture.js";

/** The law of factor × V. */
export function scaled(law: Law, factor: number): Law {
  const { atoms, branches, description, phaseType } = law;
  if (branches)
    return mixtureLaw(
      branches.map(({ p }) => p),
      branches.map((branch) => scaled(branch.law, factor)),
    );
  const sampler: Law["sampler"] = (random) => {
    const draw = law.sampler(random);
    return () => factor * draw();
  };
  if (atoms)
    return {
      ...discreteLaw(
        atoms.values.map((value) => factor * value),
        atoms.weights,
      ),
      description,
      sampler,
    };
  return {
    key: `(${law.key}) × ${factor}`,
    description,
    mean: factor * law.mean,
    variance: factor ** 2 * law.variance,
    tail: (x) => law.tail(x / factor),
    logTail: (x) => law.logTail(x / factor),
    inverseTail: (q) => factor * law.inverseTail(q),
    breakpoints: Array.from(law.breakpoints, (point) => factor * point),
    atoms: null,
    decayRate: law.decayRate / factor,
    phaseType: phaseType && { order: phaseType.order, build: () => phaseType.build().scaled(factor) },
    sampler,
  };
}
