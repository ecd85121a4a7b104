import { DAY, Form, timeOfDay } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import { type Column, mostly, type Table } from "../table/table.js";
import { isDays } from "./days.js";

/** The three times that a sheet may have for each vehicle. */
export type LaneColumns = Record<"arrival" | "start" | "end", Column>;

const NAMES = [
  /\barriv|\bjoin|\bcame|ankunft|llegada|chegada|datang/,
  /\b(start|beg[iu]n|began|d[eé]but|inicio|início|mulai)/,
  /\b(end(ed|e)?\b|finish|stop|complet|depart|done|left|fin\b|fim|selesai)/,
];

/** Whether one column is no later than another in nearly every row that has both. */
export function precedes({ rows }: Table, one: Column, other: Column): boolean {
  const steps = rows
    .map(
      ({ cells }) =>
        (readValue(cells[other.index])?.value ?? Number.NaN) -
        (readValue(cells[one.index])?.value ?? Number.NaN),
    )
    .filter((step) => !Number.isNaN(step))
    .map((step) => (mostly(one, Form.clock) ? timeOfDay(step + DAY / 2) - DAY / 2 : step));
  return steps.length > 0 && steps.filter((step) => step < 0).length <= 0.2 * steps.length;
}

/** Whether values move on with the rows, as moments do and durations do not, but for a share of `strays`. */
export function advances({ readings }: Column, strays = 0.25): boolean {
  const falls = readings.filter(({ value }, i) => i > 0 && value < readings[i - 1].value).length;
  const rises = readings.filter(({ value }, i) => i > 0 && value > readings[i - 1].value).length;
  return falls + rises > 0 && Math.min(falls, rises) <= strays * (falls + rises);
}

/** The columns of arrival, start and end: by their names, or else as the only three times, in the order of their values. */
export function laneColumns(table: Table): LaneColumns | undefined {
  const valued = table.measured.filter((one) => !isDays(one));
  const isClock = (one: Column) => mostly(one, Form.date | Form.pair | Form.clock);
  // Rows may be in any order where the times are plainly those of a day.
  const times = valued.filter((one) => advances(one) || (isClock(one) && one.readings[0].value > 4 * 3600));
  const named = NAMES.map((name) => times.filter(({ words }) => name.test(words)));
  const isNamed = named.every(({ length }) => length === 1) && new Set(named.flat()).size === 3;
  const three = isNamed ? named.flat() : valued.some(isClock) ? times.filter(isClock) : times;
  if (three.length !== 3) return undefined;
  const rank = (one: Column) => three.filter((other) => !precedes(table, one, other)).length;
  const [arrival, start, end] = isNamed ? three : three.toSorted((a, b) => rank(a) - rank(b));
  return precedes(table, arrival, start) && precedes(table, start, end) ? { arrival, start, end } : undefined;
}
