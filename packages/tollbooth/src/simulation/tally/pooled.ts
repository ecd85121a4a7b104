import { firstIndex } from "../../model/laws/discrete.js";
import { HEAD } from "./counter.js";
import type { Bins, Grain } from "./grain.js";

/** A figure and half the width of its 95% interval. */
export interface Estimate {
  readonly value: number;
  readonly halfWidth: number;
}

/** The 97.5th percentile of Student's t for 1 to 6 degrees of freedom. */
const FEW = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912];

/** The same for any, to four digits: a series in 1 / degrees (Abramowitz & Stegun 26.7.5). */
export function student(degrees: number): number {
  const x = 1 / degrees;
  return FEW[degrees - 1] ?? 1.959964 + x * (2.372271 + x * (2.822499 + x * (2.55585 + x * 1.589534)));
}

/** A share or a time that equals another but for rounding does not exceed it. */
const ROUNDING = 1 + 1e-10;

const NONE = new Float64Array(0);

/**
 * One quantity over all batches so far. Each figure is a ratio r = Σ a / Σ w of the batches' amounts and weights, and
 * its spread is that of the residuals a − r·w (the delta method). A law has such a ratio for the share above each bin.
 */
export class Pooled {
  weight = 0;
  sum = 0;
  private weightSquares = 0;
  private sumSquares = 0;
  private sumWeights = 0;
  private squares = 0;
  private largest = 0;
  /** For each bin from `low` on: Σ a, Σ a² and Σ a·w, where a is the weight above it. Below `low`, a is all of w. */
  private above = NONE;
  private low = 0;
  private kept: number[] | null = null;

  constructor(
    private readonly run: { readonly batches: number; readonly grain: Grain },
    private readonly isTime: boolean,
    private readonly bins: Bins,
  ) {}

  /** Adds the counter that starts at `at` in a batch's data. */
  add(data: Float64Array, at: number): void {
    const weight = data[at + 3];
    const sum = data[at + 4];
    const used = data[at + 7] | 0;
    if (used > 0) this.addBins(data, at + HEAD, data[at + 9] | 0, used, weight);
    this.weight += weight;
    this.weightSquares += weight * weight;
    this.sum += sum;
    this.sumSquares += sum * sum;
    this.sumWeights += sum * weight;
    this.squares += data[at + 5];
    this.largest = Math.max(this.largest, data[at + 6]);

    const count = Math.min(data[at + 8], this.run.grain.kept - (this.kept?.length ?? 0));
    if (count <= 0) return;
    this.kept ??= [];
    for (let i = 0; i < count; i++) this.kept.push(data[at + HEAD + used + i]);
  }

  mean(): Estimate {
    return this.ratio(this.sum, this.sumSquares, this.sumWeights);
  }

  variance(): number {
    const square = this.squares / this.weight;
    const variance = square - (this.sum / this.weight) ** 2;
    return variance > 1e-12 * square ? variance : 0;
  }

  /** The share of the observations above x. */
  tail(x: number): Estimate {
    if (x === 0) return this.shareAbove(0);
    const at = this.isTime ? x * ROUNDING + this.run.grain.tie : Math.floor(x);
    if (at >= this.largest) return { value: 0, halfWidth: 0 };
    const bin = this.bins.of(at);
    const { low, high, sample } = this.contents(bin);
    const share = sample
      ? 1 - firstIndex(sample.length, (i) => sample[i] > at) / sample.length
      : (high - at - (this.isTime ? 0 : 1)) / (high - low);
    const before = this.shareAbove(bin - 1);
    const after = this.shareAbove(bin);
    const mixed = (key: keyof Estimate) =>
      share === 0 ? after[key] : share * before[key] + (1 - share) * after[key];
    return { value: mixed("value"), halfWidth: mixed("halfWidth") };
  }

  /** The share of the observations that equal a count. */
  mass(count: number): number {
    if (count > this.largest) return 0;
    const bin = this.bins.of(count);
    const { low, high } = this.contents(bin);
    return Math.max(0, this.weightAbove(bin - 1) - this.weightAbove(bin)) / this.weight / (high - low);
  }

  /** The smallest observation with a share p of them at or below it. */
  quantile(p: number): number {
    if (p >= 1) return this.largest;
    const { above, weight } = this;
    const beyond = Math.min(1 / ROUNDING, (1 - p) * ROUNDING) * weight;
    const bin = this.low + firstIndex(above.length / 3, (b) => above[3 * b] <= beyond);
    if (bin === 0) return 0;
    const before = this.weightAbove(bin - 1);
    const place = (before - beyond) / (before - this.weightAbove(bin));
    const { low, high, sample } = this.contents(bin);
    if (!this.isTime) return low + Math.max(0, Math.ceil(place * (high - low)) - 1);
    return sample ? sample[Math.max(0, Math.ceil(place * sample.length) - 1)] : low + place * (high - low);
  }

  /** Adds a batch's `used` bins from `first` on, which start at `at` in its data, before its weight is added. */
  private addBins(data: Float64Array, at: number, first: number, used: number, weight: number): void {
    if (first < this.low || 3 * (first + used - this.low) > this.above.length)
      this.cover(first, first + used);
    const { above } = this;
    const offset = first - this.low;
    for (let bin = offset + used - 2, amount = 0; bin >= 0; bin--) {
      amount = bin < offset ? weight : amount + data[at + bin - offset + 1];
      above[3 * bin] += amount;
      above[3 * bin + 1] += amount * amount;
      above[3 * bin + 2] += amount * weight;
    }
  }

  private cover(from: number, to: number): void {
    const { above } = this;
    const low = above.length > 0 ? this.low : from;
    const high = low + above.length / 3;
    const spare = (to - from) >> 3;
    this.low = from < low ? Math.max(0, from - spare) : low;
    this.above = new Float64Array(3 * ((to > high ? to + spare : high) - this.low));
    this.above.set(above, 3 * (low - this.low));
    for (let i = 0; i < 3 * (low - this.low); i++)
      this.above[i] = i % 3 === 0 ? this.weight : this.weightSquares;
  }

  private weightAbove(bin: number): number {
    return bin < this.low ? this.weight : (this.above[3 * (bin - this.low)] ?? 0);
  }

  private shareAbove(bin: number): Estimate {
    const { above } = this;
    const at = 3 * (bin - this.low);
    if (at < 0) return { value: 1, halfWidth: 0 };
    return this.ratio(above[at] ?? 0, above[at + 1] ?? 0, above[at + 2] ?? 0);
  }

  private ratio(sum: number, squares: number, products: number): Estimate {
    const { batches } = this.run;
    const value = sum / this.weight;
    const scatter = squares - 2 * value * products + value * value * this.weightSquares;
    if (batches < 2) return { value, halfWidth: Infinity };
    const variance = scatter > 1e-13 * squares ? (scatter * batches) / (batches - 1) : 0;
    return { value, halfWidth: (student(batches - 1) * Math.sqrt(variance)) / this.weight };
  }

  /**
   * The range of a bin. Its values are taken to be spread evenly, unless the kept ones say more: where they are all
   * of them, where one repeats, and in the bin of very short times.
   */
  private contents(bin: number): { low: number; high: number; sample: number[] | null } {
    const { bins, largest, isTime, kept } = this;
    const low = bins.edge(bin);
    const high = Math.min(bins.edge(bin + 1), isTime ? largest : largest + 1);
    const own = kept && inBin(kept, bins, bin, low, bins.edge(bin + 1));
    if (!own?.length) return { low, high, sample: null };
    const sample = own.sort((a, b) => a - b);
    const { tie } = this.run.grain;
    const saysMore =
      bin === 1 ||
      sample.length === this.weightAbove(bin - 1) - this.weightAbove(bin) ||
      sample.some((value, i) => i > 0 && value <= sample[i - 1] * ROUNDING + tie);
    return { low, high, sample: saysMore ? sample : null };
  }
}

/** Those of some values that lie in a bin. A rough test comes first, which nearly all of them fail. */
function inBin(values: readonly number[], bins: Bins, bin: number, low: number, high: number): number[] {
  const middle = (low + high) / 2;
  const width = high - low;
  const own: number[] = [];
  for (let i = 0; i < values.length; i++)
    if (Math.abs(values[i] - middle) <= width && bins.of(values[i]) === bin) own.push(values[i]);
  return own;
}
