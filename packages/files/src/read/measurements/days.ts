// A column that gives the day of each row, beside one of clock times.
import { readDate } from "../cell/dates.js";
import { type Cell, DAY, Form, folded, isMissing, type Reading, timeOfDay } from "../cell/reading.js";
import { DATE_NAME, digitDates } from "../table/digit-dates.js";
import type { Column, Table } from "../table/table.js";

export const DAY_NAME =
  /^(day|weekday|day of (the )?week|tag|wochentag|jour|d[ií]a|hari|giorno|dag|gün|dzień|день)$/;

export const isDays = (column: Column) =>
  column.readings.length > 0 &&
  (column.readings.every(({ form }) => form & Form.dayOnly) ||
    (DATE_NAME.test(column.words) && column.readings.every(({ form }) => !(form & Form.date))) ||
    (DATE_NAME.test(column.words) &&
      column.readings.every(({ value }) => timeOfDay(value) === timeOfDay(column.readings[0].value))) ||
    digitDates(column, undefined) !== undefined);

/** A cell of a column of days. A date is often written only on a day's first row, so it carries down. */
function dayReader(
  column: Column,
  dateOrder: string | undefined,
): (cell: Cell | undefined) => Reading | undefined {
  const read =
    digitDates(column, dateOrder) ?? ((cell: Cell | undefined) => readDate(folded(cell), dateOrder));
  let last: { cell?: Cell; reading?: Reading } = {};
  return (cell) => {
    if (cell !== last.cell && !isMissing(cell)) last = { cell, reading: read(cell) };
    return last.reading;
  };
}

/** A cell of a column that names days, as "Mon" or 1. Each new name is the next day, and a name carries down. */
export function namedDayReader(): (cell: Cell | undefined) => Reading | undefined {
  const days = new Map<Cell | undefined, Reading>();
  const names: string[] = [];
  let last: Reading | undefined;
  return (cell) => {
    if (!days.has(cell) && !isMissing(cell)) {
      if (!names.includes(folded(cell))) names.push(folded(cell));
      days.set(cell, { value: DAY * names.indexOf(folded(cell)), form: Form.date | Form.dayOnly });
    }
    last = days.get(cell) ?? last;
    return last;
  };
}

/** The column of days other than `times`, with the reader of its cells, which must see them in order. */
export function findDays(table: Table, times: Column | undefined, dateOrder: string | undefined) {
  const others = table.columns.filter((one) => one.index !== times?.index);
  const dates = others.find((one) => isDays(one) && dayReader(one, dateOrder)(one.cells[0]));
  const column =
    dates ??
    others.find(({ words, cells }) => (DAY_NAME.test(words) || DATE_NAME.test(words)) && cells.length > 0);
  return column && { column, read: dates ? dayReader(dates, dateOrder) : namedDayReader() };
}
