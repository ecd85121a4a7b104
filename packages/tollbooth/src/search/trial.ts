import { Evaluation, isSimulated, type RunOptions } from "../evaluate/evaluation.js";
import { type Measure, parseMeasure } from "../evaluate/paths.js";
import { isMarkovian, type SteadyPlaza } from "../model/plaza.js";
import { VEHICLES } from "../simulation/runs/steady.js";
import { type JudgedRow, type LaneRow, shapeOf, valuesOf } from "./rows.js";
import { type Goal, isOn, shortfall } from "./targets.js";

/** The share of a full run that screens a layout. */
const SCREENING = 1 / 8;

const LOST = parseMeasure("probability.lost", { unit: null, booths: 0 });

/**
 * Whether a goal asks for none of something that there is always some of, though it may underflow. With
 * Markovian arrivals any number of vehicles can come within one service, and fill whatever room there is.
 */
export function asksForZero({ arrivals, room, booths }: SteadyPlaza, goal: Goal): boolean {
  const { target, measure } = goal;
  if (target.relation !== "<=" || target.bound > 0 || !isMarkovian(arrivals)) return false;
  if (typeof measure.statistic === "number") return false;
  if (isOn(goal, "probability.lost")) return room < Infinity;
  if (isOn(goal, "queueAtArrival.batchesAhead")) return room >= booths.length;
  return room > 0 && isOn(goal, ...OF_WAITING);
}

/** The quantities that grow with every vehicle's wait. */
export const OF_WAITING = [
  "probability.wait",
  "time.waiting",
  "queue.waiting",
  "queue.waitingPerLane",
  "queueAtArrival.waiting",
];

/** A layout's row in a table. */
export function rowOf(
  layout: Evaluation,
  measures: readonly Measure[],
): LaneRow & { booths: number; capacity: number } {
  const { arrivalRate, load, capacity, stable, plaza } = layout;
  const values = valuesOf(measures, (measure) => layout.figure(measure).value);
  const row = { ...shapeOf(plaza), arrivalRate, load, capacity, stable, values };
  const simulated = measures.filter((measure) => !layout.figure(measure).isExact);
  if (!layout.run || simulated.length === 0) return row;
  const intervals = Object.fromEntries(
    simulated.map((measure) => [measure.path, layout.figure(measure).interval]),
  );
  return { ...row, simulation: { vehicles: layout.run.vehicles, intervals, warnings: layout.run.warnings } };
}

/** One layout against some goals. A short run may rule it out, but only a full one lets it through. */
export class Trial {
  readonly layout: Evaluation;

  constructor(
    readonly plaza: SteadyPlaza,
    private readonly goals: readonly Goal[],
    settings: RunOptions = {},
    isScreened = true,
  ) {
    const measures = goals.map(({ measure }) => measure);
    const { vehicles = VEHICLES } = settings;
    if (
      isScreened &&
      vehicles * SCREENING >= 10_000 &&
      measures.some((measure) => isSimulated(plaza, measure))
    ) {
      this.layout = new Evaluation(plaza, measures, {
        ...settings,
        vehicles: Math.ceil(vehicles * SCREENING),
      });
      if (!this.layout.stable || goals.some((goal) => this.missesWithin(goal, 2)[0] > 0)) return;
    }
    this.layout = new Evaluation(plaza, measures, settings);
  }

  value(measure: Measure): number | null {
    return this.layout.figure(measure).value;
  }

  /** The shortfall of a goal. */
  miss(goal: Goal): number {
    return asksForZero(this.plaza, goal) ? Infinity : shortfall(goal.target, this.value(goal.measure));
  }

  meets(goal: Goal): boolean {
    return this.layout.stable && this.miss(goal) <= 0;
  }

  /** Its row, which says how many it turns away whether or not a goal asks. */
  row(): LaneRow & { booths: number; capacity: number } {
    const row = rowOf(
      this.layout,
      this.goals.map(({ measure }) => measure),
    );
    return this.plaza.room < Infinity ? { ...row, lost: this.value(LOST) ?? 0 } : row;
  }

  judge(): JudgedRow {
    const row = { ...this.row(), meets: this.layout.stable && this.goals.every((goal) => this.meets(goal)) };
    if (!row.simulation) return row;
    const ranges = this.goals.map((goal) => this.missesWithin(goal, 1));
    return {
      ...row,
      withinNoise: ranges.every(([best]) => best <= 0) && ranges.some(([, worst]) => worst > 0),
    };
  }

  /** The least and the greatest shortfall within so many times the interval. */
  private missesWithin(goal: Goal, widths: number): [number, number] {
    const { value, isExact, interval } = this.layout.figure(goal.measure);
    const miss = this.miss(goal);
    if (value === null || miss === Infinity || isExact) return [miss, miss];
    // What a run never saw may still happen to 3 in as many vehicles, at 95%.
    const { room } = this.plaza;
    const canHappen = isOn(goal, "probability.lost")
      ? room < Infinity
      : isOn(goal, "probability.wait") && room > 0;
    const unseen = value === 0 && canHappen ? [0, 3 / (this.layout.run?.vehicles ?? 1)] : null;
    // A variance has no interval. A tenth of it stands in.
    const ends = (unseen ?? interval ?? [0.9 * value, 1.1 * value]).map((end) =>
      shortfall(goal.target, value + widths * (end - value)),
    );
    return [Math.min(...ends), Math.max(...ends)];
  }
}
