import { hasSchedule, isMarkovian } from "../../model/plaza.js";
import { type Site, servicesOf } from "../../model/site.js";
import { type Part, plazaOf } from "../../model/split.js";

/** The site as plain lanes, where the recursion runs it. Nothing behind a vehicle then affects it. */
export const recursionOf = (site: Site): Part["plaza"] | null =>
  site.classes.length === 1 ? plazaOf(site) : null;

/** The shortest mean service: the scale of a run's times. */
export const scaleOf = (site: Site): number =>
  servicesOf(site).reduce((least, { law }) => Math.min(least, law.mean), Infinity);

/**
 * Moments this close differ only by rounding, and are one moment. At it, leaving comes before entering, and entering
 * before arriving. It is 0 in a plain lane where every time is drawn from a density, so that no two moments coincide.
 */
export function tieOf(site: Site, trace: Float64Array | null = null): number {
  const demand = hasSchedule(site) ? site.arrivals.bursts : site.arrivals;
  const isSmooth =
    (!demand || isMarkovian(demand)) && servicesOf(site).every(({ law }) => !law.atoms && !law.parts);
  if (isSmooth && !trace && recursionOf(site)) return 0;
  const latest = trace ? Math.max(-trace[0], trace[trace.length - 1]) : 0;
  return (
    1e-7 * Math.min(scaleOf(site), ...site.classes.map(({ moveUp }) => moveUp || Infinity)) +
    4 * Number.EPSILON * latest
  );
}
