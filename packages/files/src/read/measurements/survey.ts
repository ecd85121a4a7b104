// A sheet with a row for each vehicle: when it arrived, and when its service started and ended.

import { findBreaks, type SurveyDay } from "@phasetype/tollbooth";
import { counted } from "../../format.js";
import { DAY, Form } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import { collect, type Tables } from "../column/collect.js";
import { dayOf, settleNumbers, toMicroseconds } from "../column/conventions.js";
import { settleDates, spanDays } from "../column/date-order.js";
import { toInstants } from "../column/instants.js";
import { passMidnight, spanOnClock } from "../column/midnight.js";
import { kept, pick } from "../column/pool.js";
import type { Plan } from "../column/read-sheet.js";
import type { Rows } from "../column/rows.js";
import { OptionError, type Selectors } from "../options.js";
import { listed } from "../table/remarks.js";
import { mostly, type Table } from "../table/table.js";
import { findDays } from "./days.js";
import { longestGap } from "./gaps.js";
import { laneColumns } from "./lane-columns.js";
import { type FileReport, reportOn } from "./reading.js";
import { type SuspectValue, screen } from "./suspects.js";

/** The vehicles of a sheet of arrival, start and end times. */
export interface Survey extends FileReport {
  /** Each spell of observation, in seconds and in order of arrival. */
  days: SurveyDay[];
  /** Among the service times. */
  suspects: SuspectValue[];
}

const ROLES = ["arrival", "start", "end"] as const;

function plan(table: Table, selectors: Selectors): Plan {
  const { spell, dateOrder } = selectors;
  const found = ROLES.every((role) => selectors[role] !== undefined) ? undefined : laneColumns(table);
  const [arrival, start, end] = ROLES.map((role) => {
    const name = selectors[role];
    const column = name === undefined ? found?.[role] : table.require(name, role);
    if (column) return column;
    throw new OptionError(
      `${table.title} does not show which columns hold the arrival, the start and the end. It has ${listed(table.columns.map(({ label }) => label))}. ` +
        `Name them with ${listed(ROLES.map((one) => spell(one)))}.`,
      { option: role, choices: table.measured.map((one) => table.keyOf(one)) },
    );
  });
  if (new Set([arrival, start, end]).size < 3)
    throw new OptionError(`${listed(ROLES.map((one) => spell(one)))} must name three different columns.`, {
      option: "arrival",
    });
  const days = mostly(arrival, Form.date) ? undefined : findDays(table, arrival, dateOrder);
  return {
    columns: [arrival, start, end, ...(days ? [days.column] : [])],
    read: (cell, series) => (days && series === 3 ? days.read(cell) : readValue(cell, dateOrder)),
    roles: { date: days?.column, arrival, start, end },
  };
}

/** Puts a sheet's three series on one clock that counts on through its days. A row that cannot be becomes NaN. */
function settle(rows: Rows, selectors: Selectors): void {
  const origins = toInstants(rows, 3, selectors);
  const [arrival, start, end, days] = rows.series.map(({ values }) => values);
  if (origins.includes("date") && origins.includes("elapsed"))
    throw new OptionError(`In ${rows.file}, some of the three columns hold dates and others do not.`, {
      option: "arrival",
    });
  const byClock = origins.includes("clock") && !origins.includes("elapsed");
  const span = (from: number, to: number) =>
    toMicroseconds(byClock ? spanOnClock(rows, from, to) : to - from);
  const spans = [
    arrival.map((from, row) => span(from, start[row])),
    start.map((from, row) => span(from, end[row])),
  ];
  for (const [k, steps] of spans.entries()) {
    const [earlier, later] = [rows.columns[k].label, rows.columns[k + 1].label];
    if (2 * steps.filter((step) => step < 0).length > rows.count) {
      throw new OptionError(
        `In ${rows.file}, ${later} is earlier than ${earlier} in most rows. Swap ${selectors.spell(ROLES[k])} and ${selectors.spell(ROLES[k + 1])}.`,
        { option: ROLES[k] },
      );
    }
  }
  const [waits, services] = spans;
  for (let row = 0; row < rows.count; row++) {
    if (Number.isNaN(waits[row] + services[row])) arrival[row] = Number.NaN;
    else if (waits[row] < 0) arrival[row] = rows.skip(row, "the start is before the arrival");
    else if (services[row] < 0) arrival[row] = rows.skip(row, "the end is before the start");
    else if (days) arrival[row] += DAY * dayOf(days[row]);
  }
  const members = kept(arrival);
  if (!days && origins[0] === "clock" && members.length > 0) passMidnight(rows, arrival, members);
  start.set(arrival.map((time, row) => time + waits[row]));
  end.set(start.map((time, row) => time + services[row]));
}

/** So many rows in order, all earlier than as many before them, are a clock that starts again. One mistyped time is not. */
const RUN = 3;

/** The rows of one sheet, in the runs of its clock. */
function runsOf(rows: Rows, times: Float64Array, members: Uint32Array): Uint32Array[] {
  if (rows.series.some(({ seen }) => seen & Form.date)) return [members];
  const fallsIn = (order: Uint32Array) =>
    Array.from(order.keys()).filter((i) => times[order[i]] < times[order[i - 1]]);
  const order = 2 * fallsIn(members).length > members.length ? members.toReversed() : members;
  const falls = fallsIn(order);
  if (4 * falls.length > order.length) return [order];
  const near = (from: number) => pick(times, order.subarray(from, from + RUN));
  const restarts = falls.filter(
    (i) => i >= RUN && i + RUN <= order.length && Math.max(...near(i)) < Math.min(...near(i - RUN)),
  );
  for (const i of restarts)
    rows.remarks.warn(
      `The clock starts again on ${rows.place(order[i] - rows.before)}, which is taken for a new day.`,
    );
  return [0, ...restarts].map((from, i) => order.subarray(from, restarts[i]));
}

/**
 * The rows of each spell of observation in one run, in order of arrival. The lane is empty at a break, so a vehicle
 * that comes alone and waits through one has a mistyped time.
 */
function spellsOf(
  rows: Rows,
  run: Uint32Array,
  [arrival, start]: Float64Array[],
  selectors: Selectors,
): Uint32Array[] {
  const longest = longestGap(selectors);
  const order = Uint32Array.from(Array.from(run).sort((a, b) => arrival[a] - arrival[b]));
  const gaps = Array.from(order.subarray(1), (row, i) => arrival[row] - arrival[order[i]]);
  const breaks =
    longest === undefined ? findBreaks(gaps) : gaps.flatMap((gap, i) => (gap > longest ? i : []));
  const spells: Uint32Array[] = [];
  let from = 0;
  for (const next of breaks.map((i) => i + 1)) {
    const last = order[next - 1];
    if (start[last] <= arrival[order[next]]) {
      spells.push(order.subarray(from, next));
      rows.remarks.notes.add(
        `After a break the lane starts empty again; ${selectors.spell("break")} sets the longest gap, or "none".`,
      );
    } else if (next === from + 1)
      rows.skip(last - rows.before, "the arrival is long before all others, but the start is among theirs");
    else continue;
    from = next;
  }
  return [...spells, order.subarray(from)].filter(({ length }) => length > 0);
}

export function surveyOf(tables: Tables, selectors: Selectors): Survey {
  const pool = collect(tables, selectors, (table) => plan(table, selectors));
  const { sheets } = pool;
  for (const rows of sheets) settleNumbers(rows, rows.series.slice(0, 3), selectors);
  const dated = sheets.map((rows) => ({ rows, all: rows.series }));
  // Each day starts empty, so their order matters only to a vehicle that stays over midnight.
  const overnight = ({ series: [from, , to] }: Rows) =>
    from.seen & Form.date && from.values.some((time, row) => dayOf(time) !== dayOf(to.values[row]));
  settleDates(dated, selectors, () => spanDays(dated) && sheets.some(overnight));
  for (const rows of sheets) settle(rows, selectors);
  tables.onRead?.({ pool });

  const [arrival, start, end] = ROLES.map((_, k) => pool.values(k));
  const members = kept(arrival);
  const services = Float64Array.from(members, (row) => toMicroseconds(end[row] - start[row]));
  const { suspects, warnings, dropped } = screen(pool, services, (i) => members[i], selectors, true);
  for (const warning of warnings) pool.remarks.warn(warning);
  const usable = members.filter((_, i) => !dropped.has(i));
  const days = sheets.flatMap((rows) =>
    runsOf(
      rows,
      arrival,
      usable.filter((row) => row >= rows.before && row < rows.before + rows.count),
    )
      .flatMap((run) => spellsOf(rows, run, [arrival, start], selectors))
      .map((spell) => ({ arrival: pick(arrival, spell), start: pick(start, spell), end: pick(end, spell) })),
  );
  const columns = listed(sheets[0].columns.slice(0, 3).map(({ label }) => label));
  return {
    days,
    suspects,
    ...reportOn(pool, `arrival, start and end, in ${columns}, on ${counted(days.length, "day")}`),
  };
}
