import { SparseRows } from "./sparse-rows.js";

/** A sparse chain with its first states taken out. States are numbered by their place in the order of removal. */
export interface Censoring {
  /** For a state that stays, its rates to the others that stay. */
  readonly upper: SparseRows;
  /** The weight of a state k that was taken out is Σ weightᵢ·lower[i][k]. */
  readonly lower: SparseRows;
}

/** One sparse row in the making. */
class Row {
  readonly values: Float64Array;
  /** The columns that are not zero: those below `cleared`, which are yet to be cleared, and the others. */
  readonly due: Int32Array;
  readonly remaining: Int32Array;
  dueCount = 0;
  remainingCount = 0;
  cleared = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.due = new Int32Array(size);
    this.remaining = new Int32Array(size);
  }

  add(j: number, rate: number): void {
    if (this.values[j] === 0 && rate > 0) {
      if (j < this.cleared) this.due[this.dueCount++] = j;
      else this.remaining[this.remainingCount++] = j;
    }
    this.values[j] += rate;
  }

  /** Takes the lowest column off `due`. */
  takeDue(): number {
    const { due } = this;
    let least = 0;
    for (let at = 1; at < this.dueCount; at++) if (due[at] < due[least]) least = at;
    const k = due[least];
    due[least] = due[--this.dueCount];
    return k;
  }

  /** Moves some of the columns out, into a new row of `target`, and gives their sum. */
  moveTo(target: SparseRows, columns: Int32Array, count: number): number {
    let total = 0;
    const first = target.addRow(count);
    const { indices, values } = target;
    for (let at = 0; at < count; at++) {
      const j = columns[at];
      indices[first + at] = j;
      values[first + at] = this.values[j];
      total += this.values[j];
      this.values[j] = 0;
    }
    return total;
  }
}

/**
 * Takes the states `order[0]` to `order[removed − 1]` out of a chain, by GTH on one sparse row after another.
 *
 * @returns `undefined` as soon as that has taken more than `mostWork` products, or where a rate underflows.
 */
export function censor(
  rates: SparseRows,
  order: Int32Array,
  removed: number,
  mostWork: number,
): Censoring | undefined {
  const count = order.length;
  const place = new Int32Array(count);
  for (let i = 0; i < count; i++) place[order[i]] = i;
  const [lower, upper, row] = [new SparseRows(), new SparseRows(), new Row(count)];
  const pivots = new Float64Array(count);
  const done = new Int32Array(count);
  let work = 0;
  for (let i = 0; i < count; i++) {
    row.cleared = Math.min(i, removed);
    row.remainingCount = 0;
    for (let at = rates.starts[order[i]], end = rates.starts[order[i] + 1]; at < end; at++) {
      row.add(place[rates.indices[at]], rates.values[at]);
    }
    const { starts, indices, values } = upper;
    let doneCount = 0;
    while (row.dueCount > 0) {
      const k = row.takeDue();
      const multiplier = row.values[k] / pivots[k];
      row.values[k] = multiplier;
      done[doneCount++] = k;
      for (let at = starts[k], end = starts[k + 1]; at < end; at++) {
        if (indices[at] !== i) row.add(indices[at], multiplier * values[at]);
      }
      work += row.dueCount + starts[k + 1] - starts[k];
    }
    row.moveTo(lower, done, doneCount);
    pivots[i] = row.moveTo(upper, row.remaining, row.remainingCount);
    if (work > mostWork || (i < removed && !(pivots[i] > 0))) return undefined;
  }
  return { lower, upper };
}
