import type { CountSink, Stretch } from "./counts.js";

/** Values below 2 to this power are summed here first, which is quicker than handing each on. */
const BITS = 8;

/**
 * Counts through time, in flat arrays. A level is one count. It adds the time that it spends at each value to a
 * histogram, which several levels may share, and which goes to the sinks of its names.
 */
export class Levels {
  readonly values: Int32Array;
  /** The histogram of each level. */
  readonly into: Int32Array;
  private readonly since: Float64Array;
  private readonly cells: Float64Array;
  /** The highest cell in use in each histogram. */
  private readonly tops: Int32Array;
  private sinks: CountSink[][] = [];

  constructor(
    private readonly names: readonly (readonly string[])[],
    into: readonly number[],
  ) {
    this.into = Int32Array.from(into);
    this.values = new Int32Array(into.length);
    this.since = new Float64Array(into.length);
    this.cells = new Float64Array(names.length << BITS);
    this.tops = new Int32Array(names.length);
  }

  add(histogram: number, value: number, weight: number): void {
    if (value <= this.tops[histogram]) this.cells[(histogram << BITS) + value] += weight;
    else this.addHigher(histogram, value, weight);
  }

  move(level: number, change: number, now: number): void {
    const { values, since } = this;
    this.add(this.into[level], values[level], now - since[level]);
    since[level] = now;
    values[level] += change;
  }

  restartAt(moment: number): void {
    this.values.fill(0);
    this.since.fill(moment);
  }

  /** The clock now reads 0 at this moment. */
  setBack(moment: number): void {
    for (let level = 0; level < this.since.length; level++) this.since[level] -= moment;
  }

  /** Hands on what the histograms hold, and turns to another stretch. */
  turnTo(stretch: Stretch | null): void {
    const { cells, tops } = this;
    for (let histogram = 0; histogram < tops.length; histogram++) {
      for (let value = 0, at = histogram << BITS; value <= tops[histogram]; value++, at++) {
        this.hand(histogram, value, cells[at]);
        cells[at] = 0;
      }
    }
    tops.fill(0);
    this.sinks = stretch ? this.names.map((names) => names.map(stretch.sink)) : [];
  }

  private addHigher(histogram: number, value: number, weight: number): void {
    if (value >> BITS > 0) this.hand(histogram, value, weight);
    else {
      this.tops[histogram] = value;
      this.cells[(histogram << BITS) + value] += weight;
    }
  }

  private hand(histogram: number, value: number, weight: number): void {
    if (weight > 0) for (const sink of this.sinks[histogram] ?? []) sink.add(value, weight);
  }
}
