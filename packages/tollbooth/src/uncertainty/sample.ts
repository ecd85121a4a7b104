import { ConvergenceError, LimitError } from "@phasetype/linalg";
import { type Evaluation, evaluationOf, type Settings } from "../evaluate/evaluation.js";
import type { Figure } from "../evaluate/measures.js";
import { isSimulated } from "../evaluate/method.js";
import { type Measure, namesOf, parseMeasure } from "../evaluate/paths.js";
import { type Change, changed } from "../model/changes.js";
import { hasSchedule } from "../model/plaza.js";
import type { Site } from "../model/site.js";
import { chunksOf } from "../sequences.js";
import { VEHICLES } from "../simulation/runs/steady.js";
import { type Job, outputsOf, type Workers } from "../workers.js";
import { drawSite } from "./draws.js";

/** The plausible models that are tried, unless asked otherwise. */
export const DRAWS = 200;

/** A draw's run has this share of the vehicles of a full one. The figures of a period, and those that a day has only one of, need more. */
const [SHORT, SHORT_BY_PERIOD] = [1 / 40, 1 / 16];

/** Some draws of a layout, for any thread. Draw −1 is the model as it is. */
interface Draws {
  readonly changes: readonly Change[];
  readonly settings: Settings;
  readonly paths: readonly string[];
  readonly isByPeriod: boolean;
  readonly draws: readonly number[];
}

/** What one draw gives. */
export interface Outcome {
  readonly stable: boolean;
  /** For each measure, its value, or its value in each period. */
  readonly values: (number | null)[][];
  readonly moves: Record<string, number[]>;
}

export function drawsJob(model: Site): Job<Draws, Outcome[]> {
  return {
    name: "draws",
    here({ changes, settings, paths, isByPeriod, draws }) {
      const given = changed(model, ...changes);
      // A rate that is asked for is known.
      const layout = changes.some(({ what }) => what === "rate") ? { ...given, counted: undefined } : given;
      const measures = paths.map((path) => parseMeasure(path, { ...namesOf(layout), booths: Infinity }));
      return draws.map((draw) => {
        const { site, moves } =
          draw < 0 ? { site: layout, moves: {} } : drawSite(layout, settings.seed ?? 1, draw);
        const own = evaluationOf(site, measures, settings);
        const read = (measure: Measure) =>
          (isByPeriod ? own.figures(measure) : [own.figure(measure)]).map(({ value }) => value);
        try {
          return { stable: own.stable, values: measures.map(read), moves };
        } catch (error) {
          // So near to the capacity, a wait that cannot be solved is as good as endless.
          if (own.load < 0.99 || !(error instanceof ConvergenceError || error instanceof LimitError))
            throw error;
          return {
            stable: false,
            values: measures.map((measure) => (measure.quantity.isBasic ? read(measure) : [null])),
            moves,
          };
        }
      });
    },
  };
}

/** How draws are run. */
export interface Sampling {
  readonly draws: number;
  readonly workers?: Workers;
  /** Awaited after each piece of work, with the draws that it had. */
  advance(draws: number): Promise<void>;
}

/**
 * The figures of plausible models around one layout. Simulated ones share their random numbers and are short. So each
 * is multiplied by (the layout's own figure) / (its figure in the same short run), which takes out most of their noise.
 */
export class Sample {
  readonly all: readonly number[];

  /** `layout` is `model` with these `changes`. */
  constructor(
    private readonly model: Site,
    private readonly changes: readonly Change[],
    readonly layout: Evaluation,
    private readonly sampling: Sampling,
  ) {
    this.all = Array.from({ length: sampling.draws }, (_, draw) => draw);
  }

  /** Whether a measure is an exact percentile, which costs far more than the mean of its law and nearly follows it. */
  isCostly(measure: Measure): boolean {
    return typeof measure.statistic === "number" && !isSimulated(this.layout.site, measure);
  }

  meanOf({ scope, quantity }: Measure): Measure {
    return parseMeasure(`${scope}${quantity.name}.mean`, { ...namesOf(this.layout.site), booths: Infinity });
  }

  async outcomes(measures: readonly Measure[], draws = this.all, isByPeriod = false): Promise<Outcome[]> {
    const { model, changes, layout, sampling } = this;
    const { seed, vehicles = VEHICLES, staffing } = layout.settings;
    const isByDay = measures.some(({ quantity }) => quantity.only === "day");
    const share = (isByPeriod || isByDay) && hasSchedule(layout.site) ? SHORT_BY_PERIOD : SHORT;
    const settings = { seed, staffing, vehicles: Math.max(2000, Math.ceil(share * vehicles)), isRough: true };
    const isRun = measures.map((measure) => isSimulated(layout.site, measure));
    const paths = measures.map(({ path }) => path);
    const pieces = [...chunksOf(isRun.includes(true) ? [-1, ...draws] : draws, 4)].map((own) => ({
      changes,
      settings,
      paths,
      isByPeriod,
      draws: own,
    }));
    const outcomes: Outcome[] = [];
    for await (const piece of outputsOf(drawsJob(model), pieces, sampling.workers)) {
      outcomes.push(...piece);
      await sampling.advance(piece.length);
    }
    if (!isRun.includes(true)) return outcomes;
    const short = outcomes.shift() as Outcome;
    measures.forEach((measure, m) => {
      const full = isByPeriod ? layout.figures(measure) : [layout.figure(measure)];
      for (const { values } of isRun[m] ? outcomes : [])
        values[m] = values[m].map((value, i) => corrected(measure, value, short.values[m][i], full[i]));
    });
    return outcomes;
  }
}

function corrected(
  { kind, statistic, quantity }: Measure,
  value: number | null,
  short: number | null,
  { value: full }: Figure,
): number | null {
  if (value === null || short === null || full === null) return value;
  // Few days have little noise in common, so a correction would only add that of the short run.
  if (quantity.only === "day" && kind === "fraction") return value;
  // A ratio of rare events, or of small counts, is mostly chance.
  const isRatio =
    short > 0 &&
    full / short < 1.5 &&
    full / short > 1 / 1.5 &&
    !(kind === "count" && typeof statistic === "number");
  const moved = isRatio ? (value * full) / short : Math.max(0, value + full - short);
  return kind === "fraction" && !quantity.isBasic ? Math.min(1, moved) : moved;
}
