import { BLOCK } from "../engine/records.js";
import { type Bins, binOfFloat, type Grain } from "./grain.js";

const NONE = new Float64Array(0);

/** The numbers before the bins in a counter's entry. */
export const HEAD = 10;

// Scratch space: floats, and the same as their bits.
const FLOATS = new Float32Array(BLOCK);
const WORDS = new Int32Array(FLOATS.buffer);

/** What one batch saw of one quantity: a ratio Σ amounts / Σ weights, and for a law its histogram. */
export class Counter {
  // −0 is a fraction. If a field changed from whole numbers, the hot loops would be compiled again.
  weight = -0;
  sum = -0;
  squares = -0;
  largest = -0;
  /** The bins from `low` on. Only a range that has been needed is kept. */
  bins = NONE;
  low = 0;
  /** The first `sampled` are some of the positive times, as they are. They show where a bin holds one value many times. */
  readonly sample: number[] = [];
  sampled = 0;
  private skip = 0;

  constructor(
    readonly isTime: boolean,
    private readonly scale: Bins,
    private readonly grain: Grain,
  ) {}

  addRatio(amount: number, weight: number): void {
    this.sum += amount;
    this.weight += weight;
  }

  /** Adds one value of a law, with the weight that it was seen for. */
  add(value: number, weight: number): void {
    const bin = this.scale.of(value);
    if (bin < this.low || bin >= this.low + this.bins.length) this.cover(bin);
    this.bins[bin - this.low] += weight;
    this.addRatio(value * weight, weight);
    this.squares += value * value * weight;
    if (value > this.largest) this.largest = value;
    if (this.isTime && value > 0 && this.sampled < this.grain.kept) this.sample[this.sampled++] = value;
  }

  /** Adds the first `count` of these times to the law. Their sum is added by `addRatio`. */
  addTimes(times: Float64Array, count: number): void {
    const positives = this.scalePositives(times, count);
    for (let next = this.addCovered(0, positives); next < positives; next = this.addCovered(next, positives))
      this.cover(binOfFloat(WORDS[next], this.grain.bits, this.grain.below));
    if (positives < count) {
      this.cover(0);
      this.bins[0] += count - positives;
    }
    if (this.sampled < this.grain.kept) this.keepSome(times, count);
  }

  /**
   * Writes its entry, and returns where the next starts. That has the index of its name, its sheet, whether it holds
   * times, its weight, sum, squares and largest value, the numbers of its bins and of its sample, its first bin, and
   * then those bins and that sample.
   */
  write(data: Float64Array, at: number, name: number, sheet: number): number {
    const { bins, sample, sampled } = this;
    let from = 0;
    let to = bins.length;
    while (to > 0 && bins[to - 1] === 0) to--;
    while (from < to && bins[from] === 0) from++;
    data[at] = name;
    data[at + 1] = sheet;
    data[at + 2] = +this.isTime;
    data[at + 3] = this.weight;
    data[at + 4] = this.sum;
    data[at + 5] = this.squares;
    data[at + 6] = this.largest;
    data[at + 7] = to - from;
    data[at + 8] = sampled;
    data[at + 9] = this.low + from;
    let next = at + HEAD;
    for (let i = from; i < to; i++) data[next++] = bins[i];
    for (let i = 0; i < sampled; i++) data[next++] = sample[i];
    return next;
  }

  /** Adds the entry of another counter of the same kind, but no more than `sampled` of its sample. */
  merge(data: Float64Array, at: number, sampled: number): void {
    const used = data[at + 7] | 0;
    const first = data[at + 9] | 0;
    if (used > 0) {
      this.cover(first);
      this.cover(first + used - 1);
    }
    const { bins, low } = this;
    for (let i = 0; i < used; i++) bins[first - low + i] += data[at + HEAD + i];
    this.addRatio(data[at + 4], data[at + 3]);
    this.squares += data[at + 5];
    this.largest = Math.max(this.largest, data[at + 6]);
    for (let i = 0; i < sampled && i < data[at + 8]; i++)
      this.sample[this.sampled++] = data[at + HEAD + used + i];
  }

  clear(): void {
    this.weight = this.sum = this.squares = this.largest = this.skip = this.sampled = 0;
    this.bins.fill(0);
  }

  /** The steps are uneven, since even ones could miss a value that a timetable repeats. */
  private keepSome(times: Float64Array, count: number): void {
    const { sample, grain } = this;
    const steps = 2 * grain.stride - 1;
    let { skip: i, sampled } = this;
    for (; i < count && sampled < grain.kept; i += 1 + (((i + sampled) * 7919) % steps))
      if (times[i] > 0) sample[sampled++] = times[i];
    this.sampled = sampled;
    this.skip = Math.max(0, i - count);
  }

  /** Lists the positive times as floats, and counts them. Which those are cannot be predicted, so nothing branches on it. */
  private scalePositives(times: Float64Array, count: number): number {
    const { factor } = this.grain;
    const floats = FLOATS;
    let { largest } = this;
    let squares = 0;
    let positives = 0;
    for (let i = 0; i < count; i++) {
      const time = times[i];
      floats[positives] = time * factor;
      positives = (positives + +(time > 0)) | 0;
      squares += time * time;
      if (time > largest) largest = time;
    }
    this.squares += squares;
    this.largest = largest;
    return positives;
  }

  /** Counts those floats in their bins. It stops at one that has no bin yet, and returns its index. */
  private addCovered(from: number, count: number): number {
    const { bins, low } = this;
    const { bits, below } = this.grain;
    const words = WORDS;
    let i = from;
    for (; i < count; i++) {
      const at = (binOfFloat(words[i], bits, below) - low) | 0;
      if (at < 0 || at >= bins.length) break;
      bins[at]++;
    }
    return i;
  }

  /** Widens the range to a bin, with some to spare. */
  private cover(bin: number): void {
    const { bins } = this;
    const low = bins.length > 0 ? this.low : bin;
    const high = low + bins.length;
    if (bin >= low && bin < high) return;
    const spare = 8 + (bins.length >> 2);
    this.low = bin <= low ? Math.max(0, bin - spare) : low;
    this.bins = new Float64Array((bin < high ? high : bin + spare) - this.low);
    this.bins.set(bins, low - this.low);
  }
}
