import { InputError } from "@phasetype/linalg";
import type { MeasureKind } from "../evaluate/measures.js";
import { describeMeasure } from "../evaluate/paths.js";
import type { Unit } from "../model/lane.js";
import { listOf, quote, suggestion } from "../model/problem.js";
import { secondsPer } from "../model/units.js";
import type { ChartAxis } from "./chart.js";

/** The times and queues of a result, as a legend names them. */
export const TIME_NAMES = {
  waiting: "Wait",
  sojourn: "Time in the lane",
  departureDelay: "Blocked",
} as const;
export const QUEUE_NAMES = {
  waiting: "Queueing",
  waitingPerLane: "Queueing in one lane",
  atBooths: "At booths",
  total: "In the lane",
} as const;

/** Rates are drawn per hour, whatever the model's unit. */
export function rateFactor(unit: Unit | null): number {
  return unit ? secondsPer("h") / secondsPer(unit) : 1;
}

/** What a measure of this kind is multiplied by on its axis. */
export const axisFactor = (kind: MeasureKind, unit: Unit | null): number =>
  kind === "rate" || kind === "cost" ? rateFactor(unit) : 1;

function rateUnit(unit: Unit | null): string {
  return `vehicles per ${unit ? "hour" : "time unit"}`;
}

/** The axis for measures of one kind. `name` is that of the measure, where there is only one. */
export function measureAxis(kind: MeasureKind, unit: Unit | null, name?: string): ChartAxis {
  const time = unit ?? "model units";
  const labels: Record<MeasureKind, string> = {
    time: `${name ?? "Time"} (${time})`,
    squaredTime: `${name ?? "Variance"} (${time}²)`,
    rate: `${name ?? "Rate"} (${rateUnit(unit)})`,
    count: `${name ?? "Number"} (vehicles)`,
    length: `${name ?? "Length"} (m)`,
    cost: `${name ?? "Cost"} (per ${unit ? "hour" : "time unit"})`,
    fraction: name ?? "Share",
    number: name ?? "Value",
  };
  return { label: labels[kind], scale: "linear", percent: kind === "fraction" };
}

/** A measure's path in words, such as "Wait, 95th percentile". */
export function measureName(path: string): string {
  if (path === "probability.lost") return "Vehicles that find no room";
  const [, group, key, statistic] = /^(time|queue)\.(\w+)\.(mean|p\d[05-9])$/.exec(path) ?? [];
  const names: Record<string, string> = group === "time" ? TIME_NAMES : QUEUE_NAMES;
  if (!Object.hasOwn(names, key))
    return describeMeasure(path).label.replace(/^./, (first) => first.toUpperCase());
  return `${names[key]}, ${statistic === "mean" ? "mean" : `${Number(statistic.slice(1))}th percentile`}`;
}

/** Whole numbers with their runs shortened: "1–6 12 7–11". */
export function withRuns(numbers: readonly number[]): string {
  const parts = numbers.map((number, i) => {
    if (numbers[i - 1] !== number - 1) return ` ${number}`;
    return numbers[i + 1] === number + 1 ? "" : `–${number}`;
  });
  return parts.join("").trim();
}

/** Refuses a value of `option` that is not one of `choices`. */
export function checkChoice(option: string, value: unknown, choices: readonly string[]): void {
  if (typeof value === "string" && choices.includes(value)) return;
  throw new InputError(
    `${option} has ${quote(value)}, but takes ${listOf(choices, "or")}.${suggestion(value, choices)}`,
    { path: [option] },
  );
}

/** Refuses an `option` that is not a list of keys of `names`. */
export function checkChoices(option: string, values: unknown, names: object): void {
  if (!Array.isArray(values) || values.length === 0) {
    throw new InputError(`${option} is ${quote(values)}, but must be a list of at least one name.`, {
      path: [option],
    });
  }
  for (const value of values) checkChoice(option, value, Object.keys(names));
}

/** A chart's title, which says where its figures are simulated. */
export function titled(title: string, { method }: { method?: string }): string {
  return method === "simulation" ? `${title} (simulated)` : title;
}
