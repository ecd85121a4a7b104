import { type Fields, isRecord } from "./fields.js";
import type { Unit } from "./lane.js";
import { checkCount } from "./limits.js";
import type { Schedule, SchedulePeriod, SteadyArrivals } from "./plaza.js";
import { listOf, quote, suggestion } from "./problem.js";
import type { Site } from "./site.js";
import { type Rate, secondsPer, type Time } from "./units.js";
import { readWhole } from "./whole.js";

/** One period of a schedule, as a model gives it. */
export interface PeriodModel {
  duration: Time;
  /** May be 0. */
  rate: Rate;
  /** The booths open in each lane, from the front. May be 0, or more than the model lists: its last is repeated. */
  booths?: number;
  /** The lanes open. May be 0 where the rate is. Groups go by name, and one that is left out is all open. */
  lanes?: number | Readonly<Record<string, number>>;
  /** The default is the time at which it starts, or its number if the schedule has no `start`. */
  label?: string;
}

/** Arrivals whose rate changes from period to period. */
export interface ScheduleModel {
  type: "schedule";
  /** The time of day at which the first period starts, as "06:30". It serves for labels. */
  start?: string;
  periods: readonly PeriodModel[];
  /** Steady arrivals of any type, whose clock runs so that they have each period's rate. The default is Poisson. */
  bursts?: { type: string; [field: string]: unknown };
}

export type Layout = Pick<Site, "classes" | "groups" | "names">;

const DAY = 86_400;

export function readSchedule(fields: Fields, layout: Layout, bursts: SteadyArrivals | null): Schedule {
  if (fields.has("file")) {
    throw fields.problem("file", 'is read only by the tollbooth command. Here, list the "periods".');
  }
  checkCount("periods", "The schedule", fields.size("periods"));
  const periods = fields.children("periods").map((period) => readPeriod(period, layout));
  const sum = (value: (period: SchedulePeriod) => number) =>
    periods.reduce((all, one) => all + value(one), 0);
  const vehicles = sum(({ rate, duration }) => rate * duration);
  if (vehicles === 0) throw fields.problem("periods", "all have a rate of 0, so no vehicle ever arrives.");
  checkCount("vehicles", "A day of the schedule", Math.round(vehicles));
  return { rate: vehicles / sum(({ duration }) => duration), start: readStart(fields), periods, bursts };
}

const readOpen = (fields: Fields, key: string, things: "booths" | "lanes") =>
  fields.has(key) ? checkCount(things, "A period", readWhole(fields, key, `open ${things}`)) : null;

function readLanes(period: Fields, { groups }: Layout): SchedulePeriod["lanes"] {
  if (!period.has("lanes")) return null;
  const names = groups.map(({ name }) => name);
  if (!isRecord(period.required("lanes"))) {
    if (groups.length === 1) return [readOpen(period, "lanes", "lanes")];
    throw period.problem(
      "lanes",
      `is ${quote(period.required("lanes"))}, but must name the groups to open, as { ${names[0]}: 1 }.`,
    );
  }
  const byName = period.child("lanes");
  const counts: (number | null)[] = names.map(() => null);
  for (const key of byName.keys) {
    const group = names.findIndex((name) => name.toLowerCase() === key.trim().toLowerCase());
    if (group < 0)
      throw byName.problem(
        key,
        `is no group of lanes. The model has ${listOf(names, "and")}.${suggestion(key, names)}`,
      );
    counts[group] = readOpen(byName, key, "lanes");
  }
  return counts;
}

function readPeriod(period: Fields, layout: Layout): SchedulePeriod {
  period.allowOnly(["duration", "rate", "booths", "lanes", "label"], "a period");
  const [duration, rate] = [period.time("duration"), period.rate("rate", "nonnegative")];
  const lanes = readLanes(period, layout);
  const stranded = layout.classes.find(
    ({ share }, kind) =>
      rate * share > 0 && !layout.groups.some(({ accepts }, g) => accepts[kind] && lanes?.[g] !== 0),
  );
  if (stranded) {
    const which = layout.groups.length > 1 ? `leaves none open for ${stranded.name}` : "is 0";
    throw period.problem(
      "lanes",
      `${which}, but vehicles arrive and need a lane to wait in. For a gate that is shut, give "booths: 0".`,
    );
  }
  const label = period.has("label") ? period.required("label") : null;
  if (typeof label === "object" && label !== null) {
    throw period.problem("label", `is ${quote(label)}, but must be text. Put it in quotes.`);
  }
  return {
    label: label === null ? null : String(label),
    duration,
    rate,
    booths: readOpen(period, "booths", "booths"),
    lanes,
  };
}

function readStart(fields: Fields): number | null {
  if (!fields.has("start")) return null;
  const given = fields.required("start");
  const match = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(String(given).trim());
  if (match) return 3600 * Number(match[1]) + 60 * Number(match[2]) + Number(match[3] ?? 0);
  throw fields.problem("start", `is ${quote(given)}, but must be a time of day in quotes, such as "06:30".`);
}

/** A time of day, as "06:30", from seconds after some midnight. */
export function clockTime(seconds: number): string {
  const whole = Math.round(seconds) % DAY;
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, ...(whole % 60 ? [whole % 60] : [])];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}

/** What each period is called. A model without a unit is taken to be in seconds. */
export function labelsOf({ start, periods }: Schedule, unit: Unit | null): string[] {
  let elapsed = 0;
  const offsets = periods.map(({ duration }) => {
    const offset = Math.round(elapsed);
    elapsed += duration * secondsPer(unit ?? "s");
    return offset;
  });
  const isLong = offsets[offsets.length - 1] >= DAY;
  return periods.map(({ label }, i) => {
    if (label !== null || start === null) return label ?? String(i + 1);
    const time = start + offsets[i];
    return (isLong ? `day ${Math.floor(time / DAY) + 1} ` : "") + clockTime(time);
  });
}
