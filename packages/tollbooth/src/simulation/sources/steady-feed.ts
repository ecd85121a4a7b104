import type { SteadySite } from "../../model/site.js";
import { BLOCK, type Engine, Records } from "../engine/records.js";
import { scaleOf } from "../engine/ties.js";
import { type Source, type Traffic, trafficOf } from "./traffic.js";

/**
 * Feeds the engine with steady arrivals or those of a log, a block at a time. A long run would wear the clock's digits
 * away, so once it is late, the next block whose first vehicle finds every lane empty sets it back to 0.
 */
export class SteadyFeed {
  /** How many vehicles have arrived, and the time from the first to the last. */
  count = 0;
  elapsed = -0;
  /** If the last block set the clock back, when its first vehicle arrived by the old one. Otherwise null. */
  setBackAt: number | null = null;

  private readonly records = new Records();
  readonly engine: Engine;
  private readonly traffic: Traffic;
  private readonly trace: Float64Array | null;
  private readonly gaps = new Float64Array(BLOCK);
  private used = BLOCK;
  /** The vehicles of earlier replays. */
  private before = 0;
  private clock = -0;
  private readonly late: number;

  /** With `keepsClock` the clock is never set back, and a log keeps its own times. `isWatched` is for a census. */
  constructor(
    site: SteadySite,
    source: Source,
    private readonly keepsClock = false,
    isWatched = false,
  ) {
    this.traffic = trafficOf(site, source, isWatched);
    this.trace = source.trace;
    this.engine = this.traffic.engine;
    // No block spans more than this, which at a light load should still be many vehicles.
    const scale = scaleOf(site);
    this.late = keepsClock
      ? Infinity
      : Math.min(2 ** 26 * scale, Math.max(2 ** 16 * scale, BLOCK / site.arrivals.rate));
  }

  /** Starts the log again with empty lanes. Its vehicles draw their services afresh. */
  replay(): void {
    this.before += this.count;
    this.count = this.elapsed = this.clock = 0;
    this.used = BLOCK;
    this.engine.empty();
  }

  /** Lets the next block of vehicles arrive, so that no more than `until` have come. */
  next(until: number): Records {
    if (this.used === BLOCK) this.drawGaps();
    const { gaps, records, engine, late, used, count, trace } = this;
    let clock = this.clock + gaps[used];
    this.setBackAt = clock > late && engine.setBack(clock) ? clock : null;
    if (this.setBackAt !== null) clock = 0;

    const { arrival } = records;
    // The first blocks are short, so that the compiler has seen each loop end before it optimises it.
    const size = Math.min(8 + (this.before + count) / 8, until - count, BLOCK - used) | 0;
    const limit = clock + late;
    let length = 1;
    for (arrival[0] = clock; length < size && clock + gaps[used + length] <= limit; length++) {
      clock += gaps[used + length];
      arrival[length] = clock;
    }
    if (trace && this.keepsClock) arrival.set(trace.subarray(count, count + length));
    records.length = length;
    records.first = this.before + count;
    engine.admit(records);

    this.elapsed += gaps[used] + clock - arrival[0];
    this.clock = clock;
    this.used += length;
    this.count += length;
    return records;
  }

  /** Lets all vehicles out. Gives a block of no arrivals, with what happens until then. */
  finish(): Records {
    this.engine.finish();
    return Object.assign(this.records, { length: 0, lost: 0 });
  }

  private drawGaps(): void {
    const { gaps, trace, count } = this;
    if (!trace) this.traffic.gaps(gaps);
    else
      for (let i = 0; i < BLOCK && count + i < trace.length; i++)
        gaps[i] = trace[count + i] - trace[count + i - 1];
    if (count === 0) gaps[0] = 0;
    this.used = 0;
  }
}
