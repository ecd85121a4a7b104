import { toList, type VectorInput } from "./convert.js";
import {
  asColumn,
  asRow,
  clone,
  type Dense,
  type DenseInput,
  identity,
  requireFit,
  select,
  toDense,
  zeros,
} from "./dense.js";
import { InputError } from "./errors.js";
import { kernelFor } from "./kernel/choose.js";

/** The factors of a square matrix A. No method changes its argument. */
export interface LU {
  /** A⁻¹·B. */
  solve(b: DenseInput): Dense;
  /** B·A⁻¹. */
  solveLeft(b: DenseInput): Dense;
  /** A⁻¹·x. */
  solveColumn(x: VectorInput): Float64Array;
  /** x·A⁻¹. */
  solveRow(x: VectorInput): Float64Array;
  /** A⁻¹. */
  inverse(): Dense;
}

function upTo(n: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < n; i++) indices.push(i);
  return indices;
}

/** L and U in one matrix. Row i of L·U is row `order[i]` of A; without `order`, no rows were exchanged. */
class Factors implements LU {
  constructor(
    private readonly packed: Dense,
    private readonly order?: readonly number[],
  ) {}

  solve(matrix: DenseInput): Dense {
    const b = toDense(matrix);
    const { packed, order } = this;
    if (b.rows !== packed.rows) requireFit(false, "solve", packed, b);
    const x = order ? select(b, order, upTo(b.columns)) : zeros(b.rows, b.columns);
    kernelFor(b.rows, b.rows, b.columns).solve(x, packed, order ? x : b);
    return x;
  }

  solveLeft(matrix: DenseInput): Dense {
    const b = toDense(matrix);
    const { packed, order } = this;
    const n = packed.rows;
    if (b.columns !== n) requireFit(false, "solve from the left", packed, b);
    const x = zeros(b.rows, n);
    kernelFor(b.rows, n, n).solveLeft(x, packed, b);
    if (!order) return x;
    const result = zeros(b.rows, n);
    for (let row = 0; row < x.data.length; row += n) {
      for (let j = 0; j < n; j++) result.data[row + order[j]] = x.data[row + j];
    }
    return result;
  }

  solveColumn(x: VectorInput): Float64Array {
    return this.solve(asColumn(typed(x))).data;
  }

  solveRow(x: VectorInput): Float64Array {
    return this.solveLeft(asRow(typed(x))).data;
  }

  inverse(): Dense {
    return this.solve(identity(this.packed.rows));
  }
}

const typed = (x: VectorInput) => (x instanceof Float64Array ? x : Float64Array.from(toList(x)));

/** Whether some pivot is no larger than the rounding error of the products that were subtracted to give it. */
function hasNoisePivot({ rows: n, data }: Dense): boolean {
  for (let k = 0; k < n; k++) {
    let subtracted = 0;
    for (let j = 0; j < k; j++) subtracted += Math.abs(data[k * n + j] * data[j * n + k]);
    const pivot = Math.abs(data[k * n + k]);
    if (!(pivot > 2 * Number.EPSILON * subtracted && pivot < Infinity)) return true;
  }
  return false;
}

/**
 * Gaussian elimination with partial pivoting. Throws an `InputError` where A is not finite, or where a pivot
 * vanishes or is lost in rounding. The condition number is not estimated.
 */
export function factor(matrix: DenseInput): LU {
  const a = toDense(matrix);
  if (a.rows !== a.columns) requireFit(false, "factor a matrix that is not square", a);
  const packed = clone(a);
  const order = upTo(a.rows);
  if (!kernelFor(a.rows, a.rows, a.rows).factor(packed, order) || hasNoisePivot(packed)) {
    const fault = a.data.every(Number.isFinite)
      ? "is singular to working precision"
      : "holds NaN or Infinity";
    throw new InputError(`Cannot solve with a matrix of order ${a.rows} that ${fault}`);
  }
  return new Factors(packed, order.every((row, i) => row === i) ? undefined : order);
}

/**
 * Factors the M-matrix −`matrix`, where `matrix` is not negative off its diagonal (a subgenerator, say). No rows
 * are exchanged, so a nonnegative right-hand side gives a nonnegative solution with its zeros exact.
 *
 * With `rowTotals`, the row sums or slack of the M-matrix, the diagonal is ignored. If no slack is negative,
 * nothing is then subtracted, and every entry of a solution is right to rounding however near to singular the
 * matrix is (Alfa, Xue and Ye 2002).
 *
 * @returns `undefined` where the matrix is not a nonsingular M-matrix.
 */
export function factorMMatrix(matrix: DenseInput, rowTotals?: VectorInput): LU | undefined {
  const rates = toDense(matrix);
  const slack = rowTotals && typed(rowTotals);
  const n = rates.rows;
  if (n !== rates.columns) requireFit(false, "factor a matrix that is not square", rates);
  if (slack && slack.length !== n) requireFit(false, "factor a matrix with these row sums", rates, slack);
  const packed = zeros(n, n);
  return kernelFor(n, n, n).factorMMatrix(packed, rates, slack) ? new Factors(packed) : undefined;
}
