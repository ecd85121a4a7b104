import { InputError } from "@phasetype/linalg";
import { fitMap2ToGaps } from "@phasetype/map-ph";
import { fitErlang } from "../model/laws/erlang.js";
import { fitExponential } from "../model/laws/exponential.js";
import { best, type Candidate } from "../model/laws/fitting/candidate.js";
import { prepare } from "../model/laws/fitting/sample.js";
import { balanced, hourly, rate, rounded, time } from "../model/laws/fitting/written.js";
import { fitBranches } from "../model/laws/hyperexponential.js";
import { fitPh } from "../model/laws/ph.js";
import { parseModel } from "../model/parse.js";
import type { ArrivalsModel, Model } from "../model/public.js";
import { checkOptions } from "../options.js";
import { findBreaks } from "./breaks.js";
import { type Drift, findDrift, warnOfDrift } from "./drift.js";
import { type FitQuality, isMisfit, quality } from "./quality.js";
import { type FitWait, LIGHT_LOAD, type Replay, TrialLane, warnOfWaits } from "./replay.js";
import { checkNonnegative, finiteValues, resolutionOf, type SampleSummary, summarize } from "./sample.js";
import { FEW } from "./service.js";
import { spreadTies } from "./ties.js";

/** Measured arrivals, in seconds: their times in any order, or the gaps between them in order of time. */
export type ArrivalLog = { times: ArrayLike<number> } | { gaps: ArrayLike<number> };

/** Options of `fitArrivals`. */
export interface FitArrivalsOptions {
  /** Indices of the gaps, in order of time, that were not observed. The default is what `findBreaks` finds. */
  breaks?: readonly number[];
  /** The lane whose mean wait is given for the log and for each fit. The default is one constant booth at load 0.8. */
  model?: Model;
}

/** Figures of the observed gaps, as they were measured. */
export interface GapSummary extends SampleSummary {
  /** Arrivals per second. */
  rate: number;
  /** The correlation of each gap with the next. */
  correlation: number;
  /** How many gaps are 0. */
  ties: number;
  /** How many breaks in observation split the log. */
  breaks: number;
}

/** One process fitted to arrivals. `ks`, `mean` and `sd` are of its gaps. */
export interface ArrivalFit extends FitQuality, FitWait {
  type: ArrivalsModel["type"];
  /** The correlation of each gap with the next. */
  correlation: number;
  /** Ready for a model's `arrivals`. Its times and rates carry their unit. */
  arrivals: ArrivalsModel;
  /** Where the headway is a `ph` law that mixes Erlang laws: the same with `hypererlang`, in a few numbers. */
  compact?: ArrivalsModel;
}

/** What `fitArrivals` finds. */
export interface ArrivalFits {
  sample: GapSummary;
  /** Best first, by AIC. */
  fits: ArrivalFit[];
  /** Null where the rate is steady. */
  drift: Drift | null;
  replay: Replay;
  warnings: string[];
}

/** A lane may have 600 booths × arrival phases, so this leaves room for 50 booths. */
const MOST_PHASES = 12;

/** A log with fewer busy spells than this says little of how long they last, on which the waits depend. */
const FEWEST_CYCLES = 3;

/** With this many, they are bursts whose chance pattern a replay may be forgiven. */
const CYCLES_OF_BURSTS = 20;

function gapsOf(log: ArrivalLog): Float64Array {
  if (typeof log !== "object" || log === null || "times" in log === "gaps" in log) {
    throw new InputError("The log must be { times } or { gaps }.");
  }
  if ("gaps" in log) {
    const gaps = finiteValues(log.gaps, "gaps");
    checkNonnegative(gaps, "gaps");
    return gaps;
  }
  const times = finiteValues(log.times, "times").sort();
  return times.subarray(1).map((later, i) => later - times[i]);
}

/** The runs of gaps between breaks. */
function split(gaps: Float64Array, breaks: readonly number[]): Float64Array[] {
  const stray = breaks.findIndex((index) => gaps[index] === undefined);
  if (stray >= 0) {
    throw new InputError(
      `breaks[${stray}] is ${breaks[stray]}, but must be the index of one of the ${gaps.length} gaps.`,
      { path: ["breaks", stray] },
    );
  }
  const ends = [...breaks.toSorted((a, b) => a - b), gaps.length];
  return ends.map((end, i) => gaps.subarray(i === 0 ? 0 : ends[i - 1] + 1, end));
}

function joined(stretches: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(stretches.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const gaps of stretches) {
    all.set(gaps, at);
    at += gaps.length;
  }
  return all;
}

function correlationOf(stretches: readonly Float64Array[], { count, mean, sd }: SampleSummary): number {
  let products = 0;
  for (const gaps of stretches)
    for (let i = 1; i < gaps.length; i++) products += (gaps[i - 1] - mean) * (gaps[i] - mean);
  return sd > 1e-9 * mean ? products / ((count - 1) * sd * sd) : 0;
}

/** The likeliest MAP of two phases. `cycle` is the mean time from one entry into a phase to the next. */
function fitMap(stretches: readonly Float64Array[]): Candidate<ArrivalsModel> & { cycle: number } {
  const { process, logLikelihood } = fitMap2ToGaps(stretches);
  const [D0, D1] = [process.D0.to2DArray(), process.D1.to2DArray()];
  return {
    model: { type: "map", D0: balanced(D0, D1), D1: D1.map((row) => row.map(rate)) },
    parameters: 4,
    logLikelihood,
    cycle: 1 / (D0[0][1] + D1[0][1]) + 1 / D1[1][0],
  };
}

/**
 * Fits a Poisson process, a renewal process with phase-type gaps and a MAP of two phases to measured arrivals
 * by maximum likelihood, and ranks them by AIC. All three have the log's own rate.
 *
 * The log is split at breaks in observation. Where a coarse clock ties arrivals, the fits see them spread
 * over their tick. `drift` says whether the rate changes too much for any steady process. Each fit's
 * `meanWait` stands beside that of the `replay`, with a warning where the first fit misleads.
 */
export function fitArrivals(log: ArrivalLog, options: FitArrivalsOptions = {}): ArrivalFits {
  checkOptions(options, ["breaks", "model"], { strict: false });
  const gaps = gapsOf(log);
  const breaks = [...new Set(options.breaks ?? findBreaks(gaps))];
  const spells = split(gaps, breaks);
  const measured = spells.filter(({ length }) => length > 0);
  const observed = joined(measured);
  const summary = summarize(observed, "gaps between arrivals");
  const { count, mean } = summary;
  const lane = new TrialLane(options.model, mean);
  const ties = observed.reduce((sum, gap) => sum + (gap === 0 ? 1 : 0), 0);
  // Equal times on a fine clock are vehicles side by side, or a row logged twice.
  const tick = ties > 0 ? Math.max(resolutionOf(observed), rounded(mean / 1000, 1)) : 0;
  const stretches = ties > 0 ? spreadTies(measured, tick) : measured;
  const positive = ties > 0 ? joined(stretches) : observed;
  const sample = prepare(positive);

  const renewal = best([fitErlang(sample, MOST_PHASES), fitBranches(sample), fitPh(sample, MOST_PHASES)]);
  const map = fitMap(stretches);
  const candidates: Candidate<ArrivalsModel, ArrivalsModel>[] = [
    { ...fitExponential(sample), model: { type: "poisson", rate: hourly(1 / mean, 6) }, compact: undefined },
    {
      ...renewal,
      model: { type: "renewal", headway: renewal.model },
      compact: renewal.compact && { type: "renewal", headway: renewal.compact },
    },
    map,
  ];
  const fits = candidates.map((candidate): ArrivalFit => {
    const { model: arrivals, compact } = candidate;
    const process = parseModel({ arrivals, booths: [{ type: "exponential", mean: "1 s" }] }).arrivals;
    const correlation = arrivals.type === "map" ? process.lagCorrelation(1) : 0;
    return {
      type: arrivals.type,
      ...quality(candidate, process.headway, sample.exact),
      correlation,
      ...lane.waitOf(arrivals),
      arrivals: { ...arrivals, observed: count },
      ...(compact && { compact: { ...compact, observed: count } }),
    };
  });
  fits.sort((a, b) => a.aic - b.aic);

  // A MAP that goes round only a few times would call any change of demand chance.
  const isBursty = count * mean >= CYCLES_OF_BURSTS * map.cycle;
  const steady = fits.findIndex(({ type }) => type !== "map" || isBursty);
  const replay = lane.replay(spells, fits[steady]);
  const drift = findDrift(positive);
  let misleading = warnOfWaits(fits, replay);
  // A coarse clock makes bursts of its own, which are no fault of the fit.
  const isClock = misleading && ties > 0 && !warnOfWaits(fits, lane.replay(stretches, fits[steady]));
  if (isClock) misleading = null;
  if (!misleading && drift && !options.model) {
    const light = new TrialLane(undefined, mean, LIGHT_LOAD);
    const waits = fits.map((fit) => ({ ...fit, ...light.waitOf(fit.arrivals) }));
    const where = `it suits one load by luck. In a booth at load ${LIGHT_LOAD} `;
    misleading = warnOfWaits(waits, light.replay(stretches, waits[steady]), where);
  }
  const warnings: string[] = [];
  if (!options.breaks && breaks.length > 0)
    warnings.push(`The log is split at breaks in observation, which do not count as gaps: ${breaks.length}.`);
  if (ties > 0) {
    warnings.push(
      `Ties: ${ties} of ${count} gaps are 0. For the fits, each arrival is placed at random within its tick of ${time(tick)}.` +
        (isClock ? " The replay keeps the ties, so it overstates the wait." : ""),
    );
  }
  if (count < FEW)
    warnings.push(`There are only ${count} gaps, so the fits are rough and their ranking says little.`);
  if (drift) warnings.push(warnOfDrift(drift));
  if (fits[0].type === "map" && count * mean < FEWEST_CYCLES * map.cycle) {
    warnings.push(
      `The MAP goes from busy to quiet and back only once in ${rounded(map.cycle / 60, 3)} min, and the log covers ${rounded((count * mean) / 60, 3)} min. ` +
        "It describes a change of demand, not bursts, and waits that are computed from it are unreliable.",
    );
  }
  if (isMisfit(fits[0].ks, sample.exact)) {
    warnings.push(
      `Even the best process fits the gaps poorly (KS distance ${rounded(fits[0].ks, 2)}). A simulation can replay them as they are.`,
    );
  }
  if (misleading) warnings.push(misleading);
  if (!lane.hasUnit) warnings.push("The model has no units, so its times are taken as seconds.");
  const correlation = correlationOf(measured, summary);
  return {
    sample: { ...summary, rate: 1 / mean, correlation, ties, breaks: breaks.length },
    fits,
    drift,
    replay,
    warnings,
  };
}
