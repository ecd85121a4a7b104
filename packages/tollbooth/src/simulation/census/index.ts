import type { Site } from "../../model/site.js";
import { recursionOf } from "../engine/ties.js";
import type { Census } from "./census.js";
import { PlazaCensus } from "./many-lanes.js";
import { LaneCensus } from "./one-lane.js";
import { SiteCensus } from "./site.js";

export type { Census } from "./census.js";
export { countsOf, type Stretch } from "./counts.js";

export function censusOf(site: Site): Census {
  const plaza = recursionOf(site);
  if (!plaza) return new SiteCensus(site);
  const { lanes, booths, moveUp } = plaza;
  return lanes === 1 ? new LaneCensus(booths.length, moveUp) : new PlazaCensus(lanes, moveUp);
}
