// Figures of groups of lanes side by side, from those of each group.
import {
  type Distribution,
  type QueueDistribution,
  queueDistribution,
  type TimeDistribution,
  timeDistribution,
} from "@phasetype/map-ph";
import { record, TIMES } from "./measures.js";
import type { Result } from "./result.js";

/** The mean of some figure of each part, with these weights. */
export function average<Part>(
  parts: readonly Part[],
  weights: readonly number[],
  of: (part: Part, i: number) => number,
): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return parts.reduce((sum, part, i) => (weights[i] > 0 ? sum + (weights[i] / total) * of(part, i) : sum), 0);
}

function mixture<Law extends Distribution>(laws: readonly Law[], weights: readonly number[]) {
  const mean = () => average(laws, weights, (law) => law.mean);
  return {
    get mean() {
      return mean();
    },
    get variance() {
      return average(laws, weights, (law) => law.variance + (law.mean - mean()) ** 2);
    },
    tail: (x: number) => average(laws, weights, (law) => law.tail(x)),
  };
}

/** The time of a vehicle that goes to each group in proportion to these weights. */
export function mixedTime(laws: readonly TimeDistribution[], weights: readonly number[]): TimeDistribution {
  const used = laws.filter((_, i) => weights[i] > 0);
  if (used.length === 1) return used[0];
  const density = (t: number) => average(laws, weights, (law) => law.density(t));
  return timeDistribution(() => Object.assign(mixture(laws, weights), { density }));
}

function mixedQueue(laws: readonly QueueDistribution[], weights: readonly number[]): QueueDistribution {
  const pmf = (count: number) =>
    Array.from({ length: count }, (_, n) => average(laws, weights, (law) => law.pmf(n)));
  return queueDistribution(
    () => mixture(laws, weights).mean,
    () => Object.assign(mixture(laws, weights), { pmf }),
  );
}

/** The whole site, with `lanes` in each group. Of a total over the groups only the mean follows. */
export function mixedResult(groups: readonly Result[], lanes: readonly number[]): object {
  const [arriving, staying] = [
    groups.map(({ arrivalRate }) => arrivalRate),
    groups.map(({ throughput }) => throughput),
  ];
  const sum = (of: (group: Result) => number) => groups.reduce((total, group) => total + of(group), 0);
  const totals = (key: "queue" | "queueAtArrival") =>
    record(["waiting", "atBooths", "total"] as const, (name) => ({
      mean: sum((group) => group[key][name].mean),
    }));
  const slowest = (key: "queue" | "time", pick: typeof Math.max) =>
    groups.some(({ decay }) => decay[key] === null)
      ? null
      : pick(...groups.map(({ decay }) => decay[key] as number));
  const throughput = sum((group) => group.throughput);
  const boothAt = (k: number) => {
    const served = groups.map(({ booths }, g) => staying[g] * (booths[k]?.share ?? 0));
    const open = groups.map(({ booths }, g) => (k < booths.length ? lanes[g] : 0));
    return {
      share: served.reduce((total, rate) => total + rate) / throughput,
      utilization: average(groups, open, ({ booths }) => booths[k].utilization),
      blocked: average(groups, open, ({ booths }) => booths[k].blocked),
      meanDepartureDelay: average(groups, served, ({ booths }) => booths[k].meanDepartureDelay ?? 0),
    };
  };
  return {
    throughput,
    probability: {
      empty: average(groups, lanes, ({ probability }) => probability.empty),
      wait: average(groups, staying, ({ probability }) => probability.wait),
      lost: average(groups, arriving, ({ probability }) => probability.lost),
      get noDepartureDelay() {
        return average(groups, staying, ({ probability }) => probability.noDepartureDelay);
      },
    },
    time: record(TIMES, (key) =>
      mixedTime(
        groups.map(({ time }) => time[key]),
        staying,
      ),
    ),
    get queue() {
      return {
        ...totals("queue"),
        waitingPerLane: mixedQueue(
          groups.map(({ queue }) => queue.waitingPerLane),
          lanes,
        ),
      };
    },
    get queueAtArrival() {
      return {
        ...totals("queueAtArrival"),
        batchesAhead: mixedQueue(
          groups.map((group) => group.queueAtArrival.batchesAhead),
          arriving,
        ),
      };
    },
    get decay() {
      return { queue: slowest("queue", Math.max), time: slowest("time", Math.min) };
    },
    get booths() {
      return Array.from({ length: Math.max(...groups.map(({ booths }) => booths.length)) }, (_, k) =>
        boothAt(k),
      );
    },
  };
}
