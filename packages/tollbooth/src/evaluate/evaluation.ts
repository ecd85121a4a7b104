import { ConvergenceError } from "@phasetype/linalg";
import { laneLoad } from "../clearing/index.js";
import { lazy } from "../lazy.js";
import { isSolvable, laneOf, type SteadyPlaza } from "../model/plaza.js";
import { capacityOf } from "../simulation/capacity.js";
import { SteadyRun } from "../simulation/runs/steady.js";
import { sourceOf } from "../simulation/sources/traffic.js";
import { WHOLE } from "../simulation/tally/sheets.js";
import { valueIn } from "./exact.js";
import { type Address, exactly, type Figure } from "./measures.js";
import { type Measure, parseMeasure } from "./paths.js";
import { needsOf, Seen } from "./seen.js";
import { solvePlaza } from "./solve.js";

/** How a figure is simulated, where no exact method gives it. */
export interface RunOptions {
  /** A whole number that fixes every random draw. The default is 1. */
  seed?: number;
  /** The arrivals to measure. The default is 1,000,000. */
  vehicles?: number;
}

/** A load this near to 1 is taken for 1, as where a sweep steps onto the capacity. Rounding would swamp its measures. */
const CRITICAL = 1 - 1e-8;

/** Whether no exact method gives a measure of this plaza. This is the only place that chooses. */
export function isSimulated(plaza: SteadyPlaza, { quantity, statistic }: Address): boolean {
  if (quantity.isBasic) return false;
  return !isSolvable(plaza) || (statistic !== "mean" && quantity.meanOnly?.(plaza) === true);
}

/** The figures of one steady layout. It is solved or run only when a figure needs it, and a run tallies only what is read. */
export class Evaluation {
  readonly arrivalRate: number;
  readonly load: number;
  readonly capacity: number;
  readonly stable: boolean;
  private readonly solved = lazy(() => solvePlaza(this.plaza));
  private readonly known = new Map<string, Figure>();
  private readonly reads: Measure[];
  private last: { run: SteadyRun; seen: Seen } | null = null;

  /**
   * @param reads The measures that will be read, so that one run gives them all.
   * @param settings Its `arrivalRate` is the plaza's as it was asked for: scaling the arrivals may change its last digit.
   */
  constructor(
    readonly plaza: SteadyPlaza,
    reads: readonly Measure[] = [],
    readonly settings: RunOptions & { arrivalRate?: number } = {},
  ) {
    const { lanes, arrivals, room } = plaza;
    this.reads = [...reads];
    this.arrivalRate = settings.arrivalRate ?? arrivals.rate;
    this.load =
      lanes === 1 && isSolvable(plaza)
        ? laneLoad(laneOf(plaza))
        : arrivals.rate / (lanes * capacityOf(plaza));
    this.capacity = arrivals.rate / this.load;
    this.stable = room < Infinity || this.load < CRITICAL;
  }

  /** The run behind the simulated figures read so far. */
  get run(): SteadyRun | null {
    return this.last?.run ?? null;
  }

  /** Its value is null where the lane is unstable, or has no such value. */
  figure(measure: Measure): Figure {
    const { quantity, path } = measure;
    if (quantity.isBasic) return exactly(this[quantity.name as "load"]);
    if (!this.stable) return exactly(null);
    const figure =
      this.known.get(path) ??
      (isSimulated(this.plaza, measure) ? this.simulated(measure) : this.exact(measure));
    this.known.set(path, figure);
    return figure;
  }

  /** The figure at a path that is known to be valid. */
  at(path: string): Figure {
    return this.figure(parseMeasure(path, { unit: this.plaza.unit, booths: Infinity }));
  }

  /** A failure says which of a search's lanes it was. */
  private exact(measure: Measure): Figure {
    try {
      return exactly(valueIn(this.solved(), measure));
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      const { length } = this.plaza.booths;
      const where = `With ${length} booth${length === 1 ? "" : "s"} at load ${Number(this.load.toPrecision(9))}`;
      throw new ConvergenceError(`${where}: ${error.message}`, { residual: error.residual });
    }
  }

  /** A run that lacks the measure is run again with the same seed, which changes no other figure. */
  private simulated(measure: Measure): Figure {
    const { plaza, reads, settings, load, stable } = this;
    reads.push(measure);
    const needs = needsOf(reads.filter((read) => isSimulated(plaza, read)));
    if (!this.last || JSON.stringify(needs) !== JSON.stringify(this.last.run.request.needs)) {
      const run = new SteadyRun(plaza, {
        ...sourceOf(settings),
        vehicles: settings.vehicles,
        needs,
        load,
        stable,
      });
      this.last = { run, seen: new Seen(run, WHOLE, this) };
    }
    return this.last.seen.figure(measure);
  }
}
