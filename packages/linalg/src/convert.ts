import { Matrix } from "ml-matrix";
import { type Dense, zeros } from "./dense.js";
import { InputError } from "./errors.js";

/** A matrix as callers give it: a list of rows, or an ml-matrix `Matrix`. */
export type MatrixInput = readonly ArrayLike<number>[] | Matrix;

/** A vector as callers give it: a list, or a `Matrix` with one row or one column. */
export type VectorInput = ArrayLike<number> | Matrix;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (isList(value)) return value.length === 0 ? "an empty list" : "a list";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** An error about `name`, or about the entry at `indices` in it. A name such as `down[1]` gives two keys. */
function invalid(name: string, indices: number[], complaint: string): InputError {
  const keys = name.split(/[.[\]]+/).filter(Boolean);
  const path = [...keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key)), ...indices];
  return new InputError(`${name}${indices.map((i) => `[${i}]`).join("")} ${complaint}`, { path });
}

/**
 * Copies a caller's matrix. Throws an `InputError` that names the entry, under `name`, where the matrix is
 * empty or ragged or holds anything but finite numbers.
 */
export function fromMatrix(input: MatrixInput, name = "matrix"): Dense {
  const rows: unknown = Matrix.isMatrix(input) ? input.to2DArray() : input;
  if (!isList(rows) || rows.length === 0)
    throw invalid(name, [], `is ${show(rows)}; expected a list of rows`);
  const columns = isList(rows[0]) ? rows[0].length : 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row) || row.length === 0)
      throw invalid(name, [i], `is ${show(row)}; expected a row of numbers`);
    if (row.length !== columns) {
      throw invalid(name, [i], `has length ${row.length}; expected ${columns}, as in the first row`);
    }
  }
  const result = zeros(rows.length, columns);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as ArrayLike<unknown>;
    const j = copyFinite(row, result.data, i * columns);
    if (j >= 0) throw invalid(name, [i, j], `is ${show(row[j])}; expected a finite number`);
  }
  return result;
}

/** Copies a caller's vector, with the checks of {@link fromMatrix}. */
export function fromVector(input: VectorInput, name = "vector"): Float64Array {
  if (Matrix.isMatrix(input) && input.rows !== 1 && input.columns !== 1) {
    throw invalid(name, [], `is ${input.rows}×${input.columns}; expected one row or one column`);
  }
  const list: unknown = Matrix.isMatrix(input) ? input.to1DArray() : input;
  if (!isList(list) || list.length === 0)
    throw invalid(name, [], `is ${show(list)}; expected a list of numbers`);
  const result = new Float64Array(list.length);
  const j = copyFinite(list, result, 0);
  if (j >= 0) throw invalid(name, [j], `is ${show(list[j])}; expected a finite number`);
  return result;
}

/** Gives a list back as it is, and copies a `Matrix` of one row or one column. */
export const toList = (x: VectorInput): ArrayLike<number> =>
  typeof (x as ArrayLike<number>)?.length === "number" ? (x as ArrayLike<number>) : fromVector(x);

/** Returns the index of the first entry that is not a finite number, or −1 once all are copied. */
function copyFinite(source: ArrayLike<unknown>, target: Float64Array, offset: number): number {
  for (let j = 0; j < source.length; j++) {
    const value = source[j];
    if (typeof value !== "number" || !Number.isFinite(value)) return j;
    target[offset + j] = value;
  }
  return -1;
}

/** Copies into an ml-matrix `Matrix`. */
export function toMatrix({ rows, columns, data }: Dense): Matrix {
  const result = new Matrix(rows, columns);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.set(i, j, data[at++]);
  }
  return result;
}
