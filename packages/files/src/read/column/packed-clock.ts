// Times that are typed with no colons: 81530 or 815 for a clock, 1.30 for a minute and a half.

import { Form } from "../cell/reading.js";
import { OptionError, type Selectors } from "../options.js";
import { instance, statedHours, unitOf } from "./conventions.js";
import type { Rows } from "./rows.js";

/** The seconds in the digits of such a time. */
function unpack(value: number, hasSeconds: boolean, inHours: boolean): number {
  const digits = Math.round(value);
  const seconds = 3600 * Math.floor(digits / 1e4) + 60 * (Math.floor(digits / 100) % 100) + (digits % 100);
  return hasSeconds || !inHours ? seconds : 60 * seconds;
}

/**
 * Reads a series' numbers as times with no colons where `clock` or the column's name says so, and
 * otherwise refuses those that must be such. Gives whether it changed them.
 */
export function settlePackedClock(rows: Rows, index: number, selectors: Selectors): boolean {
  const series = rows.series[index];
  if (selectors.unit !== undefined || series.seen & (Form.unit | Form.pair | Form.clock)) return false;
  const unit = unitOf(rows, index, selectors);
  const scale = series.values.every(Number.isInteger) ? 1 : 100;
  // Under "minutes", 1.30 may still be a minute and a half. Under "seconds" a number is what it seems.
  if (unit && (unit.seconds < 60 || scale === 1)) return false;
  const endings = new Set(
    series.values.subarray(0, 1000).map((value) => (Math.round(value * scale * 1e3) / 1e3) % 100),
  );
  const largest = scale * series.values.reduce((most, value) => Math.max(most, value), 0);
  if (largest > 240_000 || ![...endings].every(Number.isInteger)) return false;
  const inHours = statedHours(rows, index, selectors);
  const stray = series.values.findIndex((value) => Math.round(value * scale) % 100 >= 60);
  if (stray >= 0 && (inHours === undefined || scale === 1)) return false;
  if (stray >= 0) {
    throw new OptionError(
      `In ${rows.file}, ${series.values[stray]} on ${rows.place(stray)} cannot be ${inHours ? "hours and minutes" : "minutes and seconds"}. ` +
        `Correct it, or give the ${selectors.spell("unit")} of decimal numbers.`,
      { option: "unit", choices: ["s", "min", "h"] },
    );
  }
  if (inHours !== undefined) {
    series.change(Form.plain, (value) => unpack(value * scale, largest > 9999, inHours));
    rows.remarks.notes.add(
      `${instance(rows, series, Form.plain)} is read as a time with no colons, in ${inHours ? "hours and minutes" : "minutes and seconds"}.`,
    );
    return true;
  }
  // Twenty endings all below 60 come by chance less than once in 100,000 times, if the values span a few hundred.
  const smallest = scale * series.values.reduce((least, value) => Math.min(least, value));
  const next = series.values.filter((value) => value * scale >= 100 * Math.floor(smallest / 100 + 1)).length;
  if (endings.size < 20 || largest - smallest < 200 || 4 * next < rows.count) return false;
  throw new OptionError(
    `In ${rows.file}, numbers such as ${instance(rows, series, Form.plain)} never end in 60 to 99, like times with no colons. ` +
      `If they are, give ${selectors.spell("clock", "h:mm")} or ${selectors.spell("clock", "m:ss")}. If not, give their ${selectors.spell("unit")}.`,
    { option: "clock" },
  );
}
