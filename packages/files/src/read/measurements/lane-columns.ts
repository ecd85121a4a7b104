import { Form } from "../cell/reading.js";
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
    .filter((step) => !Number.isNaN(step));
  return steps.length > 0 && steps.filter((step) => step < 0).length <= 0.2 * steps.length;
}

/** Whether values move on with the rows, as moments do and durations do not. */
function advances({ readings }: Column): boolean {
  const falls = readings.filter(({ value }, i) => i > 0 && value < readings[i - 1].value).length;
  return Math.min(falls, readings.length - 1 - falls) <= 0.25 * readings.length;
}

/** The columns of arrival, start and end: by their names, or else as the only three times, in the order of their values. */
export function laneColumns(table: Table): LaneColumns | undefined {
  const times = table.measured.filter((one) => !isDays(one) && advances(one));
  const named = NAMES.map((name) => times.filter(({ words }) => name.test(words)));
  const clocks = times.filter((one) => mostly(one, Form.date | Form.pair | Form.clock));
  const isNamed = named.every(({ length }) => length === 1) && new Set(named.flat()).size === 3;
  const three = isNamed ? named.flat() : clocks.length > 0 ? clocks : times;
  if (three.length !== 3) return undefined;
  const rank = (one: Column) => three.filter((other) => !precedes(table, one, other)).length;
  const [arrival, start, end] = isNamed ? three : three.toSorted((a, b) => rank(a) - rank(b));
  return precedes(table, arrival, start) && precedes(table, start, end) ? { arrival, start, end } : undefined;
}
