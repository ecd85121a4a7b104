import type { Site } from "../../model/site.js";
import type { Job } from "../../workers.js";
import { Fate, type Records } from "../engine/records.js";
import { scaleOf, tieOf } from "../engine/ties.js";
import { DayFeed } from "../sources/day-feed.js";
import { type Staffing, scheduled, type Timetable, timetableOf } from "../sources/timetable.js";
import { coarseGrain, type Grain } from "../tally/grain.js";
import { type Batch, WHOLE } from "../tally/sheets.js";
import { type Needs, Reader } from "./reader.js";

/** A batch of days, for any thread. */
export interface Days {
  readonly seed: number;
  readonly staffing?: Staffing;
  readonly needs: Needs;
  readonly firstDay: number;
  readonly days: number;
  /** The periods to run, in order. The default is all. */
  readonly only?: readonly number[];
}

export const grainOf = ({ site, slots }: Timetable): Grain =>
  coarseGrain(scaleOf(site), tieOf(site), slots.length);

/** Runs batches of a site's days. What a batch holds depends only on which days it has. */
export function daysJob(site: Site): Job<Days, Batch> {
  let last: { key: string; runner: DayRunner } | undefined;
  return {
    name: "days",
    here(task) {
      const key = JSON.stringify([task.seed, task.staffing, task.needs]);
      if (last?.key !== key)
        last = { key, runner: new DayRunner(timetableOf(scheduled(site), task.staffing), task) };
      return last.runner.run(task);
    },
  };
}

class DayRunner {
  private readonly feed: DayFeed;
  private readonly reader: Reader;
  /** How many wait as each period of the present day ends. */
  private readonly atEnd: Int32Array;

  constructor(
    private readonly timetable: Timetable,
    { seed, needs }: Days,
  ) {
    this.feed = new DayFeed(timetable, seed, needs.census);
    this.reader = new Reader(timetable.site, grainOf(timetable), needs, timetable.slots);
    this.atEnd = new Int32Array(timetable.slots.length);
  }

  run({ firstDay, days, only = this.timetable.slots.map((_, i) => i) }: Days): Batch {
    const { feed, reader, atEnd } = this;
    const { census, sheets } = reader;
    const { slots } = this.timetable;
    for (let day = firstDay; day < firstDay + days; day++) {
      atEnd.fill(0);
      let [open, isOver] = [-2, true];
      for (const records of feed.blocks(day, only)) {
        for (const gone of feed.engine.finished(records)) {
          reader.read(gone);
          this.countLeftWaiting(gone);
          for (const later of gone.later) this.countLeftWaiting(later);
        }
        if (records === null) continue;
        const { period } = records;
        if (isOver && period !== open + 1) census?.restartAt(slots[period].start);
        if (isOver) reader.open(period);
        open = period;
        isOver = records.isLast;
        census?.expect(records);
        census?.follow(records);
        if (!isOver) continue;
        census?.advance(slots[period].end);
        reader.close(period);
      }
      for (const period of only) sheets.counter("queueAtEnd", period).add(atEnd[period], 1);
      if (!census) continue;
      sheets.counter("longestQueue", WHOLE).add(census.longest, 1);
      sheets.counter("longestReach", WHOLE).add(census.longestReach || census.longest, 1);
    }
    return reader.take();
  }

  /** Booths that open as the next period starts take their vehicles after this one has ended. */
  private countLeftWaiting({ length, period, fate, arrival, start, tie }: Records): void {
    const { slots, lastOpen } = this.timetable;
    const ownEnd = slots[period].end - tie;
    for (let i = 0; i < length; i++) {
      if (start[i] < ownEnd || fate[i] !== Fate.waits) continue;
      for (let p = period; p < slots.length && start[i] >= slots[p].end - tie; p++) {
        const isLeft = start[i] > slots[p].end + tie || (slots[p + 1] ?? lastOpen).booths > slots[p].booths;
        if (isLeft && arrival[i] < slots[p].end) this.atEnd[p]++;
      }
    }
  }
}
