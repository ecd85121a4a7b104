import { type Dense, multiplyAdd, transpose, zeros } from "@phasetype/linalg";
import { chunksOf, headLength, type Kinds, type Sequence } from "../../sequences.js";
import { UnlimitedLane } from "../full-lane/unlimited.js";
import { addColumns, flatten, rowsOf, stack } from "../grid/field.js";
import type { Setting } from "../setting.js";
import type { AnyOrder } from "../solve.js";
import { Halves } from "./halves.js";
import { ratioFor } from "./rewards.js";

/** Entries of one product of heads by tails, which keeps it near the processor's cache. */
const BLOCK = 150_000;

/** Stands in for a transition that rounding took to zero or below, so that every state reaches every other. */
const TINY = 1e-150;

/** Scores many orders at once, from their downstream heads and their upstream tails. */
export interface Joiner {
  /** The entries that a head keeps for each of its starts. */
  readonly headSize: number;
  /** Scores every head with every tail. A tail lists its booths from the last place backward. */
  join(
    heads: readonly Sequence[],
    tails: Iterable<Sequence>,
    report: (value: number, head: Sequence, tail: Sequence) => void,
  ): void;
}

/**
 * Null where halves cannot be joined: for a measure that is no ratio of rewards, and with limited room, where the
 * full lane is no functional of its inflow.
 */
export function joinerFor({ full }: AnyOrder, kinds: Kinds, path: string): Joiner | null {
  const { setting } = full;
  if (!(full instanceof UnlimitedLane)) return null;
  const ratio = ratioFor(path, full);
  if (!ratio) return null;
  const halves = new Halves(full, kinds, ratio);
  return {
    headSize:
      full.functional.rows *
      setting.arrivals.phases *
      Math.min(setting.run.length, headLength(setting.booths) + 1),
    join: (heads, tails, report) => joinHalves(setting, halves, heads, tails, report),
  };
}

/** Matrix products give the outcomes of all pairs. What is left for each order is a chain of K·m states. */
function joinHalves(
  setting: Setting,
  halves: Halves,
  ...[heads, tails, report]: Parameters<Joiner["join"]>
): void {
  const m = setting.arrivals.phases;
  const { outcomes } = halves;
  const starts = (heads[0].length + 1) * m;
  const { restarts } = setting.arrivals;
  const size = (setting.grid.nodes.length + 1) * restarts;
  // For the runs with each number of entries, a row for each start and head. Later starts have only shorter runs.
  const runs: Dense[] = [];
  const built = heads.map((sequence, i) => {
    const { open, earned, perBatch, runs: own } = halves.head(sequence);
    own.forEach(({ arriving, rate }, j) => {
      runs[j] ??= zeros(heads.length * rate.columns, size);
      const rows = transpose(stack([arriving, rate]));
      for (let start = 0; start < rows.rows; start++)
        runs[j].data.set(rowsOf(rows, start, 1).data, (start * heads.length + i) * size);
    });
    const outcome = zeros(starts, outcomes);
    addColumns(outcome, 0, transpose(open.cleared));
    addColumns(outcome, outcomes - earned.columns, earned);
    return { outcome: outcome.data, perBatch: flatten(perBatch) };
  });

  const score = scorer(setting.booths, m, outcomes);
  const table = new Float64Array(setting.booths * m * outcomes);
  const perBatch = new Float64Array(setting.booths * m * 2);
  for (const chunk of chunksOf(tails, BLOCK / (Math.max(runs[0].rows, size) * outcomes))) {
    const ends = chunk.map((reversed) => halves.tail(reversed));
    const both = zeros(runs[0].rows, ends.length * outcomes);
    runs.forEach((rows, entries) => {
      const functionals = zeros(size, both.columns);
      ends.forEach(({ ofRuns }, j) => {
        addColumns(functionals, j * outcomes, ofRuns[entries].arriving);
        addColumns(rowsOf(functionals, size - restarts, restarts), j * outcomes, ofRuns[entries].rate);
      });
      multiplyAdd(rowsOf(both, 0, rows.rows), rows, functionals);
    });
    const { data: product, columns } = both;
    ends.forEach((end, j) => {
      const ownStarts = flatten(end.starts);
      perBatch.set(flatten(end.perBatch), heads[0].length * m * 2);
      for (let i = 0; i < built.length; i++) {
        const { outcome } = built[i];
        for (let row = 0, at = 0; row < starts; row++) {
          const from = (row * heads.length + i) * columns + j * outcomes;
          for (let k = 0; k < outcomes; k++, at++) table[at] = outcome[at] + product[from + k];
        }
        table.set(ownStarts, outcome.length);
        perBatch.set(built[i].perBatch);
        report(score(table, perBatch), heads[i], chunk[j]);
      }
    });
  }
}

/**
 * The ratio of the two rewards, from each start's outcomes. The chain is solved in place by GTH, without the
 * checks and copies of the general routine, which would cost more than the solve.
 */
function scorer(
  booths: number,
  m: number,
  width: number,
): (table: Float64Array, perBatch: Float64Array) => number {
  const size = booths * m;
  const visits = new Float64Array(size);
  return (table, perBatch) => {
    for (let i = 0; i < size; i++) {
      for (let j = i * width; j < i * width + size; j++) if (table[j] < TINY) table[j] = TINY;
    }
    for (let k = size - 1; k > 0; k--) {
      let leaving = 0;
      for (let j = 0; j < k; j++) leaving += table[k * width + j];
      for (let i = 0; i < k; i++) {
        const via = table[i * width + k] / leaving;
        table[i * width + k] = via;
        for (let j = 0; j < k; j++) table[i * width + j] += via * table[k * width + j];
      }
    }
    visits[0] = 1;
    for (let k = 1; k < size; k++) {
      let entering = 0;
      for (let i = 0; i < k; i++) entering += visits[i] * table[i * width + k];
      visits[k] = entering;
      if (entering > 1e100) for (let i = 0; i <= k; i++) visits[i] /= entering;
    }

    let numerator = 0;
    let denominator = 0;
    for (let i = 0; i < size; i++) {
      numerator += visits[i] * table[(i + 1) * width - 2];
      denominator += visits[i] * table[(i + 1) * width - 1];
    }
    for (let phase = 0; phase < m; phase++) {
      let batches = 0;
      for (let i = 0; i < size; i++) batches += visits[i] * table[i * width + size + phase];
      for (let at = size - m + phase; at >= 0; at -= m) {
        numerator += batches * perBatch[2 * at];
        denominator += batches * perBatch[2 * at + 1];
        batches += visits[at];
      }
    }
    return numerator / denominator;
  };
}
