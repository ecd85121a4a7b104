import { isMarkovian, type Plaza } from "../../model/plaza.js";

/** The shortest mean service: the scale of a run's times. */
export const scaleOf = ({ booths }: Pick<Plaza, "booths">): number =>
  Math.min(...booths.map(({ law }) => law.mean));

/**
 * Moments this close differ only by rounding, and are one moment. At it, leaving comes before entering, and entering
 * before arriving. It is 0 where every time is drawn from a density, so that no two moments coincide.
 */
export function tieOf(plaza: Plaza, trace: Float64Array | null = null): number {
  const { arrivals, booths, moveUp } = plaza;
  const isRandom = isMarkovian(arrivals) || "periods" in arrivals;
  if (isRandom && !trace && booths.every(({ law }) => law.atoms === null)) return 0;
  const latest = trace ? Math.max(-trace[0], trace[trace.length - 1]) : 0;
  return 1e-7 * Math.min(scaleOf(plaza), moveUp || Infinity) + 4 * Number.EPSILON * latest;
}
