// A table of counts or rates by period.

import { InputError } from "@phasetype/linalg";
import { formatTime } from "../../format.js";
import { type Cell, DAY, Form, isBlank, type Reading, shown, tidy } from "../cell/reading.js";
import { unitOfName } from "../cell/units.js";
import { readValue } from "../cell/value.js";
import { collect, type Tables } from "../column/collect.js";
import { dayOf, settleNumbers } from "../column/conventions.js";
import { settleDates } from "../column/date-order.js";
import type { Plan } from "../column/read-sheet.js";
import { type Rows, Series } from "../column/rows.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan, listed } from "../table/remarks.js";
import type { Column, Table } from "../table/table.js";
import { chooseColumns, isCounts, isHours, RATE } from "./count-columns.js";
import { findDays } from "./days.js";
import { type Demand, demandOf } from "./demand.js";
import { type DemandPeriod, givenLength } from "./demand-period.js";
import {
  areDecimalHours,
  holdsSerials,
  lengthOfRange,
  lengthsFromStarts,
  perTime,
  serialAsTime,
  spanOf,
  startOf,
  startOfRange,
  startsInTurn,
} from "./periods.js";
import { addedUp } from "./reshape.js";
import { differenced, holdsTotals } from "./running-total.js";

/** What a row says beside its number. */
interface Entry {
  label: string;
  /** As a time of day. */
  start?: number;
  length?: number;
  /** When it ends, from the midnight before its start, where only the clock says so. */
  end?: number;
  /** The time to which the number refers, where it is a rate. */
  per?: number;
  day?: Reading;
  dayCell?: Cell;
}

const labels = (columns: readonly Column[]) => listed(columns.map(({ label }) => label));

/** Whether an empty cell is a count of 0: no 0 is written, and the counts come near to it or many periods are empty. */
function blanksAreZero({ rows }: Table, { index, readings }: Column): boolean {
  const areEmpty = rows.map(({ cells }) => isBlank(cells[index] ?? ""));
  const inner = areEmpty.slice(areEmpty.indexOf(false), areEmpty.lastIndexOf(false)).filter(Boolean).length;
  const least = Math.min(...readings.map(({ value }) => value));
  return least > 0 && inner > 0 && (least <= 3 || (inner > 2 && 5 * inner >= rows.length));
}

/** Names that may mean vehicles an hour. */
const RATE_NAME = /\b(rates?|flows?|intensity|d[eé]bit|flujo|fluxo|flusso|arus)\b|verkehrsstärke|intensi[dt]/;

/** Reads the counts, and adds to `entries` what else each kept row says. */
function plan(table: Table, selectors: Selectors, entries: Entry[]): Plan {
  const { counts, periods, ends, lengths, days, unread } = chooseColumns(table, selectors);
  const stated = selectors.as === "counts" ? undefined : perTime(counts[0].name);
  const perInName = stated ?? (selectors.as === "rates" ? 3600 : undefined);
  // Plain numbers are hours or 0715 by their values, their name or the user's word. 1, 2, 3 may just number the periods.
  const isTimed =
    periods &&
    (!isCounts(periods) ||
      selectors.clock !== undefined ||
      ((isHours(periods) || selectors.period !== undefined) && periods.readings[0]?.value !== 1) ||
      /hour|hr|time|start|from|jam|stunde|zeit|heure|hora/.test(periods.words));
  const clockOf = (text: string) => startOf(text, selectors.clock, inDecimals);
  const inDecimals = periods !== undefined && selectors.clock === undefined && areDecimalHours(periods.cells);
  const dates = findDays(table, periods, selectors.dateOrder);
  const lengthIn = (cell: Cell | undefined) => {
    const reading = lengths && readValue(cell);
    if (!reading || !(reading.form & Form.plain))
      return reading && reading.value * (reading.form & Form.pair ? 60 : 1);
    const unit = unitOfName(lengths.name);
    if (unit) return reading.value * unit.seconds;
    if (selectors.periodLength !== undefined) return undefined;
    throw new OptionError(
      `${table.title} has no unit for ${lengths.label}. Add one to its name, as "(min)", or give ${selectors.spell("periodLength")}.`,
      { option: "periodLength" },
    );
  };
  const { spell, blank } = selectors;
  const areSerials = table.columns.map((one) => !counts.includes(one) && holdsSerials(one));
  const hasSerials = areSerials.includes(true);
  const areZero = counts.map((one) => (blank ? blank === "zero" : blanksAreZero(table, one)));
  const hasBlanks = table.rows.some(
    ({ cells }) => periods && !isBlank(cells[periods.index] ?? "") && isBlank(cells[counts[0].index] ?? ""),
  );
  const warnings = [
    counts.length > 1 && `Demand is the sum of ${labels(counts)}. ${spell("column")} chooses one.`,
    counts.length === 1 &&
      unread.length > 0 &&
      `Demand is taken from ${labels(counts)} alone, and not from ${labels(unread)}. ${spell("column")} chooses.`,
    !blank &&
      areZero.includes(true) &&
      `No count is written as 0, so an empty one is taken for 0. If nobody was counting then, give ${spell("blank", "missing")}.`,
    !blank &&
      hasBlanks &&
      !areZero[0] &&
      `A period with an empty count is left out. If it means that nobody came, give ${spell("blank", "zero")}.`,
  ];
  return {
    columns: counts,
    roles: { date: dates?.column, time: periods, end: ends },
    warnings,
    read(cell, series, written) {
      const row = hasSerials
        ? written.map((one, j) => (areSerials[j] ? (serialAsTime(one) ?? one) : one))
        : written;
      const isZero =
        isBlank(cell ?? "") && areZero[series] && !(periods && isBlank(row[periods.index] ?? ""));
      const [, number = cell, perInCell = ""] = RATE.exec(tidy(cell)) ?? [];
      const reading = readValue(isZero ? 0 : number);
      if (!reading || !(reading.form & Form.plain) || (perInCell && !perTime(perInCell))) return undefined;
      if (series < counts.length - 1) return reading;
      const text = (column: Column | undefined) => (column ? tidy(row[column.index]) : "");
      const start = isTimed ? clockOf(text(periods)) : undefined;
      const end = clockOf(text(ends));
      const stamp = readValue(periods && row[periods.index], selectors.dateOrder);
      const isDated = stamp !== undefined && (stamp.form & Form.date) !== 0;
      const between = start !== undefined && end !== undefined ? spanOf(start, end) : undefined;
      const name = text(periods).replace(/(\d:\d\d):00$/, "$1");
      const length = lengths && lengthIn(row[lengths.index]);
      const [from, span] = [start ?? startOfRange(name), between ?? lengthOfRange(name)];
      const endsLater = isDated && (readValue(text(ends), selectors.dateOrder)?.value ?? 0) > stamp.value;
      entries.push({
        label: [text(days), name].filter(Boolean).join(" "),
        start: from,
        end: length === undefined && from !== undefined && span && !endsLater ? from + span : undefined,
        day: isDated ? stamp : dates?.read(row[dates.column.index]),
        dayCell: text(isDated ? periods : dates?.column),
        length: length ?? span,
        per: perTime(perInCell) ?? perInName,
      });
      return reading;
    },
  };
}

/** The length of each period that does not state its own. */
function usualLengths(
  rows: Rows,
  entries: readonly Entry[],
  selectors: Selectors,
): (index: number) => number {
  if (entries.every(({ length }) => length)) return () => Number.NaN;
  const timed = entries.filter(({ start }) => start !== undefined);
  const areRates = entries.every(({ per }) => per);
  const lengths = lengthsFromStarts(
    timed.map(({ start }) => start ?? 0),
    areRates,
    rows.file,
    selectors,
  );
  // Counts at 08:00 and 17:00 are more often of two peak hours than of nine hours each.
  if (lengths && !areRates && lengths[0] > 3600) {
    rows.remarks.warn(
      `The periods start ${formatSpan(lengths[0])} apart, so each count is spread over that time. If they are shorter, give ${selectors.spell("periodLength")}.`,
    );
  }
  if (lengths) return (index) => lengths[timed.length === entries.length ? index : 0];
  const isDaily = entries.every(({ label }) => (readValue(label)?.form ?? 0) & Form.dayOnly);
  const length = isDaily ? DAY : (entries[0].per ?? 3600);
  rows.remarks.warn(
    `${rows.file} does not say how long a period is, so each is taken to last ${formatTime(length / 60, "min")}. ${selectors.spell("periodLength")} says otherwise.`,
  );
  return () => length;
}

/** The day of each row, counted from any origin; undefined unless all have one that is certain. */
function daysOf(
  sheets: readonly Rows[],
  entries: readonly Entry[],
  selectors: Selectors,
): number[] | undefined {
  if (!entries.every(({ day }) => day)) return undefined;
  const dated = sheets.map((rows) => {
    const series = new Series();
    series.resize(rows.count);
    for (const [row, { day, dayCell = "" }] of entries.slice(rows.before, rows.before + rows.count).entries())
      if (day) series.set(row, day, dayCell);
    return { rows, all: [series] };
  });
  // The rates do not depend on the dates, so no doubt about those is an error.
  if (dated.some(({ all: [{ seen }] }) => seen & Form.dayFirst && seen & Form.monthFirst)) return undefined;
  const isCertain = settleDates(dated, selectors, () => false);
  return isCertain ? dated.flatMap(({ all }) => Array.from(all[0].values, dayOf)) : undefined;
}

/**
 * Whether a period ends a little before it starts. That is a slip, and not most of a day, unless it ends at
 * midnight, or closes a day of which the other rows fill the rest.
 */
function runsBackwards({ start = 0, end = 0 }: Entry, all: readonly Entry[]): boolean {
  if (!(end > DAY && end - start > 0.75 * DAY && end - start < DAY)) return false;
  const clocks = all.flatMap((other) => other.start ?? []);
  return (
    clocks.length < 2 ||
    clocks.some((clock) => clock < end - DAY || clock > start) ||
    !clocks.includes(end - DAY)
  );
}

/** The periods of one sheet, but for a last row that is the sum of the others. */
function periodsOf(rows: Rows, entries: Entry[], selectors: Selectors): DemandPeriod[] {
  settleNumbers(rows, rows.series, selectors, true);
  const values = rows.series[0].values.map((_, row) =>
    rows.series.reduce((sum, one) => sum + one.values[row], 0),
  );
  const sum = values.subarray(0, -1).reduce((total, value) => total + value, 0);
  if (
    entries.length > 2 &&
    entries[0].label !== "" &&
    entries.at(-1)?.label === "" &&
    values.at(-1) === sum
  ) {
    entries.pop();
    rows.skip(entries.length, "a total or a summary");
  }
  const given = givenLength(selectors);
  const step = given === undefined ? undefined : stepWithin(given, entries);
  const usual = given === undefined ? usualLengths(rows, entries, selectors) : () => given;
  const periods = entries.map(({ label, length, per }, row) => {
    const duration = step === undefined ? (given ?? length ?? usual(row)) : (length ?? step);
    const least = Math.min(...rows.series.map((one) => one.values[row]));
    if (least < 0)
      throw new InputError(
        `In ${rows.file}, the demand on ${rows.place(row)} is ${least}, but cannot be negative.`,
      );
    if (given === undefined && runsBackwards(entries[row], entries))
      throw new InputError(`In ${rows.file}, the period on ${rows.place(row)} ends before it starts.`);
    if (!(duration > 0))
      throw new InputError(`In ${rows.file}, the period on ${rows.place(row)} must last more than 0.`);
    return {
      label: label || String(row + 1),
      rate: values[row] / (per ?? duration),
      duration,
      place: rows.place(row),
    };
  });
  const [{ words, label }] = rows.columns;
  const { duration } = periods[0];
  if (!selectors.as && !entries[0].per && duration !== 3600 && RATE_NAME.test(words)) {
    rows.remarks.warn(
      `The numbers in ${label} are taken for the vehicles counted in ${formatSpan(duration)}. ` +
        `If they are a rate per hour, give ${selectors.spell("as", "rates")}; if not, ${selectors.spell("as", "counts")}.`,
    );
  }
  return periods;
}

/** The length of the table's own periods, where several of them make up one of the length that is asked for. */
function stepWithin(given: number, entries: readonly Entry[]): number | undefined {
  const step = entries.reduce((least, { start, length }, row) => {
    const apart = Math.abs((start ?? Number.NaN) - (entries[row - 1]?.start ?? Number.NaN));
    return Math.min(least, apart || Infinity, (start !== undefined && length) || Infinity);
  }, Infinity);
  const isEven = entries.every(
    ({ start }) => start !== undefined && (start - (entries[0].start ?? 0)) % step === 0,
  );
  return step < given && isEven ? step : undefined;
}

/** Reads a table of counts or rates by period. */
export function countsOf(tables: Tables, selectors: Selectors): Demand & { readAs: "counts" } {
  const entries: Entry[] = [];
  const pool = collect(tables, selectors, (table) => plan(table, selectors, entries));
  const days = daysOf(pool.sheets, entries, selectors);
  const timed: { clock?: number; day?: number; isNewDay: boolean }[] = [];
  const written = pool.sheets.flatMap((rows) => {
    const own = entries.slice(rows.before, rows.before + rows.count);
    const prefix = pool.sheets.length > 1 ? `${rows.sheet.name} ` : "";
    return periodsOf(rows, own, selectors).map((period, row) => {
      const isNewDay = row === 0 || own[row].day?.value !== own[row - 1].day?.value;
      timed.push({ clock: own[row].start, day: days?.[rows.before + row], isNewDay });
      return { ...period, label: prefix + period.label };
    });
  });
  for (const [i, start] of startsInTurn(timed).entries()) written[i].start = start;
  const areRates = entries.some(({ per }) => per);
  const isNewDay = timed.map((row) => row.isNewDay);
  const areTotals = !areRates && holdsTotals(pool, written, isNewDay, selectors);
  const counted = areTotals ? differenced(pool, written, isNewDay, selectors) : written;
  const seen = new Set<string>();
  const repeated = counted.find(({ label }) => seen.size === seen.add(label).size);
  if (repeated) {
    pool.remarks.warn(
      `The period ${shown(repeated.label)} comes again on ${repeated.place}. Each row is a period of its own; ${selectors.spell("where")} chooses a day or a direction.`,
    );
  }
  const periods = addedUp(counted, pool, selectors);
  const what = areTotals ? "a running total" : areRates ? "rates by period" : "counts by period";
  const where = pool.sheets[0].sheet.across ?? labels(pool.sheets[0].columns);
  tables.onRead?.({ pool, areTotals });
  return { ...demandOf(pool, periods, `${what}, in ${where}`, selectors, !areRates), readAs: "counts" };
}
