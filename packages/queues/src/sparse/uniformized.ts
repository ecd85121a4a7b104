import { sum } from "@phasetype/linalg";
import { type Absorbing, outflowOf } from "./resolvent.js";

/** A share that is too small to matter, even to a far tail. */
export const NEGLIGIBLE = 1e-30;
/** About half a minute of products. */
export const MAX_WORK = 2e10;
/** What a tick costs beside its products. It also bounds the memory. */
const TICK_WORK = 500;

/** The ticks of a Poisson clock with this mean, beyond which lies less than 1e-35 (13 standard deviations). */
export const lastTick = (mean: number) => Math.ceil(mean + 13 * Math.sqrt(mean) + 60);

/** The Poisson probabilities from `first` on, down to the share `least` of the largest. */
export function poissonWeights(mean: number, least = 1e-40): { first: number; weights: number[] } {
  const mode = Math.floor(mean);
  const weights: number[] = [];
  for (let n = mode, weight = mode / mean; n > 0 && weight > least; weight *= --n / mean)
    weights.push(weight);
  const first = mode - weights.reverse().length;
  for (let n = mode, weight = 1; weight > least; weight *= mean / ++n) weights.push(weight);
  const total = sum(weights);
  return { first, weights: weights.map((weight) => weight / total) };
}

/**
 * A chain watched at the ticks of a Poisson clock, so that its law at time t is Σ Poisson(n; rate·t)·start·Pⁿ. Only
 * the range of states that hold more than a negligible share is moved, so a long line costs little more than its spread.
 */
export class Uniformized {
  readonly rate: number;
  /** The law after the ticks so far. It is 0 outside the states from `low` to below `high`. */
  shares: Float64Array;
  low = 0;
  high: number;
  /** The sum of that law, and its rate of exit. */
  mass: number;
  leaving = 0;
  work = 0;
  private spare: Float64Array;
  private readonly exit: Float64Array;
  private readonly stays: Float64Array;
  private readonly floor: number;
  /** The moves into state i are those from `firsts[i]` to `firsts[i + 1]`. */
  private readonly firsts: Int32Array;
  private readonly sources: Int32Array;
  private readonly chances: Float64Array;
  /** How far a move may lower, and raise, the number of the state. */
  private back = 0;
  private ahead = 0;

  /** `haste` is the clock's rate over that of the fastest state: above 1, the ticks have no period. */
  constructor(chain: Absorbing, start: Float64Array, { haste = 1, negligible = NEGLIGIBLE } = {}) {
    const { starts, indices, values, length } = chain.rates;
    const outflow = outflowOf(chain);
    const rate = haste * outflow.reduce((most, x) => Math.max(most, x)) || 1;
    const firsts = new Int32Array(start.length + 2);
    for (let k = 0; k < length; k++) firsts[indices[k] + 2]++;
    for (let i = 2; i < firsts.length; i++) firsts[i] += firsts[i - 1];
    [this.sources, this.chances] = [new Int32Array(length), new Float64Array(length)];
    for (let i = 0; i < start.length; i++) {
      this.leaving += start[i] * chain.exit[i];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = indices[k];
        this.sources[firsts[j + 1]] = i;
        this.chances[firsts[j + 1]++] = values[k] / rate;
        this.back = Math.max(this.back, i - j);
        this.ahead = Math.max(this.ahead, j - i);
      }
    }
    [this.rate, this.firsts, this.exit, this.mass] = [rate, firsts, chain.exit, sum(start)];
    this.stays = outflow.map((x) => (rate - x) / rate);
    this.floor = negligible * this.mass;
    this.shares = start.map((share) => (share > this.floor ? share : 0));
    this.spare = new Float64Array(start.length);
    this.high = start.length;
    this.narrow();
  }

  /** About the cost of the next tick. */
  get tickWork(): number {
    return this.firsts[this.high] - this.firsts[this.low] + this.high - this.low + TICK_WORK;
  }

  /** Adds a multiple of the law to `total`. */
  addTo(total: Float64Array, weight: number): void {
    const { shares, high } = this;
    for (let i = this.low; i < high; i++) total[i] += weight * shares[i];
  }

  tick(): void {
    const { firsts, sources, chances, stays, exit, floor, shares: x, spare: y } = this;
    const from = Math.max(0, this.low - this.back);
    const to = Math.min(x.length, this.high + this.ahead);
    let mass = 0;
    let leaving = 0;
    for (let i = from, k = firsts[from]; i < to; i++) {
      const end = firsts[i + 1];
      let p = x[i] * stays[i];
      for (; k + 2 < end; k += 3)
        p +=
          x[sources[k]] * chances[k] +
          x[sources[k + 1]] * chances[k + 1] +
          x[sources[k + 2]] * chances[k + 2];
      for (; k < end; k++) p += x[sources[k]] * chances[k];
      y[i] = p > floor ? p : 0;
      mass += p;
      leaving += p * exit[i];
    }
    x.fill(0, this.low, this.high);
    this.shares = y;
    this.spare = x;
    this.low = from;
    this.high = to;
    this.mass = mass;
    this.leaving = leaving;
    this.work += this.tickWork;
    this.narrow();
  }

  private narrow(): void {
    while (this.low < this.high && this.shares[this.low] === 0) this.low++;
    while (this.high > this.low && this.shares[this.high - 1] === 0) this.high--;
  }
}
