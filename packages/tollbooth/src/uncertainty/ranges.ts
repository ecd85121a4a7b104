import { checkWhole } from "@phasetype/linalg";
import { evaluationOf, type RunOptions } from "../evaluate/evaluation.js";
import type { Figure } from "../evaluate/measures.js";
import { type Measure, namesOf, parseMeasure, parseMeasures } from "../evaluate/paths.js";
import { inputsOf } from "../model/describe.js";
import { parseSite } from "../model/parse.js";
import type { Model } from "../model/schema.js";
import { canLose, type Site } from "../model/site.js";
import { checkOptions } from "../options.js";
import { pacer, type SearchOptions } from "../pacing.js";
import type { Workers } from "../workers.js";
import { DRAWS, type Outcome, Sample, type Sampling } from "./sample.js";
import { sourcesOf, type UncertaintySource } from "./sources.js";

/** How the plausible models behind a range or a confidence are tried. */
export interface RangeOptions extends SearchOptions, RunOptions {
  /** How many. The default is 200. */
  draws?: number;
  /** Threads to try them on. They do not change the figures. */
  workers?: Workers;
}

/** Options of {@link uncertainty}. */
export interface UncertaintyOptions extends RangeOptions {
  /** Paths. The default is the capacity and the wait, and where the model has them the losses, the spill and the cost. */
  measures?: readonly string[];
}

/** The middle 95% of a figure. An end is null where it is endless, as the draws there have no steady state. */
export type Range = [low: number | null, high: number | null];

/** How sure the data make the figures of a model. */
export interface Uncertainty {
  draws: number;
  /** By path. Those of a schedule are of the whole day. A simulated figure's range includes its noise. */
  ranges: Record<string, Range>;
  /** The share of draws with no steady state. */
  unstable: number;
  /** What to measure more of, the largest share first. */
  sources: UncertaintySource[];
  warnings: string[];
}

/** These grow without end where there is no steady state. */
const ENDLESS = /waiting|sojourn|total|reach|batches|cost\.time/;

/** A draw's value. NaN where it has none. */
export const valueIn = ({ stable, values }: Outcome, m: number, { quantity }: Measure): number =>
  values[m][0] ?? (!stable && ENDLESS.test(quantity.name) ? Infinity : Number.NaN);

/** So many draws lie at or beyond each end of the middle 95%. */
const beyond = (draws: number) => Math.max(1, Math.round(0.025 * (draws + 1)));

/** The middle 95% of so many draws, of which these values include both ends. The noise of `figure` widens it. */
export function middleOf(values: readonly number[], draws: number, { value, interval }: Figure): Range {
  const sorted = Float64Array.from(values.filter((own) => !Number.isNaN(own))).sort();
  const rank = Math.min(beyond(draws), sorted.length);
  const ends = [sorted[rank - 1], sorted[sorted.length - rank]].map((end, side) =>
    value === null || !interval
      ? end
      : value +
        (2 * side - 1) * Math.hypot(Math.max(0, (2 * side - 1) * (end - value)), interval[side] - value),
  );
  return ends.map((end) => (Number.isFinite(end) ? end : null)) as Range;
}

/** The range of each measure, and the outcomes of every draw for `first`. */
export async function rangesOf(sample: Sample, measures: readonly Measure[], first: readonly Measure[] = []) {
  const cheap = [
    ...first,
    ...measures.map((measure) => (sample.isCostly(measure) ? sample.meanOf(measure) : measure)),
  ];
  const outcomes = await sample.outcomes(cheap);
  const ranges: Record<string, Range> = {};
  for (const [i, measure] of measures.entries()) {
    let values = outcomes.map((outcome) => valueIn(outcome, first.length + i, measure));
    if (sample.isCostly(measure)) {
      // Only a draw whose mean is near an end can have its percentile there.
      const order = sample.all.toSorted((a, b) => values[a] - values[b] || a - b);
      const near = 3 * beyond(order.length);
      const ends = order.filter((_, rank) => rank < near || rank >= order.length - near);
      values = (await sample.outcomes([measure], ends)).map((outcome) => valueIn(outcome, 0, measure));
    }
    const [low, high] = middleOf(values, outcomes.length, sample.layout.figure(measure));
    ranges[measure.path] = [low && Math.max(0, low), high];
  }
  return { ranges, outcomes };
}

/** `total` is about how many draws will be tried, for the progress. */
export function samplingOf(options: RangeOptions, total: (draws: number) => number): Sampling {
  const draws = checkWhole(options.draws ?? DRAWS, "draws", 2, 100_000);
  const pace = pacer(options);
  let done = 0;
  const advance = (more: number) => {
    done += more;
    return pace(done, Math.max(done, total(draws)));
  };
  return { draws, workers: options.workers, advance };
}

export const warningsOn = (site: Site): string[] =>
  inputsOf(site).flatMap(({ label, observed }) =>
    observed < 10 ? `The ${label} rests on only ${observed} measurements, so the range itself is rough.` : [],
  );

/**
 * How sure the measurements behind a model make its figures. It draws plausible models, in which each law and rate
 * that says how much was `observed` is moved as far as so much data allow, and gives the middle 95% of each figure.
 *
 * @throws InputError for a faulty model or option, or one that names the nearest valid path.
 */
export async function uncertainty(model: Model, options: UncertaintyOptions = {}): Promise<Uncertainty> {
  checkOptions(options, ["measures", "draws", "seed", "vehicles", "workers"]);
  const site = parseSite(model);
  const usual = [
    ...["capacity", "time.waiting.mean", "time.waiting.p95"],
    ...(canLose(site) ? ["probability.lost"] : []),
    ...(site.storage < Infinity ? ["queue.reach.p95", "probability.spill"] : []),
    ...(site.costs ? ["cost.total"] : []),
  ];
  const measures = parseMeasures(options.measures ?? usual, namesOf(site));
  // Where nobody can wait, the losses show what matters.
  const leading = parseMeasure(
    site.groups.every(({ room }) => room === 0) ? "probability.lost" : "time.waiting.mean",
    namesOf(site),
  );
  const sampling = samplingOf(options, (draws) => 1.2 * draws);
  const layout = evaluationOf(site, measures, { seed: options.seed, vehicles: options.vehicles });
  const { ranges, outcomes } = await rangesOf(new Sample(site, [], layout, sampling), measures, [leading]);
  return {
    draws: sampling.draws,
    ranges,
    unstable: outcomes.filter(({ stable }) => !stable).length / outcomes.length,
    sources: sourcesOf(
      site,
      outcomes,
      outcomes.map((outcome) => valueIn(outcome, 0, leading)),
    ),
    warnings: warningsOn(site),
  };
}
