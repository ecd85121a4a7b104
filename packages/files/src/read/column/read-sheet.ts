import { counted } from "../../format.js";
import { type Cell, folded, isBlank, isMissing, type Reading, shown, UNSAVED } from "../cell/reading.js";
import { HUNDREDTHS, readValue, withDecimalPoint } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";
import type { Row } from "../table/header.js";
import { place } from "../table/remarks.js";
import { FOOT, oddRows, scanBody, summaries } from "../table/summary-rows.js";
import type { Column, Table } from "../table/table.js";
import type { Filter } from "../table/where.js";
import type { Role, Rows } from "./rows.js";

/** What to take from a sheet. */
export interface Plan {
  readonly columns: readonly Column[];
  /** Reads a cell of one of `columns`, where `readValue` is not enough. */
  readonly read?: (cell: Cell | undefined, series: number, row: readonly Cell[]) => Reading | undefined;
  /** What may be wrong with this choice of columns. */
  readonly warnings?: readonly (string | false | undefined)[];
  /** What the columns that matter hold, beside the values. */
  readonly roles?: Partial<Record<Role, Column>>;
}

/** A sheet, and which of its rows and columns to read. */
export interface Job extends Plan {
  readonly table: Table;
  readonly filters: readonly Filter[];
  /** The column whose text labels each row. */
  readonly label?: Column;
  /** The column of whose values only the first row is kept. */
  readonly key?: Column;
}

/** Numbers of rows: those that `where` let through and turned away, and those with a cell that makes no sense. */
export interface Tally {
  chosen: number;
  refused: number;
  unreadable: number;
}

/** A spelling is a slip only if the rows that were chosen are so many times more. */
const RARE = 5;

/** Whether a decimal comma that was not quoted may have cut a number in two, and moved the cells that are read. */
function isCutAtComma(cells: readonly Cell[], width: number, lastRead: number): boolean {
  if (cells.length <= width || cells.slice(width).every(isBlank)) return false;
  return cells.some(
    (cell, j) => j <= lastRead && /^\s*-?\d+$/.test(String(cell)) && /^\d+\s*$/.test(String(cells[j + 1])),
  );
}

/** Adds a sheet's rows, and counts every row that is not added. */
export function readSheet(
  { table, columns, filters, label, key, ...plan }: Job,
  rows: Rows,
  selectors: Selectors,
  labelOf: (cell: Cell | undefined) => number,
): Tally {
  const { sheet, layout } = table;
  const read: NonNullable<Plan["read"]> = plan.read ?? ((cell) => readValue(cell, selectors.dateOrder));
  const used = [...columns, ...filters.map(({ column }) => column)];
  const lastRead = Math.max(...used.map(({ index }) => index));
  const width = sheet.delimiter === "," && layout.names.length > 0 ? layout.names.length : Infinity;
  const tally = { chosen: 0, refused: 0, unreadable: 0 };
  const slips = new Map<Cell, number[]>();
  const hundredths: string[] = [];
  const skip = (line: number, reason: string, cell?: Cell) => {
    if (cell !== undefined) tally.unreadable++;
    rows.remarks.skip(sheet.name, line, reason, cell?.toString());
  };
  const skipFor = ({ index, name, label }: Column, cells: readonly Cell[], line: number) => {
    const cell = cells[index];
    if (isMissing(cell)) return skip(line, `no value in ${label}`);
    if (cell === UNSAVED)
      return skip(line, `${label} has ${UNSAVED}. Open the workbook in a spreadsheet, and save it`);
    if (folded(cell) === folded(name)) return skip(line, "the header again");
    if (HUNDREDTHS.test(String(cell))) hundredths.push(`${shown(cell)} on ${place([line], sheet.name)}`);
    skip(line, `${label} is not a number or a time`, cell);
  };
  const isChosen = (cells: readonly Cell[], line: number): boolean => {
    let [unknown, near]: (Column | undefined)[] = [];
    for (const { column, judge } of filters) {
      const verdict = judge(cells[column.index]);
      if (verdict === "unknown") unknown = column;
      else if (verdict === "near") near = column;
      else if (verdict === "no") {
        tally.refused++;
        return false;
      }
    }
    if (near) {
      tally.refused++;
      const cell = cells[near.index];
      if (!slips.has(cell)) slips.set(cell, []);
      slips.get(cell)?.push(line);
    } else if (unknown) skipFor(unknown, cells, line);
    return !near && !unknown;
  };
  /** The first cell that was read for each value of `key`. */
  const firsts = new Map<string, Cell | undefined>();
  const repeats = { count: 0, unlike: 0, example: "" };
  const isRepeat = ({ index }: Column, cells: readonly Cell[], line: number): boolean => {
    const [value, own] = [folded(cells[index]), cells[columns[0].index]];
    if (!firsts.has(value)) {
      if (!isMissing(value)) firsts.set(value, own);
      return false;
    }
    repeats.count++;
    if (firsts.get(value) !== own && repeats.unlike++ === 0)
      repeats.example = `${shown(cells[index])} on ${place([line], sheet.name)}`;
    return true;
  };
  const readings: Reading[] = [];
  const onData = (written: readonly Cell[], line: number): void => {
    if (isCutAtComma(written, width, lastRead)) {
      tally.chosen++;
      skip(line, "more cells than the header has, as when a decimal comma is not quoted", written.join(","));
      return;
    }
    const cells = selectors.clock === "m:ss:cc" ? written.map(withDecimalPoint) : written;
    if (filters.length > 0 && !isChosen(cells, line)) return;
    tally.chosen++;
    if (key && isRepeat(key, cells, line)) return;
    for (let k = 0; k < columns.length; k++) {
      const reading = read(cells[columns[k].index], k, cells);
      if (!reading) {
        skipFor(columns[k], cells, line);
        return;
      }
      readings[k] = reading;
    }
    const group = label
      ? labelOf(cells[label.index])
      : (selectors.by ?? selectors.class) === undefined
        ? 0
        : labelOf(sheet.name);
    const row = rows.add(line, group);
    for (let k = 0; k < columns.length; k++) rows.series[k].set(row, readings[k], cells[columns[k].index]);
  };
  const asked = filters.flatMap(({ wanted }) => wanted.map(folded));
  const onSummary = (_: unknown, line: number) => skip(line, "a total or a summary");
  // The last rows are held back, in a ring, until it is known that they are the last.
  const held: Row[] = [];
  let seen = 0;
  const hold = (cells: readonly Cell[], line: number) => {
    const row = held[seen % FOOT];
    if (row) onData(row.cells, row.line);
    held[seen++ % FOOT] = { cells, line };
  };
  scanBody(table, asked, hold, onSummary);
  const foot = [...held.slice(seen % FOOT), ...held.slice(0, seen % FOOT)];
  const odd = sheet.across ? [] : oddRows(table, foot);
  for (const { cells, line } of foot.slice(0, foot.length - odd.length)) onData(cells, line);
  const found = summaries(odd, columns[0].index, rows.series[0].values.subarray(0, rows.count));
  for (const row of odd) (found.includes(row) ? onSummary : onData)(row.cells, row.line);

  if (key)
    rows.remarks.notes.add(
      `Left out, since they repeat a value of ${key.label}: ${counted(repeats.count, "row")}.`,
    );
  if (key && repeats.unlike > 0) {
    rows.remarks.warn(
      `${selectors.spell("distinct")} leaves out ${counted(repeats.unlike, "row")} whose ${columns[0].label} differs from the row that is kept, first ${repeats.example}. If ${key.label} starts again, read one day at a time.`,
    );
  }

  // Two in five hundredths are above 59. A slip of the pen is much rarer.
  if (hundredths.length > 1 && 10 * hundredths.length > tally.chosen) {
    throw new OptionError(
      `In ${rows.file}, ${hundredths[0]} has a last part above 59, as ${hundredths.length} cells do. ` +
        `If they are minutes, seconds and hundredths, give ${selectors.spell("clock", "m:ss:cc")}.`,
      { option: "clock" },
    );
  }
  for (const [cell, lines] of slips) {
    if (RARE * lines.length > tally.chosen) continue;
    rows.remarks.warn(
      `${shown(cell)} on ${place(lines, sheet.name)} is not chosen by ${selectors.where?.join(" and ")}, but may be a slip.`,
    );
  }
  return tally;
}
