import type { ArrivalsModel } from "./arrivals.js";
import type { Unit } from "./lane.js";
import type { LawModel } from "./laws/index.js";
import type { Time } from "./units.js";

export type { ArrivalsModel, LawModel };

/** One entry of a model's `booths`: a service law, and what any booth may add to it. */
export type BoothModel = LawModel & {
  name?: string;
  /** Copies of this booth in a row. The default is 1. */
  count?: number;
  /** A constant added to every service time. A shifted law is not phase-type. */
  shift?: Time;
  /** The number of times that were measured. Without it, the law is taken as known. */
  observed?: number;
};

/** A lane, as a model file describes it. */
export interface Model {
  /**
   * What plain numbers mean, and the unit of results. Without it a model is in seconds if its values
   * carry units, and dimensionless if none does.
   */
  unit?: Unit | null;
  arrivals: ArrivalsModel;
  /** From one vehicle starting to move until the next can be in its place. The default, 0, overstates capacity. */
  moveUp?: Time;
  /** Places to wait. A vehicle that finds none drives on. By default the queue has no end. */
  room?: number;
  /** Copies of the lane side by side, which share the arrivals. The default is 1. */
  lanes?: number;
  /** The lane that an arrival joins: the `shortest`, which is the default, or one at `random`. */
  choice?: "shortest" | "random";
  /** Booth 1 first: the one furthest downstream. */
  booths: readonly BoothModel[];
}
