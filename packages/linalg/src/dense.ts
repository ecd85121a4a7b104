import type { Matrix } from "ml-matrix";
import { allocate } from "./allocate.js";
import { InputError } from "./errors.js";

/** A real matrix stored by rows: entry (i, j) is `data[i * columns + j]`. `data` may be a view. */
export interface Dense {
  readonly rows: number;
  readonly columns: number;
  readonly data: Float64Array;
}

/** A matrix as the routines here take it. An ml-matrix `Matrix`, which the other packages return, is copied first. */
export type DenseInput = Dense | Matrix;

/** Gives a `Dense` back as it is, copies a `Matrix`, and refuses all else. */
export function toDense(a: DenseInput): Dense {
  if (ArrayBuffer.isView((a as Dense)?.data)) return a as Dense;
  if (typeof (a as Matrix)?.to1DArray !== "function") {
    throw new InputError("Expected a Matrix, or { rows, columns, data }. fromMatrix takes a list of rows");
  }
  return { rows: a.rows, columns: a.columns, data: Float64Array.from((a as Matrix).to1DArray()) };
}

/** Throws unless the shapes of an operation's arguments fit. */
export function requireFit(fits: boolean, operation: string, ...shapes: (Dense | ArrayLike<number>)[]): void {
  if (fits) return;
  const described = shapes.map((a) => ("rows" in a ? `${a.rows}×${a.columns}` : `length ${a.length}`));
  throw new InputError(`Cannot ${operation}: got ${described.join(" and ")}`);
}

/** The zero matrix. */
export function zeros(rows: number, columns: number): Dense {
  return { rows, columns, data: allocate(rows * columns) };
}

/** A vector as a matrix of one row. They share their storage. */
export const asRow = (data: Float64Array): Dense => ({ rows: 1, columns: data.length, data });

/** A vector as a matrix of one column. They share their storage. */
export const asColumn = (data: Float64Array): Dense => ({ rows: data.length, columns: 1, data });

/** The identity of order `n`. */
export function identity(n: number): Dense {
  const result = zeros(n, n);
  for (let i = 0; i < n; i++) result.data[i * n + i] = 1;
  return result;
}

/** A copy that shares no storage with `a`. */
export function clone(matrix: DenseInput): Dense {
  const a = toDense(matrix);
  const result = zeros(a.rows, a.columns);
  result.data.set(a.data);
  return result;
}

/** Aᵀ. */
export function transpose(a: DenseInput): Dense {
  const { rows, columns, data } = toDense(a);
  const result = zeros(columns, rows);
  const out = result.data;
  const tile = 16; // Keeps both the rows read and the rows written in cache.
  for (let first = 0; first < rows; first += tile) {
    const last = Math.min(rows, first + tile);
    for (let j = 0; j < columns; j++) {
      for (let i = first; i < last; i++) out[j * rows + i] = data[i * columns + j];
    }
  }
  return result;
}

/** A + scaleB·B. */
export function add(first: DenseInput, second: DenseInput, scaleB = 1): Dense {
  const a = toDense(first);
  const b = toDense(second);
  requireFit(a.rows === b.rows && a.columns === b.columns, "add matrices of different shapes", a, b);
  const result = zeros(a.rows, a.columns);
  const out = result.data;
  const x = a.data;
  const y = b.data;
  for (let i = 0; i < out.length; i++) out[i] = x[i] + scaleB * y[i];
  return result;
}

/** s·A. */
export function scale(matrix: DenseInput, s: number): Dense {
  const a = toDense(matrix);
  const result = zeros(a.rows, a.columns);
  const out = result.data;
  const x = a.data;
  for (let i = 0; i < out.length; i++) out[i] = s * x[i];
  return result;
}

/** A·e, the sum of each row. */
export function rowSums(a: DenseInput): Float64Array {
  const { rows, columns, data } = toDense(a);
  const sums = allocate(rows);
  for (let i = 0, at = 0; i < rows; i++) {
    let total = 0;
    const end = at + columns;
    for (; at + 3 < end; at += 4) total += data[at] + data[at + 1] + (data[at + 2] + data[at + 3]);
    for (; at < end; at++) total += data[at];
    sums[i] = total;
  }
  return sums;
}

/** The entries of `a` in the rows and columns listed, in that order. */
export function select(matrix: DenseInput, rows: readonly number[], columns: readonly number[]): Dense {
  const a = toDense(matrix);
  const result = zeros(rows.length, columns.length);
  let at = 0;
  for (const i of rows) {
    for (let j = 0; j < columns.length; j++) result.data[at++] = a.data[i * a.columns + columns[j]];
  }
  return result;
}
