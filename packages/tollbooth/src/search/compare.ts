import { InputError } from "@phasetype/linalg";
import type { Evaluation } from "../evaluate/evaluation.js";
import { exactly, type Figure, type MeasureKind } from "../evaluate/measures.js";
import { type Measure, namesOf, parseMeasure } from "../evaluate/paths.js";
import { Seen } from "../evaluate/seen.js";
import { inputsOf } from "../model/describe.js";
import type { Unit } from "../model/lane.js";
import { parseSite } from "../model/parse.js";
import { hasSchedule } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { canLose, type Site } from "../model/site.js";
import { secondsPer } from "../model/units.js";
import { checkOptions } from "../options.js";
import { workOf } from "../simulation/runs/days.js";
import { VEHICLES } from "../simulation/runs/steady.js";
import { timetableOf } from "../simulation/sources/timetable.js";
import { student } from "../simulation/tally/pooled.js";
import { WHOLE } from "../simulation/tally/sheets.js";
import { BATCHES, Tally } from "../simulation/tally/tally.js";
import {
  middleOf,
  type Range,
  type RangeOptions,
  samplingOf,
  valueIn,
  warningsOn,
} from "../uncertainty/ranges.js";
import { Sample } from "../uncertainty/sample.js";
import { jointShareOf, passesOf } from "./confidence.js";
import type { MeasureValues } from "./rows.js";
import { parseTargets, type Target } from "./targets.js";
import { Trial } from "./trial.js";

/** Options of {@link compare}. */
export interface CompareOptions extends Omit<RangeOptions, "workers"> {
  /** Paths. The default is the capacity, the times, the queue's reach, and where the models have them the losses and the costs. */
  measures?: readonly string[];
  /** Bounds that each alternative is held against. */
  targets?: readonly string[];
  /** False takes every model as known, whatever it says was `observed`. */
  ranges?: boolean;
  /** For each model, the threads that have a `createWorker` for it. */
  workers?: readonly RangeOptions["workers"][];
}

/** One model of a comparison. Its figures are in the unit of the first. */
export interface Alternative {
  /** The model's own, or a letter. */
  name: string;
  stable: boolean;
  values: MeasureValues;
  /** The 95% interval of each simulated value. */
  intervals: Record<string, [low: number, high: number] | null>;
  /** From the first. The 95% interval holds the noise of the runs and the doubt about the data; where there is neither, both ends are the value. */
  differences: Record<string, { value: number | null; interval: Range }>;
  /** Where the model rests on measurements: the range that they support. */
  ranges?: Record<string, Range>;
  /** With targets: whether it meets them all, those that it misses, and in what share of plausible models it meets them. */
  meets?: boolean;
  misses?: string[];
  confidence?: number;
  /** Of a day, for each target that must hold in every period: its figure in the worst one. */
  worst?: MeasureValues;
}

export interface Comparison {
  unit: Unit | null;
  measures: string[];
  kinds: Record<string, MeasureKind>;
  targets: Target[];
  alternatives: Alternative[];
  warnings: string[];
}

const POWERS: Partial<Record<MeasureKind, number>> = { time: 1, squaredTime: 2, rate: -1, cost: -1 };

export function usualMeasures(sites: readonly Site[]): string[] {
  // Over a day, the quiet hours would hide the queue that the site must hold.
  const [reach, spill] = sites.every(hasSchedule)
    ? ["overall.longestReach.p95", "overall.probability.spillDay"]
    : ["queue.reach.p95", "probability.spill"];
  return [
    ...["capacity", "load", "time.waiting.mean", "time.waiting.p95", "time.sojourn.mean", reach],
    ...(sites.some(canLose) ? ["probability.lost"] : []),
    ...(sites.some(({ storage }) => storage < Infinity) ? [spill] : []),
    ...(sites.some(({ costs }) => costs)
      ? ["cost.open", "cost.time", ...(sites.some(canLose) ? ["cost.lost"] : []), "cost.total"]
      : []),
  ];
}

/** A path as each site has it, or null for a site that lacks it. At least one must have it. */
function measureIn(sites: readonly Site[], path: string): (Measure | null)[] {
  const found = sites.map((site) => {
    try {
      return parseMeasure(path, namesOf(site));
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  });
  if (found.every((own) => own instanceof InputError)) throw found[0];
  return found.map((own) => (own instanceof InputError ? null : own));
}

/** A simulated figure in each batch of its run by itself. */
function byBatch({ site, run, basics }: Evaluation, measure: Measure): number[] {
  const period = typeof measure.period === "number" ? measure.period : WHOLE;
  return (measure.quantity.isBasic || !run ? [] : run.tally.kept).map((batch) => {
    const tally = new Tally((run as NonNullable<typeof run>).tally.grain);
    tally.add(batch);
    return new Seen(site, { tally, hasIntervals: false }, period, basics).figure(measure).value ?? 0;
  });
}

/** A figure in the first model's unit, with its value in each batch and in each draw of the data. */
interface Reading extends Figure {
  readonly batches: readonly number[];
  readonly draws: readonly number[];
}

function differenceOf(own: Reading, first: Reading, draws: number): Alternative["differences"][string] {
  if (own.value === null || first.value === null) return { value: null, interval: [null, null] };
  const value = own.value - first.value;
  const errors = [own, first].map(({ interval }) => (interval ? (interval[1] - interval[0]) / 2 : 0));
  let noise = value === 0 && errors[0] === errors[1] ? 0 : Math.hypot(...errors);
  const { length } = own.batches;
  if (length > 1 && length === first.batches.length) {
    const pairs = own.batches.map((batch, i) => batch - first.batches[i]);
    const mean = pairs.reduce((sum, pair) => sum + pair) / length;
    noise =
      student(length - 1) *
      Math.sqrt(pairs.reduce((sum, pair) => sum + (pair - mean) ** 2, 0) / length / (length - 1));
  }
  const interval: [number, number] = [value - noise, value + noise];
  if (own.draws.length + first.draws.length === 0) return { value, interval };
  const at = ({ draws: values, value: known }: Reading, draw: number) => values[draw] ?? known;
  // Two endless waits differ by nothing that can be said, which is NaN and left out.
  const pairs = Array.from({ length: draws }, (_, draw) => at(own, draw) - at(first, draw));
  return { value, interval: middleOf(pairs, draws, { value, isExact: false, interval }) };
}

/**
 * Evaluates alternatives on the same vehicles and the same draws of the data, so that their differences are known far
 * better than their own figures are. An unstable one has null values.
 *
 * @throws InputError for a faulty model or option, or one that names the nearest valid path.
 */
export async function compare(models: readonly Model[], options: CompareOptions = {}): Promise<Comparison> {
  checkOptions(options, ["measures", "targets", "ranges", "draws", "seed", "vehicles", "workers"]);
  if (!Array.isArray(models) || models.length === 0)
    throw new InputError("compare takes a list of at least one model.");
  const sites = models.map(parseSite);
  const { unit } = sites[0];
  if (sites.some((site) => (site.unit === null) !== (unit === null)))
    throw new InputError('Some of the models have units and some have none. Give each a "unit".', {
      path: ["unit"],
    });
  const currencies = new Set(sites.flatMap(({ costs }) => costs?.currency.trim().toUpperCase() || []));
  if (currencies.size > 1)
    throw new InputError(
      `The models have their costs in ${[...currencies].join(" and ")}. Give them all in one currency.`,
      { path: ["costs", "currency"] },
    );
  const goals = sites.map((site) => parseTargets(options.targets, namesOf(site), true));
  const plain = goals[0].find(
    ({ target }, g) =>
      POWERS[target.kind] &&
      target.bound > 0 &&
      sites.some((site, i) => site.unit !== unit && goals[i][g].target.bound === target.bound),
  );
  if (plain)
    throw new InputError(
      `The models have different units, so give the bound of ${plain.target.text} its own.`,
      { path: ["targets"] },
    );
  const asked = [...(options.measures ?? usualMeasures(sites)), ...goals[0].map(({ target }) => target.path)];
  const table = new Map(
    asked.map((text) => measureIn(sites, text)).map((row) => [(row.find(Boolean) as Measure).path, row]),
  );
  const { seed, vehicles = VEHICLES } = options;
  const days = Math.max(
    BATCHES,
    ...sites.map((site) => (hasSchedule(site) ? Math.ceil(vehicles / workOf(timetableOf(site))) : 0)),
  );
  const sampling = samplingOf(
    { ...options, workers: undefined },
    (draws) => sites.length * (1 + draws * (goals[0].length > 0 ? 2 : 1)),
  );

  const [alternatives, warnings]: [Alternative[], string[]] = [[], []];
  let first: Reading[] | undefined;
  for (const [i, site] of sites.entries()) {
    await sampling.advance(1);
    const measures = [...table.values()].flatMap((row) => row[i] ?? []);
    const trial = new Trial(site, goals[i], { seed, vehicles, days, keepsBatches: true }, false, measures);
    const { layout } = trial;
    const sample =
      (options.ranges ?? true) &&
      inputsOf(site).length > 0 &&
      new Sample(site, [], layout, { ...sampling, workers: options.workers?.[i] });
    const outcomes = sample ? await sample.outcomes(measures) : [];
    const factorOf = ({ kind }: Measure) =>
      (secondsPer(site.unit ?? "s") / secondsPer(unit ?? "s")) ** (POWERS[kind] ?? 0);
    const worst = goals[i]
      .filter(({ measure }) => hasSchedule(site) && measure.period === null)
      .map((goal) => {
        const { value } = trial.figure(goal);
        return [goal.target.path, value && value * factorOf(goal.measure)];
      });
    const readings = [...table.values()].map(({ [i]: measure }): Reading => {
      if (!measure) return { ...exactly(null), batches: [], draws: [] };
      const factor = factorOf(measure);
      const { value, isExact, interval } = layout.figure(measure);
      return {
        value: value && factor * value,
        isExact,
        interval: interval && [factor * interval[0], factor * interval[1]],
        batches: isExact ? [] : byBatch(layout, measure).map((own) => factor * own),
        draws: outcomes.map((outcome) => factor * valueIn(outcome, measures.indexOf(measure), measure)),
      };
    });
    first ??= readings;
    const base = first;
    const byPath = <T>(pick: (reading: Reading, m: number) => T, isListed = (_: Reading) => true) =>
      Object.fromEntries(
        [...table.keys()].flatMap((path, m) => (isListed(readings[m]) ? [[path, pick(readings[m], m)]] : [])),
      );
    const misses = goals[i].filter((goal) => !trial.meets(goal)).map(({ target }) => target.text);
    const name = String(models[i].name ?? (i < 26 ? String.fromCharCode(65 + i) : i + 1));
    alternatives.push({
      name,
      stable: layout.stable,
      values: byPath(({ value }) => value),
      intervals: byPath(
        ({ interval }) => interval,
        ({ isExact }) => !isExact,
      ),
      differences: byPath((reading, m) => differenceOf(reading, base[m], sampling.draws)),
      ...(sample && {
        ranges: byPath(
          (reading) =>
            middleOf(reading.draws, sampling.draws, reading).map((end) => end && Math.max(0, end)) as Range,
        ),
      }),
      ...(goals[i].length > 0 && { meets: misses.length === 0, misses }),
      ...(worst.length > 0 && { worst: Object.fromEntries(worst) }),
      ...(sample && goals[i].length > 0 && { confidence: jointShareOf(await passesOf(sample, goals[i])) }),
    });
    warnings.push(
      ...[...(layout.run?.warnings ?? []), ...(sample ? warningsOn(site) : [])].map(
        (warning) => `${name}: ${warning}`,
      ),
    );
  }
  const kinds = Object.fromEntries(
    [...table].map(([path, row]) => [path, (row.find(Boolean) as Measure).kind]),
  );
  return {
    unit,
    measures: [...table.keys()],
    kinds,
    targets: goals[0].map(({ target }) => target),
    alternatives,
    warnings,
  };
}
