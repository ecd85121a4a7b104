import { formatTime } from "../../format.js";
import { Form } from "../cell/reading.js";
import { unitOfName } from "../cell/units.js";
import { collect, type Tables } from "../column/collect.js";
import { dayOf, settleNumbers, toMicroseconds, typical } from "../column/conventions.js";
import { settleDates } from "../column/date-order.js";
import { toDurations, withUnitColumn } from "../column/durations.js";
import { toInstants } from "../column/instants.js";
import { spanOnClock } from "../column/midnight.js";
import { kept, pick } from "../column/pool.js";
import type { Plan } from "../column/read-sheet.js";
import type { Rows } from "../column/rows.js";
import { OptionError, type Selectors } from "../options.js";
import { type Column, mostly, type Table } from "../table/table.js";
import { laneColumns } from "./lane-columns.js";
import { type Measurements, measureGroups, reportOn } from "./reading.js";
import { type Measured, screen } from "./suspects.js";

/** The service times of a file. */
export interface ServiceTimes extends Measurements<Measured> {
  readAs: "durations" | "startAndEnd";
  /** Whether all are bare numbers whose unit nothing names, so that seconds are only assumed. */
  isUnitless: boolean;
}

function plan(table: Table, free: readonly Column[], { column, start, end, spell }: Selectors): Plan {
  const otherwise = `, or with ${spell("start")} and ${spell("end")}`;
  if (start !== undefined && end !== undefined)
    return { columns: [table.require(start, "start"), table.require(end, "end")] };
  if (column !== undefined) return withUnitColumn(table, table.require(column, "column"));
  const starts = free.filter(({ words }) => /\b(start|beg[iu]n|began)/.test(words));
  const ends = free.filter(({ words }) => /\b(end(ed)?\b|finish|stop|complet)/.test(words));
  if (starts.length === 1 && ends.length === 1 && starts[0] !== ends[0])
    return { columns: [starts[0], ends[0]] };
  const isInstant = (one: Column) =>
    mostly(one, Form.date) || (mostly(one, Form.clock) && one.readings[0].value > 4 * 3600);
  const durations = free.filter((one) => !isInstant(one) && !/arriv|wait|queue/.test(one.words));
  if (durations.length === 0) table.only([], [], "durations", otherwise);
  const timed = durations.filter(({ name }) => unitOfName(name));
  const names = [/servic|durat/, /\btimes?\b/];
  const isNamed = durations.some(({ words }) => names.some((name) => name.test(words)));
  const lane = isNamed || timed.length > 0 ? undefined : laneColumns(table);
  if (lane) return { columns: [lane.start, lane.end] };
  // Beside columns of instants, a column of plain numbers is more likely a lane's number than a duration.
  const candidates = isNamed
    ? durations
    : timed.length > 0
      ? timed
      : free.filter(isInstant).length > 1
        ? free
        : durations;
  return withUnitColumn(table, table.only(candidates, isNamed ? names : [], "durations", otherwise));
}

/** End less start. */
function differences(rows: Rows, selectors: Selectors): Float64Array {
  const [start, end] = rows.series;
  const origins = toInstants(rows, 2, selectors);
  if (origins[0] !== origins[1] && origins.includes("date") && origins.includes("elapsed")) {
    throw new OptionError(
      `In ${rows.file}, one of ${selectors.spell("start")} and ${selectors.spell("end")} holds dates and the other does not.`,
      { option: "start" },
    );
  }
  const byClock = origins.includes("clock") && !origins.includes("elapsed");
  return start.values.map((from, row) => {
    return toMicroseconds(byClock ? spanOnClock(rows, from, end.values[row]) : end.values[row] - from);
  });
}

/** Reads service times: durations, or the differences of start and end times. */
export function serviceTimesOf(tables: Tables, selectors: Selectors): ServiceTimes {
  const { column, start, end } = selectors;
  if ((start === undefined) !== (end === undefined) || (column !== undefined && start !== undefined)) {
    throw new OptionError(
      `Give either ${selectors.spell("column")}, or both ${selectors.spell("start")} and ${selectors.spell("end")}.`,
      { option: "column" },
    );
  }
  const pool = collect(tables, selectors, (table, free) => {
    const chosen = plan(table, free, selectors);
    const counts = free.find((one) => one === table.frequencies && !chosen.columns.includes(one));
    const warning = `Each row counts as one service, whatever ${counts?.label} says. For a table of frequencies, write each time as often as it occurs.`;
    const [start, end] = chosen.columns;
    return { ...chosen, warnings: [counts && warning], roles: end && { start, end } };
  });
  const { sheets } = pool;
  const [first, second] = sheets[0].columns;
  const isSpan = second !== undefined;
  for (const rows of sheets) settleNumbers(rows, rows.series, selectors);
  if (isSpan) {
    const overnight = ({ series: [from, to] }: Rows) =>
      from.values.some((value, row) => dayOf(value) !== dayOf(to.values[row]));
    settleDates(
      sheets.map((rows) => ({ rows, all: rows.series })),
      selectors,
      () => sheets.some(overnight),
    );
  }
  for (const rows of sheets)
    rows.series[0].values.set(
      isSpan
        ? differences(rows, selectors)
        : toDurations(rows, selectors, `Give ${selectors.spell("start")} and ${selectors.spell("end")}.`),
    );
  const values = pool.values();
  if (isSpan && 2 * values.reduce((count, value) => count + Number(value < 0), 0) > values.length) {
    throw new OptionError(
      `In ${pool.file}, ${second.label} is earlier than ${first.label} in most rows. Swap ${selectors.spell("start")} and ${selectors.spell("end")}.`,
      { option: "start" },
    );
  }
  tables.onRead?.({ pool });
  const bare = sheets.filter((rows) => rows.isUnitless);
  if (bare.length > 0 && bare.length < sheets.length)
    pool.remarks.warn(`Sheet "${bare[0].sheet.name}" names no unit, unlike others. It is taken for seconds.`);
  if (typical(values) > 4 * 3600) {
    pool.remarks.warn(
      `A typical service lasts ${formatTime(typical(values) / 3600, "h")}. If these are times of day, give ${selectors.spell("start")} and ${selectors.spell("end")}.`,
    );
  }
  const measure = (members: Uint32Array): Measured => {
    const times = pick(values, members);
    const { dropped, ...found } = screen(pool, times, (index) => members[index], selectors, true);
    return { values: dropped.size > 0 ? times.filter((_, index) => !dropped.has(index)) : times, ...found };
  };
  return {
    readAs: isSpan ? "startAndEnd" : "durations",
    isUnitless: bare.length === sheets.length,
    whole: measure(kept(values)),
    groups: measureGroups(pool, values, measure),
    ...reportOn(
      pool,
      `service times, ${isSpan ? `from ${first.label} to ${second.label}` : `in ${first.label}`}`,
    ),
  };
}
