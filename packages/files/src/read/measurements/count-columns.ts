// Which columns of a table of counts say what.

import { type Cell, DAY, Form, tidy, timeOfDay } from "../cell/reading.js";
import type { Selectors } from "../options.js";
import { type Column, isIndex, mostly, type Table } from "../table/table.js";
import { CHANNEL } from "./arrival-kind.js";
import { DAY_NAME, isDays } from "./days.js";
import { areDecimalHours, lengthOfRange, perTime, startOf, withSerialsAsTimes } from "./periods.js";

export const COUNT_NAME =
  /\b(count|vehicles?|veh|vph|demand|volume|flow|arrivals|cars|customers|traffic|rate|total|trucks|buses)\b/;
export const PERIOD_NAME =
  /\b(period|hour|hr|time|start|from|begin|interval|slot|datetime|timestamp|jam|stunde|uhrzeit|heure|hora|saat|godzin|uur\b|ora\b)/;
const END_NAME = /^(end|to|until|stop)\b|\bend$/;
const LENGTH_NAME = /^(duration|length|minutes|mins|hours|seconds)\b|\b(length|duration)\b/;
export const TOTAL_NAME = /[ck]umul|\b(cum|running|so far|to date)\b|累[计計积積]|누적|нараста|накопл/;
export const RATE = /^(\d[\d.,]*) ?(\p{L}* ?(?:\/|per ).+|vph)$/iu;

export const isCounts = (column: Column) =>
  mostly(column, Form.plain) || perTime(RATE.exec(tidy(column.cells[0]))?.[2] ?? "") !== undefined;

/** Whether a column goes up by one with each row, as the numbers of the rows do in an extract. */
export const runsOn = ({ readings }: Column) =>
  readings.length > 3 && readings.every(({ value }, i) => value === readings[0].value + i);

/** Whether a column is named as "Channel 1" or "Lane 2". */
export const isChannel = ({ words }: Column) =>
  /\d$/.test(words) && CHANNEL.test(words.replace(/ ?\d+$/, ""));

/** Whether a column has more than one value, as the number of a site has not. */
export const varies = ({ cells }: Column) => cells.length < 4 || cells.some((cell) => cell !== cells[0]);

/** The times of day in some cells, each once; undefined if most are not such. */
export function startsIn(cells: readonly Cell[]): number[] | undefined {
  const inDecimals = areDecimalHours(cells);
  const starts = cells.flatMap((cell) => startOf(cell, undefined, inDecimals) ?? []);
  return 2 * starts.length > cells.length ? starts.filter((start, i) => start !== starts[i - 1]) : undefined;
}

/** Whether times of day keep a step, but for a few holes. */
export function keepsStep(starts: readonly number[]): boolean {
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

/** Whether each time of one column is where the next row of another starts, whatever the two are called. */
function closes(ends: Column, starts: Column): boolean {
  if (ends === starts || isCounts(ends) || isDays(ends) || starts.cells.length < 2) return false;
  const [from, to] = [starts, ends].map(({ cells }) => cells.map((cell) => startOf(cell) ?? Number.NaN));
  const meets = to.filter((end, i) => {
    const length = timeOfDay(end - from[i]);
    return (
      length > 0 && length < DAY / 2 && [from[i - 1], from[i + 1]].some((next) => timeOfDay(next - end) <= 60)
    );
  });
  return 2 * meets.length >= from.length;
}

const namesDays = (one: Column) => isDays(one) || DAY_NAME.test(one.words) || one.words === "date";

/** The columns of a table of counts. */
export function chooseColumns(table: Table, { column, period }: Selectors) {
  if (table.sheet.across) {
    const [periods, counts] = table.columns.slice(-2);
    return { counts: [counts], periods, days: table.columns.find(namesDays), unread: [] };
  }
  const columns = table.columns.map(withSerialsAsTimes);
  const isFull = ({ cells }: Column) => 2 * cells.length >= table.size;
  // A counter may leave every quiet period empty.
  const isSparse = (one: Column) =>
    isCounts(one) &&
    !columns.some(
      (other) =>
        isFull(other) &&
        isCounts(other) &&
        !isHours(other) &&
        !isDays(other) &&
        varies(other) &&
        !isIndex(other),
    );
  const filled = columns.filter((one) => isFull(one) || isSparse(one));
  const given = column === undefined ? undefined : table.require(column, "column");
  const others = filled.filter(
    (one) => one !== given && !(isCounts(one) && (COUNT_NAME.test(one.words) || perTime(one.name))),
  );
  const ends =
    others.find(({ words }) => END_NAME.test(words)) ??
    others.find((one) => others.some((other) => closes(one, other)));
  const lengths = others.find(
    (one) => LENGTH_NAME.test(one.words) && !isHours(one) && !lengthOfRange(tidy(one.cells[0])),
  );
  const rest = others.filter((one) => one !== ends && one !== lengths);
  const tests: ((one: Column) => unknown)[] = [
    (one) =>
      !isCounts(one) &&
      !isDays(one) &&
      (startOf(one.cells[0]) ?? lengthOfRange(tidy(one.cells[0]))) !== undefined,
    (one) => PERIOD_NAME.test(one.words) && !isDays(one) && filled.length > 1,
    (one) => PERIOD_NAME.test(one.words) && filled.length > 1,
    (one) => isHours(one) && !isIndex(one) && filled.length > 1,
    (one) => isHours(one) && filled.length > 1,
    (one) => !isCounts(one),
  ];
  const periods =
    period === undefined
      ? tests.map((test) => rest.find(test)).find(Boolean)
      : columns[table.require(period, "period").index];
  const numbers = filled.filter(
    (one) => isCounts(one) && !isDays(one) && ![periods, ends, lengths].includes(one),
  );
  const valued = numbers.filter((one) => one.readings.length === 0 || table.measured.includes(one));
  const measured = [
    (one: Column) => !runsOn(one) || COUNT_NAME.test(one.words),
    (one: Column) => varies(one) || COUNT_NAME.test(one.words) || isChannel(one),
    (one: Column) => !TOTAL_NAME.test(one.words),
  ].reduce((left, test) => (left.some(test) ? left.filter(test) : left), valued);
  // A counter writes "Channel 1", "Channel 2" and so on. Together they are the road, as the rows of its log are.
  const areChannels =
    measured.length > 1 && measured.every(({ words }) => CHANNEL.test(words.replace(/ ?\d+$/, "")));
  const counts = given
    ? [given]
    : areChannels
      ? measured
      : [table.only(measured, [COUNT_NAME], "counts or rates")];
  const days = rest.find((one) => one !== periods && namesDays(one));
  const unread = given ? [] : measured.filter((one) => !counts.includes(one) && one !== days);
  return { counts, periods, ends, lengths, days, unread };
}
