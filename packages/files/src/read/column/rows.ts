import { LimitError } from "@phasetype/linalg";
import { SMALLER_FILE } from "../bytes/source.js";
import type { Cell, Reading } from "../cell/reading.js";
import type { Layout } from "../table/header.js";
import { place, type Remarks } from "../table/remarks.js";
import type { Sheet } from "../table/sheet.js";
import type { Column } from "../table/table.js";

/** The most rows that are kept. */
const ROW_LIMIT = 20e6;

/** One column's values in all the rows kept, as first read (see `Form`). */
export class Series {
  values = new Float64Array(0);
  forms = new Uint16Array(0);
  /** Every form that occurs. */
  seen = 0;
  /** The first row and cell of each form, for messages. */
  private readonly examples = new Map<number, { row: number; cell: Cell }>();

  set(row: number, { value, form }: Reading, cell: Cell): void {
    this.values[row] = value;
    this.forms[row] = form;
    if (form & ~this.seen) this.examples.set(form, { row, cell });
    this.seen |= form;
  }

  resize(length: number): void {
    this.values = resized(this.values, Float64Array, length);
    this.forms = resized(this.forms, Uint16Array, length);
  }

  /** The first cell of a form that occurs. */
  example(form: number): { row: number; cell: Cell } {
    return [...this.examples].find(([other]) => other & form)?.[1] ?? { row: 0, cell: "" };
  }

  /** How many values have one of these forms. */
  count(forms: number): number {
    return this.seen & forms ? this.forms.reduce((count, form) => count + (form & forms ? 1 : 0), 0) : 0;
  }

  /** Replaces each value of one of these forms. */
  change(forms: number, by: (value: number, row: number) => number): void {
    if (!(this.seen & forms)) return;
    for (let row = 0; row < this.values.length; row++) {
      if (this.forms[row] & forms) this.values[row] = by(this.values[row], row);
    }
  }
}

function resized<T extends Float64Array | Uint32Array | Uint16Array>(
  old: T,
  kind: new (length: number) => T,
  length: number,
): T {
  const array = new kind(length);
  array.set(old.subarray(0, length));
  return array;
}

/** What a column may hold. */
export type Role = "date" | "time" | "arrival" | "start" | "end" | "values";

/** The rows kept from one sheet, by column, in typed arrays: a million rows take 20 to 30 MB. */
export class Rows {
  count = 0;
  /** Whether every value is a plain number that is only assumed to be seconds. */
  isUnitless = false;
  /** The columns that were used, other than those of plain values. */
  roles: Partial<Record<Role, Column>> = {};
  lines = new Uint32Array(0);
  /** For each row, the index of its label. */
  groups = new Uint32Array(0);
  /** One for each of `columns`. */
  readonly series: readonly Series[];

  /**
   * @param file What messages call the file.
   * @param sheet Without its content, which can then be freed.
   * @param before How many rows other sheets gave.
   */
  constructor(
    readonly file: string,
    readonly remarks: Remarks,
    readonly sheet: Pick<Sheet, "name" | "delimiter" | "comments" | "across">,
    readonly layout: Layout,
    readonly columns: readonly Column[],
    readonly before: number,
  ) {
    this.series = columns.map(() => new Series());
  }

  /** Makes room for one more row, and gives its index. */
  add(line: number, group: number): number {
    if (this.before + this.count === ROW_LIMIT) {
      const message = `${this.file} has more than ${ROW_LIMIT / 1e6} million rows, which is the limit. ${SMALLER_FILE}`;
      throw new LimitError(message, { size: ROW_LIMIT + 1, limit: ROW_LIMIT });
    }
    if (this.count === this.lines.length) this.resize(Math.min(ROW_LIMIT, 1024 + 2 * this.count));
    this.lines[this.count] = line;
    this.groups[this.count] = group;
    return this.count++;
  }

  resize(length: number): void {
    this.lines = resized(this.lines, Uint32Array, length);
    this.groups = resized(this.groups, Uint32Array, length);
    for (const series of this.series) series.resize(length);
  }

  /** 'line 4 of sheet "Day 1"'. */
  place(row: number): string {
    return place([this.lines[row]], this.sheet.name);
  }

  /** Counts a row as left out after all, and gives the value that marks it. */
  skip(row: number, reason: string): number {
    this.remarks.skip(this.sheet.name, this.lines[row], reason);
    return Number.NaN;
  }
}
