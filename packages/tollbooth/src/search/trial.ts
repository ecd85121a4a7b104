import { type Evaluation, evaluationOf, type Settings } from "../evaluate/evaluation.js";
import { exactly, type Figure } from "../evaluate/measures.js";
import { isSimulated } from "../evaluate/method.js";
import { type Measure, parseMeasure } from "../evaluate/paths.js";
import { isMarkovian } from "../model/plaza.js";
import { canLose, type Site } from "../model/site.js";
import { VEHICLES } from "../simulation/runs/steady.js";
import { type JudgedRow, type LaneRow, shapeOf, valuesOf } from "./rows.js";
import { type Goal, isOn, shortfall } from "./targets.js";

/** The share of a full run that screens a layout. */
const SCREENING = 1 / 8;

const LOST = parseMeasure("probability.lost", { unit: null, booths: 0 });

/** The quantities that grow with every vehicle's wait. */
export const OF_WAITING = [
  "probability.wait",
  "probability.waitOver",
  "time.waiting",
  "queue.waiting",
  "queue.waitingPerLane",
  "queueAtArrival.waiting",
  "queue.reach",
];

/**
 * Whether a goal asks for none of something that there is always some of, though it may underflow. With
 * Markovian arrivals any number of vehicles can come within one service, and fill whatever room there is.
 */
export function asksForZero({ arrivals, groups }: Site, goal: Goal): boolean {
  const { target, measure } = goal;
  if (
    target.relation !== "<=" ||
    target.bound > 0 ||
    !isMarkovian(arrivals) ||
    typeof measure.statistic === "number" ||
    measure.at
  )
    return false;
  if (isOn(goal, "probability.lost")) return groups.every(({ room }) => room < Infinity);
  if (isOn(goal, "queueAtArrival.batchesAhead"))
    return groups.every(({ room, booths }) => room >= booths.length);
  return groups.every(({ room }) => room > 0) && isOn(goal, ...OF_WAITING);
}

type Row = LaneRow & { booths: number; capacity: number };

/** A layout's row in a table. */
export function rowOf(
  layout: Evaluation,
  measures: readonly Measure[],
  figure = (measure: Measure) => layout.figure(measure),
): Row {
  const { basics, load, stable, site } = layout;
  const values = valuesOf(measures, (measure) => figure(measure).value);
  const row = {
    ...shapeOf(site),
    arrivalRate: basics.arrivalRate,
    load,
    capacity: basics.capacity,
    stable,
    values,
  };
  const simulated = measures.filter((measure) => !figure(measure).isExact);
  if (simulated.length === 0 && basics.capacityError === undefined) return row;
  const intervals = Object.fromEntries(simulated.map((measure) => [measure.path, figure(measure).interval]));
  if (basics.capacityError !== undefined) intervals.capacity = layout.at("capacity").interval;
  return {
    ...row,
    simulation: { vehicles: layout.run?.vehicles ?? 0, intervals, warnings: layout.run?.warnings ?? [] },
  };
}

/** One layout against some goals. A short run may rule it out, but only a full one lets it through. */
export class Trial {
  readonly layout: Evaluation;

  /** `shown` are further measures for its row. A short run also rules it out where the first is clearly above `ceiling`. */
  constructor(
    readonly site: Site,
    private readonly goals: readonly Goal[],
    settings: Settings = {},
    isScreened = true,
    private readonly shown: readonly Measure[] = [],
    ceiling = Infinity,
  ) {
    const measures = [...goals.map(({ measure }) => measure), ...shown];
    const { vehicles = VEHICLES, days } = settings;
    if (
      isScreened &&
      !days &&
      vehicles * SCREENING >= 10_000 &&
      (goals.some(({ measure }) => isSimulated(site, measure)) ||
        (ceiling < Infinity && isSimulated(site, shown[0])))
    ) {
      this.layout = evaluationOf(site, measures, { ...settings, vehicles: Math.ceil(vehicles * SCREENING) });
      if (!this.layout.stable || goals.some((goal) => this.missesWithin(goal, 2)[0] > 0)) return;
      const { value, interval } = ceiling < Infinity ? this.layout.figure(shown[0]) : exactly(null);
      if (value !== null && interval && value - 2 * (value - interval[0]) > ceiling) return;
    }
    this.layout = evaluationOf(site, measures, settings);
  }

  /** The figure that a goal is judged by: through a day, that of the worst period that has one. */
  figure({ measure, target }: Goal): Figure {
    const miss = ({ value }: Figure) => (value === null ? -Infinity : shortfall(target, value));
    return this.layout
      .figures(measure)
      .reduce((worst, figure) => (miss(figure) > miss(worst) ? figure : worst));
  }

  /** The shortfall of a goal. */
  miss(goal: Goal): number {
    return asksForZero(this.site, goal) ? Infinity : shortfall(goal.target, this.figure(goal).value);
  }

  meets(goal: Goal): boolean {
    return this.layout.stable && this.miss(goal) <= 0;
  }

  /** Its row, which says how many it turns away whether or not a goal asks. */
  row(): Row {
    const { layout, goals } = this;
    const figure = (measure: Measure) => {
      const goal = goals.find((own) => own.measure.path === measure.path);
      return goal ? this.figure(goal) : layout.figure(measure);
    };
    const row = rowOf(layout, [...goals.map(({ measure }) => measure), ...this.shown], figure);
    return canLose(this.site) ? { ...row, lost: layout.figure(LOST).value ?? 0 } : row;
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
    const { value, isExact, interval } = this.figure(goal);
    const miss = this.miss(goal);
    if (value === null || miss === Infinity || isExact) return [miss, miss];
    // What a run never saw may still happen to 3 in as many vehicles, at 95%.
    const { site } = this;
    const canHappen = isOn(goal, "probability.lost")
      ? canLose(site)
      : isOn(goal, "probability.wait") && site.groups.some(({ room }) => room > 0);
    const unseen = value === 0 && canHappen ? [0, 3 / (this.layout.run?.vehicles ?? 1)] : null;
    // A variance has no interval. A tenth of it stands in.
    const ends = (unseen ?? interval ?? [0.9 * value, 1.1 * value]).map((end) =>
      shortfall(goal.target, value + widths * (end - value)),
    );
    return [Math.min(...ends), Math.max(...ends)];
  }
}
