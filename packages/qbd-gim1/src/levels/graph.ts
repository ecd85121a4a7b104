import { SparseRows } from "@phasetype/linalg";
import { readEntries, readFields } from "../input/block.js";
import { balances } from "../input/level.js";
import { LEVEL_FIELDS, type Levels } from "../input/levels.js";
import type { SparseBlock } from "../types.js";

/** A whole finite chain. Level i has the states from `starts[i]` to `starts[i + 1]`. */
export interface Graph {
  readonly starts: readonly number[];
  /** The rates between different states. */
  readonly rates: SparseRows;
}

/** A larger chain is not held whole. */
const MAX_STATES = 1_000_000;
const MAX_RATES = 10_000_000;
/** Levels up to this size are eliminated faster than their states are listed. */
const SMALL = 32;

/** The down, local and up blocks of a level, if all are sparse or zero. */
function sparseBlocks(levels: Levels, i: number): (SparseBlock | null)[] | undefined {
  const fields = readFields(levels.given(i), `levels[${i}]`, LEVEL_FIELDS);
  const isSparse = (block: unknown) =>
    block == null ||
    (typeof block === "object" && "rows" in block && "entries" in block && !("data" in block));
  if (fields.local == null || !LEVEL_FIELDS.every((key) => isSparse(fields[key]))) return undefined;
  return LEVEL_FIELDS.map((key) =>
    fields[key] == null ? null : readEntries(fields[key], `levels[${i}].${key}`),
  );
}

/** Adds the rows of a level, whose blocks lead to the states from `firsts` on. False where a sign or a sum is wrong. */
function addLevel(
  rates: SparseRows,
  blocks: readonly (SparseBlock | null)[],
  firsts: readonly number[],
  name: string,
  levels: Levels,
): boolean {
  const size = firsts[2] - firsts[1];
  const [diagonal, rest, next] = [new Float64Array(size), new Float64Array(size), new Int32Array(size)];
  for (let k = 0; k < 3; k++) {
    for (const entry of blocks[k]?.entries ?? []) {
      const i = entry[0];
      if (k === 1 && i === entry[1]) diagonal[i] += entry[2];
      else if (entry[2] < 0) return false;
      else if (entry[2] > 0) next[i]++;
    }
  }
  for (let i = 0; i < size; i++) next[i] = rates.addRow(next[i]);
  for (let k = 0; k < 3; k++) {
    for (const entry of blocks[k]?.entries ?? []) {
      const i = entry[0];
      if ((k === 1 && i === entry[1]) || entry[2] === 0) continue;
      rates.indices[next[i]] = firsts[k] + entry[1];
      rates.values[next[i]++] = entry[2];
      rest[i] += entry[2];
    }
  }
  return diagonal.every(
    (x, i) => balances(x, rest[i], name, i, levels) && (levels.time === "continuous" || x >= 0),
  );
}

/** The chain as one sparse matrix, or `undefined` where it is small, not sparse, or has a fault for the reader to name. */
export function wholeChain(levels: Levels): Graph | undefined {
  const { top } = levels;
  const last = sparseBlocks(levels, top)?.[1];
  if (!last || last.rows <= SMALL || last.rows * top > 4 * MAX_STATES) return undefined;
  const starts = [0];
  const rates = new SparseRows();
  let reached: number | undefined;
  for (let i = 0; i <= top; i++) {
    const blocks = sparseBlocks(levels, i);
    const size = blocks?.[1]?.rows;
    if (!blocks || !size || (reached ?? size) !== size || (i === top && blocks[2])) return undefined;
    reached = blocks[2]?.columns;
    const widths = [starts[i] - starts[i - 1], size, reached];
    if (blocks.some((block, k) => block && (block.rows !== size || block.columns !== widths[k])))
      return undefined;
    starts.push(starts[i] + size);
    if (starts[i + 1] > MAX_STATES || rates.length > MAX_RATES) return undefined;
    if (!addLevel(rates, blocks, [starts[i - 1], starts[i], starts[i + 1]], `levels[${i}].local`, levels))
      return undefined;
  }
  return { starts, rates };
}

/** The fewest moves from each state to level 0, or `undefined` where some state cannot get there. */
export function distances({ starts, rates }: Graph): Int32Array | undefined {
  const count = starts[starts.length - 1];
  // The moves into each state, as linked lists.
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(rates.length);
  const source = new Int32Array(rates.length);
  for (let from = 0, k = 0; from < count; from++) {
    for (; k < rates.starts[from + 1]; k++) {
      source[k] = from;
      next[k] = first[rates.indices[k]];
      first[rates.indices[k]] = k;
    }
  }
  const distance = new Int32Array(count).fill(-1).fill(0, 0, starts[1]);
  const queue = Array.from({ length: starts[1] }, (_, state) => state);
  for (const to of queue) {
    for (let k = first[to]; k >= 0; k = next[k]) {
      if (distance[source[k]] >= 0) continue;
      distance[source[k]] = distance[to] + 1;
      queue.push(source[k]);
    }
  }
  return queue.length === count ? distance : undefined;
}
