import type { Unit } from "../model/lane.js";
import type { SearchOptions } from "../pacing.js";
import type { JSONOptions } from "../result/json.js";
import type { SiteFields } from "../result/result.js";
import type { Workers } from "../workers.js";
import type { SimulatedQueue, SimulatedSummary, SimulatedTime } from "./simulation-types.js";

/** Options of {@link simulateDay}. `onProgress` counts days; without `days`, its total is an estimate. */
export interface DayOptions extends SearchOptions {
  /** How many days to run. By default they go on until the whole day's mean wait is known to within 1%. */
  days?: number;
  /** A whole number that fixes every random draw. The default is 1. */
  seed?: number;
  /**
   * Gives each period only its times, queue, reach, losses and costs, and the measures of a plan's
   * targets. Its other figures are null. The whole day has them all. Thousands of periods then take far less time and memory.
   */
  brief?: boolean;
}

/** Options of {@link simulateDayAsync}. */
export interface AsyncDayOptions extends DayOptions {
  /** Threads to run the days on. They do not change the figures. */
  workers?: Workers;
}

/** A law of which nothing was seen, such as the wait in a period without vehicles. */
export type Unobserved = Record<keyof SimulatedSummary, null>;

/** What one booth did. Each figure is null where there was nothing to measure. */
export interface DayBooth {
  name: string;
  share: number | null;
  utilization: number | null;
  blocked: number | null;
  meanDepartureDelay: number | null;
}

/** The figures of a period or of the whole day, laid out as in the result of `solve`. */
export interface DayFigures<Queue, Time> extends SiteFields<Queue | Unobserved, Time | Unobserved, DayBooth> {
  duration: number;
  arrivalRate: number;
  /** Of the booths and lanes that are open. */
  capacity: number;
  /** Null where nothing is open. */
  load: number | null;
  /** The rate of the vehicles that stay. */
  throughput: number;
  probability: Record<"empty" | "wait" | "noDepartureDelay" | "lost", number | null> & {
    spill?: number;
    spillDay?: number;
  };
  queue: Record<"waiting" | "atBooths" | "total" | "waitingPerLane", Queue | Unobserved> & { reach: Time };
  queueAtArrival: Record<"waiting" | "atBooths" | "total" | "batchesAhead", Queue | Unobserved>;
  /** Of the vehicles that arrived in the period, whenever they were served. */
  time: Record<"waiting" | "sojourn" | "departureDelay", Time | Unobserved>;
  /** The 95% interval of each mean, percentile, probability and booth measure, by path. Empty for one day. */
  intervals: Record<string, [low: number, high: number]>;
}

/** One period of a simulated day. */
export interface DayPeriod<Queue = SimulatedQueue, Time = SimulatedTime> extends DayFigures<Queue, Time> {
  label: string;
  /** The time since the first period began. */
  start: number;
  /** The booths open in each lane, and the lanes open. */
  booths: number;
  lanes: number;
  /** What `solve` gives as `booths`. The paths in `intervals` are those of `solve`. */
  byBooth: DayBooth[];
  /** The number waiting, in all lanes, as the period ends. */
  queueAtEnd: Queue;
}

/** All periods of a simulated day together. */
export interface DayOverall<Queue = SimulatedQueue, Time = SimulatedTime> extends DayFigures<Queue, Time> {
  booths: DayBooth[];
  /** The law, over days, of the longest queue in any lane. */
  longestQueue: Queue;
  /** The same for how far back it reaches, in metres. */
  longestReach: Time;
}

/** The fields of simulated days. */
export interface DayFields<Queue, Time> {
  method: "simulation";
  unit: Unit | null;
  seed: number;
  days: number;
  /** The time of day at which the first period starts, as "06:30", where the schedule says. */
  startsAt: string | null;
  overall: DayOverall<Queue, Time>;
  periods: DayPeriod<Queue, Time>[];
  /** Reasons to distrust the figures, as sentences. */
  warnings: string[];
}

/** Simulated days as plain data: what `tollbooth day --json` prints. */
export type DayJSON = DayFields<
  SimulatedSummary & { pmf?: number[] },
  SimulatedSummary & { tail?: number[] }
>;

/** What {@link simulateDay} measured. */
export interface Day extends Readonly<DayFields<SimulatedQueue, SimulatedTime>> {
  /** `pmf: N` adds P(q = 0) … P(q = N − 1) to each queue, and `at` adds P(W > t) to each time. */
  toJSON(options?: JSONOptions): DayJSON;
}
