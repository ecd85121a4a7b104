// Whether the day or the month comes first in 01/02/2024. Such a date is first read with the day first.

import { exchangeDayAndMonth } from "../cell/dates.js";
import { DAY, Form } from "../cell/reading.js";
import { OptionError, type Selectors } from "../options.js";
import { dayOf, instance, seenIn } from "./conventions.js";
import type { Rows, Series } from "./rows.js";

/** The series of one sheet that may hold dates. */
export interface Dated {
  readonly rows: Rows;
  readonly all: readonly Series[];
}

/** In days. A log may pause for a weekend or a holiday; read in the wrong order, it pauses for most of a month. */
const LONGEST_PAUSE = 7;

const first = ({ rows, all }: Dated, form: number) =>
  instance(rows, all.find((series) => series.seen & form) ?? all[0], form);

function isUnbroken(sheets: readonly Dated[], monthFirst: boolean): boolean {
  const days = new Set<number>();
  for (const { values, forms } of sheets.flatMap(({ all }) => all)) {
    for (let row = 0; row < values.length; row++) {
      const isSame =
        row > 0 && forms[row] === forms[row - 1] && dayOf(values[row]) === dayOf(values[row - 1]);
      if (isSame || !(forms[row] & Form.date)) continue;
      days.add(
        dayOf(monthFirst && forms[row] & Form.eitherFirst ? exchangeDayAndMonth(values[row]) : values[row]),
      );
    }
  }
  return Float64Array.from(days)
    .sort()
    .every((day, i, sorted) => i === 0 || day - sorted[i - 1] <= LONGEST_PAUSE);
}

/** Whether the month comes first, if just one order leaves no long pause between the dates. */
function byContinuity(sheets: readonly Dated[], { spell }: Selectors): boolean | undefined {
  const monthFirst = isUnbroken(sheets, true);
  if (monthFirst === isUnbroken(sheets, false)) return undefined;
  const example = first(
    sheets.find(({ all }) => seenIn(all) & Form.eitherFirst) ?? sheets[0],
    Form.eitherFirst,
  );
  sheets[0].rows.remarks.notes.add(
    `Dates such as ${example} are read with the ${monthFirst ? "month" : "day"} first, since only that keeps the log unbroken; ` +
      `${spell("dateOrder")} says otherwise.`,
  );
  return monthFirst;
}

/**
 * Puts the dates of each sheet in their order: by one with a part above 12, else by the only order that keeps
 * the log unbroken. A sheet that cannot tell goes by the others. Gives whether every date is now certain.
 *
 * @param matters Whether the result depends on it. If it does and nothing tells, that is an error.
 */
export function settleDates(sheets: readonly Dated[], selectors: Selectors, matters: () => boolean): boolean {
  const refuse = ({ rows }: Dated, cause: string) =>
    new OptionError(
      `In ${rows.file}, ${cause}. Give ${selectors.spell("dateOrder", "dmy")} or ${selectors.spell("dateOrder", "mdy")}.`,
      {
        option: "dateOrder",
        choices: ["dmy", "mdy"],
      },
    );
  const own = sheets.map((sheet) => {
    const seen = seenIn(sheet.all);
    if (seen & Form.dayFirst && seen & Form.monthFirst) {
      throw refuse(
        sheet,
        `${first(sheet, Form.dayFirst)} has the day first, but ${first(sheet, Form.monthFirst)} has the month first`,
      );
    }
    if (seen & (Form.dayFirst | Form.monthFirst)) return Boolean(seen & Form.monthFirst);
    return seen & Form.eitherFirst ? byContinuity([sheet], selectors) : undefined;
  });
  const open = sheets.find(({ all }, i) => own[i] === undefined && seenIn(all) & Form.eitherFirst);
  const told = [...new Set(own)].filter((order) => order !== undefined);
  const shared =
    told.length === 1 ? told[0] : open && told.length === 0 ? byContinuity(sheets, selectors) : undefined;
  if (open && shared === undefined && matters())
    throw refuse(
      open,
      `the date ${first(open, Form.eitherFirst)} is ambiguous: the day or the month may come first`,
    );
  for (const [i, { rows, all }] of sheets.entries()) {
    for (const series of all) {
      if (own[i] ?? shared) series.change(Form.eitherFirst, exchangeDayAndMonth);
      const zoned = series.count(Form.zoned);
      if (zoned > 0 && zoned < rows.count) {
        rows.remarks.warn(
          `Only some times have a zone, as ${instance(rows, series, Form.zoned)}. The others are taken as UTC.`,
        );
      }
    }
  }
  return !open || shared !== undefined;
}

/** Whether the dates fall on more than one day. */
export function spanDays(sheets: readonly Dated[]): boolean {
  const all = sheets.flatMap((sheet) => sheet.all).filter(({ seen }) => seen & Form.date);
  const start = DAY * dayOf(all[0].values[0]);
  return all.some(({ values }) => values.some((value) => value < start || value >= start + DAY));
}
