import { ConvergenceError } from "@phasetype/linalg";
import { laneLoad } from "../clearing/index.js";
import { lazy } from "../lazy.js";
import { hasSchedule, laneOf, type Schedule, steady } from "../model/plaza.js";
import { boothsOf, lanesOf, openCostOf, type Site, type SteadySite } from "../model/site.js";
import { isExact, plain } from "../model/split.js";
import { capacityOf, isStable } from "../simulation/capacity.js";
import { daysJob } from "../simulation/runs/day-batches.js";
import { workOf } from "../simulation/runs/days.js";
import type { Needs } from "../simulation/runs/reader.js";
import { SteadyRun, VEHICLES } from "../simulation/runs/steady.js";
import { type Staffing, timetableOf } from "../simulation/sources/timetable.js";
import { sourceOf } from "../simulation/sources/traffic.js";
import { WHOLE } from "../simulation/tally/sheets.js";
import { BATCHES, type Tally } from "../simulation/tally/tally.js";
import { basicsIn, dayRun, requestOf } from "./day.js";
import { type Basics, basicFigure, exactly, type Figure } from "./measures.js";
import { isSimulated } from "./method.js";
import { type Measure, namesOf, parseMeasure } from "./paths.js";
import { needsOf, Seen } from "./seen.js";
import { solved } from "./solve.js";

/** How a figure is simulated, where no exact method gives it. */
export interface RunOptions {
  /** A whole number that fixes every random draw. The default is 1. */
  seed?: number;
  /** The arrivals to measure. The default is 1,000,000. */
  vehicles?: number;
}

export interface Settings extends RunOptions {
  /** The site's rate as it was asked for: scaling the arrivals may change its last digit. */
  readonly arrivalRate?: number;
  /** Whether a simulated capacity may be as rough as the run. */
  readonly isRough?: boolean;
  /** For a schedule: the days to run in place of `vehicles`, and what to open. */
  readonly days?: number;
  readonly staffing?: Staffing;
  /** Whether the run keeps each batch by itself too. */
  readonly keepsBatches?: boolean;
}

/** A load this near to 1 is taken for 1, as where a sweep steps onto the capacity. Rounding would swamp its measures. */
const CRITICAL = 1 - 1e-8;

export interface Run {
  readonly tally: Tally;
  readonly hasIntervals: boolean;
  readonly vehicles: number;
  readonly warnings: string[];
}

/**
 * The figures of one layout, under steady demand or through a day. It is solved or run only when a figure needs it,
 * and a run tallies only what is read.
 */
export abstract class Evaluation {
  abstract readonly basics: Basics;
  abstract readonly load: number;
  abstract readonly stable: boolean;
  private readonly reads: Measure[];
  private last: { needs: string; run: Run } | null = null;

  /** `reads` are the measures that will be read, so that one run gives them all. */
  constructor(
    readonly site: Site,
    reads: readonly Measure[],
    readonly settings: Settings,
  ) {
    this.reads = [...reads];
  }

  /** The run behind the simulated figures read so far. */
  get run(): Run | null {
    return this.last?.run ?? null;
  }

  /** Its value is null where the lane is unstable, or has no such value. Of a day, a plain path is of the whole of it. */
  abstract figure(measure: Measure): Figure;

  /** The figures that a target on a measure must hold for: of a day, a plain path is of each period. */
  figures(measure: Measure): Figure[] {
    return [this.figure(measure)];
  }

  /** The figure at a path that is known to be valid. */
  at(path: string): Figure {
    return this.figure(parseMeasure(path, { ...namesOf(this.site), booths: Infinity }));
  }

  protected abstract start(needs: Needs): Run;

  /** A run that lacks the measure is run again with the same seed, which changes no other figure. */
  protected runFor(measure: Measure): Run {
    const { site, reads } = this;
    if (this.last && reads.includes(measure)) return this.last.run;
    reads.push(measure);
    const needs = needsOf(
      site,
      reads.filter((read) => isSimulated(site, read)),
    );
    if (this.last?.needs !== JSON.stringify(needs))
      this.last = { needs: JSON.stringify(needs), run: this.start(needs) };
    return this.last.run;
  }
}

class Steady extends Evaluation {
  readonly basics: Basics;
  readonly load: number;
  readonly stable: boolean;
  private readonly solved = lazy(() => solved(this.own));
  private readonly known = new Map<string, Figure>();

  constructor(
    private readonly own: SteadySite,
    reads: readonly Measure[],
    settings: Settings,
  ) {
    super(own, reads, settings);
    const { rate } = own.arrivals;
    const capacity =
      lanesOf(own) === 1 && isExact(own)
        ? null
        : capacityOf(own, settings.isRough ? (settings.vehicles ?? 0) / 3 : undefined);
    this.load = capacity ? rate / capacity.value : laneLoad(laneOf(plain(own)));
    const arrivalRate = settings.arrivalRate ?? rate;
    this.basics = {
      arrivalRate,
      capacity: capacity?.value ?? rate / this.load,
      capacityError: capacity?.run?.halfWidth,
      openCost: openCostOf(own),
    };
    this.stable = isStable(own, this.load < CRITICAL);
  }

  figure(measure: Measure): Figure {
    const { quantity, path } = measure;
    if (quantity.isBasic)
      return {
        ...basicFigure(this.basics, quantity.name),
        ...(quantity.name === "load" && { value: this.load }),
      };
    if (!this.stable) return exactly(null);
    const figure =
      this.known.get(path) ??
      (isSimulated(this.site, measure)
        ? new Seen(this.site, this.runFor(measure), WHOLE, this.basics).figure(measure)
        : this.exact(measure));
    this.known.set(path, figure);
    return figure;
  }

  protected start(needs: Needs): Run {
    const { own, settings, load, stable } = this;
    return new SteadyRun(own, {
      ...sourceOf(own, { seed: settings.seed }),
      vehicles: settings.vehicles,
      keepsBatches: settings.keepsBatches,
      needs,
      load,
      stable,
    });
  }

  /** A failure says which of a search's lanes it was. */
  private exact(measure: Measure): Figure {
    try {
      return exactly(this.solved().value(measure));
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      const { length } = boothsOf(this.site);
      const where = `With ${length} booth${length === 1 ? "" : "s"} at load ${Number(this.load.toPrecision(9))}`;
      throw new ConvergenceError(`${where}: ${error.message}`, { residual: error.residual });
    }
  }
}

class Daily extends Evaluation {
  readonly stable = true;
  readonly basics: Basics;
  private readonly timetable;

  constructor(site: Site<Schedule>, reads: readonly Measure[], settings: Settings) {
    super(site, reads, settings);
    this.timetable = timetableOf(site, settings.staffing);
    this.basics = basicsIn(this.timetable);
  }

  get load(): number {
    return this.basics.arrivalRate / this.basics.capacity;
  }

  figure(measure: Measure, period = typeof measure.period === "number" ? measure.period : WHOLE): Figure {
    const { quantity } = measure;
    const basics = period === WHOLE ? this.basics : basicsIn(this.timetable, period);
    return quantity.isBasic
      ? basicFigure(basics, quantity.name)
      : new Seen(this.timetable.site, this.runFor(measure), period, basics).figure(measure);
  }

  override figures(measure: Measure): Figure[] {
    return measure.period === null
      ? this.timetable.slots.map((_, period) => this.figure(measure, period))
      : [this.figure(measure)];
  }

  protected start(needs: Needs): Run {
    const { timetable, settings } = this;
    const { vehicles = VEHICLES, seed, staffing, isRough, keepsBatches } = settings;
    const days = settings.days ?? Math.max(isRough ? 2 : BATCHES, Math.ceil(vehicles / workOf(timetable)));
    const run = dayRun(timetable, { ...requestOf({ seed, days }), needs, staffing, keepsBatches }).complete(
      daysJob(this.site),
    );
    return {
      tally: run.tally,
      hasIntervals: run.hasIntervals,
      warnings: run.warnings,
      vehicles: Math.round(days * timetable.vehicles),
    };
  }
}

export function evaluationOf(
  site: Site,
  reads: readonly Measure[] = [],
  settings: Settings = {},
): Evaluation {
  return hasSchedule(site) ? new Daily(site, reads, settings) : new Steady(steady(site), reads, settings);
}
