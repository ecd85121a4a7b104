import { Counter } from "./counter.js";
import { type Bins, countBins, type Grain, timeBins } from "./grain.js";

/** The sheet of a whole run or a whole day. Those of the periods count from 0. */
export const WHOLE = -1;

/**
 * What a batch saw, as plain data that can pass between threads. For each counter, `data` has the index of its name,
 * its sheet, whether it holds times, its weight, sum, squares and largest value, the numbers of its bins and of its
 * sample, its first bin, and then those bins and that sample.
 */
export interface Batch {
  readonly names: readonly string[];
  readonly data: Float64Array;
}

export const HEAD = 10;

/** The counters that a batch writes to, by name and sheet. A name is a measure's scope and quantity: `booths.0.share`. */
export class Sheets {
  private readonly rows = new Map<string, { isByPeriod: boolean; counters: Counter[] }>();
  private readonly bins: [counts: Bins, times: Bins];

  /** A count or a ratio whose name `isByPeriod` refuses has one counter for all sheets. */
  constructor(
    private readonly grain: Grain,
    private readonly isByPeriod: (name: string) => boolean,
  ) {
    this.bins = [countBins(grain), timeBins(grain)];
  }

  counter(name: string, sheet: number, isTime = false): Counter {
    let row = this.rows.get(name);
    if (!row) {
      row = { isByPeriod: isTime || this.isByPeriod(name), counters: [] };
      this.rows.set(name, row);
    }
    const at = row.isByPeriod ? sheet - WHOLE : 0;
    row.counters[at] ??= new Counter(isTime, this.bins[+isTime], this.grain);
    return row.counters[at];
  }

  /** Ends a batch. A quantity that was counted only by period is merged into the whole. A `spent` batch lends its memory. */
  take(spent?: Batch): Batch {
    let size = 0;
    for (const [name, { counters }] of this.rows) {
      const periods = counters.filter((_, at) => at > 0);
      if (periods.length > 0 && !(counters[0]?.weight > 0)) {
        const into = this.counter(name, WHOLE, periods[0].isTime);
        const weight = periods.reduce((sum, period) => sum + period.weight, 0);
        for (const period of periods)
          into.merge(period, Math.ceil((this.grain.kept * period.weight) / weight));
      }
      size = counters.reduce((sum, { bins, sampled }) => sum + HEAD + bins.length + sampled, size);
    }

    const data =
      spent && spent.data.buffer.byteLength >= 8 * size
        ? new Float64Array(spent.data.buffer)
        : new Float64Array(Math.ceil(spent ? 1.2 * size : size));
    let at = 0;
    [...this.rows.values()].forEach(({ counters }, name) => {
      counters.forEach((counter, i) => {
        if (counter.weight === 0 && counter.sum === 0) return;
        data[at] = name;
        data[at + 1] = i + WHOLE;
        at = write(counter, data, at);
        counter.clear();
      });
    });
    return { names: [...this.rows.keys()], data: data.subarray(0, at) };
  }
}

/** Fills in a counter's entry, with no empty bin at either end, and returns where the next starts. */
function write(counter: Counter, data: Float64Array, at: number): number {
  const { bins, sample, sampled } = counter;
  let from = 0;
  let to = bins.length;
  while (to > 0 && bins[to - 1] === 0) to--;
  while (from < to && bins[from] === 0) from++;
  data[at + 2] = +counter.isTime;
  data[at + 3] = counter.weight;
  data[at + 4] = counter.sum;
  data[at + 5] = counter.squares;
  data[at + 6] = counter.largest;
  data[at + 7] = to - from;
  data[at + 8] = sampled;
  data[at + 9] = counter.low + from;
  let next = at + HEAD;
  for (let i = from; i < to; i++) data[next++] = bins[i];
  for (let i = 0; i < sampled; i++) data[next++] = sample[i];
  return next;
}
