import { InputError } from "@phasetype/linalg";
import { capacityIn, dayOf, dayRun, requestOf } from "../evaluate/day.js";
import type { AsyncDayOptions, Day, DayJSON } from "../evaluate/day-types.js";
import { needsOf } from "../evaluate/seen.js";
import { parsePlaza } from "../model/parse.js";
import { quote } from "../model/problem.js";
import type { Model } from "../model/schema.js";
import { checkOptions } from "../options.js";
import { pacer } from "../pacing.js";
import type { JSONOptions } from "../result/json.js";
import { daysJob } from "../simulation/runs/day-batches.js";
import { checkDays, type DayRun, MAX_DAYS, PRECISION, workOf } from "../simulation/runs/days.js";
import { scheduled, timetableOf } from "../simulation/sources/timetable.js";
import { reusing } from "./plan-reuse.js";
import { type PeriodVerdict, PlanSearch } from "./plan-search.js";
import { type PlanTrial, readPlan } from "./plan-trial.js";
import { parseTargets, type Target } from "./targets.js";
import { longestLane, readCount, readLanes } from "./variants.js";

/** Options of {@link planDay}. `days` are those of the report; the search runs others. */
export interface PlanOptions extends AsyncDayOptions {
  /** Bounds that must all hold in every period, such as `"time.waiting.mean<=30s"`. */
  targets: readonly string[];
  /** What to open in each period. The default is `booths`. */
  vary?: "booths" | "lanes";
  /** The most booths, or lanes, to open. The default is 200. */
  maxBooths?: number;
  maxLanes?: number;
}

/** What a plan adds to its simulated days. The counts themselves are each period's `booths` or `lanes`. */
export interface PlanSummary {
  vary: "booths" | "lanes";
  targets: Target[];
  /** Whether every period meets the targets. */
  meets: boolean;
  /** Whether any period's count is within the noise. */
  withinNoise: boolean;
  /** The days on which close calls were decided. */
  searchDays: number;
  /** One for each period. */
  verdicts: PeriodVerdict[];
}

/** A plan, with the figures of days that the search did not see. */
export interface DayPlan extends Day {
  readonly plan: PlanSummary;
  toJSON(options?: JSONOptions): DayJSON & { plan: PlanSummary };
}

/** About how many vehicles each plan is tried on at first, and at least and at most for close calls. */
const ROUGH = 400_000;
const FINE = [2_000_000, 6_000_000];

/** Among many close calls the fresh days may overturn one. The plan is then raised and reported again, at most so often. */
const MENDS = 2;

/** A search tries about so many plans at each of its two stages, for its progress. */
const TYPICAL = [20, 8];

/**
 * How many booths, or lanes, to open in each period of a schedule: every period meets every target, and no single
 * period can do with one fewer. Plans are compared on the same simulated days, and the one chosen is reported on
 * fresh ones. A figure that a period lacks, such as the wait where nobody comes, meets its target. A period in which
 * vehicles come keeps one open.
 *
 * @throws InputError for a faulty model or option, or one that names the nearest valid target.
 */
export async function planDay(model: Model, options: PlanOptions): Promise<DayPlan> {
  checkOptions(options, ["targets", "vary", "maxBooths", "maxLanes", "days", "seed", "workers"]);
  const plaza = scheduled(parsePlaza(model));
  const { vary = "booths", workers } = options ?? {};
  if (vary !== "booths" && vary !== "lanes") {
    throw new InputError(`vary is ${quote(vary)}, but must be booths or lanes.`, { path: ["vary"] });
  }
  const maxBooths = readCount(options?.maxBooths ?? longestLane(plaza), plaza, "maxBooths");
  const goals = parseTargets(options?.targets, {
    unit: plaza.unit,
    booths: maxBooths,
    periods: plaza.arrivals.periods.length,
  });
  const stray = goals.find(({ measure }) => measure.quantity.only === "steady" || measure.period !== null);
  if (stray)
    throw new InputError(`A day has no ${stray.target.path} in each period, so no plan can be held to it.`, {
      path: ["targets"],
    });
  const most = vary === "booths" ? maxBooths : readLanes(options.maxLanes ?? 200, "maxLanes");
  const request = requestOf(options);
  const timetable = timetableOf(plaza, { vary, counts: plaza.arrivals.periods.map(() => 1) });
  checkDays(timetable, request.days);

  const daysFor = (vehicles: number, least: number) =>
    Math.max(least, Math.ceil(vehicles / workOf(timetable)));
  const rough = Math.min(daysFor(ROUGH, 20), Math.max(20, 2 * (request.days ?? Infinity)));
  let fine = daysFor(FINE[1], 40);
  const [job, pace] = [daysJob(plaza), pacer(options)];
  const searched = needsOf(goals.map(({ measure }) => measure));
  let spent = 0;
  const run = async (
    counts: readonly number[],
    firstDay: number,
    days: number | undefined,
    only?: readonly number[],
  ) => {
    const staffing = { vary, counts };
    const needs = firstDay === 0 ? request.needs : searched;
    const finished = await dayRun(timetableOf(plaza, staffing), {
      ...request,
      staffing,
      needs,
      firstDay,
      days,
      only,
    }).completeOn(job, workers, (done, total) =>
      pace(
        spent + done,
        firstDay === 0
          ? spent + total
          : Math.max(TYPICAL[0] * rough + TYPICAL[1] * fine, spent + total + fine),
      ),
    );
    spent += finished.days;
    return finished;
  };
  const trialsOn = (days: number) =>
    reusing(
      async (counts, only) => readPlan(await run(counts, MAX_DAYS, days, only), goals),
      timetable.slots,
    );

  const search = new PlanSearch(timetable, vary, most, goals, (booths) =>
    capacityIn(timetable, { lanes: 1, booths }),
  );
  const { precision } = await search.improve(trialsOn(rough));
  // Close calls get more days than the report, so that their noise is less than the noise stated.
  const reported = request.days ?? (Math.ceil(rough * (precision / PRECISION) ** 2) || 0);
  const least = daysFor(FINE[0], 40);
  fine =
    request.days === undefined
      ? Math.min(fine, Math.max(least, 2 * reported))
      : Math.max(rough, Math.min(MAX_DAYS, 2 * reported), Math.min(least, 6 * reported));
  if (fine > rough) await search.improve(trialsOn(fine));

  let report: DayRun;
  let fresh: PlanTrial;
  let mends = 0;
  do {
    report = await run(search.counts, 0, request.days);
    fresh = readPlan(report, goals);
  } while (mends++ < MENDS && search.mend(fresh));
  const verdicts = search.verdictsOn(fresh);
  const plan: PlanSummary = {
    vary,
    targets: goals.map(({ target }) => target),
    meets: verdicts.every(({ meets }) => meets),
    withinNoise: verdicts.some(({ withinNoise }) => withinNoise),
    searchDays: fine,
    verdicts,
  };
  const day = dayOf(report);
  return { ...day, plan, toJSON: (json) => ({ ...day.toJSON(json), plan: structuredClone(plan) }) };
}
