import { widened } from "../widened.js";
import type { Bins, Grain } from "./grain.js";

const NONE = new Float64Array(0);

/** What one batch saw of one quantity: a ratio Σ amounts / Σ weights, and for a law its histogram. */
export class Counter {
  // −0 is a fraction. If a field changed from whole numbers, the hot loops would be compiled again.
  weight = -0;
  sum = -0;
  squares = -0;
  largest = -0;
  bins = NONE;
  /** Some of the positive times, as they are. They show where a bin holds one value many times. */
  sample: number[] = [];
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
    this.cover(bin)[bin] += weight;
    this.addRatio(value * weight, weight);
    this.squares += value * value * weight;
    if (value > this.largest) this.largest = value;
    if (this.isTime && value > 0 && this.sample.length < this.grain.kept) this.sample.push(value);
  }

  /** Adds the first `count` of these times to the law. Their sum is added by `addRatio`. It is the hot loop of a run. */
  addTimes(times: Float64Array, count: number): void {
    const binOf = this.scale.of;
    let { bins, largest } = this;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const time = times[i];
      const bin = binOf(time);
      if (bin >= bins.length) bins = this.cover(bin);
      bins[bin]++;
      squares += time * time;
      if (time > largest) largest = time;
    }
    this.squares += squares;
    this.largest = largest;
    this.keepSome(times, count);
  }

  /** Adds all that another counter of the same kind holds, but only its share of the sample. */
  merge(other: Counter, sampled: number): void {
    const bins = this.cover(other.bins.length - 1);
    for (let bin = 0; bin < other.bins.length; bin++) bins[bin] += other.bins[bin];
    this.addRatio(other.sum, other.weight);
    this.squares += other.squares;
    this.largest = Math.max(this.largest, other.largest);
    for (let i = 0; i < sampled && i < other.sample.length; i++) this.sample.push(other.sample[i]);
  }

  clear(): void {
    this.weight = this.sum = this.squares = this.largest = this.skip = 0;
    this.bins.fill(0);
    if (this.sample.length > 0) this.sample = [];
  }

  /** The steps are uneven, since even ones could miss a value that a timetable repeats. */
  private keepSome(times: Float64Array, count: number): void {
    const { sample, grain } = this;
    let i = this.skip;
    for (
      ;
      i < count && sample.length < grain.kept;
      i += 1 + (((i + sample.length) * 7919) % (2 * grain.stride - 1))
    )
      if (times[i] > 0) sample.push(times[i]);
    this.skip = Math.max(0, i - count);
  }

  private cover(bin: number): Float64Array<ArrayBuffer> {
    if (bin >= this.bins.length) this.bins = widened(this.bins, bin + (bin >> 3) + 6);
    return this.bins;
  }
}
