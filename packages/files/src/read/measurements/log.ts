// A file of one row per vehicle.

import { DAY, Form, folded, tidy } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import { collect, type Tables } from "../column/collect.js";
import { dayOf, instance, settleNumbers } from "../column/conventions.js";
import { settleDates, spanDays } from "../column/date-order.js";
import { toDurations } from "../column/durations.js";
import { toInstants } from "../column/instants.js";
import { passMidnight } from "../column/midnight.js";
import { grouped, kept } from "../column/pool.js";
import type { Plan } from "../column/read-sheet.js";
import { warnOfRestart } from "../column/restart.js";
import type { Rows } from "../column/rows.js";
import { OptionError, type Selectors } from "../options.js";
import { type Column, mostly, type Table } from "../table/table.js";
import { CHANNEL, GAP_NAME, holdsGaps } from "./arrival-kind.js";
import { findDays, isDays, namedDayReader } from "./days.js";
import { type ArrivalKind, CALENDAR, type Log } from "./gaps.js";
import { laneColumns } from "./lane-columns.js";
import { refuseMixedEvents, warnOfRepeats } from "./repeats.js";

const NAMES = [/\barriv/, GAP_NAME, /\b(time|timestamp|datetime)\b/];

const DESCRIPTIONS: Record<ArrivalKind, string> = {
  timestamps: "timestamps",
  cumulative: "cumulative times",
  gaps: "gaps between arrivals",
};

/** The column of times, and the column of their dates if they have none of their own. */
function plan(table: Table, free: readonly Column[], selectors: Selectors): Plan {
  const { column, where, by, dateOrder, spell } = selectors;
  const timed = free.filter(
    (one) =>
      !isDays(one) ||
      !free.some(
        (other) => other !== one && mostly(other, Form.pair | Form.clock | Form.date) && !isDays(other),
      ),
  );
  const instants = timed.filter((one) => mostly(one, Form.date | Form.pair | Form.clock));
  // Beside dates alone, a column of numbers holds the times only if its name says so.
  const named = instants.every(isDays)
    ? timed.filter((one) => !isDays(one) && NAMES.some((name) => name.test(one.words)))
    : [];
  const candidates = [named, instants].find((some) => some.length > 0) ?? timed;
  const names = instants.length > 1 ? NAMES.slice(0, 2) : NAMES;
  const isNamed = candidates.some(({ words }) => names.some((name) => name.test(words)));
  const times =
    column === undefined
      ? ((isNamed ? undefined : laneColumns(table)?.arrival) ??
        table.only(candidates, names, "arrival times or gaps"))
      : table.require(column, "column");
  const counts = free.find((one) => one === table.frequencies && one !== times);
  const channels = table.columns.filter(
    ({ words, cells }) => CHANNEL.test(words) && new Set(cells.map(folded)).size > 1,
  );
  const pooled =
    channels.length > 0 && where === undefined && (by ?? selectors.class) === undefined
      ? `Every value of ${channels[0].label} is read, as one stream. ${spell("where", `'${table.keyOf(channels[0])}=${tidy(channels[0].cells[0])}'`)} chooses one.`
      : undefined;
  const warning = counts
    ? `Each row counts as one arrival, whatever ${counts.label} says. For counts by period, name it with ${spell("column")}.`
    : pooled;
  refuseMixedEvents(table, times, selectors);
  const warnings = [warning, warnOfRepeats(table, times, selectors)];
  const needsDays = mostly(times, Form.pair | Form.clock) && !GAP_NAME.test(times.words);
  const days = needsDays ? findDays(table, times, dateOrder) : undefined;
  // Rows that are in order of gate start the same day again with each.
  const gates =
    needsDays && !days ? table.columns.find((one) => CHANNEL.test(one.words) && isInRuns(one)) : undefined;
  const second = days ?? (gates && { column: gates, read: namedDayReader() });
  if (!second) return { columns: [times], warnings, roles: { time: times } };
  return {
    columns: [times, second.column],
    read: (cell, series) => (series === 0 ? readValue(cell, dateOrder) : second.read(cell)),
    warnings,
    roles: { date: days?.column, time: times },
  };
}

/** Whether all the rows with one value stand together. */
const isInRuns = ({ cells }: Column) =>
  cells.length > 0 && cells.filter((cell, i) => cell !== cells[i - 1]).length === new Set(cells).size;

/** Makes a sheet's first series times that can be sorted. Gives what they are, and whether they have dates. */
function settleTimes(
  rows: Rows,
  groups: number,
  selectors: Selectors,
): { kind: ArrivalKind; hasDates: boolean } {
  const [times, second] = rows.series;
  const days = rows.roles.date && second;
  const [origin] = toInstants(rows, 1, selectors);
  if (days) {
    rows.remarks.notes.add(`Their days are taken from ${rows.columns[1].label}.`);
    times.change(~0, (value, row) => value + DAY * dayOf(days.values[row]));
  } else if (origin === "clock") {
    const gates = Uint32Array.from(second?.values ?? [], dayOf);
    const runs = second
      ? grouped(times.values, gates, 1 + gates.reduce((a, b) => Math.max(a, b)))
      : [kept(times.values)];
    for (const members of runs) if (members.length > 0) passMidnight(rows, times.values, members);
  }
  const hasDates = origin === "date" || (days !== undefined && isDays(rows.columns[1]));
  if (!hasDates && (days || !second)) {
    for (const members of grouped(times.values, rows.groups, groups))
      warnOfRestart(rows, times.values, members, selectors);
  }
  return {
    kind: origin !== "elapsed" && selectors.as !== "cumulative" ? "timestamps" : "cumulative",
    hasDates,
  };
}

function refuseDatesAlone(rows: Rows, { spell }: Selectors): void {
  const [series] = rows.series;
  if (
    !(series.seen & Form.date) ||
    series.values.some((value, row) => series.forms[row] & Form.date && value % DAY !== 0)
  )
    return;
  throw new OptionError(
    `In ${rows.file}, ${rows.columns[0].label} has dates but no times of day, as ${instance(rows, series, Form.date)}. ` +
      `Export the log with the time of each arrival, or name the column that has it with ${spell("column")}.`,
    { option: "column" },
  );
}

/** Reads arrivals, given as timestamps, cumulative times or gaps. */
export function readLog(tables: Tables, selectors: Selectors): Log & { description: string } {
  const pool = collect(tables, selectors, (table, free) => plan(table, free, selectors));
  const timed = pool.sheets.filter((rows) => {
    settleNumbers(rows, rows.series.slice(0, 1), selectors);
    const areGaps = selectors.as === undefined ? holdsGaps(rows, selectors) : selectors.as === "gaps";
    if (areGaps) toDurations(rows, selectors, `Leave out ${selectors.spell("as")}.`);
    else refuseDatesAlone(rows, selectors);
    return !areGaps;
  });
  const dated = timed.map((rows) => ({ rows, all: rows.series.slice(-1) }));
  settleDates(dated, selectors, () => spanDays(dated));
  const settled = pool.sheets.map((rows) =>
    timed.includes(rows)
      ? settleTimes(rows, pool.labels.length, selectors)
      : { kind: "gaps" as const, hasDates: false },
  );
  const kinds = settled.map(({ kind }) => kind);
  const other = kinds.findIndex((kind) => (kind === "gaps") !== (kinds[0] === "gaps"));
  if (other >= 0) {
    const [one, another] = [0, other].map(
      (i) => `"${pool.sheets[i].sheet.name}" is taken to hold ${DESCRIPTIONS[kinds[i]]}`,
    );
    pool.remarks.warn(`Sheet ${one}, but ${another}. ${selectors.spell("as")} says what all hold.`);
  }
  tables.onRead?.({ pool });
  return {
    pool,
    values: pool.values(),
    kinds,
    clocks: settled.map(({ hasDates }, i) => (hasDates ? CALENDAR : i)),
    description: `${DESCRIPTIONS[kinds[0]]}, in ${pool.sheets[0].columns[0].label}`,
  };
}
