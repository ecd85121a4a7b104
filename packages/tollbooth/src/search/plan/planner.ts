import { capacityIn, dayRun, seenIn } from "../../evaluate/day.js";
import type { Measure } from "../../evaluate/paths.js";
import { needsOf } from "../../evaluate/seen.js";
import type { Schedule } from "../../model/plaza.js";
import type { Site } from "../../model/site.js";
import { daysJob } from "../../simulation/runs/day-batches.js";
import {
  checkDays,
  type DayRun,
  MAX_DAYS,
  PRECISION,
  type Request,
  workOf,
} from "../../simulation/runs/days.js";
import { openIn, type Staffing, type Timetable, timetableOf } from "../../simulation/sources/timetable.js";
import type { Workers } from "../../workers.js";
import type { Count } from "../counts.js";
import { type Goal, shortfall } from "../targets.js";
import { type Block, blocksOf, byBlock } from "./blocks.js";
import { reusing } from "./reuse.js";
import { PlanSearch } from "./search.js";
import { readPlan } from "./trial.js";
import { type Standing, settleWholeDay } from "./whole-day.js";

/** About how many vehicles each plan is tried on at first, and at least and at most for close calls. */
const ROUGH = 400_000;
const FINE = [2_000_000, 6_000_000];

/** A search tries about so many plans at each of its two stages, for its progress. */
const TYPICAL = [20, 8];

export interface Brief {
  readonly count: Count;
  /** Those of each period, and those of the whole day. */
  readonly goals: readonly Goal[];
  readonly overall: readonly Goal[];
  readonly objective: Measure | null;
  readonly block: string | number | undefined;
  /** The days of the report. */
  readonly request: Request;
  readonly workers: Workers | undefined;
  pace(done: number, total: number): Promise<void>;
}

/** Runs the days of a search for a plan. Those of the report count from 0, and the search's own from `MAX_DAYS`. */
export class Planner {
  readonly blocks: readonly Block[];
  readonly search: PlanSearch;
  /** The days on which each plan is tried at first, and for close calls. */
  private readonly rough: number;
  fine: number;
  private readonly timetable: Timetable;
  private readonly job;
  private spent = 0;

  constructor(
    private readonly site: Site<Schedule>,
    private readonly brief: Brief,
  ) {
    const { count, goals, request } = brief;
    this.timetable = timetableOf(site, this.staffingOf(site.arrivals.periods.map(() => 1)));
    checkDays(this.timetable, request.days);
    this.blocks = blocksOf(this.timetable, brief.block);
    this.rough = Math.min(this.daysFor(ROUGH, 20), Math.max(20, 2 * (request.days ?? Infinity)));
    this.fine = this.daysFor(FINE[1], 40);
    this.job = daysJob(site);
    this.search = new PlanSearch(
      this.blocks,
      this.blocks.map((block) => this.carrying(block)),
      count.to,
      goals,
    );
  }

  /** The plan so far, with a count for each period. */
  get staffing(): Staffing {
    return this.staffingOf(this.spread(this.search.counts));
  }

  async plan(): Promise<void> {
    const { search, rough, brief } = this;
    const { goals, overall, objective, request, count } = brief;
    if (goals.length > 0) {
      const { precision } = await search.improve(this.trialsOn(rough));
      // Close calls get more days than the report, so that their noise is less than the noise stated.
      const reported = request.days ?? (Math.ceil(rough * (precision / PRECISION) ** 2) || 0);
      const least = this.daysFor(FINE[0], 40);
      this.fine =
        request.days === undefined
          ? Math.min(this.fine, Math.max(least, 2 * reported))
          : Math.max(rough, Math.min(MAX_DAYS, 2 * reported), Math.min(least, 6 * reported));
      if (this.fine > rough) await search.improve(this.trialsOn(this.fine));
    } else this.fine = rough;
    if (overall.length === 0 && !objective) return;
    const least = this.blocks.map(({ rate }, i) => (goals.length > 0 ? search.counts[i] : rate > 0 ? 1 : 0));
    search.counts = await settleWholeDay(search.counts, least, count.to, (counts) => this.standingOf(counts));
  }

  report(): Promise<DayRun> {
    return this.run(this.search.counts, this.brief.request);
  }

  /** The fewest whose capacity carries a block's demand. Capacity may level off below it, as with a move-up time. */
  private carrying({ rate, periods }: Block): number {
    const { site, timetable } = this;
    const { what, places, to } = this.brief.count;
    const { booths, lanes } = site.arrivals.periods[periods[0]];
    const capacity = (count: number) => {
      const open =
        what === "booths"
          ? openIn(site, count, lanes)
          : openIn(
              site,
              booths,
              site.groups.map((_, g) => (g === places[0] ? count : (lanes?.[g] ?? null))),
            );
      return capacityIn(timetable, open).value;
    };
    if (what === "lanes" && rate === 0) return 0;
    let count = 1;
    while (count < to && capacity(count) <= rate && capacity(count + 1) > 1.002 * capacity(count)) count++;
    return count;
  }

  private daysFor(vehicles: number, least: number): number {
    return Math.max(least, Math.ceil(vehicles / workOf(this.timetable)));
  }

  private spread(counts: readonly number[]): number[] {
    return this.blocks.flatMap(({ periods }, i) => periods.map(() => counts[i]));
  }

  private staffingOf(counts: readonly number[]): Staffing {
    const { what, places } = this.brief.count;
    return { vary: what as Staffing["vary"], group: places[0], counts };
  }

  private async run(counts: readonly number[], request: Request): Promise<DayRun> {
    const { workers, pace } = this.brief;
    const staffing = this.staffingOf(this.spread(counts));
    const finished = await dayRun(timetableOf(this.site, staffing), { ...request, staffing }).completeOn(
      this.job,
      workers,
      (done, total) => {
        const { spent, rough, fine } = this;
        return pace(
          spent + done,
          request.firstDay === 0
            ? spent + total
            : Math.max(TYPICAL[0] * rough + TYPICAL[1] * fine, spent + total + fine),
        );
      },
    );
    this.spent += finished.days;
    return finished;
  }

  /** The search's own days, on which only these measures are tallied. */
  private own(days: number, measures: readonly Measure[]): Request {
    return { seed: this.brief.request.seed, firstDay: MAX_DAYS, days, needs: needsOf(this.site, measures) };
  }

  private trialsOn(days: number) {
    const { goals } = this.brief;
    const request = this.own(
      days,
      goals.map(({ measure }) => measure),
    );
    return reusing(async (counts, only) => {
      const blocks = only?.map((i) => this.blocks[i]) ?? this.blocks;
      return byBlock(
        readPlan(
          await this.run(counts, { ...request, only: blocks.flatMap(({ periods }) => periods) }),
          goals,
        ),
        blocks,
      );
    }, this.blocks);
  }

  private async standingOf(counts: readonly number[]): Promise<Standing> {
    const { goals, overall, objective } = this.brief;
    const run = await this.run(
      counts,
      this.own(this.rough, [
        ...[...goals, ...overall].map(({ measure }) => measure),
        ...(objective ? [objective] : []),
      ]),
    );
    const whole = seenIn(run);
    const queueIn = (period: number) =>
      run.timetable.slots[period].rate * (run.tally.at("time.waiting", period)?.mean().value ?? 0) +
      (run.tally.at("probability.lost", period)?.mean().value ?? 0);
    return {
      missed: readPlan(run, goals).periods.flatMap(({ readings }) => readings.filter(({ miss }) => miss > 0))
        .length,
      miss: overall.reduce(
        (sum, { target, measure }) =>
          sum + Math.max(0, shortfall(target, whole.figure(measure).value)) / (target.bound || 1),
        0,
      ),
      cost: objective && (whole.figure(objective).value ?? Infinity),
      queues: this.blocks.map(({ periods }) => Math.max(...periods.map(queueIn))),
    };
  }
}
