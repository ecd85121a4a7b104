import { InputError, sum } from "@phasetype/linalg";
import type { Day } from "../evaluate/day-types.js";
import { evaluate } from "../evaluate/evaluate.js";
import { namesOf, parseMeasure } from "../evaluate/paths.js";
import { describeModel, type ModelDescription, namedServices } from "../model/describe.js";
import { parseSite } from "../model/parse.js";
import type { Model } from "../model/schema.js";
import type { SurveyModel } from "../model/survey.js";
import type { Progress, SearchOptions } from "../pacing.js";
import { type Choice, choose } from "../search/choice.js";
import { type Comparison, compare, usualMeasures } from "../search/compare.js";
import { COUNTED } from "../search/counts.js";
import { type DayPlan, type PlanOptions, planDay } from "../search/plan/plan.js";
import { withCounts, withPlan } from "../search/rewrite.js";
import { type SizeResult, size } from "../search/size.js";
import { parseTargets } from "../search/targets.js";
import { type Uncertainty, uncertainty } from "../uncertainty/ranges.js";
import type { Workers } from "../workers.js";
import type { Chart } from "./chart.js";
import { type Findings, findingsOf } from "./findings.js";
import { dayCharts } from "./targets.js";

/**
 * Options of a study. With a schedule, `targets` or `minimize` ask for its plan. With steady demand, `vary` or `minimize`
 * ask for other layouts. `vary: "none"` asks for no search, so that a day is held against its targets as it stands.
 */
export interface StudyOptions extends Omit<PlanOptions, "workers" | "draws"> {
  /** For several models, a list with the threads of each. */
  workers?: Workers | readonly (Workers | undefined)[];
}

/** One alternative of a study. */
export interface Candidate {
  model: Model;
  lane: ModelDescription;
  /** Where a search found it: the counts that it changed. */
  counts?: Record<string, number>;
  /** Its distinct service times. */
  services: {
    label: string;
    mean: number;
    sd: number;
    description: string;
    observed?: number;
    source?: string;
  }[];
  /** The vehicles that were counted for its demand. */
  counted?: number;
  survey?: SurveyModel<number>;
}

/** Everything that a report says. */
export interface Study {
  candidates: Candidate[];
  /** Where there are several candidates, or targets on a steady one. */
  comparison?: Comparison;
  choice?: Choice;
  sizing?: SizeResult;
  /** Where one site misses its targets and no search was asked for: the booths, or the lanes, with which it would meet them. */
  remedy?: Record<string, number>;
  /** The candidate that the rest is about. A plan is written into its model. */
  subject: Candidate;
  /** One of these two, unless no candidate keeps up with the demand. */
  steady?: Findings;
  day?: { day: Day | DayPlan; charts: Chart[] };
  uncertainty?: Uncertainty;
  warnings: string[];
}

/** A page has room for so many of the layouts that a search finds. */
const MOST_LAYOUTS = 4;

function candidateOf(model: Model, counts?: Record<string, number>): Candidate {
  const site = parseSite(model);
  const services = namedServices(site, ({ input }) => input).map(
    ({ label, law: { mean, variance, description }, observed, source }) => ({
      label,
      mean,
      sd: Math.sqrt(variance),
      description,
      observed,
      source,
    }),
  );
  return { model, lane: describeModel(model), counts, services, counted: site.counted, survey: site.survey };
}

/** Refuses an option that would be ignored. */
function checkStudy(candidates: readonly Candidate[], options: StudyOptions, isDay: boolean): void {
  const refuse = (names: readonly (keyof StudyOptions)[], reason: string) => {
    const stray = names.find((name) => options[name] !== undefined);
    if (stray) throw new InputError(`${stray} ${reason}`, { path: [stray] });
  };
  const search = ["vary", "block", "confidence", "maxBooths", "maxLanes"] as const;
  if (!options.targets && !options.minimize)
    refuse(search, "shapes a search, so it needs targets or a measure to minimize.");
  if (candidates.length > 1) refuse([...search, "days"], "is for a report on one model, not on several.");
  else if (!isDay)
    refuse(["block", "days"], "is for a report on a schedule, but the model's arrivals are steady.");
  if (!isDay && !options.vary && !options.minimize)
    refuse(search, "shapes a search, so it needs vary or minimize.");
}

/** Each call gives the options of one more stage, of about so many. The progress never runs backwards. */
function stagesOf({ signal, onProgress }: SearchOptions, count: number): () => SearchOptions {
  const shares: number[] = [];
  return () => {
    const index = shares.push(0) - 1;
    return {
      signal,
      onProgress({ done, total }: Progress) {
        shares[index] = Math.max(shares[index], Math.min(1, done / total) || 0);
        onProgress?.({ done: Math.round(100 * sum(shares)), total: 100 * Math.max(count, shares.length) });
      },
    };
  };
}

/** All that a report says: the alternatives, which of them to take, and that one's figures and charts. */
export async function study(models: readonly Model[], options: StudyOptions = {}): Promise<Study> {
  if (models.length === 0) throw new InputError("A report takes at least one model.");
  const candidates = models.map((model) => candidateOf(model));
  const { targets, minimize, vary, block, confidence, maxBooths, maxLanes, ranges, seed, days } = options;
  const isFixed = vary === "none";
  const workers = [options.workers].flat();
  const [first] = candidates;
  const isDay = first.lane.needs === "simulateDay";
  checkStudy(candidates, options, isDay);
  const search = {
    targets,
    minimize,
    vary,
    confidence,
    maxBooths,
    maxLanes,
    ranges,
    seed,
    workers: workers[0],
  };
  const isAlone = candidates.length === 1;
  const isSized = isAlone && !isFixed && !isDay && (vary ?? minimize) !== undefined;
  const isCompared = !isAlone || isSized || ((!isDay || isFixed) && targets !== undefined);
  const hasRanges = ({ lane }: Candidate) => ranges !== false && lane.observed !== undefined;
  const stage = stagesOf(options, (isDay ? 1 : 3) + sum([isSized, isCompared, hasRanges(first)].map(Number)));

  const sizing = isSized ? await size(first.model, { ...search, ...stage() }) : undefined;
  for (const row of sizing?.layouts.slice(0, MOST_LAYOUTS) ?? []) {
    const counts =
      row.counts ?? Object.fromEntries(sizing?.vary.map((name) => [name, row[name as "booths"]]) ?? []);
    const found = candidateOf(withCounts(first.model, counts), counts);
    if (shapeOf(found.model) !== shapeOf(first.model)) candidates.push(found);
  }
  const all = candidates.map(({ model }) => model);
  const measures = [...usualMeasures(all.map(parseSite)), ...(minimize ? [minimize] : [])];
  const comparison = isCompared
    ? await compare(all, { measures, targets, ranges, seed, workers, ...stage() })
    : undefined;
  const choice =
    comparison &&
    choose(comparison, all.map(parseSite), {
      minimize: minimize ? parseMeasure(minimize, namesOf(parseSite(first.model))).path : sizing && "size",
      confidence: sizing?.confidence,
    });
  const index = choice?.index ?? 0;
  const found: Study = { candidates, comparison, choice, sizing, subject: candidates[index], warnings: [] };
  if (comparison && !isAlone) found.warnings.push(...comparison.warnings);
  if (comparison?.alternatives[index].stable === false && (!isAlone || isSized)) return found;

  const { model, lane } = found.subject;
  let own = workers[index];
  if (lane.needs === "simulateDay") {
    const isPlanned = isAlone && !isFixed && (targets ?? minimize) !== undefined;
    const run = { days, seed, workers: own, ...stage() };
    const plan = isPlanned ? await planDay(model, { ...search, block, ...run }) : undefined;
    const day = plan ?? ((await evaluate(model, run)) as Day);
    // The threads have the model as it was given.
    if (plan) [found.subject, own] = [{ ...first, model: withPlan(model, plan) }, undefined];
    found.day = { day, charts: dayCharts(day, (plan?.plan ?? comparison)?.targets ?? []) };
  } else
    found.steady = await findingsOf(
      model,
      parseTargets(targets, namesOf(parseSite(model)), true).map(({ target }) => target),
      { seed, ranges: ranges ?? true, workers: own },
      stage,
    );
  if (isAlone && !isSized && !isFixed && choice?.qualifies === false)
    found.remedy = await remedyOf(first, { targets, seed, signal: options.signal });
  if (hasRanges(found.subject))
    found.uncertainty = await uncertainty(found.subject.model, { seed, workers: own, ...stage() });
  const doubts = [
    ...((found.steady ?? found.day?.day)?.warnings ?? []),
    ...(found.uncertainty?.warnings ?? []),
  ];
  found.warnings.push(...doubts.filter((doubt) => !found.warnings.some((said) => said.endsWith(doubt))));
  return found;
}

/** What tells one layout of a site from another. */
function shapeOf(model: Model): string {
  const { groups, later } = parseSite(model);
  return [...groups, ...later].map(({ count, booths, room }) => [count, booths.length, room]).join();
}

/** A remedy adds at most so many booths or lanes. */
const MOST_ADDED = 6;

/** Where lanes differ or stops follow each other, only the user can say what may be built. */
async function remedyOf(
  { model, lane }: Candidate,
  options: Pick<StudyOptions, "targets" | "seed" | "signal">,
): Promise<Study["remedy"]> {
  if (lane.groups || lane.later) return undefined;
  const [vary, now] = lane.lanes
    ? (["lanes", lane.lanes] as const)
    : (["booths", lane.booths.length] as const);
  const limit = { [COUNTED[vary].limit]: Math.min(now + MOST_ADDED, COUNTED[vary].most(parseSite(model))) };
  const count = (await size(model, { ...options, ...limit, vary, ranges: false }))[vary];
  return count ? { [vary]: count } : undefined;
}
