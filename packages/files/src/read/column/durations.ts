import { InputError } from "@phasetype/linalg";
import { DAY, Form, folded, isMissing, tidy } from "../cell/reading.js";
import { DAYS, SECONDS, unitNamed } from "../cell/units.js";
import { readValue } from "../cell/value.js";
import type { Selectors } from "../options.js";
import type { Column, Table } from "../table/table.js";
import { applyUnits, instance, statedHours, toMicroseconds, typical, unitOf } from "./conventions.js";
import { settlePackedClock } from "./packed-clock.js";
import type { Plan } from "./read-sheet.js";
import type { Rows, Series } from "./rows.js";

/** Reads one column of durations, each in the unit that its row names where the table has a column "unit". */
export function withUnitColumn(table: Table, column: Column): Plan {
  const units = table.columns.find(
    ({ words, cells }) => /^(time )?units?$/.test(words) && unitNamed(folded(cells[0])),
  );
  if (!units) return { columns: [column] };
  return {
    columns: [column],
    read(cell, _, row) {
      const reading = readValue(cell);
      const word = row[units.index];
      return reading && reading.form & Form.plain && !isMissing(word)
        ? readValue(`${tidy(cell)} ${word}`)
        : reading;
    },
  };
}

/** Whether plain numbers are whole seconds as fractions of a day, which a spreadsheet saves for a time that lost its format. */
export function areDayFractions({ values }: Series): boolean {
  const first = values.subarray(0, 1000);
  const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 0.005;
  return (
    first.every((value) => Math.abs(value) < 1 && isWhole(value * DAY)) &&
    first.some((value) => !isWhole(value * 1e4))
  );
}

/** A spreadsheet takes a typed `0:12` for twelve minutes, and saves `0:12:00`. */
function settleWholeMinutes(rows: Rows, series: Series, selectors: Selectors): void {
  const { clock, spell } = selectors;
  if (series.seen !== Form.clock || series.values.some((value) => value % 60 !== 0)) return;
  if (clock ? clock === "m:ss" : statedHours(rows, 0, selectors) === false) {
    series.change(Form.clock, (value) => value / 60);
    rows.remarks.notes.add(
      `${instance(rows, series, Form.clock)} is read as minutes and seconds that a spreadsheet took for hours and minutes; ${spell("clock", "h:mm")} says otherwise.`,
    );
  } else if (!clock && rows.count > 2) {
    rows.remarks.warn(
      `Every duration is whole minutes, as ${instance(rows, series, Form.clock)}. ` +
        `If minutes and seconds were typed, which a spreadsheet takes for hours and minutes, give ${spell("clock", "m:ss")}.`,
    );
  }
}

/** The first series as durations in seconds, with NaN for a row that is left out. `advice` is for a column of dates. */
export function toDurations(rows: Rows, selectors: Selectors, advice: string): Float64Array {
  const [series] = rows.series;
  const { label } = rows.columns[0];
  if (2 * series.count(Form.date) > rows.count) {
    throw new InputError(
      `In ${rows.file}, ${label} holds dates, as ${instance(rows, series, Form.date)}, not durations. ${advice}`,
    );
  }
  series.change(Form.date, (_, row) => rows.skip(row, `${label} is a date, not a duration`));
  // Whole numbers below 60 are seconds either way, so only a point or a stated form makes a duration packed.
  const mayBePacked =
    series.seen & (Form.decimalPoint | Form.decimalComma) ||
    !series.values.every(Number.isInteger) ||
    statedHours(rows, 0, selectors) !== undefined;
  if (mayBePacked && settlePackedClock(rows, 0, selectors)) return series.values;
  const unit = unitOf(rows, 0, selectors);
  const inDays = !unit && series.seen & Form.plain && areDayFractions(series);
  applyUnits(rows, 0, selectors, inDays ? DAYS : SECONDS);
  if (inDays) series.change(Form.plain, Math.round);
  else if (!unit && series.seen & Form.plain && typical(series.values) < 0.02) {
    rows.remarks.warn(
      `The numbers are very small for seconds. If they are hours or days, give ${selectors.spell("unit", "h")} or ${selectors.spell("unit", "d")}.`,
    );
  }
  if (statedHours(rows, 0, selectors) ?? unit?.seconds === 3600)
    series.change(Form.pair, (value) => 60 * value);
  else if (series.seen & Form.pair) {
    rows.remarks.notes.add(
      `${instance(rows, series, Form.pair)} is read as minutes and seconds; for hours and minutes give ${selectors.spell("clock", "h:mm")}.`,
    );
  }
  settleWholeMinutes(rows, series, selectors);
  series.change(unit && unit !== SECONDS ? Form.unit | Form.plain : Form.unit, toMicroseconds);
  return series.values;
}
