import { readTimeOfDay } from "../cell/dates.js";
import { type Cell, DAY, Form, folded, timeOfDay } from "../cell/reading.js";
import { unitNamed } from "../cell/units.js";
import { readValue } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";
import { isSerial, SERIAL_OF_1970 } from "../table/digit-dates.js";
import type { Column } from "../table/table.js";
import { GAP_NAME } from "./arrival-kind.js";

const HOUR = 3600;

/** The date and time in a spreadsheet's number of days, as 45364.2916667, or the time alone in 0.2916667. */
export function serialAsTime(cell: Cell | undefined): Cell | undefined {
  const reading = readValue(cell);
  const days = reading && reading.form & Form.plain ? reading.value : Number.NaN;
  if (!(isSerial(days) || (days >= 0 && days < 1))) return cell;
  // Four decimals of a day are within five seconds of the minute that was meant.
  const minutes = days * 1440;
  const seconds =
    Math.abs(minutes - Math.round(minutes)) < 0.08 ? 60 * Math.round(minutes) : Math.round(60 * minutes);
  const iso = new Date(1000 * (seconds - DAY * SERIAL_OF_1970)).toISOString();
  return days < 1 ? iso.slice(11, 19) : `${iso.slice(0, 10)} ${iso.slice(11, 19)}`;
}

/** Whether a column holds times that lost their format: days that move on a little with each row. */
export function holdsSerials({ readings, words }: Column): boolean {
  if (readings.length < 2 || !readings.every(({ form }) => form & Form.plain)) return false;
  const days = readings.map(({ value }) => value);
  const steps = days.slice(1).map((day, i) => Math.abs(day - days[i]));
  if (days.every(isSerial))
    return !days.every(Number.isInteger) && 2 * steps.filter((step) => step < 0.05).length > steps.length;
  const isRound = (day: number) => Math.abs(288 * day - Math.round(288 * day)) < 0.016;
  return (
    !GAP_NAME.test(words) && days.every((day) => day >= 0 && day < 1 && isRound(day)) && steps.every(Boolean)
  );
}

/** A column with such times written out. Any other stays as it is. */
export function withSerialsAsTimes(column: Column): Column {
  if (!holdsSerials(column)) return column;
  const cells = column.cells.map((cell) => serialAsTime(cell) ?? cell);
  return { ...column, cells, readings: cells.flatMap((cell) => readValue(cell) ?? []) };
}

const RANGE =
  /^(?:.*?\s)??([\d:.h]+(?: ?[ap]\.?m\.?)?) ?(?:-|–|—|to|~) ?([\d:.h]+(?: ?[ap]\.?m\.?)?)(?: ?h| uhr)?$/;

/** Whether numbers are hours with decimals, as 7, 7.25 and 7.5, and not hours and minutes, as 7, 7.15 and 7.3. */
export function areDecimalHours(cells: readonly Cell[]): boolean {
  const decimals = cells.flatMap(
    (cell) => /^\d\d?[.,](\d+)$/.exec(folded(cell))?.[1].replace(/0+$/, "") || [],
  );
  return (
    decimals.some((digits) => digits.length > 2 || digits >= "6") ||
    (decimals.length > 0 && decimals.every((digits) => digits === "5"))
  );
}

/**
 * The time of day at which a period starts or ends: `7`, `7h`, `0715`, `7:15`, `7.15`, `7 am`, a date with a time or a Unix time.
 *
 * @param form What the option `clock` says.
 */
export function startOf(cell: Cell | undefined, form?: string, inDecimals = false): number | undefined {
  const written = folded(cell).replace(/^(\d\d?) ?h$/, "$1");
  if (/^\d{10}$/.test(written)) return timeOfDay(Number(written));
  if (form?.startsWith("m:ss")) {
    const [, minutes, seconds = "0"] = /^(\d+)(?:[:.,](\d\d?))?$/.exec(written) ?? [];
    if (minutes) return 60 * Number(minutes) + Number(seconds.padEnd(2, "0"));
  }
  if (/^\d\d?$/.test(written) || (inDecimals && /^\d\d?[.,]\d+$/.test(written))) {
    const hours = Number(written.replace(",", "."));
    return hours <= 24 ? 60 * Math.round(60 * hours) : undefined;
  }
  // A spreadsheet drops the last zero of 7.30.
  const text = written.replace(
    /^(\d\d?)[.,](\d\d?)$/,
    (_, hours, minutes) => `${hours}:${minutes.padEnd(2, "0")}`,
  );
  const clock = readTimeOfDay(text.replace(/^(\d\d?)(\d\d)$/, "$1:$2").replace(/^\p{L}+\.?,? /u, ""));
  const reading = clock ?? readValue(cell);
  return reading && (clock || reading.form & Form.date) ? timeOfDay(reading.value) : undefined;
}

/** From one time of day to the next. One that ends at 7:59 lasts until 8:00. */
export function spanOf(from: number, to: number): number {
  const span = timeOfDay(to - from) || DAY;
  return [1, 60].map((last) => span + last).find((whole) => whole % 300 === 0) ?? span;
}

/** The time of day at which a period that is named by both its ends starts. */
export function startOfRange(label: string): number | undefined {
  const length = lengthOfRange(label);
  const [, first, last] = RANGE.exec(folded(label)) ?? [];
  // In "4-5 pm" only the end says which half of the day it is.
  return (
    length && (/m/.test(last) && !/m/.test(first) ? timeOfDay((startOf(last) ?? 0) - length) : startOf(first))
  );
}

/** The length of a period that is named by both its ends, as `07:00-07:15` or `11-1 pm`. */
export function lengthOfRange(label: string): number | undefined {
  const [, first, last] = RANGE.exec(folded(label)) ?? [];
  const [from, to] = [startOf(first), startOf(last)];
  if (from === undefined || to === undefined) return undefined;
  const span = spanOf(from, to);
  // "12-1" and "4-5 pm" are of a twelve-hour clock.
  const isHalfClock =
    !/m/.test(first) && from <= 13 * HOUR && !/^0/.test(last) && (to < from || /m/.test(last));
  return isHalfClock && span > DAY / 2 ? span - DAY / 2 : span;
}

/** The time to which a name refers its counts: `veh/h`, `vph`, `per 15 min`, `hourly`. */
export function perTime(name: string): number | undefined {
  const text = folded(name).replaceAll("_", " ");
  // A speed is no rate.
  if (/\b(km|mi|miles?|m|ft|kilomet\w+) ?(\/|per\b)/.test(text)) return undefined;
  if (/\b(vph|pcuph|hourly)\b/.test(text)) return HOUR;
  const [, count, word = ""] =
    /(?:\/|\bper\b) ?(\d+)?[ -]?(\p{L}+)/u.exec(text) ?? /\b(\d+)[ -]?(min\w*)/.exec(text) ?? [];
  const unit = unitNamed(word);
  return unit && Number(count ?? 1) * unit.seconds;
}

/**
 * The lengths of periods that are named by their starts. Where most steps are the shortest step, the others
 * are holes in the count. Uneven steps serve only for rates, whose meaning does not depend on them.
 */
export function lengthsFromStarts(
  starts: readonly number[],
  areRates: boolean,
  file: string,
  { spell }: Selectors,
): number[] | undefined {
  const forward = starts.slice(1).map((start, i) => timeOfDay(start - starts[i]));
  // Newest first, or a twelve-hour clock that goes from 12 to 1.
  const steps = forward
    .map((step) => (step > DAY / 2 ? Math.min(DAY - step, step - DAY / 2 || DAY) : step))
    .filter((step) => step > 0);
  if (steps.length === 0) return undefined;
  const shortest = steps.reduce((least, step) => Math.min(least, step));
  const isRegular =
    2 * steps.filter((step) => step === shortest).length >= steps.length &&
    steps.every((step) => step % shortest === 0);
  if (isRegular) return starts.map(() => shortest);
  if (areRates) return starts.map((_, i) => forward[Math.min(i, forward.length - 1)] || shortest);
  throw new OptionError(
    `The periods in ${file} start at uneven steps, so their length is not known. ` +
      `Give ${spell("periodLength")}, or name each period by both its ends, as 07:00-09:00.`,
    { option: "periodLength" },
  );
}

/**
 * The starts of periods in seconds from the first midnight; none unless all have a clock time. Without dates,
 * a clock that falls back has passed midnight, or 1:00 on a face of twelve hours, or the rows are newest first.
 */
export function startsInTurn(rows: readonly { clock?: number; day?: number; isNewDay: boolean }[]): number[] {
  const clocks = rows.flatMap(({ clock }) => clock ?? []);
  if (clocks.length < rows.length) return [];
  const steps = clocks.map((clock, i) => (i === 0 ? 0 : timeOfDay(clock - clocks[i - 1])));
  const isBackward = 2 * steps.filter((step) => step > 0.75 * DAY).length > steps.filter(Boolean).length;
  const isHalfClock = clocks.every((clock) => clock >= HOUR && clock < 13 * HOUR);
  const starts: number[] = [];
  for (const [i, { day, isNewDay }] of rows.entries()) {
    const passesOne = isHalfClock && !isNewDay && clocks[i - 1] >= 12 * HOUR && clocks[i] < 2 * HOUR;
    if (i === 0 || (isNewDay && day !== undefined)) starts.push(clocks[i] + DAY * (day ?? 0));
    else if (isNewDay && !isBackward) starts.push(clocks[i] + DAY * (Math.floor(starts[i - 1] / DAY) + 1));
    else if (passesOne) starts.push(starts[i - 1] + steps[i] - DAY / 2);
    else if (day !== undefined && clocks[i] < DAY) starts.push(starts[i - 1] + clocks[i] - clocks[i - 1]);
    else starts.push(starts[i - 1] + (isBackward && steps[i] > 0 ? steps[i] - DAY : steps[i]));
  }
  const midnight = DAY * Math.floor(starts.reduce((least, start) => Math.min(least, start)) / DAY);
  return starts.map((start) => start - midnight);
}
