import type { Site } from "../../model/site.js";
import type { Job } from "../../workers.js";
import { Fate, type Records } from "../engine/records.js";
import { scaleOf, tieOf } from "../engine/ties.js";
import { DayFeed } from "../sources/day-feed.js";
import { PeriodFinder, type Staffing, scheduled, type Timetable, timetableOf } from "../sources/timetable.js";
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
  /** Whether the batch is read before this thread begins the next, so that it need not be copied. */
  readonly isReadAtOnce?: boolean;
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
  /** How many more wait as each period of the present day ends than as the one before it did. */
  private readonly atEnd: Int32Array;
  private readonly arrivals: PeriodFinder;
  private readonly starts: PeriodFinder;

  constructor(
    private readonly timetable: Timetable,
    { seed, needs }: Days,
  ) {
    this.feed = new DayFeed(timetable, seed, needs.census);
    this.reader = new Reader(timetable.site, grainOf(timetable), needs, timetable.slots);
    this.atEnd = new Int32Array(timetable.slots.length + 1);
    this.arrivals = new PeriodFinder(timetable.slots);
    this.starts = new PeriodFinder(timetable.slots);
  }

  run({ firstDay, days, isReadAtOnce, only = this.timetable.slots.map((_, i) => i) }: Days): Batch {
    const { feed, reader, atEnd } = this;
    const { census, sheets } = reader;
    const { slots } = this.timetable;
    for (let day = firstDay; day < firstDay + days; day++) {
      atEnd.fill(0);
      const isLastDay = day === firstDay + days - 1;
      let [open, isOver] = [-2, true];
      // How many periods have had all their vehicles read, have been closed, and have been ended.
      let [read, closed, ended] = [0, 0, 0];
      for (const records of feed.blocks(day, only)) {
        for (const gone of feed.engine.finished(records)) {
          reader.read(gone);
          read += +gone.isLast;
          this.countLeftWaiting(gone);
          for (const later of gone.later) this.countLeftWaiting(later);
        }
        for (; ended < Math.min(read, closed); ended++) {
          const period = only[ended];
          for (let p = ended > 0 ? only[ended - 1] : 0; p < period; p++) atEnd[p + 1] += atEnd[p];
          sheets.counter("queueAtEnd", period).add(atEnd[period], 1);
          if (isLastDay) reader.retire(period);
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
        reader.close(period, isLastDay);
        closed++;
      }
      if (!census) continue;
      sheets.counter("longestQueue", WHOLE).add(census.longest, 1);
      sheets.counter("longestReach", WHOLE).add(census.longestReach || census.longest, 1);
    }
    return reader.take(isReadAtOnce);
  }

  /** Booths that open as the next period starts take their vehicles after this one has ended. */
  private countLeftWaiting({ length, period, fate, arrival, start, tie }: Records): void {
    const { slots, lastOpen } = this.timetable;
    const { atEnd } = this;
    const ownEnd = slots[period].end - tie;
    for (let i = 0; i < length; i++) {
      if (start[i] < ownEnd || fate[i] !== Fate.waits) continue;
      const from = Math.max(period, this.arrivals.at(arrival[i]));
      let to = this.starts.at(start[i] + tie);
      if (
        to > 0 &&
        start[i] <= slots[to - 1].end + tie &&
        (slots[to] ?? lastOpen).booths <= slots[to - 1].booths
      )
        to--;
      if (to <= from) continue;
      atEnd[from]++;
      atEnd[to]--;
    }
  }
}
