import { firstIndex } from "../../model/laws/discrete.js";
import { widened } from "../widened.js";
import type { Bins, Grain } from "./grain.js";
import { HEAD } from "./sheets.js";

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
  /** For each bin: Σ a, Σ a² and Σ a·w, where a is the weight above it. */
  private above = NONE;
  private kept: number[] | Float64Array | null = null;

  constructor(
    private readonly run: { readonly batches: number; readonly grain: Grain },
    private readonly isTime: boolean,
    private readonly bins: Bins,
  ) {}

  /** Adds the counter that starts at `at` in a batch's data. */
  add(data: Float64Array, at: number): void {
    const [weight, sum, used] = [data[at + 3], data[at + 4], data[at + 7]];
    this.weight += weight;
    this.weightSquares += weight * weight;
    this.sum += sum;
    this.sumSquares += sum * sum;
    this.sumWeights += sum * weight;
    this.squares += data[at + 5];
    this.largest = Math.max(this.largest, data[at + 6]);

    if (3 * used > this.above.length) this.above = widened(this.above, 3 * (used + (used >> 4) + 1));
    const { above } = this;
    for (let bin = used - 2, amount = 0; bin >= 0; bin--) {
      amount += data[at + HEAD + bin + 1];
      above[3 * bin] += amount;
      above[3 * bin + 1] += amount * amount;
      above[3 * bin + 2] += amount * weight;
    }

    const count = Math.min(data[at + 8], this.run.grain.kept - (this.kept?.length ?? 0));
    if (count <= 0) return;
    const kept = Array.isArray(this.kept) ? this.kept : Array.from(this.kept ?? []);
    for (let i = 0; i < count; i++) kept.push(data[at + HEAD + used + i]);
    this.kept = kept;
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
    const [before, after] = [this.shareAbove(bin - 1), this.shareAbove(bin)];
    const mixed = (key: keyof Estimate) =>
      share === 0 ? after[key] : share * before[key] + (1 - share) * after[key];
    return { value: mixed("value"), halfWidth: mixed("halfWidth") };
  }

  /** The share of the observations that equal a count. */
  mass(count: number): number {
    if (count > this.largest) return 0;
    const bin = this.bins.of(count);
    const { low, high } = this.contents(bin);
    return (
      Math.max(0, (this.above[3 * bin - 3] ?? this.weight) - this.above[3 * bin]) / this.weight / (high - low)
    );
  }

  /** The smallest observation with a share p of them at or below it. */
  quantile(p: number): number {
    if (p >= 1) return this.largest;
    const { above, weight } = this;
    const beyond = Math.min(1 / ROUNDING, (1 - p) * ROUNDING) * weight;
    const bin = firstIndex(above.length / 3, (b) => above[3 * b] <= beyond);
    if (bin === 0) return 0;
    const place = (above[3 * bin - 3] - beyond) / (above[3 * bin - 3] - above[3 * bin]);
    const { low, high, sample } = this.contents(bin);
    if (!this.isTime) return low + Math.max(0, Math.ceil(place * (high - low)) - 1);
    return sample ? sample[Math.max(0, Math.ceil(place * sample.length) - 1)] : low + place * (high - low);
  }

  private shareAbove(bin: number): Estimate {
    const { above } = this;
    if (bin < 0) return { value: 1, halfWidth: 0 };
    return this.ratio(above[3 * bin] ?? 0, above[3 * bin + 1] ?? 0, above[3 * bin + 2] ?? 0);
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
  private contents(bin: number): { low: number; high: number; sample: Float64Array | null } {
    const { bins, above, largest, isTime } = this;
    const range = { low: bins.edge(bin), high: Math.min(bins.edge(bin + 1), isTime ? largest : largest + 1) };
    if (this.kept === null) return { ...range, sample: null };
    const kept = Array.isArray(this.kept) ? Float64Array.from(this.kept).sort() : this.kept;
    this.kept = kept;
    const from = (first: number) => firstIndex(kept.length, (i) => bins.of(kept[i]) >= first);
    const sample = kept.subarray(from(bin), from(bin + 1));
    const { tie } = this.run.grain;
    const saysMore =
      bin === 1 ||
      sample.length === above[3 * bin - 3] - above[3 * bin] ||
      sample.some((value, i) => i > 0 && value <= sample[i - 1] * ROUNDING + tie);
    return { ...range, sample: saysMore && sample.length > 0 ? sample : null };
  }
}
