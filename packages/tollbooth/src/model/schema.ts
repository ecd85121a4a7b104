import type { ArrivalsModel } from "./arrivals.js";
import type { Unit } from "./lane.js";
import type { LawModel } from "./laws/index.js";
import type { SurveyModel } from "./survey.js";
import type { Length, Rate, Share, Time } from "./units.js";

export type { ArrivalsModel, LawModel };

/** A law with what any law may add to it. */
export type ServiceModel = LawModel & {
  /** A constant added to every time. A shifted law is not phase-type. */
  shift?: Time;
  /** The number of times that were measured. Without it, the law is taken as known. */
  observed?: number;
  /** Where the figures come from, for a report. */
  source?: string;
};

/** One entry of a model's `booths`. */
export type BoothModel = ServiceModel & {
  name?: string;
  /** Copies of this booth in a row. The default is 1. */
  count?: number;
  /** The law for the classes named. The others have the booth's own. */
  byClass?: Readonly<Record<string, ServiceModel>>;
  /** While it is open, in place of `costs.booth`. */
  cost?: Rate;
};

/** A kind of vehicle. */
export interface ClassModel {
  name: string;
  share: Share;
  /** Bumper to bumper in a queue. The default is the model's. */
  length?: Length;
  /** The booths that it covers. The default is 1. */
  places?: number;
  /** The default is the model's. */
  moveUp?: Time;
}

/** Like lanes side by side. `booths` and `room` are the model's by default. */
export interface GroupModel {
  name?: string;
  /** The default is 1. */
  count?: number;
  /** The default is every class. */
  accepts?: readonly string[];
  booths?: readonly BoothModel[];
  room?: number;
  /** Of each open lane, in place of `costs.lane`. */
  cost?: Rate;
}

/** A later stop: one lane with `booths`, or a `signal`. */
export interface StopModel {
  name?: string;
  booths?: readonly BoothModel[];
  /** It lets one vehicle by in every move-up time of the first `green` of each `cycle`. */
  signal?: { cycle: Time; green: Time };
  /** The vehicles that fit before it. By default there is no end. */
  room?: number;
  cost?: Rate;
}

/** A lane or a whole site, as a model file describes it. */
export interface Model {
  /** What a comparison or a report calls it. */
  name?: string;
  /** The site's own words, in the singular, as `{ booth: "pump" }`. */
  words?: { booth?: string; lane?: string; vehicle?: string };
  /**
   * What plain numbers mean, and the unit of results. Without it a model is in seconds if its values
   * carry units, and dimensionless if none does.
   */
  unit?: Unit | null;
  arrivals: ArrivalsModel;
  /** From one vehicle starting to move until the next can be in its place. The default, 0, overstates capacity. */
  moveUp?: Time;
  /** Added to the service at every booth but the first. */
  behind?: Time;
  /** Places to wait. A vehicle that finds none drives on. By default the queue has no end. */
  room?: number;
  /** Copies of the lane side by side, which share the arrivals, or groups of unlike lanes. The default is 1. */
  lanes?: number | readonly GroupModel[];
  /** The lane that an arrival joins: the `shortest`, which is the default, or one at `random`. */
  choice?: "shortest" | "random";
  /** Booth 1 first: the one furthest downstream. It may be left out where every group has its own. */
  booths?: readonly BoothModel[];
  classes?: readonly ClassModel[];
  /** Of a vehicle in a queue, bumper to bumper. The default is 7.5 m. */
  length?: Length;
  /** A queue that reaches further back spills. */
  storage?: Length;
  /** The share of drivers who can drive round an occupied booth, or that of entering and of leaving apart. */
  passing?: Share | { in?: Share; out?: Share };
  /** Later stops, which every vehicle visits in turn. */
  then?: readonly StopModel[];
  /** Of an open booth, an open lane, a vehicle's time on the site, and a vehicle lost. */
  costs?: { booth?: Rate; lane?: Rate; time?: Rate; lost?: number; currency?: string };
  survey?: SurveyModel;
}
