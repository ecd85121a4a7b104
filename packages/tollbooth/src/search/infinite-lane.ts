import { infiniteLane } from "../clearing/index.js";
import { valueIn } from "../evaluate/exact.js";
import { isSimulated } from "../evaluate/method.js";
import type { Measure } from "../evaluate/paths.js";
import { lazy } from "../lazy.js";
import { changed } from "../model/changes.js";
import { hasSchedule, isSolvable, laneOf, type SteadyPlaza } from "../model/plaza.js";
import type { Site } from "../model/site.js";
import { plazaOf } from "../model/split.js";
import { type MeasureValues, valuesOf } from "./rows.js";

/**
 * The plain lanes that a site is, however many booths they have. Null where it is more than that, so that nothing
 * proven of plain lanes may be used. Passing and `behind` first show at a second booth, so it has one where they are used.
 */
export function plainAtAnyLength(site: Site): SteadyPlaza | null {
  const { groups, behind, passing, classes } = site;
  if (hasSchedule(site) || passing.in + passing.out > 0 || classes.some(({ places }) => places > 1))
    return null;
  const value = Math.max(behind > 0 ? 2 : 1, groups[0].booths.length);
  return plazaOf(changed(site, { what: "booths", places: [0], value })) as SteadyPlaza | null;
}

/** Whether the limit of ever more booths can be solved. Nobody waits in it, so its room plays no part. */
export function hasInfiniteLane(site: Site): boolean {
  const plaza = plainAtAnyLength(site);
  return plaza !== null && isSolvable(plaza) && plaza.moveUp === 0;
}

/** The measures with the last booth repeated without end, where they are known. There are none by booth, and no decay. */
export const limitsOf = (site: Site, measures: readonly Measure[]): MeasureValues =>
  hasInfiniteLane(site)
    ? limitsIn(site, plainAtAnyLength(site) as SteadyPlaza, measures)
    : valuesOf(measures, () => null);

/** The same for these lanes, which an exact method takes. */
export function limitsIn(site: Site, plaza: SteadyPlaza, measures: readonly Measure[]): MeasureValues {
  const limit = lazy(() => infiniteLane({ ...laneOf(plaza), room: Infinity }));
  return valuesOf(measures, (measure) => {
    const { name, only, needs, kind, exact } = measure.quantity;
    if (
      measure.scope ||
      only ||
      needs ||
      name === "capacity" ||
      (plaza.lanes > 1 && isSimulated(site, measure))
    )
      return null;
    if (name === "load" || kind === "length") return 0;
    if (name === "arrivalRate" || name === "throughput") return plaza.arrivals.rate;
    const value = valueIn(limit(), measure);
    // A count of which several lanes have only the mean is a total.
    return value && value * (kind === "count" && exact ? plaza.lanes : 1);
  });
}
