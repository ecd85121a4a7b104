import { type Dense, rowSums, zeros } from "@phasetype/linalg";
import type { Factors } from "../algebra/channels.js";
import type { Time } from "../types.js";
import { checkBlock, describe, expand, expectedOneOf, invalid } from "./block.js";
import type { Mends } from "./mends.js";

/** A mismatch up to this share of a row's entries is taken for rounding: six digits were written down. */
export const ROUNDING = 5e-6;

export const digits = (x: number) => Number(x.toPrecision(10));

const TIMES: readonly Time[] = ["continuous", "discrete"];

export function readTime(value: unknown): Time {
  const time = TIMES.find((known) => known === value);
  if (!time) throw invalid("time", `is ${describe(value)}; ${expectedOneOf(value, TIMES)}`);
  return time;
}

/** How the rows of a chain are checked. */
export interface Reading {
  readonly time: Time;
  readonly mends: Mends;
}

/** Whether diagonal entry i of the block `name`, with the `rest` of its row, has the sum that it should. */
export function balances(
  diagonal: number,
  rest: number,
  name: string,
  i: number,
  { time, mends }: Reading,
): boolean {
  const miss = Math.abs(diagonal + rest - (time === "continuous" ? 0 : 1));
  const size = Math.abs(diagonal) + rest;
  mends.note(name, i, miss, size);
  return miss <= ROUNDING * size && rest < Infinity;
}

/**
 * The rates between different states of one level. The diagonal of `block` is checked against them and against
 * `leaving`, the rates to other levels, and then dropped. From there on it is implied, so rows balance exactly,
 * and a discrete chain P is the continuous chain P − I, which has the same R, G and stationary law.
 */
export function localRates(
  block: Factors | null,
  name: string,
  leaving: Float64Array,
  reading: Reading,
): Dense {
  const { time } = reading;
  const n = leaving.length;
  const rates = block ? expand(block) : zeros(n, n);
  const diagonal = zeros(n, 1).data;
  for (let i = 0; i < n && rates.rows === n && rates.columns === n; i++) {
    diagonal[i] = rates.data[i * n + i];
    if (time === "continuous" || diagonal[i] > -Number.EPSILON * 16) rates.data[i * n + i] = 0;
  }
  checkBlock({ right: rates }, name, n, n);

  const staying = rowSums(rates);
  const target = time === "continuous" ? 0 : 1;
  for (let i = 0; i < n; i++) {
    const rest = staying[i] + leaving[i];
    if (balances(diagonal[i], rest, name, i, reading)) continue;
    const total = diagonal[i] + rest;
    const hint = Math.abs(total - 1) < ROUNDING ? '. For probabilities, set time to "discrete"' : "";
    throw invalid(
      `${name}[${i}]`,
      `and the same row of the up and down blocks sum to ${digits(total)}; expected ${target} in ${time} time${hint}`,
    );
  }
  return rates;
}
