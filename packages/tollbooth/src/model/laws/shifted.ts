import { discreteLaw } from "./discrete.js";
import type { Law } from "./law.js";
import { mixtureLaw } from "./mixture.js";

/** The law of V + shift. A shift of zero changes nothing, so a phase-type law stays one. */
export function shifted(law: Law, shift: number): Law {
  if (shift === 0) return law;
  if (law.branches)
    return mixtureLaw(
      law.branches.map(({ p }) => p),
      law.branches.map((branch) => shifted(branch.law, shift)),
    );
  const like =
    law.like &&
    ((mean: number, sd: number) => {
      const member = mean > shift ? law.like?.(mean - shift, sd) : null;
      return member ? shifted(member, shift) : null;
    });
  const description = `${law.description.replace(/, shifted$/, "")}, shifted`;
  const sampler: Law["sampler"] = (random) => {
    const draw = law.sampler(random);
    return () => shift + draw();
  };
  // (v + shift) − shift need not be v, so a discrete law is rebuilt: its tail must jump exactly at its atoms.
  if (law.atoms) {
    const values = law.atoms.values.map((value) => value + shift);
    return { ...discreteLaw(values, law.atoms.weights), description, sampler };
  }
  const moved = Array.from(law.breakpoints, (point) => point + shift);
  return {
    key: `${law.key} + ${shift}`,
    description,
    mean: law.mean + shift,
    variance: law.variance,
    tail: (x) => law.tail(x - shift),
    logTail: (x) => law.logTail(x - shift),
    inverseTail: (q) => law.inverseTail(q) + shift,
    breakpoints: moved.length > 0 ? moved : [shift],
    atoms: null,
    decayRate: law.decayRate,
    phaseType: null,
    like,
    sampler,
  };
}
