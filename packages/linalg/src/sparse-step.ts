import { ownInstance } from "./kernel/choose.js";
import type { SparseRows } from "./sparse-rows.js";

/** With fewer entries, making a WebAssembly memory costs more than it saves. */
const LEAST_ENTRIES = 4000;

/** Products of a row with one sparse matrix P, over and over. They are made for speed, and check nothing. */
export interface SparseStep {
  /** The two rows that `advance` takes, in either order. They are 0 at first. */
  readonly rows: readonly Float64Array[];
  /** The entries off the diagonal in the columns from `from` to below `to`. */
  entries(from: number, to: number): number;
  /** Writes those columns of x·P to y, with 0 for values up to `floor`. Gives their sum, and their product with `exit`. */
  advance(x: Float64Array, y: Float64Array, from: number, to: number, floor: number): Float64Array;
}

/** Prepares the products with P = diag(`diagonal`) + `rates` / `divisor`. */
export function sparseStep(
  rates: SparseRows,
  divisor: number,
  diagonal: Float64Array,
  exitRates: Float64Array,
): SparseStep {
  const [size, count] = [diagonal.length, rates.length];
  const bytes = 36 * size + 12 * count + 24;
  const wasm = count < LEAST_ENTRIES ? undefined : ownInstance(bytes);
  const buffer = wasm?.memory.buffer ?? new ArrayBuffer(bytes);
  const base = wasm?.HEAP.value ?? 0;
  const numbers = new Float64Array(buffer, base, 4 * size + count + 2);
  const [stays, exit, ...rows] = [0, 1, 2, 3].map((k) => numbers.subarray(k * size, (k + 1) * size));
  const [chances, totals] = [numbers.subarray(4 * size, -2), numbers.subarray(-2)];
  const indices = new Int32Array(buffer, base + numbers.byteLength, count + size + 2);
  // The moves into state i are those from `firsts[i]` to `firsts[i + 1]`.
  const [sources, firsts] = [indices.subarray(0, count), indices.subarray(count)];
  stays.set(diagonal);
  exit.set(exitRates);
  for (let k = 0; k < count; k++) firsts[rates.indices[k] + 2]++;
  for (let i = 2; i < firsts.length; i++) firsts[i] += firsts[i - 1];
  for (let i = 0, k = 0; i < size; i++) {
    for (; k < rates.starts[i + 1]; k++) {
      const at = firsts[rates.indices[k] + 1]++;
      sources[at] = i;
      chances[at] = rates.values[k] / divisor;
    }
  }

  function advance(x: Float64Array, y: Float64Array, from: number, to: number, floor: number): Float64Array {
    if (wasm) {
      wasm.advance(
        firsts.byteOffset,
        sources.byteOffset,
        chances.byteOffset,
        stays.byteOffset,
        exit.byteOffset,
        x.byteOffset,
        y.byteOffset,
        from,
        to,
        floor,
        totals.byteOffset,
      );
      return totals;
    }
    let mass = 0;
    let leaving = 0;
    for (let i = from, k = firsts[from]; i < to; i++) {
      let p = x[i] * stays[i];
      for (const end = firsts[i + 1]; k < end; k++) p += x[sources[k]] * chances[k];
      y[i] = p > floor ? p : 0;
      mass += p;
      leaving += p * exit[i];
    }
    totals[0] = mass;
    totals[1] = leaving;
    return totals;
  }
  return { rows, advance, entries: (from, to) => firsts[to] - firsts[from] };
}
