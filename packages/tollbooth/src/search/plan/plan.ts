import { InputError } from "@phasetype/linalg";
import { dayOf, requestOf, seenIn } from "../../evaluate/day.js";
import type { AsyncDayOptions, Day, DayJSON } from "../../evaluate/day-types.js";
import { evaluationOf } from "../../evaluate/evaluation.js";
import { namesOf, parseMeasure } from "../../evaluate/paths.js";
import { talliedAs } from "../../evaluate/seen.js";
import { parseSite } from "../../model/parse.js";
import { quote } from "../../model/problem.js";
import type { Model } from "../../model/schema.js";
import type { Time } from "../../model/units.js";
import { checkOptions } from "../../options.js";
import { pacer } from "../../pacing.js";
import type { JSONOptions } from "../../result/json.js";
import { scheduled } from "../../simulation/sources/timetable.js";
import { samplingOf } from "../../uncertainty/ranges.js";
import { Sample } from "../../uncertainty/sample.js";
import { type ConfidenceOptions, jointShareOf, passesOf, readConfidence, shareOf } from "../confidence.js";
import { readCounts } from "../counts.js";
import { parseTargets, type Target } from "../targets.js";
import { byBlock } from "./blocks.js";
import { Planner } from "./planner.js";
import { type PeriodVerdict, verdictOn } from "./search.js";
import { readingOf, readPlan } from "./trial.js";

/** Options of {@link planDay}. `days` are those of the report; the search runs others. */
export interface PlanOptions extends AsyncDayOptions, ConfidenceOptions {
  /** Bounds that must all hold in every period, such as `"time.waiting.mean<=30s"`, or after `overall.` for the whole day. */
  targets?: readonly string[];
  /** A measure of the whole day to make least, such as `cost.total`, in place of what is open. */
  minimize?: string;
  /** What to open in each period: `booths`, which is the default, `lanes`, or `NAME.lanes` for one group. */
  vary?: string;
  /** What is open may change only at multiples of this time from the start of the day. */
  block?: Time;
  /** The most booths, or lanes, to open. The default is 200. */
  maxBooths?: number;
  maxLanes?: number;
}

/** What a plan adds to its simulated days. The counts themselves are each period's `booths` or `lanes`, or its group's `count`. */
export interface PlanSummary {
  vary: "booths" | "lanes";
  /** The group whose lanes it opens, where the model has groups. */
  group?: string;
  minimize?: string;
  targets: Target[];
  /** Whether every period, and the whole day, meets the targets. */
  meets: boolean;
  /** Whether any period's count is within the noise. */
  withinNoise: boolean;
  /** The days on which close calls were decided. */
  searchDays: number;
  /** One for each period. */
  verdicts: PeriodVerdict[];
  /** For the targets on the whole day, where there are any. */
  overall?: PeriodVerdict;
  /** Where the model rests on measurements: the share of plausible models in which every period meets the targets. */
  confidence?: number;
}

/** A plan, with the figures of days that the search did not see. */
export interface DayPlan extends Day {
  readonly plan: PlanSummary;
  toJSON(options?: JSONOptions): DayJSON & { plan: PlanSummary };
}

/** Among many close calls the fresh days may overturn one. The plan is then raised and reported again, at most so often. */
const MENDS = 2;

/** A block is raised for its confidence at most so often. */
const RAISES = 12;

/**
 * How many booths, or lanes, to open in each period of a schedule: every period meets every target, and no single
 * period or block can do with one fewer. Plans are compared on the same simulated days, and the one chosen is reported
 * on fresh ones. A figure that a period lacks, such as the wait where nobody comes, meets its target. A period in which
 * vehicles come keeps one open.
 *
 * @throws InputError for a faulty model or option, or one that names the nearest valid target.
 */
export async function planDay(model: Model, options: PlanOptions): Promise<DayPlan> {
  checkOptions(options, [
    "targets",
    "minimize",
    "vary",
    "block",
    "maxBooths",
    "maxLanes",
    "days",
    "seed",
    "brief",
    "workers",
    "confidence",
    "ranges",
    "draws",
  ]);
  const site = scheduled(parseSite(model));
  const { vary = "booths", minimize, block, workers, seed } = options ?? {};
  const [count, second] = readCounts(vary, site, options);
  if (
    second ||
    count.what === "room" ||
    (count.what === "booths" && count.places.join() !== [...site.groups.keys()].join())
  )
    throw new InputError(
      `vary is ${quote(vary)}, but a plan opens the booths of the first stop, or the lanes of one group.`,
      { path: ["vary"] },
    );
  const names = { ...namesOf(site), ...(count.what === "booths" && { booths: count.to }) };
  const all = parseTargets(options?.targets, names, minimize !== undefined);
  const stray = all.find(
    ({ measure }) => measure.quantity.only === "steady" || typeof measure.period === "number",
  );
  if (stray)
    throw new InputError(`A day has no ${stray.target.path} in each period, so no plan can be held to it.`, {
      path: ["targets"],
    });
  const [goals, overall] = [null, "overall"].map((period) =>
    all.filter(({ measure }) => measure.period === period),
  );
  const objective = minimize === undefined ? null : parseMeasure(minimize, names);
  const wanted = readConfidence(site, options, all);

  const planner = new Planner(site, {
    count,
    goals,
    overall,
    objective,
    block,
    request: requestOf(
      options,
      [...goals.map(({ measure }) => measure), ...(objective ? [objective] : [])].map((measure) =>
        talliedAs(site, measure),
      ),
    ),
    workers,
    pace: pacer(options),
  });
  const { search, blocks } = planner;
  await planner.plan();
  let report = await planner.report();
  for (let mends = 0; mends < MENDS && search.mend(byBlock(readPlan(report, goals), blocks)); mends++)
    report = await planner.report();

  let passes: boolean[][] = [];
  for (let raises = 0; wanted !== null; raises++) {
    const layout = evaluationOf(
      site,
      all.map(({ measure }) => measure),
      { seed, staffing: planner.staffing },
    );
    passes = await passesOf(
      new Sample(
        site,
        [],
        layout,
        samplingOf({ ...options, draws: options.draws ?? 100 }, (draws) => draws),
      ),
      all,
    );
    const isShort = (period: number) => shareOf(passes[period] ?? passes[0]) < wanted;
    const short = blocks.flatMap(({ periods }, i) =>
      periods.some(isShort) && search.counts[i] < count.to ? i : [],
    );
    if (short.length === 0 || raises === RAISES) {
      if (raises > 0) report = await planner.report();
      break;
    }
    // A queue that one block leaves is the next one's trouble too, so of a row of them the first is tried by itself.
    for (const i of short)
      if (raises > 2 || !short.includes(i - 1) || i % 2 === raises % 2) search.counts[i]++;
  }

  const { periods } = readPlan(report, goals);
  const verdicts = blocks.flatMap((own, i) =>
    own.periods.map((period): PeriodVerdict => {
      const verdict = search.verdictOn(i, periods[period].readings);
      const confidence = passes.length > 0 ? shareOf(passes[period] ?? passes[0]) : null;
      return confidence === null
        ? verdict
        : { ...verdict, meets: verdict.meets && confidence >= (wanted ?? 0), confidence };
    }),
  );
  const whole =
    overall.length > 0 &&
    verdictOn(
      overall,
      overall.map((goal) => readingOf(goal, seenIn(report).figure(goal.measure), true)),
    );
  const plan: PlanSummary = {
    vary: count.what,
    ...(count.what === "lanes" &&
      site.names.groups.length > 0 && { group: site.names.groups[count.places[0]] }),
    ...(objective && { minimize: objective.path }),
    targets: all.map(({ target }) => target),
    meets: verdicts.every(({ meets }) => meets) && (!whole || whole.meets),
    withinNoise: [...verdicts, ...(whole ? [whole] : [])].some(({ withinNoise }) => withinNoise),
    searchDays: planner.fine,
    verdicts,
    ...(whole && { overall: whole }),
    ...(passes.length > 0 && { confidence: jointShareOf(passes) }),
  };
  const day = dayOf(report);
  return { ...day, plan, toJSON: (json) => ({ ...day.toJSON(json), plan: structuredClone(plan) }) };
}
