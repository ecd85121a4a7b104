import type { Selectors } from "../options.js";
import type { Demand } from "./demand.js";
import { type DemandPeriod, givenLength } from "./demand-period.js";

const QUARTER = 900;

/** Gaps have no clock, so they are counted in periods from the first arrival. The last takes what is left. */
export function quartersOf(gaps: Float64Array, selectors: Selectors): Pick<Demand, "periods" | "observed"> {
  const length = givenLength(selectors) ?? QUARTER;
  const span = gaps.reduce((sum, gap) => sum + gap, 0);
  const counts = new Array<number>(Math.min(10_000, Math.max(1, Math.round(span / length)))).fill(0);
  let clock = 0;
  for (const gap of gaps) {
    clock += gap;
    counts[Math.min(counts.length - 1, Math.floor(clock / length))]++;
  }
  const periods = counts.map((count, i): DemandPeriod => {
    const duration = i === counts.length - 1 ? span - i * length : length;
    return { label: String(i + 1), duration, rate: count / duration };
  });
  return { periods, observed: gaps.length };
}
