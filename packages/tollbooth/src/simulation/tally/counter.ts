import type { Bins, Grain } from "./grain.js";

const NONE = new Float64Array(0);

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
    for (
      let next = this.addCovered(times, 0, count);
      next < count;
      next = this.addCovered(times, next, count)
    )
      this.cover(this.scale.of(times[next]));
    if (this.sampled < this.grain.kept) this.keepSome(times, count);
  }

  /** Adds all that another counter of the same kind holds, but only its share of the sample. */
  merge(other: Counter, sampled: number): void {
    const { bins, low } = other;
    if (bins.length > 0) {
      this.cover(low);
      this.cover(low + bins.length - 1);
    }
    for (let i = 0, at = low - this.low; i < bins.length; i++) this.bins[at + i] += bins[i];
    this.addRatio(other.sum, other.weight);
    this.squares += other.squares;
    this.largest = Math.max(this.largest, other.largest);
    for (let i = 0; i < sampled && i < other.sampled; i++) this.sample[this.sampled++] = other.sample[i];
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

  /** The hot loop of a run. It stops at a time that has no bin yet, and returns its index. */
  private addCovered(times: Float64Array, from: number, count: number): number {
    const binOf = this.scale.of;
    const { bins, low } = this;
    let { largest } = this;
    let squares = 0;
    let i = from;
    for (; i < count; i++) {
      const time = times[i];
      const at = (binOf(time) - low) | 0;
      if (at < 0 || at >= bins.length) break;
      bins[at]++;
      squares += time * time;
      if (time > largest) largest = time;
    }
    this.squares += squares;
    this.largest = largest;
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
