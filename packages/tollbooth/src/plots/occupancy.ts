import type { Simulation } from "../evaluate/simulation-types.js";
import { checkOptions } from "../options.js";
import type { Result } from "../result/result.js";
import type { Chart } from "./chart.js";
import { checkChoices, QUEUE_NAMES, titled } from "./labels.js";

/** Options of {@link queueChart}. */
export interface QueueChartOptions {
  /** The queues to draw. The default is the vehicles that wait for a booth in one lane. */
  queues?: readonly ("waiting" | "atBooths" | "total" | "waitingPerLane")[];
}

const MOST_COLUMNS = 60;

/**
 * The share of time for which each number of vehicles is present, out to the 99.5th percentile. A queue too long
 * for columns is drawn as a curve, through sixty of its lengths.
 */
export function queueChart(result: Result | Simulation, options: QueueChartOptions = {}): Chart {
  checkOptions(options, ["queues"], { strict: false });
  const { waiting, waitingPerLane = waiting } = result.queue;
  const { queues = [waiting.mean > 1.001 * waitingPerLane.mean ? "waitingPerLane" : "waiting"] } = options;
  checkChoices("queues", queues, QUEUE_NAMES);
  const longest = Math.max(4, ...queues.map((key) => result.queue[key].quantile(0.995)));
  const isLong = longest >= MOST_COLUMNS;
  const lengths = Array.from({ length: isLong ? MOST_COLUMNS : longest + 1 }, (_, i) =>
    isLong ? i + Math.round((longest - MOST_COLUMNS + 1) * (i / (MOST_COLUMNS - 1)) ** 2) : i,
  );
  return {
    kind: isLong ? "curves" : "columns",
    title: titled("How long the queue is", result),
    x: { label: "Number of vehicles", scale: isLong ? "linear" : "count" },
    y: { label: "Share of the time", scale: "linear", percent: true },
    series: queues.map((key) => {
      const queue = result.queue[key];
      // A difference of tails costs the same at any length, where the pmf is built up from zero.
      const share = (n: number) =>
        n < MOST_COLUMNS ? queue.pmf(n) : Math.max(0, queue.tail(n - 1) - queue.tail(n));
      return { name: QUEUE_NAMES[key], points: lengths.map((n) => ({ x: n, y: share(n) })) };
    }),
  };
}

/** Each booth's time, split into serving, holding a vehicle that is served but blocked, and idle. */
export function boothChart(result: Result | Simulation): Chart {
  const places = [
    ...(result.groups ?? [result.stops?.[0] ?? { name: "", booths: result.booths }]),
    ...(result.stops?.slice(1) ?? []),
  ];
  const booths = places.flatMap((place) =>
    place.booths.map((booth, i) => ({ ...booth, i, owner: places.length > 1 ? `${place.name}, ` : "" })),
  );
  const part = (name: string, share: (booth: Result["booths"][number]) => number) => ({
    name,
    points: booths.map((booth, y) => ({ x: share(booth), y })),
  });
  return {
    kind: "stacks",
    title: titled("How each booth spends its time", result),
    x: { label: "Share of the time", scale: "linear", percent: true, domain: [0, 1] },
    y: { label: "Booth, from the exit back", scale: "count" },
    rows: booths.map(
      ({ name, i, owner }) => owner + (name === `booth ${i + 1}` ? name : `${i + 1}: ${name}`),
    ),
    series: [
      part("Serving", ({ utilization }) => utilization),
      part("Blocked", ({ blocked }) => blocked),
      part("Idle", ({ utilization, blocked }) => Math.max(0, 1 - utilization - blocked)),
    ],
  };
}
