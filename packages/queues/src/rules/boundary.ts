import { SparseRows, sum } from "@phasetype/linalg";
import { closedClasses } from "../sparse/classes.js";
import { eliminate, weightsFrom } from "../sparse/eliminate.js";
import type { Layout, Sparse } from "./blocks.js";
import { emptyBlock } from "./levels.js";

/** Up to this size a boundary is solved as a dense block. */
const SHORT = 300;

/** A boundary without some of its states. `restore` gives the law of them all, and the factor for every other probability. */
export interface Shortened {
  readonly boundary: Layout["boundary"];
  restore(kept: number[]): { shares: ArrayLike<number>; scale: number };
}

/** Takes the states that no group meets out of a long boundary, such as the levels below a thousand busy servers. */
export function shorten(boundary: Layout["boundary"]): Shortened {
  const { local, up, down, reset } = boundary;
  const size = local.rows;
  if (size <= SHORT) return { boundary, restore: (shares) => ({ shares, scale: 1 }) };
  const rates = new SparseRows();
  for (const [i, j, rate] of local.entries) {
    if (rates.starts.length === i + 1) rates.addRow(0);
    if (i !== j) rates.add(j, rate);
  }
  const isKept = new Uint8Array(size);
  for (const block of up) for (const [i] of block.entries) isKept[i] = 1;
  for (const block of [...down, reset]) for (const [, j] of block?.entries ?? []) isKept[j] = 1;
  for (const [state] of closedClasses(rates, isKept)) isKept[state] = 1;
  const order = Int32Array.from(isKept.keys()).sort((i, j) => isKept[i] - isKept[j] || i - j);
  const count = sum(isKept);
  const removed = size - count;
  const rowOf = new Int32Array(size);
  for (const [at, state] of order.entries()) rowOf[state] = at - removed;
  const censoring = eliminate(rates, order, removed);

  const leaving = up.map((block) => ({
    ...block,
    rows: count,
    entries: block.entries.map(([i, j, rate]) => [rowOf[i], j, rate]),
  }));
  const entering = (block: Sparse) => ({
    ...block,
    columns: count,
    entries: block.entries.map(([i, j, rate]) => [i, rowOf[j], rate]),
  });
  const among = emptyBlock(count, count);
  const { starts, indices, values } = censoring.upper;
  for (let i = 0; i < count; i++) {
    for (let k = starts[removed + i]; k < starts[removed + i + 1]; k++)
      among.entries.push([i, indices[k] - removed, values[k]], [i, i, -values[k]]);
  }
  for (const block of leaving) for (const [i, , rate] of block.entries) among.entries.push([i, i, -rate]);
  return {
    boundary: {
      local: among,
      up: leaving,
      down: down.map(entering),
      ...(reset && { reset: entering(reset) }),
    },
    restore(kept) {
      const { weights, scale } = weightsFrom(censoring, kept);
      const total = scale + sum(weights.subarray(0, removed));
      return {
        shares: Float64Array.from(rowOf, (row) => weights[row + removed] / total),
        scale: scale / total,
      };
    },
  };
}
