import { infiniteLane } from "../clearing/index.js";
import { isSimulated } from "../evaluate/evaluation.js";
import { valueIn } from "../evaluate/exact.js";
import type { Measure } from "../evaluate/paths.js";
import { lazy } from "../lazy.js";
import { isSolvable, laneOf, type SteadyPlaza } from "../model/plaza.js";
import { type MeasureValues, valuesOf } from "./rows.js";

/** Whether the limit of ever more booths can be solved. Nobody waits in it, so its room plays no part. */
export const hasInfiniteLane = (plaza: SteadyPlaza): boolean => isSolvable(plaza) && plaza.moveUp === 0;

/** The measures with the last booth repeated without end, where they are known. There are none by booth, and no decay. */
export function limitsOf(plaza: SteadyPlaza, measures: readonly Measure[]): MeasureValues {
  const limit = lazy(() => infiniteLane({ ...laneOf(plaza), room: Infinity }));
  return valuesOf(measures, (measure) => {
    const { name, only, meanOnly } = measure.quantity;
    if (
      !hasInfiniteLane(plaza) ||
      measure.scope ||
      only ||
      name === "capacity" ||
      isSimulated(plaza, measure)
    )
      return null;
    if (name === "load") return 0;
    if (name === "arrivalRate" || name === "throughput") return plaza.arrivals.rate;
    const value = valueIn(limit(), measure);
    // What has only a mean over several lanes is a total.
    return value && value * (meanOnly ? plaza.lanes : 1);
  });
}
