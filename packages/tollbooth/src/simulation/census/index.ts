import type { Plaza } from "../../model/plaza.js";
import type { Census } from "./census.js";
import { PlazaCensus } from "./many-lanes.js";
import { LaneCensus } from "./one-lane.js";

export type { Census } from "./census.js";
export { countsOf, type Stretch } from "./counts.js";

export function censusOf({ lanes, booths, moveUp }: Omit<Plaza, "arrivals">): Census {
  return lanes === 1 ? new LaneCensus(booths.length, moveUp) : new PlazaCensus(lanes, moveUp);
}
