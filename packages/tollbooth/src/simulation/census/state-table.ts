import { widened } from "../widened.js";
import type { CountSink, Stretch } from "./counts.js";

/** The rows that a table starts with, and about how many states it grows to hold. */
const ROWS = 16;
const CELLS = 4096;

const NONE: Float64Array = new Float64Array(0);

// Scratch space.
let sums = NONE;

/**
 * The time that one lane spent in each state (waiting, at booths), and the arrivals that found it, at
 * (waiting − base)·stride + atBooths. The rows are a window on the queue's length, which follows a long queue.
 */
export class StateTable {
  stretch: Stretch | null = null;
  readonly stride: number;
  base = 0;
  /** None until it is used. */
  rows = 0;
  times = NONE;
  found = NONE;
  /**
   * The arrivals that found so many waiting outside their own batch, at that number − base + stride. It is null
   * without a move-up time: batches then enter whole, and the queue tells how many are ahead.
   */
  ahead: Float64Array | null;
  private vacantBefore = -0;

  constructor(booths: number, hasMoveUp: boolean) {
    this.stride = booths + 1;
    this.ahead = hasMoveUp ? NONE : null;
  }

  private get vacant(): number {
    return this.vacantBefore + (this.base === 0 && this.rows > 0 ? this.times[0] : 0);
  }

  /** The time with nobody in the lane, since this was last asked. */
  takeVacant(): number {
    const { vacant } = this;
    this.vacantBefore = this.base === 0 && this.rows > 0 ? -this.times[0] : 0;
    return vacant;
  }

  /** Makes sure that there is a row for this queue. */
  cover(waiting: number): void {
    while (waiting < this.base || waiting >= this.base + this.rows) this.move(waiting);
  }

  /** Doubles the window towards this queue. One that is too large for that is emptied, and starts again around it. */
  move(waiting: number): void {
    const { stride } = this;
    if (this.rows > ROWS && 2 * this.rows * stride > CELLS) this.shareOut();
    const { rows, base } = this;
    this.rows = Math.max(ROWS, 2 * rows);
    if (this.times.length < this.rows * stride) {
      this.times = widened(this.times, this.rows * stride);
      this.found = widened(this.found, this.rows * stride);
      this.ahead &&= widened(this.ahead, this.rows + stride);
    }
    if (rows === 0) this.base = Math.max(0, waiting - ROWS / 2);
    else if (waiting <= base) {
      const added = Math.min(base, rows);
      this.base -= added;
      for (const table of [this.times, this.found])
        table.copyWithin(added * stride, 0, rows * stride).fill(0, 0, added * stride);
      this.ahead?.copyWithin(added, 0, rows + stride).fill(0, 0, added);
    }
  }

  /** Hands the counts to the sinks, and forgets them. */
  shareOut(): void {
    const { times, found, ahead, stretch, rows, base, stride } = this;
    this.vacantBefore = this.vacant;
    if (stretch && rows > 0) {
      const { queue, queueAtArrival } = stretch.sinks;
      this.margins(times, queue, queue.waitingPerLane, 1);
      const { batchesAhead } = queueAtArrival;
      const batch = stretch.booths || 1;
      this.margins(found, queueAtArrival, ahead ? null : batchesAhead, batch);
      for (let i = 0; ahead && i < rows + stride; i++)
        if (ahead[i] > 0) batchesAhead.add(Math.floor(Math.max(0, i + base - stride) / batch), ahead[i]);
    }
    times.fill(0, 0, rows * stride);
    found.fill(0, 0, rows * stride);
    ahead?.fill(0, 0, rows + stride);
    this.rows = 0;
  }

  /** Hands on the sums of the rows, columns and diagonals. `also` takes the queue in whole multiples of `unit`. */
  private margins(
    table: Float64Array,
    sinks: Record<"waiting" | "atBooths" | "total", CountSink>,
    also: CountSink | null,
    unit: number,
  ): void {
    const { stride, base, rows } = this;
    if (sums.length < rows + 2 * stride) sums = new Float64Array(rows + 2 * stride);
    // The columns, and then the diagonals.
    const lines = sums.fill(0, 0, rows + 2 * stride);
    for (let row = 0, cell = 0; row < rows; row++) {
      let sum = 0;
      for (let column = 0; column < stride; column++, cell++) {
        sum += table[cell];
        lines[column] += table[cell];
        lines[stride + row + column] += table[cell];
      }
      if (sum === 0) continue;
      sinks.waiting.add(base + row, sum);
      also?.add(Math.floor((base + row) / unit), sum);
    }
    for (let i = 0; i < stride; i++) if (lines[i] > 0) sinks.atBooths.add(i, lines[i]);
    for (let i = 0; i < rows + stride; i++)
      if (lines[stride + i] > 0) sinks.total.add(base + i, lines[stride + i]);
  }
}
