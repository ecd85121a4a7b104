import { Counter } from "./counter.js";
import { type Bins, countBins, type Grain, timeBins } from "./grain.js";

/** The sheet of a whole run or a whole day. Those of the periods count from 0. */
export const WHOLE = -1;

/**
 * What a batch saw, as plain data that can pass between threads. For each counter, `data` has the index of its name,
 * its sheet, whether it holds times, its weight, sum, squares and largest value, the numbers of its bins and of its
 * sample, and then those two.
 */
export interface Batch {
  readonly names: readonly string[];
  readonly data: Float64Array;
}

export const HEAD = 9;

/** The counters that a batch writes to, by name and sheet. A name is a measure's scope and quantity: `booths.0.share`. */
export class Sheets {
  private readonly counters = new Map<string, Counter[]>();
  private readonly bins: [counts: Bins, times: Bins];

  constructor(private readonly grain: Grain) {
    this.bins = [countBins(grain), timeBins(grain)];
  }

  counter(name: string, sheet: number, isTime = false): Counter {
    const row = this.counters.get(name) ?? [];
    if (row.length === 0) this.counters.set(name, row);
    row[sheet - WHOLE] ??= new Counter(isTime, this.bins[+isTime], this.grain);
    return row[sheet - WHOLE];
  }

  /** Ends a batch. A quantity that was counted only by period is merged into the whole. */
  take(): Batch {
    for (const [name, [whole, ...row]] of this.counters) {
      const periods = row.filter((counter) => counter !== undefined);
      if (periods.length === 0 || whole?.weight > 0) continue;
      const into = this.counter(name, WHOLE, periods[0].isTime);
      const weight = periods.reduce((sum, period) => sum + period.weight, 0);
      for (const period of periods) into.merge(period, Math.ceil((this.grain.kept * period.weight) / weight));
    }

    const rows = [...this.counters.values()];
    let size = 0;
    for (const row of rows)
      row.forEach(({ bins, sample }) => {
        size += HEAD + bins.length + sample.length;
      });
    const data = new Float64Array(size);
    let at = 0;
    rows.forEach((row, name) => {
      row.forEach((counter, i) => {
        const { isTime, weight, sum, squares, largest, bins, sample } = counter;
        if (weight === 0 && sum === 0) return;
        let used = bins.length;
        while (used > 0 && bins[used - 1] === 0) used--;
        data.set([name, i + WHOLE, +isTime, weight, sum, squares, largest, used, sample.length], at);
        data.set(bins, at + HEAD);
        data.set(sample, at + HEAD + used);
        at += HEAD + used + sample.length;
        counter.clear();
      });
    });
    return { names: [...this.counters.keys()], data: data.subarray(0, at) };
  }
}
