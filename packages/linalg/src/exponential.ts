import { toList, type VectorInput } from "./convert.js";
import {
  type Dense,
  type DenseInput,
  identity,
  requireFit,
  rowSums,
  scale,
  toDense,
  zeros,
} from "./dense.js";
import { InputError } from "./errors.js";
import { requireMetzler } from "./metzler.js";
import { multiply } from "./multiply.js";
import { rowTimes } from "./vector.js";

// Uniformization: exp(A·t) = exp(−q·t)·Σ (B·t)ᵏ/k! with B = A + q·I nonnegative. No term is subtracted, so
// each entry keeps a relative error of about q·t roundings, however small the entry is.

/** The largest ‖B‖·t of one series for a row. Its terms then stay far from overflow. */
const LONGEST_STRETCH = 64;
/** Past this, every term of a series of that length has underflowed. */
const MAX_TERMS = 1000;

interface Uniformized {
  /** q. */
  readonly rate: number;
  /** B. */
  readonly jumps: Dense;
  /** The largest row sum of B, or q if that is more. */
  readonly norm: number;
}

function uniformize(a: Dense, t: number): Uniformized {
  requireMetzler(a, "take the exponential");
  if (!(t >= 0 && t < Infinity)) throw new InputError(`t is ${t}; expected a finite time, 0 or more`);
  const n = a.rows;
  let rate = 0;
  for (let i = 0; i < n; i++) rate = Math.max(rate, -a.data[i * n + i]);
  const jumps = scale(a, 1);
  for (let i = 0; i < n; i++) jumps.data[i * n + i] += rate;
  return {
    rate,
    jumps,
    norm: requireFinite(rowSums(jumps)).reduce((most, sum) => Math.max(most, sum), rate),
  };
}

function requireFinite(values: Float64Array): Float64Array {
  if (values.every(Number.isFinite)) return values;
  throw new InputError("The exponential is too large for double precision, or its argument is not finite");
}

/** start·exp(A·t), summed until no entry changes. */
function series(start: Dense, { rate, jumps }: Uniformized, t: number): Dense {
  let term = scale(start, Math.exp(-rate * t));
  const total = scale(term, 1);
  for (let k = 1, changed = true; changed && k < MAX_TERMS; k++) {
    term = scale(multiply(term, jumps), t / k);
    changed = false;
    for (let at = 0; at < total.data.length; at++) {
      total.data[at] += term.data[at];
      changed ||= Math.abs(term.data[at]) > 1e-17 * Math.abs(total.data[at]);
    }
  }
  return total;
}

const squaringsFor = ({ norm }: Uniformized, t: number) =>
  Math.max(0, Math.ceil(Math.log2(norm) + Math.log2(t)));

function bySquaring(uniformized: Uniformized, t: number): Dense {
  const squarings = squaringsFor(uniformized, t);
  let step = t;
  for (let k = 0; k < squarings; k++) step /= 2;
  let power = series(identity(uniformized.jumps.rows), uniformized, step);
  for (let k = 0; k < squarings; k++) power = multiply(power, power);
  requireFinite(power.data);
  return power;
}

/** exp(A·t) for a Metzler matrix (not negative off its diagonal) and t ≥ 0, by uniformization and squaring. */
export function exponential(a: DenseInput, t: number): Dense {
  return bySquaring(uniformize(toDense(a), t), t);
}

/** x·exp(A·t) for a Metzler matrix and t ≥ 0. The exponential is formed only where t is so long that it pays. */
export function rowTimesExponential(start: VectorInput, matrix: DenseInput, t: number): Float64Array {
  const x = toList(start);
  const a = toDense(matrix);
  if (x.length !== a.rows) requireFit(false, "multiply a row by a matrix", x, a);
  const uniformized = uniformize(a, t);
  const length = uniformized.norm * t;
  if (length > (a.rows * (20 + squaringsFor(uniformized, t))) / 8) {
    return requireFinite(rowTimes(x, bySquaring(uniformized, t)));
  }
  let row = zeros(1, a.rows);
  row.data.set(x);
  const stretches = Math.ceil(length / LONGEST_STRETCH);
  for (let k = 0; k < stretches; k++) row = series(row, uniformized, t / stretches);
  return requireFinite(row.data);
}
