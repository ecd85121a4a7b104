import { dot } from "@phasetype/linalg";
import { type InputDescription, inputsOf } from "../model/describe.js";
import type { Site } from "../model/site.js";
import type { Outcome } from "./sample.js";

/** One measured input, and how much of the doubt about the mean wait is due to it. */
export interface UncertaintySource extends InputDescription {
  share: number;
  /** About how many more measurements of it would halve the range: by themselves if `isEnough`, or else with four times the data on the others too. */
  more: number;
  isEnough: boolean;
}

/** Sweeps of the least-squares fit. The inputs are independent, so it settles in a few. */
const SWEEPS = 20;

const centred = (values: readonly number[]) => {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return values.map((value) => value - mean);
};

/** Each input's share of the variance of a linear fit to the ranks of the draws' values. Ranks also take endless ones. */
export function sourcesOf(
  site: Site,
  outcomes: readonly Outcome[],
  values: readonly number[],
): UncertaintySource[] {
  const inputs = inputsOf(site);
  const sorted = Float64Array.from(values).sort();
  const residual = centred(values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2));
  const columns = inputs.map(({ key }) =>
    outcomes[0].moves[key].map((_, k) => centred(outcomes.map(({ moves }) => moves[key][k]))),
  );
  const fitted = inputs.map(() => residual.map(() => 0));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [i, own] of columns.entries()) {
      for (const column of own) {
        const slope = dot(column, residual) / dot(column, column) || 0;
        column.forEach((move, draw) => {
          fitted[i][draw] += slope * move;
          residual[draw] -= slope * move;
        });
      }
    }
  }
  const variances = fitted.map((own) => dot(own, own));
  const total = variances.reduce((sum, variance) => sum + variance, 0);
  const sources = inputs.map(({ key, ...input }, i) => {
    const share = total > 0 ? variances[i] / total : 1 / inputs.length;
    // Half the range is a quarter of the variance, and this input's part of that falls as 1 / n.
    const isEnough = share > 0.85;
    const more = input.observed * (isEnough ? share / (share - 0.75) - 1 : 3);
    return { ...input, share, more: Number(more.toPrecision(2)), isEnough };
  });
  return sources.sort((a, b) => b.share - a.share);
}
