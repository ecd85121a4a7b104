import { LimitError } from "@phasetype/linalg";
import type { Progress } from "../../pacing.js";
import { type Job, outputsOf, type Workers } from "../../workers.js";
import type { Timetable } from "../sources/timetable.js";
import type { Batch } from "../tally/sheets.js";
import { BATCHES, Tally } from "../tally/tally.js";
import { type Days, grainOf } from "./day-batches.js";

/** Without a number of days, a run ends once the half-width of the mean wait is under this share of it. */
export const PRECISION = 0.01;

/** It also ends after this much work, or after a twentieth of it in which nobody waited. */
const MOST_UNASKED = 100_000_000;

/** Days are numbered in 31 bits, of which a search for a plan takes the upper half. */
export const MAX_DAYS = 1_000_000_000;
const MAX_WORK = 50_000_000_000;

/** Which days to run. Without `days`, as many as `PRECISION` takes. */
export type Request = Omit<Days, "days"> & { readonly days?: number; readonly keepsBatches?: boolean };

/** The cost of a day, in vehicles. A period costs about as much as ten. */
export const workOf = ({ vehicles, slots }: Timetable): number => vehicles + 10 * slots.length;

/** @throws LimitError for more days of this timetable than a run takes. */
export function checkDays(timetable: Timetable, days = 0): void {
  const limit = Math.min(MAX_DAYS, Math.floor(MAX_WORK / workOf(timetable)));
  if (days <= limit) return;
  throw new LimitError(
    `The run has ${days} days, and for this schedule the limit is ${limit}. Ask for fewer.`,
    {
      size: days,
      limit,
    },
  );
}

/**
 * A run of independent days, cut into batches whose spread gives the intervals. The cuts depend only on the
 * request, and batches are added in order, so the figures do not depend on where or when each was run.
 */
export class DayRun {
  readonly tally: Tally;
  /** The days before each batch, and then all days. */
  private readonly starts = [0];

  constructor(
    readonly timetable: Timetable,
    readonly request: Request,
  ) {
    const { days } = request;
    const work = workOf(timetable);
    checkDays(timetable, days);
    this.tally = new Tally(grainOf(timetable), request.keepsBatches);
    // A batch must be long enough to repay pooling the histograms of its periods.
    const daysFor = (perPeriod: number) =>
      Math.ceil(Math.max(50_000, perPeriod * Math.min(timetable.slots.length, 400)) / work);
    const [short, long] = [daysFor(1500), daysFor(20_000)];
    if (days !== undefined) {
      const batches = Math.max(Math.min(days, BATCHES), Math.ceil(days / long));
      this.starts = Array.from({ length: batches + 1 }, (_, i) => Math.round((i * days) / batches));
      return;
    }
    // The first batches are short, in case few days are enough.
    for (let start = 0; this.starts.length <= BATCHES || start * work < MOST_UNASKED; this.starts.push(start))
      start += Math.min(long, Math.max(short, Math.floor(start / BATCHES)));
  }

  /** The days that have been run. */
  get days(): number {
    return this.starts[this.tally.batches];
  }

  get hasIntervals(): boolean {
    return this.days > 1;
  }

  /** The half-width of the whole day's mean wait, as a share of it. NaN while nobody has waited. */
  get precision(): number {
    const { value = 0, halfWidth = 0 } = this.tally.at("time.waiting")?.mean() ?? {};
    return halfWidth / value;
  }

  /** Runs the days on this thread, without yielding. */
  complete(job: Job<Days, Batch>, report?: (progress: Progress) => void): this {
    for (const task of this.tasks(true)) {
      this.tally.add(job.here(task));
      report?.(this.progress);
    }
    return this;
  }

  /** The same on the workers, if there are any. `pace` is awaited after each batch. */
  async completeOn(
    job: Job<Days, Batch>,
    workers: Workers | undefined,
    pace: (done: number, total: number) => Promise<void>,
  ): Promise<this> {
    for await (const batch of outputsOf(job, this.tasks(!workers), workers)) {
      this.tally.add(batch);
      const { done, total } = this.progress;
      await pace(done, total);
      if (this.isDone) break;
    }
    return this;
  }

  /** The reasons to distrust the run. */
  get warnings(): string[] {
    const { days, precision } = this;
    if (days === 1) return ["One day gives no intervals, and another day may differ widely from it."];
    if (days < BATCHES) return [`From only ${days} days the intervals are rough. Run at least ${BATCHES}.`];
    if (
      this.request.days !== undefined ||
      precision < PRECISION ||
      this.timetable.site.groups.every(({ room }) => room === 0)
    )
      return [];
    if (Number.isNaN(precision))
      return [`Nobody waited in ${days} days, so waits are rarer than the run can show.`];
    const percent = Number((100 * precision).toPrecision(2));
    return [
      `After ${days} days the mean wait is known only to ±${percent}%, not ±1%. Ask for more days to narrow it.`,
    ];
  }

  /** `isHere` says that each is run on this thread, once the one before has been added. */
  private *tasks(isHere: boolean): Generator<Days> {
    const { starts, request } = this;
    for (let i = 1; i < starts.length && !this.isDone; i++)
      yield {
        ...request,
        firstDay: request.firstDay + starts[i - 1],
        days: starts[i] - starts[i - 1],
        isReadAtOnce: isHere && !request.keepsBatches,
      };
  }

  private get isDone(): boolean {
    const { days, starts, precision } = this;
    const most = starts[starts.length - 1];
    if (days === most) return true;
    if (this.request.days !== undefined || this.tally.batches < BATCHES) return false;
    return precision < PRECISION || (Number.isNaN(precision) && 20 * days >= most);
  }

  private get progress(): Progress {
    const [done, most] = [this.days, this.starts[this.starts.length - 1]];
    if (this.isDone || this.request.days !== undefined) return { done, total: this.isDone ? done : most };
    const needed = this.tally.batches < 5 ? most : Math.ceil(done * (this.precision / PRECISION) ** 2) || 0;
    return { done, total: Math.min(most, Math.max(done + 1, needed, this.starts[BATCHES])) };
  }
}
