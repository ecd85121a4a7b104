// Dates that are written as one number: 240305, 05032024, or a spreadsheet's 45356.
import { readDate } from "../cell/dates.js";
import { type Cell, DAY, Form, type Reading, tidy } from "../cell/reading.js";
import type { Column } from "./table.js";

/** Names of a column of dates. */
export const DATE_NAME = /^(date|dat[aou]m?|fecha|tanggal|tgl|tarih|pvm|ngày|дата|日期|日付|날짜)$/;

type Reader = (cell: Cell | undefined) => Reading | undefined;

/** A spreadsheet's number for 1 January 1970. */
export const SERIAL_OF_1970 = 25_569;

/** Whether a number of days from 1900 falls between 1970 and 2105. */
export const isSerial = (value: number) => value > SERIAL_OF_1970 && value < 75_000;

const readSerial: Reader = (cell) => {
  const days = Number(tidy(cell));
  return isSerial(days)
    ? { value: DAY * (days - SERIAL_OF_1970), form: Form.date | Form.dayOnly }
    : undefined;
};

const inOrder =
  (order: string): Reader =>
  (cell) => {
    // A spreadsheet drops the first zero of 050324.
    const digits = tidy(cell).replace(/^(\d{5}|\d{7})$/, "0$1");
    const parts = (
      order === "ymd" ? /^(\d\d|(?:19|20)\d\d)(\d\d)(\d\d)$/ : /^(\d\d)(\d\d)(\d\d|(?:19|20)\d\d)$/
    ).exec(digits);
    return parts ? readDate(parts.slice(1).join("/"), order) : undefined;
  };

const isRecent = (seconds: number) =>
  seconds > Date.UTC(2015, 0) / 1000 && seconds < Date.UTC(2040, 0) / 1000;

/**
 * The reader of a column of such dates, in the order that keeps them closest together. Under a name that does not
 * say "date" they could be codes, and must be recent days of one month, each for a run of rows.
 */
export function digitDates(column: Column, dateOrder: string | undefined): Reader | undefined {
  const cells = column.cells.filter((cell) => /^\d{5,8}$/.test(tidy(cell)));
  if (cells.length <= 0.8 * column.cells.length) return undefined;
  const isNamed = column.words.split(" ").some((word) => DATE_NAME.test(word) || word === "day");
  const runs = cells.filter((cell, i) => cell !== cells[i - 1]);
  const readers = [readSerial, ...(dateOrder ? [dateOrder] : ["ymd", "dmy", "mdy"]).map(inOrder)];
  const [best] = readers
    .slice(isNamed ? 0 : 1)
    .map((read) => {
      const days = runs.map((cell) => read(cell)?.value ?? Number.NaN);
      return { read, span: Math.max(...days) - Math.min(...days), isOld: Number(!days.every(isRecent)) };
    })
    .filter(
      ({ span, isOld }) =>
        span >= 0 && (isNamed || (span > 0 && span <= 31 * DAY && !isOld && 3 * runs.length <= cells.length)),
    )
    .sort((a, b) => a.span - b.span || a.isOld - b.isOld);
  return best?.read;
}
