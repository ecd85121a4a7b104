import { type Dense, type DenseInput, requireFit, toDense, zeros } from "./dense.js";
import { kernelFor } from "./kernel/choose.js";

/** A·B. */
export function multiply(left: DenseInput, right: DenseInput): Dense {
  const a = toDense(left);
  const b = toDense(right);
  if (a.columns !== b.rows) requireFit(false, "multiply", a, b);
  const c = zeros(a.rows, b.columns);
  kernelFor(a.rows, a.columns, b.columns).multiply(c, a, b);
  return c;
}

/** C += scale·A·B, in place. C must not share entries with A or B. */
export function multiplyAdd(c: Dense, left: DenseInput, right: DenseInput, scale = 1): void {
  const a = toDense(left);
  const b = toDense(right);
  if (toDense(c) !== c) requireFit(false, "add to a Matrix in place, without fromMatrix", c);
  if (a.columns !== b.rows) requireFit(false, "multiply", a, b);
  if (c.rows !== a.rows || c.columns !== b.columns)
    requireFit(false, "add this product to a matrix", c, a, b);
  kernelFor(a.rows, a.columns, b.columns).multiplyAdd(c, a, b, scale);
}
