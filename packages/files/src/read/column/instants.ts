import { DAY, Form } from "../cell/reading.js";
import { DAYS, SECONDS, type TimeUnit } from "../cell/units.js";
import { OptionError, type Selectors } from "../options.js";
import { isSerial, SERIAL_OF_1970 } from "../table/digit-dates.js";
import { applyUnits, instance, statedHours, typical, unitOf } from "./conventions.js";
import { areDayFractions } from "./durations.js";
import { settlePackedClock } from "./packed-clock.js";
import type { Rows, Series } from "./rows.js";

/** What a column of instants is counted from: 1970, midnight, or the start of a stopwatch. */
export type Origin = "date" | "clock" | "elapsed";

const CLOCKS = Form.pair | Form.clock;

const UNIX_UNITS: readonly TimeUnit[] = ["seconds", "milliseconds", "microseconds", "nanoseconds"].map(
  (name, i) => ({
    name: `${name} from 1970`,
    seconds: 1000 ** -i,
  }),
);

/** The unit of Unix times from 2001 to 2096, if the numbers are such. */
export function unixUnit({ values }: Series): TimeUnit | undefined {
  const middle = typical(values);
  return UNIX_UNITS.find(({ seconds }) => middle * seconds >= 1e9 && middle * seconds < 4e9);
}

/** Whether the numbers are a spreadsheet's days from 1900. As seconds, they would be less than 0.05 s apart. */
export function areSerials({ values }: Series): boolean {
  const sorted = values.slice(0, 1000).sort();
  const steps = sorted.map((value, i) => value - sorted[i - 1]);
  return isSerial(typical(sorted)) && typical(steps) < 0.05;
}

/** Six decimals of a day are 0.09 s, so times that are all this near to whole seconds are whole seconds. */
function roundSerials(series: Series): void {
  const areWhole = series.values.every((value) => !(Math.abs(value - Math.round(value)) > 0.05));
  series.change(Form.plain, (value) => (areWhole ? Math.round(value) : Math.round(value * 1000) / 1000));
}

function settlePlain(rows: Rows, index: number, selectors: Selectors): Origin {
  const series = rows.series[index];
  const stated = unitOf(rows, index, selectors);
  const unix = unixUnit(series);
  if (!unix && settlePackedClock(rows, index, selectors)) {
    return statedHours(rows, index, selectors) ? "clock" : "elapsed";
  }
  const inDays = !stated && (areSerials(series) || areDayFractions(series));
  applyUnits(rows, index, selectors, unix ?? (inDays ? { ...DAYS, name: "a spreadsheet's days" } : SECONDS));
  if (inDays || stated === DAYS) roundSerials(series);
  if (!inDays) return unix ? "date" : "elapsed";
  if (typical(series.values) < DAY) return "clock";
  series.change(Form.plain, (value) => value - DAY * SERIAL_OF_1970);
  return "date";
}

/** Whether `8:15` is hours and minutes. A stopwatch starts near 0:00 and may pass 24:59; a clock seldom does the first. */
function pairsAreHours(rows: Rows, index: number, selectors: Selectors): boolean {
  const stated = statedHours(rows, index, selectors);
  if (stated !== undefined) return stated;
  if (rows.series.some(({ seen }) => seen & Form.stopwatch)) return false;
  const series = rows.series[index];
  if (rows.series.some(({ seen }) => seen & (Form.clock | Form.date))) return true;
  const [first] = rows.series;
  const example = instance(rows, first, Form.pair);
  if (first.values[0] < 60 && series.seen & Form.pair) {
    throw new OptionError(
      `In ${rows.file}, ${example} may be minutes and seconds, or hours and minutes. Give ${selectors.spell("clock", "m:ss")} or ${selectors.spell("clock", "h:mm")}.`,
      { option: "clock" },
    );
  }
  rows.remarks.warn(
    `Times such as ${example} are taken for hours and minutes. For minutes and seconds give ${selectors.spell("clock", "m:ss")}.`,
  );
  return true;
}

/** Among dates, a number such as 45972.46 is a date whose cell lost its format. */
function dateLooseSerials(series: Series): void {
  if (!(series.seen & Form.date)) return;
  series.change(Form.plain, (value, row) => {
    if (!isSerial(value)) return value;
    series.forms[row] = Form.date;
    const seconds = (value - SERIAL_OF_1970) * DAY;
    return Math.abs(seconds - Math.round(seconds)) < 0.05 ? Math.round(seconds) : seconds;
  });
}

/** Turns several series into seconds from their origins. A cell unlike the rest of its column becomes NaN. */
export function toInstants(rows: Rows, count: number, selectors: Selectors): Origin[] {
  const all = rows.series.slice(0, count);
  for (const series of all) dateLooseSerials(series);
  const families = [Form.date, CLOCKS, Form.plain | Form.unit];
  const usual = all.map((series) => families.reduce((a, b) => (series.count(b) > series.count(a) ? b : a)));
  const inHours = all.map(
    (series, index) =>
      usual[index] === CLOCKS && Boolean(series.seen & Form.pair) && pairsAreHours(rows, index, selectors),
  );
  return all.map((series, index): Origin => {
    const { label } = rows.columns[index];
    const others = (Form.date | CLOCKS | Form.plain | Form.unit) & ~usual[index];
    series.change(others, (_, row) => rows.skip(row, `${label} is not written like its other times`));
    if (usual[index] === Form.date) return "date";
    if (usual[index] !== CLOCKS) return settlePlain(rows, index, selectors);
    if (inHours[index]) series.change(Form.pair, (value) => 60 * value);
    const isStopwatch = series.seen & Form.stopwatch || (series.seen & Form.pair && !inHours[index]);
    return isStopwatch || series.values.some((value) => value > DAY) ? "elapsed" : "clock";
  });
}
