import { widened } from "../widened.js";
import { Counter, HEAD } from "./counter.js";
import { type Bins, countBins, type Grain, timeBins } from "./grain.js";

/** The sheet of a whole run or a whole day. Those of the periods count from 0. */
export const WHOLE = -1;

/** What a batch saw, as plain data that can pass between threads: an entry for each counter, as `Counter.write` lays it out. */
export interface Batch {
  readonly names: readonly string[];
  readonly data: Float64Array;
}

/** The counters of one name. */
interface Row {
  readonly name: string;
  readonly isByPeriod: boolean;
  readonly isTime: boolean;
  readonly counters: (Counter | undefined)[];
  /** Empty ones, of periods that are over. */
  readonly spare: Counter[];
  /** The weight of those periods. */
  weight: number;
}

/** The counters that a batch writes to, by name and sheet. A name is a measure's scope and quantity: `booths.0.share`. */
export class Sheets {
  private readonly rows: Row[] = [];
  private readonly byName = new Map<string, Row>();
  private readonly bins: [counts: Bins, times: Bins];
  /** The entries so far. */
  private data = new Float64Array(0);
  private length = 0;

  /** A count or a ratio whose name `isByPeriod` refuses has one counter for all sheets. */
  constructor(
    private readonly grain: Grain,
    private readonly isByPeriod: (name: string) => boolean,
  ) {
    this.bins = [countBins(grain), timeBins(grain)];
  }

  /** A period's counter holds until `retire`, and must not be asked for again in that batch. */
  counter(name: string, sheet: number, isTime = false): Counter {
    let row = this.byName.get(name);
    if (!row) {
      row = { name, isByPeriod: isTime || this.isByPeriod(name), isTime, counters: [], spare: [], weight: 0 };
      this.byName.set(name, row);
      this.rows.push(row);
    }
    const at = row.isByPeriod ? sheet - WHOLE : 0;
    row.counters[at] ??= row.spare.pop() ?? new Counter(isTime, this.bins[+isTime], this.grain);
    return row.counters[at];
  }

  /** Writes out the counters that a period has so far, so that the next can use them. A long day then needs only a few. */
  retire(period: number): void {
    const { rows } = this;
    for (let name = 0; name < rows.length; name++) {
      const row = rows[name];
      const counter = period - WHOLE < row.counters.length && row.counters[period - WHOLE];
      if (!counter) continue;
      row.weight += counter.weight;
      this.write(counter, name, period);
      row.counters[period - WHOLE] = undefined;
      row.spare.push(counter);
    }
  }

  /**
   * Ends a batch, whose periods have been retired, and merges them into the whole. One that `isReadAtOnce` is not
   * copied, and holds only until the next is begun.
   */
  take(isReadAtOnce = false): Batch {
    const { rows, data, length } = this;
    for (let at = 0; at < length; at += HEAD + ((data[at + 7] + data[at + 8]) | 0)) {
      const { name, isTime, weight } = rows[data[at]];
      this.counter(name, WHOLE, isTime).merge(data, at, Math.ceil((this.grain.kept * data[at + 3]) / weight));
    }
    rows.forEach((row, name) => {
      if (row.counters[0]) this.write(row.counters[0], name, WHOLE);
      row.weight = 0;
    });
    const entries = this.data.subarray(0, this.length);
    this.length = 0;
    return { names: rows.map(({ name }) => name), data: isReadAtOnce ? entries : entries.slice() };
  }

  private write(counter: Counter, name: number, sheet: number): void {
    if (counter.weight === 0 && counter.sum === 0) return;
    const most = this.length + HEAD + counter.bins.length + counter.sampled;
    if (most > this.data.length) this.data = widened(this.data, 2 * most);
    this.length = counter.write(this.data, this.length, name, sheet);
    counter.clear();
  }
}
