import { InputError } from "@phasetype/linalg";
import { counted } from "../../format.js";
import type { Source } from "../bytes/source.js";
import { type Cell, folded, tidy } from "../cell/reading.js";
import { OptionError, type Selectors } from "../options.js";
import { openSheets, selectSheets } from "../table/open.js";
import { choices, listed, place, Remarks } from "../table/remarks.js";
import { type Column, Table } from "../table/table.js";
import { readFilters } from "../table/where.js";
import { Pool } from "./pool.js";
import { type Job, type Plan, readSheet } from "./read-sheet.js";
import { Rows } from "./rows.js";

/** Chooses the columns of a sheet. `free` are those with values that `where` and `by` do not use. */
export type Planner = (table: Table, free: readonly Column[]) => Plan;

function prepare(table: Table, selectors: Selectors, planner: Planner): Job {
  if (table.size === 0) throw new InputError(`${table.title} has no rows of data.`);
  const filters = readFilters(table, selectors);
  const by = selectors.by ?? selectors.class;
  const bySheet =
    by !== undefined && folded(by) === "sheet" && table.sheet.name !== undefined && !table.find(by, "by");
  const label =
    by === undefined || bySheet ? undefined : table.require(by, selectors.by === undefined ? "class" : "by");
  const key = selectors.distinct === undefined ? undefined : table.require(selectors.distinct, "distinct");
  const free = table.measured.filter(
    (column) => column !== label && !filters.some((f) => f.column === column && f.wanted.length > 0),
  );
  return { table, filters, label, key, ...planner(table, free.length > 0 ? free : table.measured) };
}

/** The sheets that have the same columns as the longest that can be read. */
function chooseSheets(
  tables: readonly Table[],
  selectors: Selectors,
  planner: Planner,
  remarks: Remarks,
): Job[] {
  const longestFirst = tables.toSorted((a, b) => b.size - a.size);
  const attempts = longestFirst.map((table) => {
    try {
      return prepare(table, selectors, planner);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  });
  const jobs = attempts.filter((attempt): attempt is Job => !(attempt instanceof InputError));
  const isNamed = (selectors.column ?? selectors.start ?? selectors.arrival) !== undefined;
  if (jobs.length === 0 || (!isNamed && attempts[0] !== jobs[0])) throw attempts[0];
  const key = ({ columns }: Job) => (isNamed ? "" : columns.map(({ words }) => words).join());
  const alike = tables.flatMap((table) =>
    jobs.filter((job) => job.table === table && key(job) === key(jobs[0])),
  );
  const names = (some: readonly Table[]) => listed(some.map(({ sheet }) => `"${sheet.name}"`));
  const left = tables.filter((table) => table.size > 0 && !alike.some((job) => job.table === table));
  if (left.length > 0)
    remarks.warn(`Left out ${counted(left.length, "sheet")} without the same columns: ${names(left)}.`);
  const pooled = `Sheets ${names(alike.map(({ table }) => table))} are read together; ${selectors.spell("sheet")} chooses one.`;
  if (alike.length > 1 && (folded(selectors.by) === "sheet" || selectors.purpose === "lane"))
    remarks.notes.add(pooled);
  else if (alike.length > 1) remarks.warn(pooled);
  return alike;
}

/** Gives each label its index. Labels that differ only in case or spaces are one. */
function labeller(labels: string[]): (cell: Cell | undefined) => number {
  const indices = new Map<Cell | undefined, number>();
  return (cell) => {
    let index = indices.get(cell);
    if (index !== undefined) return index;
    const key = `\n${folded(cell).replace(/^(\d+)\.0+$/, "$1")}`;
    index = indices.get(key) ?? labels.push(tidy(cell)) - 1;
    indices.set(key, index).set(cell, index);
    return index;
  };
}

function noMatch({ table, filters }: Job, conditions: readonly string[]): InputError {
  const { column, wanted } =
    filters.find(({ column, judge }) => !column.cells.some((cell) => judge(cell) === "yes")) ?? filters[0];
  const values = [...new Set(column.cells.map(tidy))];
  const content = values.length > 0 ? `the values ${choices(wanted[0] ?? "", values)}` : "no values.";
  return new OptionError(
    `${table.title} has no row where ${conditions.join(" and ")}. ` +
      `Its ${column.label} begins with ${content}${table.encodingHint}`,
    { option: "where", choices: values.map((value) => `${table.keyOf(column)}=${value}`) },
  );
}

/** A data file whose columns are known. */
export interface Tables {
  readonly file: string;
  readonly tables: readonly Table[];
  /** The names of the hidden sheets that are passed over. */
  readonly hidden: readonly string[];
  /** A warning, where the file may be of another kind than it is taken for. */
  readonly doubt?: string;
  /** Is shown the rows once they are understood. */
  readonly onRead?: (read: { pool: Pool; areTotals?: boolean }) => void;
}

export async function openTables(source: Source, selectors: Selectors): Promise<Tables> {
  const sheets = await openSheets(source, selectors);
  const file = source.name;
  return {
    file,
    tables: selectSheets(sheets, file, selectors).map((sheet) => new Table(sheet, file, selectors)),
    hidden: sheets.flatMap(({ name, isHidden }) =>
      isHidden && selectors.sheet === undefined ? `"${name}"` : [],
    ),
  };
}

/** Reads the chosen columns of a data file. Every row that is not kept is counted in the remarks. */
export function collect(
  { file, tables, hidden, doubt }: Tables,
  selectors: Selectors,
  planner: Planner,
): Pool {
  const remarks = new Remarks();
  if (doubt) remarks.warn(doubt);
  if (hidden.length > 0)
    remarks.notes.add(`Hidden, and read only if ${selectors.spell("sheet")} names it: ${listed(hidden)}.`);
  for (const option of ["delimiter", "encoding"] as const) {
    if (selectors[option] !== undefined && tables[0].sheet.name !== undefined)
      remarks.warn(`${selectors.spell(option)} is for text, and has no effect on a workbook.`);
  }
  const jobs = chooseSheets(tables, selectors, planner, remarks);
  const labels: string[] = [];
  const labelOf = labeller(labels);
  const sheets: Rows[] = [];
  let count = 0;
  let [chosen, refused, unreadable] = [0, 0, 0];
  for (const job of jobs) {
    const { sheet, layout } = job.table;
    const titles = layout.titles.map(({ line }) => line);
    if (titles.length > 0) remarks.notes.add(`Above the header, and not read: ${place(titles, sheet.name)}.`);
    if (sheet.guessedEncoding)
      remarks.notes.add(
        `The file is not UTF-8. It is read as ${sheet.guessedEncoding}; ${selectors.spell("encoding")} names another code page.`,
      );
    for (const warning of job.warnings ?? []) if (warning) remarks.warn(warning);
    const { name, delimiter, comments, across } = sheet;
    if (comments?.length) remarks.notes.add('Lines that start with "#" are comments.');
    const rows = new Rows(file, remarks, { name, delimiter, comments, across }, layout, job.columns, count);
    rows.roles = job.roles ?? {};
    const tally = readSheet(job, rows, selectors, labelOf);
    for (const doubt of sheet.doubts?.(job.columns.map(({ index }) => index)) ?? []) remarks.warn(doubt);
    rows.resize(rows.count);
    if (rows.count > 0) sheets.push(rows);
    count += rows.count;
    chosen += tally.chosen;
    unreadable += tally.unreadable;
    refused += tally.refused;
  }
  if (chosen === 0 && jobs[0].filters.length > 0) throw noMatch(jobs[0], selectors.where ?? []);
  if (count === 0 || unreadable > count) {
    const outcome =
      count === 0 ? "no rows that can be used" : "more rows that cannot be read than rows that can";
    throw new InputError([`${file} has ${outcome}.`, ...remarks.skipWarnings].join(" "));
  }
  if (refused > 0)
    remarks.notes.add(`Not chosen by ${selectors.where?.join(" and ")}: ${counted(refused, "row")}.`);
  return new Pool(file, remarks, sheets, labels);
}
