import { type SparseStep, sparseStep, sum } from "@phasetype/linalg";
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
  private readonly step: SparseStep;
  private readonly floor: number;
  /** How far a move may lower, and raise, the number of the state. */
  private back = 0;
  private ahead = 0;

  /** `haste` is the clock's rate over that of the fastest state: above 1, the ticks have no period. */
  constructor(chain: Absorbing, start: Float64Array, { haste = 1, negligible = NEGLIGIBLE } = {}) {
    const { starts, indices } = chain.rates;
    const outflow = outflowOf(chain);
    const rate = haste * outflow.reduce((most, x) => Math.max(most, x)) || 1;
    this.step = sparseStep(
      chain.rates,
      rate,
      outflow.map((x) => (rate - x) / rate),
      chain.exit,
    );
    [this.shares, this.spare] = this.step.rows;
    [this.rate, this.mass] = [rate, sum(start)];
    this.floor = negligible * this.mass;
    for (let i = 0; i < start.length; i++) {
      if (start[i] > this.floor) this.shares[i] = start[i];
      this.leaving += start[i] * chain.exit[i];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        this.back = Math.max(this.back, i - indices[k]);
        this.ahead = Math.max(this.ahead, indices[k] - i);
      }
    }
    this.high = start.length;
    this.narrow();
  }

  /** About the cost of the next tick. */
  get tickWork(): number {
    return this.step.entries(this.low, this.high) + this.high - this.low + TICK_WORK;
  }

  /** Adds a multiple of the law to `total`. */
  addTo(total: Float64Array, weight: number): void {
    const { shares, high } = this;
    for (let i = this.low; i < high; i++) total[i] += weight * shares[i];
  }

  tick(): void {
    const { shares: x, spare: y } = this;
    const from = Math.max(0, this.low - this.back);
    const to = Math.min(x.length, this.high + this.ahead);
    const totals = this.step.advance(x, y, from, to, this.floor);
    x.fill(0, this.low, this.high);
    this.shares = y;
    this.spare = x;
    this.low = from;
    this.high = to;
    this.mass = totals[0];
    this.leaving = totals[1];
    this.work += this.tickWork;
    this.narrow();
  }

  private narrow(): void {
    while (this.low < this.high && this.shares[this.low] === 0) this.low++;
    while (this.high > this.low && this.shares[this.high - 1] === 0) this.high--;
  }
}
