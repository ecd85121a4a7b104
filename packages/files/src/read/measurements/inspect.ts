// What a data file is taken for, with its first rows as they are understood.

import { InputError } from "@phasetype/linalg";
import { formatClock } from "../../format.js";
import { DAY } from "../cell/reading.js";
import { kept, type Pool } from "../column/pool.js";
import type { Role } from "../column/rows.js";
import { type DataOptionName, OptionError, type Selectors } from "../options.js";
import { arrivalsOf } from "./arrivals.js";
import type { FileReport } from "./reading.js";
import { serviceTimesOf } from "./service.js";
import { surveyOf } from "./survey.js";
import type { Judged, TableKind } from "./table-kind.js";

/** What `inspectData` finds. */
export interface Inspection extends FileReport {
  kind: TableKind;
  /** The evidence for `kind`, as a clause. */
  why: string;
  /** The columns that are read, by what they hold, as an option may call them. */
  columns: Partial<Record<Role, string>>;
  /** The first few. Durations are in seconds and rates per second; a moment is text, unless it is seconds on a stopwatch. */
  rows: Record<string, string | number>[];
  /** Why the file cannot be read as it is, and the option that settles it. */
  problem?: { message: string; option?: DataOptionName; choices: readonly string[] };
}

const SHOWN = 5;

/** Named days are counted from 0, and dates from 1970. */
function moment(seconds: number): string {
  const clock = formatClock(seconds, true);
  if (seconds > 3650 * DAY) return `${new Date(1000 * seconds).toISOString().slice(0, 10)} ${clock}`;
  return seconds < DAY ? clock : `day ${Math.floor(seconds / DAY) + 1} ${clock}`;
}

function firstRows(pool: Pool, names: readonly string[], areMoments: boolean): Inspection["rows"] {
  const { series, lines } = pool.sheets[0];
  return Array.from(kept(series[0].values).subarray(0, SHOWN), (row) => ({
    line: lines[row],
    ...Object.fromEntries(
      names.map((name, k) => [name, areMoments ? moment(series[k].values[row]) : series[k].values[row]]),
    ),
  }));
}

/** Reads a file as the commands for its kind do. `rows` waits until their rows are known. */
function read(
  tables: Judged,
  selectors: Selectors,
): FileReport & { rows(pool: Pool): Inspection["rows"]; more?: string[] } {
  if (tables.kind === "lane")
    return {
      ...surveyOf(tables, selectors),
      rows: (pool) => firstRows(pool, ["arrival", "start", "end"], true),
    };
  if (tables.kind === "service") {
    const times = serviceTimesOf(tables, selectors);
    return { ...times, more: times.whole.warnings, rows: (pool) => firstRows(pool, ["service"], false) };
  }
  const data = arrivalsOf(tables, selectors);
  if (data.readAs !== "counts") {
    const name = data.readAs === "gaps" ? "gap" : "arrival";
    return {
      ...data,
      more: data.whole.warnings,
      rows: (pool) => firstRows(pool, [name], data.readAs === "timestamps"),
    };
  }
  const rows = data.periods.slice(0, SHOWN).map(({ label, duration, rate }) => ({
    period: label,
    duration,
    vehicles: Number((rate * duration).toPrecision(12)),
    rate,
  }));
  return { ...data, rows: () => rows };
}

export function inspectionOf(tables: Judged, selectors: Selectors): Inspection {
  const { kind, why } = tables;
  const seen: Parameters<NonNullable<Judged["onRead"]>>[0][] = [];
  try {
    const {
      notes,
      skipped,
      warnings,
      more = [],
      rows,
    } = read({ ...tables, onRead: (one) => seen.push(one) }, selectors);
    const [{ pool, areTotals }] = seen;
    const {
      roles,
      columns: [first],
      sheet,
    } = pool.sheets[0];
    const table = tables.tables.find((one) => one.sheet.name === sheet.name) ?? tables.tables[0];
    const used = Object.values(roles).some((one) => one?.index === first.index)
      ? roles
      : { ...roles, values: first };
    const columns = Object.entries(used).flatMap(([role, column]) =>
      column
        ? [[role, sheet.across && role !== "date" ? sheet.across : table.keyOf(table.columns[column.index])]]
        : [],
    );
    const total = `${why}, and ${selectors.as === undefined ? "the numbers are named as a running total" : "so the numbers are differenced"}`;
    return {
      kind: areTotals ? "total" : kind,
      why: areTotals ? total : why,
      columns: Object.fromEntries(columns),
      rows: rows(pool),
      notes,
      skipped,
      warnings: [...warnings, ...more],
    };
  } catch (error) {
    if (!(error instanceof InputError) || tables.tables.every(({ measured }) => measured.length === 0))
      throw error;
    const { option, choices = [] } = error instanceof OptionError ? error : {};
    const problem = { message: error.message, option, choices };
    return { kind, why, columns: {}, rows: [], notes: [], skipped: [], warnings: [], problem };
  }
}
