// Whether a table has a row for each vehicle or for each period, and which of its columns say what.

import { type Cell, Form, tidy } from "../cell/reading.js";
import type { Tables } from "../column/collect.js";
import type { Selectors } from "../options.js";
import { type Column, isIndex, mostly, type Table } from "../table/table.js";
import { CHANNEL, GAP_NAME } from "./arrival-kind.js";
import { isDays } from "./days.js";
import { areDecimalHours, lengthOfRange, perTime, startOf } from "./periods.js";

const COUNT_NAME =
  /\b(count|vehicles?|veh|vph|demand|volume|flow|arrivals|cars|customers|traffic|rate|total|trucks|buses)\b/;
const PERIOD_NAME =
  /\b(period|hour|hr|time|start|from|begin|interval|slot|datetime|timestamp|jam|stunde|uhrzeit|heure|hora)/;
const END_NAME = /^(end|to|until|stop)\b|\bend$/;
const LENGTH_NAME = /^(duration|length|minutes|mins|hours|seconds)\b|\b(length|duration)\b/;
export const RATE = /^(\d[\d.,]*) ?(\p{L}* ?(?:\/|per ).+|vph)$/iu;

export const isCounts = (column: Column) =>
  mostly(column, Form.plain) || perTime(RATE.exec(tidy(column.cells[0]))?.[2] ?? "") !== undefined;

/** Whether a column goes up by one with each row, as the numbers of the rows do in an extract. */
const runsOn = ({ readings }: Column) =>
  readings.length > 3 && readings.every(({ value }, i) => value === readings[0].value + i);

/** The times of day in some cells, each once; undefined if most are not such. */
function startsIn(cells: readonly Cell[]): number[] | undefined {
  const inDecimals = areDecimalHours(cells);
  const starts = cells.flatMap((cell) => startOf(cell, undefined, inDecimals) ?? []);
  return 2 * starts.length > cells.length ? starts.filter((start, i) => start !== starts[i - 1]) : undefined;
}

/** Whether times of day keep a step, but for a few holes. */
function keepsStep(starts: readonly number[]): boolean {
  const steps = starts.slice(1).map((start, i) => Math.abs(start - starts[i]));
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return steps.length > 0 && steps.filter((step) => step === usual).length >= 0.75 * steps.length;
}

/** Whether plain numbers step through a day: 7, 8, 9 or 7, 7.30, 8 or 700, 715, 730. Counts seldom do. */
export function isHours({ readings, cells }: Column): boolean {
  if (readings.length < 2) return false;
  if (
    readings.every(
      ({ value }, i) => value <= 24 && (i === 0 || (value - readings[i - 1].value + 24) % 12 === 1),
    )
  )
    return true;
  const starts = startsIn(cells) ?? [];
  const arePacked = readings.some(({ value }) => value > 24 || !Number.isInteger(value));
  return arePacked && starts.length > 2 && starts.every((start) => start % 300 === 0) && keepsStep(starts);
}

/** The columns of a table of counts. */
export function chooseColumns(table: Table, { column, period }: Selectors) {
  const filled = table.columns.filter(({ cells }) => 2 * cells.length >= table.size);
  const given = column === undefined ? undefined : table.require(column, "column");
  const others = filled.filter(
    (one) => one !== given && !(isCounts(one) && (COUNT_NAME.test(one.words) || perTime(one.name))),
  );
  const ends = others.find(({ words }) => END_NAME.test(words));
  const lengths = others.find(
    (one) => LENGTH_NAME.test(one.words) && !isHours(one) && !lengthOfRange(tidy(one.cells[0])),
  );
  const rest = others.filter((one) => one !== ends && one !== lengths);
  const tests: ((one: Column) => unknown)[] = [
    (one) =>
      !isCounts(one) &&
      !isDays(one) &&
      (startOf(one.cells[0]) ?? lengthOfRange(tidy(one.cells[0]))) !== undefined,
    (one) => PERIOD_NAME.test(one.words) && filled.length > 1,
    (one) => isHours(one) && !isIndex(one) && filled.length > 1,
    (one) => isHours(one) && filled.length > 1,
    (one) => !isCounts(one),
  ];
  const periods =
    period === undefined
      ? tests.map((test) => rest.find(test)).find(Boolean)
      : table.require(period, "period");
  const numbers = filled.filter((one) => isCounts(one) && ![periods, ends, lengths].includes(one));
  const valued = numbers.filter((one) => one.readings.length === 0 || table.measured.includes(one));
  const measured = valued.every(runsOn)
    ? valued
    : valued.filter((one) => !runsOn(one) || COUNT_NAME.test(one.words));
  // A counter writes "Channel 1", "Channel 2" and so on. Together they are the road, as the rows of its log are.
  const areChannels =
    measured.length > 1 && measured.every(({ words }) => CHANNEL.test(words.replace(/ ?\d+$/, "")));
  const counts = given
    ? [given]
    : areChannels
      ? measured
      : [table.only(measured, [COUNT_NAME], "counts or rates")];
  const days = rest.find((one) => one !== periods && (isDays(one) || /^(day|weekday|date)$/.test(one.words)));
  const unread = given ? [] : measured.filter((one) => !counts.includes(one) && one !== days);
  return { counts, periods, ends, lengths, days, unread };
}

const longest = ({ tables }: Tables) => tables.reduce((a, b) => (b.size > a.size ? b : a));

const isUnixTimes = ({ readings }: Column) =>
  readings.length > 0 && readings.every(({ value, form }) => form & Form.plain && value >= 1e9);

const isInstants = (column: Column) =>
  column.readings.length > 0 &&
  (mostly(column, Form.date | Form.pair | Form.clock)
    ? !isDays(column)
    : isUnixTimes(column) && /time|date|arriv|^$/.test(column.words));

const isNamedCounts = (table: Table, column: Column) =>
  column === table.frequencies || (isCounts(column) && perTime(column.name) !== undefined);

/** Whether a name suggests counts, as "vehicles passed" and "Channel 1" do, and "vehicle" or "vehicle class" do not. */
const suggestsCounts = (column: Column) =>
  isCounts(column) &&
  !runsOn(column) &&
  ((COUNT_NAME.test(column.words) && !/\bveh(icle)?\b(?!.*count)/.test(column.words)) ||
    (/\d$/.test(column.words) && CHANNEL.test(column.words.replace(/ ?\d+$/, ""))));

/**
 * Whether times are the starts of periods: on the clock's multiples of five minutes, or at one step with as many
 * rows for each. Vehicles that are timed to the minute keep a step too, but in uneven numbers.
 */
function startsPeriods({ cells }: Column): boolean {
  const starts = startsIn(cells);
  if (!starts) return false;
  if (starts.every((start) => start % 300 === 0)) return true;
  const all = cells.map((cell) => startOf(cell));
  const runs = all.flatMap((start, i) => (start === all[i - 1] ? [] : i));
  return keepsStep(starts) && (runs.length < 3 || keepsStep(runs));
}

/** Whether many rows share each date, and nothing else says when they were: a log that lost its times. */
function hasDatesAlone({ columns }: Table): boolean {
  const saysWhen = (one: Column) =>
    !isIndex(one) &&
    (PERIOD_NAME.test(one.words) ||
      isHours(one) ||
      lengthOfRange(tidy(one.cells[0])) ||
      COUNT_NAME.test(one.words));
  return (
    columns.some((one) => isDays(one) && one.cells.length > 10 * new Set(one.cells).size) &&
    !columns.some((one) => !isDays(one) && saysWhen(one))
  );
}

/** Whether a file that is read for demand is a log of one row per vehicle. */
export function holdsLog(tables: Tables, { column, period }: Selectors): boolean {
  const table = longest(tables);
  const [chosen, named] = [column && table.find(column, "column"), period && table.find(period, "period")];
  if (chosen) return isInstants(chosen);
  const times = named ? [named].filter(isInstants) : table.measured.filter(isInstants);
  if (table.measured.some((one) => isNamedCounts(table, one))) return false;
  if (times.length === 0) return !named && hasDatesAlone(table);
  const numbers = table.columns.filter((one) => isCounts(one) && !isIndex(one) && !isInstants(one));
  if (numbers.length === 0) return true;
  // Spot counts start at any minute, but never at odd seconds, and not within minutes of one another.
  const areSpotCounts = ({ cells }: Column) => {
    const starts = cells.flatMap((cell) => startOf(cell) ?? []);
    const areApart = starts.every((start, i) => i === 0 || Math.abs(start - starts[i - 1]) >= 600);
    return starts.every((start) => start % 60 === 0) && (areApart || numbers.some(suggestsCounts));
  };
  return !times.some((one) => startsPeriods(one) || areSpotCounts(one));
}

/** Whether a file that is read for arrivals is a table of counts by period. */
export function holdsCounts(tables: Tables, { column, as }: Selectors): boolean {
  if (as !== undefined) return false;
  const table = longest(tables);
  const chosen = column === undefined ? undefined : table.find(column, "column");
  const areCounts = (one: Column) =>
    isCounts(one) &&
    !isUnixTimes(one) &&
    !GAP_NAME.test(one.words) &&
    (isNamedCounts(table, one) ||
      one.readings.every(
        ({ value, form }) =>
          Number.isInteger(value) || form & (Form.commaOrThousands | Form.pointOrThousands),
      ));
  const counts = (chosen ? [chosen] : table.measured).filter(areCounts);
  const others = table.columns.filter((one) => one !== chosen && one.cells.length > 1);
  const isNamed = counts.some((one) => isNamedCounts(table, one) || suggestsCounts(one));
  // Buses on a timetable keep a step too, beside the numbers of their lines.
  if (!isNamed && !chosen) return false;
  return others.some(
    (one) =>
      counts.some((other) => other !== one) &&
      (isInstants(one)
        ? startsPeriods(one) && (isNamed || keepsStep(startsIn(one.cells) ?? []))
        : isNamed && (isCounts(one) ? isHours(one) && !isIndex(one) : lengthOfRange(tidy(one.cells[0])))),
  );
}
