import type { Unit } from "../model/lane.js";
import type { SearchOptions } from "../pacing.js";
import type { JSONOptions } from "../result/json.js";
import type { SiteFields } from "../result/result.js";
import type { TrafficOptions } from "../simulation/sources/traffic.js";

/** Options of {@link simulate}. `onProgress` counts vehicles, warm-up included. */
export interface SimulateOptions extends TrafficOptions, SearchOptions {
  /** How many arrivals to measure, lost ones included. The default is 1,000,000, or all of `arrivalTimes`. */
  vehicles?: number;
  /**
   * How many vehicles to run first and discard. The default is a twentieth of `vehicles`, or none for
   * `arrivalTimes` and for an overloaded lane.
   */
  warmUp?: number;
  /** How often to replay `arrivalTimes`, each time from empty with fresh services. By default often enough for true intervals. */
  replays?: number;
  /** Whether to refuse an overloaded lane with an `UnstableError`, as `solve` does. The default is to run it. */
  requireSteady?: boolean;
}

/** The figures that a run gives for each queue and each time. */
export interface SimulatedSummary {
  mean: number;
  /** Half the width of the mean's 95% interval. Null for an overloaded lane, or under 20 vehicles. */
  halfWidth: number | null;
  variance: number;
  p50: number;
  p85: number;
  p95: number;
  p99: number;
}

/** A number of vehicles N, as observed. */
export interface SimulatedQueue extends Readonly<SimulatedSummary> {
  /** P(N = n). */
  pmf(n: number): number;
  /** P(N > n). */
  tail(n: number): number;
  /** The smallest n with P(N ≤ n) ≥ p. */
  quantile(p: number): number;
}

/** A duration W, as observed. */
export interface SimulatedTime extends Readonly<SimulatedSummary> {
  /** P(W > t). */
  tail(t: number): number;
  /** The smallest t with P(W ≤ t) ≥ p. */
  quantile(p: number): number;
}

/** What one booth did in a run. */
export interface SimulatedBooth {
  name: string;
  /** Share of the vehicles. */
  share: number;
  /** Share of the time spent serving. */
  utilization: number;
  /** Share of the time spent holding a served vehicle. */
  blocked: number;
  /** Null where no vehicle used the booth. */
  meanDepartureDelay: number | null;
}

/** The fields of a run, laid out as in the result of `solve`. */
export interface SimulationFields<Queue, Time> extends SiteFields<Queue, Time, SimulatedBooth> {
  method: "simulation";
  unit: Unit | null;
  seed: number;
  /** Arrivals measured, lost ones included. */
  vehicles: number;
  /** Vehicles run first and discarded. */
  warmUp: number;
  /** How often a log was replayed. `vehicles` and `duration` are those of one replay. */
  replays?: number;
  /** The length of time measured. */
  duration: number;
  /** False where the load is 1 or more and the room has no end. The figures then describe this run alone, and grow with its length. */
  stable: boolean;
  /** The model's rate, or the mean rate of `arrivalTimes`. */
  arrivalRate: number;
  load: number;
  capacity: number;
  /** The rate of the vehicles that stay. */
  throughput: number;
  probability: { empty: number; wait: number; noDepartureDelay: number; lost: number; spill?: number };
  /** Totals over the lanes, and the queue of one. `reach` is that of the longest, in metres. */
  queue: Record<"waiting" | "atBooths" | "total" | "waitingPerLane", Queue> & { reach: Time };
  queueAtArrival: Record<"waiting" | "atBooths" | "total" | "batchesAhead", Queue>;
  time: Record<"waiting" | "sojourn" | "departureDelay", Time>;
  /** A run does not estimate decay rates. */
  decay: { queue: null; time: null };
  booths: SimulatedBooth[];
  /**
   * The 95% interval of each mean, percentile, probability and booth measure, by path: `time.waiting.p95`,
   * `booths.0.share`. Empty where `halfWidth` is null.
   */
  intervals: Record<string, [low: number, high: number]>;
  /** Relative residuals of Little's law, between the time averages and the vehicles' own times. */
  checks: { littleWaiting: number; littleTotal: number };
  /** Reasons to distrust the figures, as sentences. */
  warnings: string[];
}

/** A run as plain data. */
export type SimulationJSON = SimulationFields<
  SimulatedSummary & { pmf?: number[] },
  SimulatedSummary & { tail?: number[] }
>;

/** What {@link simulate} measured. */
export interface Simulation extends Readonly<SimulationFields<SimulatedQueue, SimulatedTime>> {
  /** The 95% interval of the figure at a path, also for a percentile such as `p90`. Null where it has none. */
  interval(path: string): [low: number, high: number] | null;
  /** `pmf: N` adds P(q = 0) … P(q = N − 1) to each queue, and `at` adds P(W > t) to each time. */
  toJSON(options?: JSONOptions): SimulationJSON;
}
