import type { Distribution, QueueDistribution, TimeDistribution } from "@phasetype/map-ph";
import { lazy } from "../lazy.js";
import type { Lane, Unit } from "../model/lane.js";
import {
  type JSONOptions,
  type LaneMeasuresJSON,
  measuresJSON,
  type QueueJSON,
  type TimeJSON,
} from "./json.js";
import { type LaneMeasures, laneMeasures, probability } from "./measures.js";
import type { Solution } from "./solution.js";

export type { QueueDistribution, TimeDistribution } from "@phasetype/map-ph";
export type { JSONOptions, QueueJSON, TimeJSON } from "./json.js";

/** How one booth is used. */
export interface BoothResult {
  readonly name: string;
  /** Share of vehicles served here. */
  readonly share: number;
  /** Share of time spent serving. */
  readonly utilization: number;
  /** Share of time spent holding a served vehicle. */
  readonly blocked: number;
  /** Mean departure delay of the vehicles served here. Null where they are too rare for it to be computed. */
  readonly meanDepartureDelay: number | null;
}

/** The fields of a result that are the same in the library and in JSON. */
export interface ResultSummary {
  /** The method that ran. */
  readonly method: "matrix" | "identical" | "clearing";
  /** The unit of every time, and of the inverse of every rate. Null for a dimensionless model. */
  readonly unit: Unit | null;
  readonly arrivalRate: number;
  /** The rate of vehicles that stay: the arrival rate, unless room is limited. */
  readonly throughput: number;
  /** λ·(K·moveUp + E[max(V₁…V_K)]) / K. A lane with unlimited room is stable below 1. */
  readonly load: number;
  /** The arrival rate at which the load reaches 1. */
  readonly capacity: number;
  /** Far out P(queue = n) falls as `queue`ⁿ, and P(wait > t) as exp(−`time`·t). Null for heavier tails, or limited room. */
  readonly decay: { readonly queue: number | null; readonly time: number | null };
  /** Booth 1, the one furthest downstream, first. */
  readonly booths: readonly BoothResult[];
  /** The residual of each identity that the method tests. It throws where one is too large. */
  readonly checks: Readonly<Record<string, number>>;
  /** From `evaluate`, where the method lacks some figures: the run that gives them, with each one's 95% interval. */
  readonly simulation?: {
    seed: number;
    vehicles: number;
    intervals: Record<string, [low: number, high: number] | null>;
    warnings: string[];
  };
}

/** What a result has where its model uses classes, groups of lanes, later stops or costs. */
export interface SiteFields<Queue, Time, Booth = BoothResult> {
  /** The name of the group or the stop that limits the capacity. */
  readonly bottleneck?: string;
  readonly classes?: readonly {
    name: string;
    share: number;
    probability: { lost: number };
    time: Times<Time>;
  }[];
  /** `share` is of the vehicles that stay. The times and the queues are those at the first stop. */
  readonly groups?: readonly (Place<Queue, Time, Booth> & { count: number; share: number })[];
  /** The first is the model's own lanes. */
  readonly stops?: readonly Place<Queue, Time, Booth>[];
  /** For each unit of time. */
  readonly cost?: Record<"open" | "time" | "lost" | "total", number>;
}

type Times<Time> = Record<"waiting" | "sojourn" | "departureDelay", Time>;

/** The figures of a group of lanes, or of a stop. */
export interface Place<Queue, Time, Booth> {
  name: string;
  time: Times<Time>;
  queue: Record<"waiting" | "atBooths" | "total" | "waitingPerLane", Queue>;
  booths: readonly Booth[];
}

/** A solved lane as plain data: what `tollbooth solve --json` prints. */
export interface ResultJSON extends ResultSummary, LaneMeasuresJSON, SiteFields<QueueJSON, TimeJSON> {
  /** `reach` is in metres. */
  queue: LaneMeasuresJSON["queue"] & { reach?: QueueJSON };
  probability: LaneMeasuresJSON["probability"] & { spill?: number | null };
}

/** A solved lane. Each measure is computed when first read, so means never pay for percentiles. */
export interface Result extends ResultSummary, LaneMeasures, SiteFields<QueueDistribution, TimeDistribution> {
  /** `reach` is how far back the longest queue reaches, in metres. */
  readonly queue: LaneMeasures["queue"] & { readonly reach?: Distribution };
  /** `spill` is the share of time in which that is beyond the model's `storage`. */
  readonly probability: LaneMeasures["probability"] & { readonly spill?: number | null };
  /** Computes every field. */
  toJSON(options?: JSONOptions): ResultJSON;
}

/** `lane` is one of `lanes`, and the rates of the result are totals. */
export function createResult(lane: Lane, solution: Solution, lanes = 1): Result {
  const arrivalRate = lanes * lane.arrivals.rate;
  const { method, load, throughput } = solution;
  const head = {
    method,
    unit: lane.unit,
    arrivalRate,
    throughput: lanes * throughput,
    load,
    capacity: arrivalRate / load,
  };
  const measures = laneMeasures(solution);
  const decay = lazy(() => ({ queue: solution.decay.queue, time: solution.decay.time }));
  const checks = lazy(() => ({ ...solution.checks }));
  const booths = lazy(() => {
    const { shares, departureDelays } = solution;
    return lane.booths.map(({ name, law }, k): BoothResult => {
      const share = probability(shares[k]);
      const delay = Number.isFinite(departureDelays[k]) ? Math.max(0, departureDelays[k]) : null;
      return {
        name,
        share,
        utilization: probability(throughput * share * law.mean),
        blocked: probability(throughput * share * (delay ?? 0)),
        meanDepartureDelay: delay,
      };
    });
  });
  return {
    ...head,
    ...measures,
    get decay() {
      return decay();
    },
    get booths() {
      return booths();
    },
    get checks() {
      return checks();
    },
    toJSON: (options) => ({
      ...head,
      ...measuresJSON(measures, solution, options),
      decay: { ...decay() },
      booths: booths().map((booth) => ({ ...booth })),
      checks: { ...checks() },
    }),
  };
}
