import { nearestName } from "@phasetype/linalg";
import {
  type Cell,
  DAY,
  Form,
  folded,
  isMissing,
  type Reading,
  shown,
  tidy,
  timeOfDay,
} from "../cell/reading.js";
import { givenUnit, SECONDS, unitOfName } from "../cell/units.js";
import { readValue } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";
import { digitDates } from "./digit-dates.js";
import { type Column, mostly, type Table } from "./table.js";

/** A cell is `unknown` if it is missing or cannot be compared, and `near` if it may be a slip for a value asked for. */
export type Verdict = "yes" | "no" | "unknown" | "near";

/** The `where` conditions on one column. */
export interface Filter {
  readonly column: Column;
  readonly judge: (cell: Cell | undefined) => Verdict;
  /** The values asked for with "=". */
  readonly wanted: readonly string[];
}

/** Whether a cell meets a condition; undefined where it cannot be compared. */
type Test = (cell: Cell | undefined) => boolean | undefined;

const CONDITION = /^(.+?)\s*(!=|<=|>=|==?|<|>)\s*(.*)$/s;

const HOLDS: Record<string, (difference: number) => boolean> = {
  "<": (difference) => difference < 0,
  "<=": (difference) => difference <= 0,
  ">": (difference) => difference > 0,
  ">=": (difference) => difference >= 0,
};

/** How many distinct cells of a column keep their verdict. */
const REMEMBERED = 1000;

/**
 * A cell less a bound. A day stands for all its times, and a clock time for that time on any day.
 *
 * @param unit The seconds that a plain number stands for.
 */
function difference(cell: Reading, bound: Reading, unit: number, clock: string | undefined): number {
  if (bound.form & Form.dayOnly) return DAY * Math.floor(cell.value / DAY) - bound.value;
  const forms = cell.form | bound.form;
  const areDurations = forms & (Form.plain | Form.unit | Form.stopwatch);
  const inHours = clock ? clock === "h:mm" || forms & Form.date : !areDurations;
  const seconds = ({ value, form }: Reading) =>
    value * (form & Form.plain ? unit : form & Form.pair && inHours ? 60 : 1);
  const ofDay = cell.form & Form.date && bound.form & (Form.pair | Form.clock);
  return (ofDay ? timeOfDay(cell.value) : seconds(cell)) - seconds(bound);
}

const WEEK = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/** The days, from 0 for Monday, in "tue", "mon-fri", "sat,sun", "weekdays" or "weekend". */
function weekdaysIn(text: string): number[] | undefined {
  const spelt = folded(text)
    .replace(/^(week|work)days?$/, "mon-fri")
    .replace(/^weekends?$/, "sat-sun");
  const ranges = spelt
    .split(/ ?, ?/)
    .map((range) =>
      range
        .split(/ ?(?:-|–|\.\.) ?/)
        .map((word) => WEEK.findIndex((day) => word.length > 2 && day.startsWith(word))),
    );
  if (ranges.some((ends) => ends.length > 2 || ends.includes(-1))) return undefined;
  return ranges.flatMap(([from, to = from]) =>
    Array.from({ length: ((to - from + 7) % 7) + 1 }, (_, i) => (from + i) % 7),
  );
}

/** Whether a date, or the name of a day, is one of some days of the week. */
function weekdayTest(days: readonly number[], column: Column, { dateOrder, spell }: Selectors): Test {
  const told = column.readings.reduce((seen, { form }) => seen | form, 0) & (Form.dayFirst | Form.monthFirst);
  const order = dateOrder ?? (told === Form.dayFirst ? "dmy" : told === Form.monthFirst ? "mdy" : undefined);
  const readDigits = digitDates(column, dateOrder);
  return (cell) => {
    const reading = readDigits ? readDigits(cell) : readValue(cell, order);
    if (!reading || !(reading.form & Form.date))
      return weekdaysIn(tidy(cell))?.every((day) => days.includes(day));
    if (reading.form & Form.eitherFirst) {
      throw new OptionError(
        `${spell("where")} asks for the weekday of ${shown(cell)}, but the day or the month may come first. Give ${spell("dateOrder", "dmy")} or mdy.`,
        { option: "dateOrder", choices: ["dmy", "mdy"] },
      );
    }
    // 1970 began on a Thursday.
    return days.includes((Math.floor(reading.value / DAY) + 3) % 7);
  };
}

function test(operator: string, text: string, column: Column, selectors: Selectors): Test {
  const days = operator in HOLDS ? undefined : weekdaysIn(text);
  if (days) {
    const isAmong = weekdayTest(days, column, selectors);
    return (cell) => (isAmong(cell) ?? folded(cell) === folded(text)) !== (operator === "!=");
  }
  const { dateOrder, clock } = selectors;
  const unit = (givenUnit(selectors) ?? unitOfName(column.name) ?? SECONDS).seconds;
  const bound = readValue(text, dateOrder);
  const key = folded(text);
  const readDigits = bound && bound.form & Form.date ? digitDates(column, dateOrder) : undefined;
  const compare = (cell: Cell | undefined) => {
    const reading = bound && (readDigits ? readDigits(cell) : readValue(cell, dateOrder));
    if (!reading) return undefined;
    if (
      bound.form & Form.date &&
      (reading.form | bound.form) & Form.eitherFirst &&
      (operator in HOLDS || !(bound.form & (Form.eitherFirst | Form.dayFirst | Form.monthFirst)))
    ) {
      throw new OptionError(
        `${selectors.spell("where")} compares ${shown(cell)} with "${text}", but the day or the month may come first. Give ${selectors.spell("dateOrder", "dmy")} or mdy.`,
        { option: "dateOrder", choices: ["dmy", "mdy"] },
      );
    }
    return difference(reading, bound, unit, clock);
  };
  const matches =
    key.endsWith("*") && !column.cells.some((cell) => folded(cell) === key)
      ? (word: string) => word.startsWith(key.slice(0, -1))
      : (word: string) => word === key;
  if (!(operator in HOLDS))
    return (cell) => (compare(cell) === 0 || matches(folded(cell))) !== (operator === "!=");
  if (!bound)
    throw new OptionError(
      `${selectors.spell("where")} compares with "${text}", which must be a number, a time or a date.`,
      { option: "where" },
    );
  return (cell) => {
    const excess = compare(cell);
    return excess === undefined ? undefined : HOLDS[operator](excess);
  };
}

/** Whether a cell is a word that was asked for, misspelt or with something added. "lane 2" is no slip for "lane 1". */
function resembles(cell: Cell | undefined, words: readonly string[]): boolean {
  const text = folded(cell);
  const alike = words.filter((word) => word.replace(/\D/g, "") === text.replace(/\D/g, ""));
  return alike.some((word) => text.includes(word)) || nearestName(text, alike) !== undefined;
}

/** A row passes if it meets every condition, except that several "=" on one column are alternatives. */
export function readFilters(table: Table, selectors: Selectors): Filter[] {
  const parsed = (selectors.where ?? []).map((condition) => {
    const [, name, operator, text] = CONDITION.exec(condition) ?? [];
    if (!name)
      throw new OptionError(
        `${selectors.spell("where")} is "${condition}", but must be COLUMN=VALUE, as in type=manual.`,
        { option: "where" },
      );
    // The weekday needs no column of its own beside one of dates.
    const dates =
      /^(week)?day$/.test(folded(name)) && weekdaysIn(text) && !table.find(name, "where")
        ? table.columns.find((one) => mostly(one, Form.date) || digitDates(one, selectors.dateOrder))
        : undefined;
    const column = dates ?? table.require(name, "where");
    return {
      column,
      equals: operator[0] === "=",
      text: tidy(text),
      holds: test(operator, text, column, selectors),
    };
  });
  return Array.from(new Set(parsed.map(({ column }) => column)), (column) => {
    const any = parsed.filter((part) => part.column === column && part.equals);
    const all = parsed.filter((part) => part.column === column && !part.equals);
    const wanted = any.map(({ text }) => text);
    const words = wanted
      .filter((text) => text.length > 2 && !readValue(text) && !weekdaysIn(text))
      .map(folded);
    const verdicts = new Map<Cell | undefined, Verdict>();
    const decide = (cell: Cell | undefined): Verdict => {
      for (const { holds } of all) {
        const outcome = holds(cell);
        if (!outcome) return outcome === undefined ? "unknown" : "no";
      }
      if (any.length === 0 || any.some(({ holds }) => holds(cell))) return "yes";
      if (isMissing(cell)) return "unknown";
      return verdicts.size < REMEMBERED && resembles(cell, words) ? "near" : "no";
    };
    const judge = (cell: Cell | undefined) => {
      const verdict = verdicts.get(cell) ?? decide(cell);
      if (verdicts.size < REMEMBERED) verdicts.set(cell, verdict);
      return verdict;
    };
    return { column, judge, wanted };
  });
}
