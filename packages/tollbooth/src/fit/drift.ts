import { hourly, rounded } from "../model/laws/fitting/written.js";

/** A change of the arrival rate that chance and burstiness do not explain. */
export interface Drift {
  /** The length, in seconds of observation, of the windows that were compared. */
  window: number;
  /** The rates of the quietest and of the busiest window, per second. */
  lowest: number;
  highest: number;
}

/** Each window is cut in so many slices. How they differ measures chance and burstiness together. */
const SLICES = 6;

/** Changes that are over in less than this many seconds are bursts, which a MAP describes. */
const SHORTEST_WINDOW = 900;

/** The least standard deviation of the rate, over its mean, that matters to a queue. */
const LEAST_VARIATION = 0.1;

/** Bursts that outlast a slice also make windows differ more than slices do, but seldom by this ratio of variances. */
const LEAST_RATIO = 3;

/** The normal deviate from which a difference counts: about one steady log in 700 reaches it at one width. */
const SIGNIFICANT = 3;

export function countSlices(gaps: Float64Array, length: number, slices: number): Float64Array {
  const counts = new Float64Array(slices);
  let time = 0;
  for (let i = 0; i < gaps.length; i++) {
    time += gaps[i];
    counts[Math.min(slices - 1, Math.floor((time / length) * slices))]++;
  }
  return counts;
}

/** Paulson's (1942) normal approximation to the F law with these degrees of freedom. */
function normalDeviate(f: number, numerator: number, denominator: number): number {
  const [a, b, root] = [2 / (9 * numerator), 2 / (9 * denominator), Math.cbrt(f)];
  return ((1 - b) * root - (1 - a)) / Math.sqrt(b * root * root + a);
}

/**
 * Compares the counts in 2, 4, 8, … equal windows of the observed time by analysis of variance. Of the widths
 * at which the windows differ significantly and by enough to matter, gives the one with the strongest evidence.
 */
export function findDrift(gaps: Float64Array): Drift | null {
  const length = gaps.reduce((sum, gap) => sum + gap, 0);
  let drift: Drift | null = null;
  let strongest = SIGNIFICANT;
  for (
    let windows = 2;
    gaps.length >= 15 * windows && (windows <= 4 || length / windows >= SHORTEST_WINDOW);
    windows *= 2
  ) {
    const slices = countSlices(gaps, length, windows * SLICES);
    const counts = new Float64Array(windows);
    for (const [i, count] of slices.entries()) counts[Math.floor(i / SLICES)] += count;
    const mean = gaps.length / windows;
    const freedom = windows * (SLICES - 1);
    const between = counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / (windows - 1);
    const squares = slices.reduce(
      (sum, count, i) => sum + (count - counts[Math.floor(i / SLICES)] / SLICES) ** 2,
      0,
    );
    // Counts are whole numbers, so even clockwork has some variance.
    const within = Math.max(1, (SLICES * squares) / freedom);
    const deviate = normalDeviate(between / within, windows - 1, freedom);
    const matters = between > LEAST_RATIO * within && between - within > (LEAST_VARIATION * mean) ** 2;
    if (!matters || deviate <= strongest) continue;
    strongest = deviate;
    const window = length / windows;
    counts.sort();
    drift = { window, lowest: counts[0] / window, highest: counts[windows - 1] / window };
  }
  return drift;
}

/** The same for counts by period. They cannot tell bursts from drift, so chance is taken to be that of Poisson arrivals. */
export function findDriftInCounts(
  periods: readonly { rate: number; duration: number }[],
  dispersion: number,
  meanCount: number,
): Drift | null {
  const isSignificant = normalDeviate(dispersion, periods.length - 1, Infinity) > SIGNIFICANT;
  if (!isSignificant || dispersion - 1 <= LEAST_VARIATION ** 2 * meanCount) return null;
  const rates = Float64Array.from(periods, ({ rate }) => rate).sort();
  const lengths = Float64Array.from(periods, ({ duration }) => duration).sort();
  return { window: lengths[lengths.length >> 1], lowest: rates[0], highest: rates[rates.length - 1] };
}

export function warnOfDrift({ lowest, highest, window }: Drift): string {
  return (
    `The rate drifts too much for a steady-state model: from ${hourly(lowest, 3)} to ${hourly(highest, 3)} ` +
    `between windows of ${rounded(window / 60, 3)} min. Fit the busiest period alone, or simulate the day from a schedule.`
  );
}
