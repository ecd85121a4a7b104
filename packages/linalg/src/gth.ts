import { communicatingClasses } from "./classes.js";
import { type Dense, type DenseInput, select, toDense, zeros } from "./dense.js";
import { ConvergenceError, InputError } from "./errors.js";
import { kernelFor } from "./kernel/choose.js";
import { requireMetzler } from "./metzler.js";
import { normalize } from "./vector.js";

/**
 * The stationary row of a generator or a stochastic matrix, by the elimination of Grassmann, Taksar and
 * Heyman (1985). The diagonal is ignored and nothing is subtracted, so small entries keep their relative
 * accuracy. Transient states get 0; several closed classes throw an `InputError`.
 */
export function gth(matrix: DenseInput): Float64Array {
  const a = toDense(matrix);
  requireMetzler(a, "find the stationary law");
  const closed = communicatingClasses(a).filter((each) => each.closed);
  if (closed.length > 1) {
    throw new InputError(
      `The chain has ${closed.length} closed classes (states ${closed[0].states[0]} and ${closed[1].states[0]}, counted from 0, never reach each other); a unique stationary law needs exactly one`,
    );
  }
  // The last state goes first: in a queue it is the least likely, and then no pivot underflows.
  const backwards = closed[0].states.toReversed();
  const law = eliminateInOrder(a, backwards) ?? eliminateInOrder(a, closed[0].states);
  if (law) return law;
  throw new ConvergenceError("The rates of the chain span more than double precision can hold", {
    residual: 1,
  });
}

/** The law of a closed class, or `undefined` where the rate of leaving some state underflows. */
function eliminateInOrder(a: Dense, states: readonly number[]): Float64Array | undefined {
  const n = states.length;
  const factors = select(a, states, states);
  const lu = factors.data;
  // A leak from the last state changes only the last pivot, which is not used.
  const slack = zeros(n, 1).data;
  slack[n - 1] = 1;
  if (!kernelFor(n, n, n).factorMMatrix(factors, factors, slack)) return undefined;

  // The row x with x·L = (0, …, 0, 1), scaled down whenever it threatens to overflow.
  const x = slack;
  for (let k = n - 1; k > 0; k--) {
    if (x[k] > 1e20) normalize(x);
    const weight = x[k];
    for (let j = 0; j < k; j++) x[j] -= weight * lu[k * n + j];
  }
  if (!normalize(x).every(Number.isFinite)) return undefined;
  const law = zeros(a.rows, 1).data;
  for (let k = 0; k < n; k++) law[states[k]] = x[k];
  return law;
}
