import { HEAD } from "./counter.js";
import { type Bins, countBins, type Grain, timeBins } from "./grain.js";
import { Pooled } from "./pooled.js";
import { type Batch, WHOLE } from "./sheets.js";

/**
 * A run is cut into at least this many batches. Few and long ones are nearly independent even where successive
 * vehicles are strongly correlated (Schmeiser 1982).
 */
export const BATCHES = 20;

/**
 * All that a run has seen, merged batch by batch, for a steady run and for days alike. Only sums are kept, so its
 * memory does not grow with the batches. Added in one order, they give the same figures wherever each was run.
 */
export class Tally {
  batches = 0;
  private readonly pooled = new Map<string, Pooled[]>();
  private readonly bins: [counts: Bins, times: Bins];

  /** The batches themselves, where they are kept. */
  readonly kept: Batch[] = [];

  constructor(
    readonly grain: Grain,
    private readonly keepsBatches = false,
  ) {
    this.bins = [countBins(grain), timeBins(grain)];
  }

  /** A quantity of the whole run or of one period, such as `time.waiting`. Null where nothing of it was seen. */
  at(name: string, period = WHOLE): Pooled | null {
    const pooled = this.pooled.get(name)?.[period - WHOLE];
    return pooled && pooled.weight > 0 ? pooled : null;
  }

  add({ names, data }: Batch): void {
    this.batches++;
    if (this.keepsBatches) this.kept.push({ names, data });
    const rows = names.map((name) => this.pooled.get(name) ?? []);
    for (const [i, name] of names.entries()) this.pooled.set(name, rows[i]);
    for (let at = 0; at < data.length; at += HEAD + ((data[at + 7] + data[at + 8]) | 0)) {
      const row = rows[data[at]];
      const sheet = data[at + 1] - WHOLE;
      const isTime = data[at + 2];
      row[sheet] ??= new Pooled(this, isTime === 1, this.bins[isTime]);
      row[sheet].add(data, at);
    }
  }
}
