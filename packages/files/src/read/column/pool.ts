import type { Remarks } from "../table/remarks.js";
import type { Rows } from "./rows.js";

/** The rows of all the sheets that are read, numbered in one run. Each sheet keeps its own forms and units. */
export class Pool {
  readonly count: number;

  /** @param labels The names of the groups. */
  constructor(
    readonly file: string,
    readonly remarks: Remarks,
    readonly sheets: readonly Rows[],
    readonly labels: readonly string[],
  ) {
    this.count = sheets.reduce((count, rows) => count + rows.count, 0);
  }

  /** The index of the sheet that a row came from. */
  partOf(row: number): number {
    let part = this.sheets.length - 1;
    while (this.sheets[part].before > row) part--;
    return part;
  }

  locate(row: number): { sheet?: string; line: number } {
    const { sheet, lines, before } = this.sheets[this.partOf(row)];
    return { sheet: sheet.name, line: lines[row - before] };
  }

  /** 'line 4 of sheet "Day 1"'. */
  place(row: number): string {
    const rows = this.sheets[this.partOf(row)];
    return rows.place(row - rows.before);
  }

  /** One series of every sheet, end to end. */
  values(index = 0): Float64Array {
    if (this.sheets.length === 1) return this.sheets[0].series[index].values;
    const values = new Float64Array(this.count);
    for (const { series, before } of this.sheets) values.set(series[index].values, before);
    return values;
  }

  /** For each row, the index of its label. */
  groups(): Uint32Array {
    const groups = new Uint32Array(this.count);
    for (const rows of this.sheets) groups.set(rows.groups, rows.before);
    return groups;
  }

  /** The rows of each label that have a value. */
  grouped(values: Float64Array): Uint32Array[] {
    return grouped(values, this.groups(), this.labels.length);
  }
}

/** The rows that have a value. */
export function kept(values: Float64Array): Uint32Array {
  const members = new Uint32Array(values.length);
  let size = 0;
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) members[size++] = row;
  return members.subarray(0, size);
}

/** The rows of each of so many groups that have a value. */
export function grouped(values: Float64Array, groups: Uint32Array, count: number): Uint32Array[] {
  const sizes = new Uint32Array(Math.max(1, count));
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) sizes[groups[row]]++;
  const members = Array.from(sizes, (size) => new Uint32Array(size));
  for (let row = values.length - 1; row >= 0; row--) {
    if (!Number.isNaN(values[row])) members[groups[row]][--sizes[groups[row]]] = row;
  }
  return members;
}

/** The values of some rows. */
export function pick(values: Float64Array, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}
