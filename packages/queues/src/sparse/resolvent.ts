import { ConvergenceError, factorMMatrix, type LU, SparseRows, zeros } from "@phasetype/linalg";
import { type Classes, classesOf, statesIn } from "./classes.js";
import { eliminate } from "./eliminate.js";

/** A chain with the subgenerator T: the `rates` between different states, and the rate of `exit` from each. */
export interface Absorbing {
  readonly rates: SparseRows;
  readonly exit: Float64Array;
}

type Solver = Pick<LU, "solveColumn"> & { readonly work: number };

/** A class up to this size is factored as a dense matrix, and so is one up to the second whose moves go far. */
const [SMALL, MAX_DENSE] = [16, 2500];
/** The stages of a wait are often alike, so this many of the latest factors are kept for use again. */
const REMEMBERED = 8;

/** The rate of all moves out of each state. */
export function outflowOf({ rates: { starts, values }, exit }: Absorbing): Float64Array {
  const outflow = exit.slice();
  for (let i = 0; i < exit.length; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) outflow[i] += values[k];
  return outflow;
}

/** The moves among the `states` of one class, last state first. All others lead to one further state. */
function partOf(
  { rates, exit }: Absorbing,
  { classOf }: Classes,
  states: Int32Array,
  place: Int32Array,
  shift: number,
) {
  const part = new SparseRows();
  const size = states.length;
  let reach = 0;
  for (let at = 0; at < size; at++) place[states[at]] = at;
  for (const i of states) {
    let leaving = exit[i] + shift;
    part.addRow(0);
    for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++) {
      const j = rates.indices[k];
      if (classOf[j] !== classOf[i]) leaving += rates.values[k];
      else {
        part.add(place[j], rates.values[k]);
        reach = Math.max(reach, place[i] - place[j]);
      }
    }
    part.add(size, leaving);
  }
  part.addRow(0);
  return { part, isDense: size <= SMALL || (size <= MAX_DENSE && 6 * reach > size) };
}

function denseSolver({ starts, indices, values }: SparseRows, size: number): Solver {
  const [rates, slack] = [zeros(size, size), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    for (let k = starts[i]; k < starts[i + 1] - 1; k++) rates.data[i * size + indices[k]] += values[k];
    slack[i] = values[starts[i + 1] - 1];
  }
  const factors = factorMMatrix(rates, slack);
  if (factors) return { solveColumn: (b) => factors.solveColumn(b), work: 200 + size ** 2 / 2 };
  throw new ConvergenceError("The time is too long for double precision.", { residual: 1 });
}

function sparseSolver(part: SparseRows, size: number): Solver {
  const inOrder = new Int32Array(size + 1).map((_, i) => i);
  const { lower, upper } = eliminate(part, inOrder, size);
  const pivots = outflowOf({ rates: upper, exit: new Float64Array(size) });
  function solveColumn(b: Float64Array): Float64Array {
    const x = new Float64Array(size + 1);
    for (let i = 0; i < size; i++) x[i] = b[i] + rowTimes(lower, i, x);
    for (let i = size - 1; i >= 0; i--) x[i] = (x[i] + rowTimes(upper, i, x)) / pivots[i];
    return x;
  }
  return { solveColumn, work: lower.length + upper.length };
}

function rowTimes({ starts, indices, values }: SparseRows, i: number, x: Float64Array): number {
  let total = 0;
  for (let k = starts[i], end = starts[i + 1]; k < end; k++) total += values[k] * x[indices[k]];
  return total;
}

function areAlike(a: SparseRows, b: SparseRows): boolean {
  if (a.length !== b.length || a.starts.length !== b.starts.length) return false;
  for (let k = 0; k < a.length; k++)
    if (a.indices[k] !== b.indices[k] || a.values[k] !== b.values[k]) return false;
  return true;
}

/**
 * Solves (shift·I − T)·x = b, one communicating class after another, and with no subtraction. Without a shift, x is
 * what each state gathers until absorption, at the rates b. `work` counts the products of one solve.
 */
export function resolvent(chain: Absorbing, shift = 0) {
  const { rates } = chain;
  const classes = classesOf(rates);
  const { order, starts } = classes;
  const stays = outflowOf(chain).map((rate) => 1 / (rate + shift));
  const place = new Int32Array(order.length);
  const latest: { part: SparseRows; solver: Solver }[] = [];
  let work = rates.length + 4 * order.length;
  const solvers = starts.slice(1).map((end, c) => {
    const size = end - starts[c];
    if (size === 1) return undefined;
    const { part, isDense } = partOf(chain, classes, statesIn(classes, c).reverse(), place, shift);
    let solver = latest.find((known) => areAlike(known.part, part))?.solver;
    if (!solver) {
      solver = (isDense ? denseSolver : sparseSolver)(part, size);
      if (latest.push({ part, solver }) > REMEMBERED) latest.shift();
    }
    work += solver.work;
    return solver;
  });

  function solve(b: Float64Array, x: Float64Array = new Float64Array(b.length)): Float64Array {
    x.fill(0);
    for (let c = 0; c < solvers.length; c++) {
      const solver = solvers[c];
      const first = starts[c];
      if (!solver) {
        const i = order[first];
        x[i] = (b[i] + rowTimes(rates, i, x)) * stays[i];
        continue;
      }
      // The class's own entries of x are still 0, so the products hold only the moves out of it.
      const known = new Float64Array(starts[c + 1] - first);
      for (let at = 0; at < known.length; at++)
        known[at] = b[order[first + at]] + rowTimes(rates, order[first + at], x);
      const found = solver.solveColumn(known);
      for (let at = 0; at < known.length; at++) x[order[first + at]] = found[at];
    }
    return x;
  }
  return { solve, work };
}
