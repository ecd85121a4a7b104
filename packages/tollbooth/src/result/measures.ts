import { InputError } from "@phasetype/linalg";
import {
  type QueueDistribution,
  queueDistribution,
  type TimeDistribution,
  timeDistribution,
} from "@phasetype/map-ph";
import { lazy } from "../lazy.js";
import type { QueueSource, Solution } from "./solution.js";

/** The measures that do not depend on a list of booths, so that a lane without end has them too. */
export interface LaneMeasures {
  readonly probability: {
    /** The lane is empty, at a random time. */
    readonly empty: number;
    /** A vehicle has to queue. */
    readonly wait: number;
    /** A vehicle leaves as soon as it is served. */
    readonly noDepartureDelay: number;
    /** An arrival finds no room, and drives on. The times, and the two shares above, are of those that stay. */
    readonly lost: number;
  };
  /** Vehicles queueing, at the booths (served or not) and in all, at a random time; and those queueing in one lane. */
  readonly queue: Readonly<Record<"waiting" | "atBooths" | "total" | "waitingPerLane", QueueDistribution>>;
  /** The same as an arrival sees them, and the full batches that queue ahead of it. */
  readonly queueAtArrival: Readonly<
    Record<"waiting" | "atBooths" | "total" | "batchesAhead", QueueDistribution>
  >;
  /** From arrival to reaching a booth; from arrival to leaving; from the end of service to leaving. */
  readonly time: Readonly<Record<"waiting" | "sojourn" | "departureDelay", TimeDistribution>>;
}

/** The part of a solution that `LaneMeasures` is made from. */
export type MeasureSources = Pick<Solution, keyof LaneMeasures>;

/** The fields that a distribution has in JSON, in the order printed. */
export const STATISTICS = ["mean", "variance", "p50", "p85", "p95", "p99"] as const;
export const QUEUES = ["waiting", "atBooths", "total"] as const;
export const QUEUES_OVER_TIME = [...QUEUES, "waitingPerLane"] as const;
export const QUEUES_AT_ARRIVAL = [...QUEUES, "batchesAhead"] as const;
export const TIMES = ["waiting", "sojourn", "departureDelay"] as const;
export const PROBABILITIES = ["empty", "wait", "noDepartureDelay", "lost"] as const;

/** An object with one entry for each key. */
export function record<Key extends string, Value>(
  keys: readonly Key[],
  value: (key: Key) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, value(key)])) as Record<Key, Value>;
}

/** What a method knows of one queue. The queue per lane of a single lane is its queue. */
export function queueSource(
  sources: MeasureSources,
  group: "queue" | "queueAtArrival",
  key: string,
): QueueSource {
  return (sources[group] as Record<string, QueueSource | undefined>)[key] ?? sources[group].waiting;
}

/** Removes the rounding that takes a probability outside [0, 1]. */
export const probability = (value: number): number => Math.min(1, Math.max(0, value));

/** The queue at `path` of a result, of which a method may know the mean alone. */
export function queueOf(source: () => QueueSource, path: string): QueueDistribution {
  return queueDistribution(
    () => source().mean,
    () => {
      const known = source().law;
      if (known) return known;
      throw new InputError(
        `Only the mean of ${path} is given by method identical. Use method clearing or auto.`,
      );
    },
  );
}

export function laneMeasures(sources: MeasureSources): LaneMeasures {
  const queue = <Key extends string>(group: "queue" | "queueAtArrival", keys: readonly Key[]) =>
    record(keys, (key) => {
      const source = lazy(() => queueSource(sources, group, key));
      return queueOf(source, `${group}.${key}`);
    });
  return {
    probability: {
      get empty() {
        return probability(sources.probability.empty);
      },
      get wait() {
        return probability(sources.probability.wait);
      },
      get noDepartureDelay() {
        return probability(sources.probability.noDepartureDelay);
      },
      get lost() {
        return probability(sources.probability.lost);
      },
    },
    queue: queue("queue", QUEUES_OVER_TIME),
    queueAtArrival: queue("queueAtArrival", QUEUES_AT_ARRIVAL),
    time: record(TIMES, (key) => timeDistribution(() => sources.time[key])),
  };
}
