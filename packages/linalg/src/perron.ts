import { communicatingClasses } from "./classes.js";
import { clone, type Dense, type DenseInput, select, toDense, transpose, zeros } from "./dense.js";
import { ConvergenceError } from "./errors.js";
import { factorMMatrix } from "./lu.js";
import { requireMetzler } from "./metzler.js";
import { normalize, timesColumn } from "./vector.js";

/** The eigenvalue of greatest real part, with nonnegative eigenvectors that each sum to 1. */
export interface Perron {
  readonly root: number;
  readonly left: Float64Array;
  readonly right: Float64Array;
}

interface Eigenpair {
  readonly root: number;
  readonly vector: Float64Array;
  /** How far the root may be off. */
  readonly error: number;
}

const MAX_STEPS = 2000;

/**
 * The Perron root and vectors of a nonnegative or Metzler matrix. It may be reducible, periodic or defective.
 * The right vector is computed when it is first read.
 */
export function perron(matrix: DenseInput): Perron {
  const a = toDense(matrix);
  requireMetzler(a, "find the Perron root");
  const transposed = transpose(a);
  const { root, vector } = rightPerron(transposed);
  let right: Float64Array | undefined;
  return {
    root,
    left: vector,
    get right() {
      right ??= rightPerron(transpose(transposed)).vector;
      return right;
    },
  };
}

/** (shift·I − A)⁻¹·x, or `undefined` where the shift is not above the Perron root. */
function resolve(a: Dense, shift: number, x: Float64Array): Float64Array | undefined {
  const shifted = clone(a);
  for (let i = 0; i < a.rows; i++) shifted.data[i * a.rows + i] -= shift;
  return factorMMatrix(shifted)?.solveColumn(x);
}

/**
 * The root is the largest of the communicating classes' roots. The vector starts in the class furthest
 * upstream that attains it, and spreads to the classes that reach that one.
 */
function rightPerron(a: Dense): Eigenpair {
  const classes = communicatingClasses(a);
  if (classes.length === 1) return noda(a);
  const pairs = classes.map(({ states }) => noda(select(a, states, states)));
  const { root, error } = pairs.reduce((best, pair) => (pair.root > best.root ? pair : best));
  const source = pairs.findLastIndex((pair) => root - pair.root <= error + pair.error);
  const vector = new Float64Array(a.rows);
  const all = [...vector.keys()];
  for (let c = source; c < classes.length; c++) {
    const { states } = classes[c];
    const values =
      c === source
        ? pairs[c].vector
        : resolve(select(a, states, states), root, timesColumn(select(a, states, all), vector));
    if (!values)
      throw new ConvergenceError("Two Perron roots are too close to tell apart", { residual: error });
    for (let i = 0; i < states.length; i++) vector[states[i]] = values[i];
    if (values.some((value) => value > 1)) normalize(vector); // A long chain of classes could overflow.
  }
  return { root, error, vector: normalize(vector) };
}

/**
 * For an irreducible matrix. The ratios (Ax)ᵢ/xᵢ bracket the root (Collatz and Wielandt), and inverse
 * iteration shifted to the largest of them converges quadratically (Noda 1971). Far from the root that is
 * slow, so while the bracket is wide its middle is tried as the shift.
 */
function noda(a: Dense): Eigenpair {
  const n = a.rows;
  let vector = zeros(n, 1).data.fill(1 / n);
  let floor = -Infinity;
  let gap = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const image = timesColumn(a, vector);
    let [low, high, error] = [Infinity, -Infinity, 0];
    for (let i = 0; i < n; i++) {
      if (vector[i] < 1e-290) continue; // Underflow has taken its digits.
      const ratio = image[i] / vector[i];
      low = Math.min(low, ratio);
      high = Math.max(high, ratio);
      error = Math.max(error, Math.abs(ratio) + 2 * Math.max(0, -a.data[i * n + i]));
    }
    error *= (2 + Math.sqrt(n)) * Number.EPSILON;
    const slow = high - low > 0.4 * gap;
    gap = high - low;
    if (gap <= 2 * error || (slow && gap <= 16 * error))
      return { root: low + gap / 2, vector, error: error + gap };

    floor = Math.max(floor, low);
    let next: Float64Array | undefined;
    if (slow && high - floor > 16 * error) {
      const middle = floor > 0 ? Math.sqrt(floor) * Math.sqrt(high) : (floor + high) / 2;
      next = resolve(a, middle, vector);
      if (!next) floor = middle;
    }
    for (let margin = error; !next && margin < Infinity; margin = 2 * margin + Number.MIN_VALUE) {
      next = resolve(
        a,
        high + margin,
        vector.map((x) => x * (gap + margin)),
      );
    }
    if (!next?.every(Number.isFinite)) break;
    vector = normalize(next);
  }
  throw new ConvergenceError(`The Perron root is still uncertain by ${gap}`, { residual: gap });
}
