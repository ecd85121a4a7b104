import { allocate } from "./allocate.js";
import { toList, type VectorInput } from "./convert.js";
import { type DenseInput, requireFit, toDense } from "./dense.js";

/** Σ xᵢ·yᵢ. */
export function dot(first: VectorInput, second: VectorInput): number {
  const x = toList(first);
  const y = toList(second);
  if (x.length !== y.length) requireFit(false, "multiply vectors of different lengths", x, y);
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

/** Σ xᵢ. */
export function sum(vector: VectorInput): number {
  const x = toList(vector);
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i];
  return total;
}

/** x·A for a row `x`. Zeros in `x` cost nothing. */
export function rowTimes(row: VectorInput, matrix: DenseInput): Float64Array {
  const x = toList(row);
  const a = toDense(matrix);
  const { rows, columns, data } = a;
  if (x.length !== rows) requireFit(false, "multiply a row by a matrix", x, a);
  const out = allocate(columns);
  for (let i = 0; i < rows; i += 2) {
    const paired = i + 1 < rows;
    const first = x[i];
    const second = paired ? x[i + 1] : 0;
    if (first === 0 && second === 0) continue;
    const p = i * columns;
    const q = paired ? p + columns : p;
    for (let j = 0; j < columns; j++) out[j] += first * data[p + j] + second * data[q + j];
  }
  return out;
}

/** A·x for a column `x`. */
export function timesColumn(matrix: DenseInput, column: VectorInput): Float64Array {
  const a = toDense(matrix);
  const x = toList(column);
  const { rows, columns, data } = a;
  if (x.length !== columns) requireFit(false, "multiply a matrix by a column", a, x);
  const out = allocate(rows);
  for (let i = 0; i < rows; i += 2) {
    const next = Math.min(i + 1, rows - 1);
    const p = i * columns;
    const q = next * columns;
    let first = 0;
    let second = 0;
    for (let j = 0; j < columns; j++) {
      const weight = x[j];
      first += data[p + j] * weight;
      second += data[q + j] * weight;
    }
    out[i] = first;
    out[next] = second;
  }
  return out;
}

/** Divides `x` by its sum, in place. */
export function normalize(x: Float64Array): Float64Array {
  if (toList(x) !== x) requireFit(false, "normalize a Matrix in place, without fromVector", x);
  const total = sum(x);
  for (let i = 0; i < x.length; i++) x[i] /= total;
  return x;
}
