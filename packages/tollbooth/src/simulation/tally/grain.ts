/** How finely a run keeps its laws. It is plain data, and the same on every thread. */
export interface Grain {
  /** A doubling of a time has 2^bits bins. A count has a bin of its own below 2^(bits + 5). */
  readonly bits: number;
  /** The doublings that the bins reach below a typical service. Shorter times share one bin. */
  readonly below: number;
  /** Times are binned after this factor, which is no round number. So bins do not depend on the unit, and no round time lies on an edge. */
  readonly factor: number;
  /** Times this close are equal. */
  readonly tie: number;
  /** About one observation in `stride` is also kept as it is, up to `kept` of each law. */
  readonly stride: number;
  readonly kept: number;
}

/** The observations of a steady run that are kept. A shorter run has exact order statistics. */
const KEPT = 65_536;

/** For one long stretch of so many vehicles: bins at most 0.4% wide. `service` is a typical time. */
export function fineGrain(service: number, tie: number, vehicles: number): Grain {
  const stride = Math.ceil(vehicles / KEPT);
  return { bits: 8, below: 12, factor: Math.cos(1) / service, tie, stride, kept: 2 * KEPT };
}

/** For a day, which has a dozen laws in each period: bins from 0.4% wide for a few periods to 3% for many, or 12% for thousands. */
export function coarseGrain(service: number, tie: number, periods: number): Grain {
  const [bits, kept] = periods > 2000 ? [3, 24] : [periods > 48 ? 5 : periods > 12 ? 6 : 8, 256];
  return { ...fineGrain(service, tie, 1), bits, below: 6, stride: 3, kept };
}

/** Where the bins of a law lie. */
export interface Bins {
  of(value: number): number;
  /** The smallest value in a bin. */
  edge(bin: number): number;
}

/** Small counts have a bin each. Above them, each doubling has the same number of bins. */
export function countBins({ bits }: Grain): Bins {
  const steps = 16 << bits;
  return {
    of(count) {
      let bin = count;
      let doublings = 0;
      for (; bin >= 2 * steps; doublings++) bin = Math.floor(bin / 2);
      return bin + doublings * steps;
    },
    edge(bin) {
      const doublings = Math.max(0, Math.floor(bin / steps) - 1);
      return (bin - doublings * steps) * POWERS[doublings + 127];
    },
  };
}

/** Bin 0 holds the times of 0, and bin 1 the very short ones. The rest are a float's exponent and the first bits of its fraction. */
export function timeBins({ bits, below, factor }: Grain): Bins {
  const float = new Float32Array(1);
  const word = new Int32Array(float.buffer);
  const steps = 1 << bits;
  return {
    of(time) {
      float[0] = time * factor;
      return time > 0 ? binOfFloat(word[0], bits, below) : 0;
    },
    edge: (bin) =>
      bin < 2 ? 0 : ((1 + ((bin - 2) % steps) / steps) * POWERS[((bin - 2) >> bits) - below + 127]) / factor,
  };
}

/** The bin of a positive time, from the bits of its float. */
export function binOfFloat(word: number, bits: number, below: number): number {
  const step = ((word >> (23 - bits)) - ((127 - below) << bits) + 1) | 0;
  return (step & ~(step >> 31)) + 1;
}

/** 2 to each exponent that a float can have, from −127 on. */
const POWERS = Float64Array.from({ length: 258 }, (_, k) => 2 ** (k - 127));
