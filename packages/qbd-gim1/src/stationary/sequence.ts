import { type Dense, LimitError, multiply, rowTimes, sum, zeros } from "@phasetype/linalg";
import { addTo, place } from "../algebra/arrays.js";
import { applyToRow, CALL_WORK, DenseOperator, type Operator } from "../algebra/operator.js";
import { MAX_ORDER } from "../input/block.js";

/** The most work spent on walking to a far level where its powers cannot be squared: about a minute. */
const MAX_WALK = 1e12;
/** About the most numbers kept in squared powers. */
const MAX_KEPT = 2 ** 25;
/** Up to this order, squaring is so cheap that nothing else is tried. */
const SMALL = 64;

/** The latest vectors side by side, newest first, and the index of the newest. */
interface Position {
  readonly index: number;
  readonly state: Float64Array;
}

function stacked(rates: readonly Operator[]): Operator {
  if (rates.length === 1) return rates[0];
  const n = rates[0].rows;
  const all = zeros(n * rates.length, n);
  for (const [j, rate] of rates.entries()) place(all, rate.dense(), j * n, 0);
  return new DenseOperator(all);
}

/**
 * The factor by which a step has multiplied every entry, if they agree to rounding. A nonnegative matrix keeps
 * such bounds (Collatz and Wielandt), so every later step multiplies by that factor too.
 */
function commonFactor(next: Float64Array, last: Float64Array): number | undefined {
  const factor = sum(next) / sum(last);
  const noise = 16 * Number.EPSILON;
  for (let k = 0; k < next.length; k++) {
    if (!(Math.abs(next[k] - factor * last[k]) <= noise * next[k] + 1e-300)) return undefined;
  }
  return factor < 1 && sum(next) > 1e-250 ? factor : undefined;
}

/**
 * The vectors xᵢ = sources[i] + Σ x_(i−1−j)·rates[j], for i = 0, 1, 2, …, with `before` at every negative i.
 * Level vectors and their tail sums both have this form, in both types of chain. Near levels are walked to. Far
 * ones follow at once where the decay has become geometric, and by squaring the companion matrix where it has not.
 * Nothing is subtracted.
 */
export class Sequence {
  private readonly start: Position;
  private position: Position;
  /** Where the decay was found to be geometric. */
  private geometric?: Position & { readonly factor: number };
  private readonly rates: Operator;
  private readonly stepWork: number;
  private walked = 0;
  /** Entry k is the companion matrix to the power 2ᵏ. Where it is large, only some are kept, and the latest. */
  private readonly squares: (Dense | undefined)[] = [];
  private latest = 0;

  constructor(
    rates: readonly Operator[],
    private readonly sources: readonly Float64Array[],
    before: Float64Array,
  ) {
    this.rates = stacked(rates);
    this.stepWork = 8 * this.rates.work + 100 * this.rates.rows + CALL_WORK;
    const state = zeros(1, this.rates.rows).data;
    for (let at = 0; at < state.length; at += before.length) state.set(before, at);
    this.position = this.start = { index: -1, state };
  }

  /** The vector at `index`. Reading indices in rising order costs one step each. */
  at(index: number): Float64Array {
    if (index < 0) return this.start.state.subarray(0, this.rates.columns);
    if (index < this.position.index) this.position = this.start;
    while (this.position.index < index) this.position = this.advance(this.position, index);
    return this.position.state.subarray(0, this.rates.columns);
  }

  /** The first index whose vector sums to `bound` or less, where the sums only fall. */
  firstAtMost(bound: number): number {
    let low = this.start;
    // Strides grow until one overshoots, then shrink. Each is a power of two, so a leap is one product.
    for (let stride = 1, growing = true; stride >= 1; stride *= growing ? 2 : 0.5) {
      const index = low.index + stride;
      if (index > Number.MAX_SAFE_INTEGER) throw tooFar(index, Number.MAX_SAFE_INTEGER);
      this.position = low;
      if (sum(this.at(index)) > bound) low = this.position;
      else growing = false;
    }
    return low.index + 1;
  }

  /** Moves to `goal`, or part of the way. */
  private advance(from: Position, goal: number): Position {
    const { geometric } = this;
    if (geometric && goal >= geometric.index) {
      const factor = geometric.factor ** (goal - geometric.index);
      return { index: goal, state: geometric.state.map((x) => x * factor) };
    }
    if (from.index < this.sources.length) return this.walk(from);
    if (from.state.every((x) => x === 0)) return { ...from, index: goal };
    const size = this.rates.rows;
    if (size > MAX_ORDER && this.walked > MAX_WALK) throw tooFar(goal, from.index);
    const next = this.walk(from);
    const factor = size > SMALL ? commonFactor(next.state, from.state) : undefined;
    if (factor !== undefined) this.geometric = { ...next, factor };
    return factor === undefined && this.canLeap(goal - from.index) ? this.leap(from, goal) : next;
  }

  private walk({ index, state }: Position): Position {
    const newest = applyToRow(state, this.rates);
    if (index + 1 < this.sources.length) addTo(newest, this.sources[index + 1]);
    const next = zeros(1, state.length).data;
    next.set(newest);
    next.set(state.subarray(0, state.length - newest.length), newest.length);
    this.walked += this.stepWork;
    return { index: index + 1, state: next };
  }

  /** Whether squaring beats walking, once the walk has had two squarings' time to become geometric. */
  private canLeap(distance: number): boolean {
    const size = this.rates.rows;
    if (size > MAX_ORDER || distance < 8 || (size > SMALL && this.walked < 4 * size ** 3)) return false;
    const squarings = Math.max(0, Math.log2(distance) + 1 - this.squares.length);
    return (squarings * 2 * size + 16) * size ** 2 < distance * this.stepWork;
  }

  private leap({ index, state }: Position, goal: number): Position {
    for (let bit = 0, left = goal - index; left > 0; bit++, left = Math.floor(left / 2)) {
      if (left % 2 === 1) state = rowTimes(state, this.square(bit));
    }
    return { index: goal, state };
  }

  private square(bit: number): Dense {
    const known = this.squares[bit];
    if (known) return known;
    const root = bit > 0 ? this.square(bit - 1) : undefined;
    const power = root ? multiply(root, root) : this.companion();
    const spacing = Math.ceil((32 * power.data.length) / MAX_KEPT);
    if (this.latest % spacing !== 0) this.squares[this.latest] = undefined;
    this.latest = bit;
    this.squares[bit] = power;
    return power;
  }

  private companion(): Dense {
    const { rows: size, columns: n } = this.rates;
    const result = zeros(size, size);
    place(result, this.rates.dense(), 0, 0);
    for (let k = n; k < size; k++) result.data[(k - n) * size + k] = 1;
    return result;
  }
}

function tooFar(level: number, limit: number): LimitError {
  return new LimitError(
    `Level ${level} is too far to reach, and the limit for this chain is ${limit}. Far levels decay by the factor caudal each`,
    { size: level, limit },
  );
}
