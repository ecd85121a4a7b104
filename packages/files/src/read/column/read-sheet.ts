import { type Cell, folded, isBlank, isMissing, type Reading, shown } from "../cell/reading.js";
import { HUNDREDTHS, readValue, withDecimalPoint } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";
import { place } from "../table/remarks.js";
import { scanBody } from "../table/summary-rows.js";
import type { Column, Table } from "../table/table.js";
import type { Filter } from "../table/where.js";
import type { Rows } from "./rows.js";

/** What to take from a sheet. */
export interface Plan {
  readonly columns: readonly Column[];
  /** Reads a cell of one of `columns`, where `readValue` is not enough. */
  readonly read?: (cell: Cell | undefined, series: number, row: readonly Cell[]) => Reading | undefined;
  /** What may be wrong with this choice of columns. */
  readonly warning?: string;
}

/** A sheet, and which of its rows and columns to read. */
export interface Job extends Plan {
  readonly table: Table;
  readonly filters: readonly Filter[];
  /** The column whose text labels each row. */
  readonly label?: Column;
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
  { table, columns, filters, label, ...plan }: Job,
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
    for (let k = 0; k < columns.length; k++) {
      const reading = read(cells[columns[k].index], k, cells);
      if (!reading) {
        skipFor(columns[k], cells, line);
        return;
      }
      readings[k] = reading;
    }
    const group = label ? labelOf(cells[label.index]) : selectors.by === undefined ? 0 : labelOf(sheet.name);
    const row = rows.add(line, group);
    for (let k = 0; k < columns.length; k++) rows.series[k].set(row, readings[k], cells[columns[k].index]);
  };
  const asked = filters.flatMap(({ wanted }) => wanted.map(folded));
  scanBody(table, asked, onData, (_, line) => skip(line, "a total or a summary"));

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
