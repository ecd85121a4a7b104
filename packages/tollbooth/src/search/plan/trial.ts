import { seenIn } from "../../evaluate/day.js";
import type { Figure } from "../../evaluate/measures.js";
import type { DayRun } from "../../simulation/runs/days.js";
import type { Estimate, Pooled } from "../../simulation/tally/pooled.js";
import { type Goal, shortfall } from "../targets.js";

/** One target's measure in one period. */
export interface Reading {
  readonly value: number | null;
  readonly interval: [number, number] | null;
  /** The shortfall of the value, and that of the better and the worse end of its interval. */
  readonly miss: number;
  readonly best: number;
  readonly worst: number;
}

/** What a search needs to know of one period under a plan. */
export interface PeriodTrial {
  /** One for each goal. */
  readonly readings: readonly Reading[];
  /** The mean queue that it hands on. */
  readonly queueAtEnd: Estimate;
  /** Nearly all of its vehicles have entered a booth by this time of the day. */
  readonly clearedBy: number;
}

/** A plan, as some days saw it. */
export interface PlanTrial {
  readonly periods: readonly PeriodTrial[];
  /** The half-width of the whole day's mean wait, as a share of it. */
  readonly precision: number;
}

/** Simulates a plan, always on the same days. */
export type TryPlan = (counts: readonly number[]) => Promise<PlanTrial>;

/** Whether a period ends with the same queue in a trial as in one that is known, to within the noise. */
export const handsOnTheSame = ({ queueAtEnd }: PeriodTrial, { queueAtEnd: known }: PeriodTrial): boolean =>
  Math.abs(queueAtEnd.value - known.value) <= Math.max(0.01, known.halfWidth);

/** `mustExist` says whether a figure that is null misses. */
export function readingOf({ target }: Goal, { value, interval }: Figure, mustExist: boolean): Reading {
  const missAt = (at: number | null) => (at === null && !mustExist ? -Infinity : shortfall(target, at));
  const ends = (interval ?? [value]).map(missAt);
  return { value, interval, miss: missAt(value), best: Math.min(...ends), worst: Math.max(...ends) };
}

/** The periods that a run has, against the goals. */
export function readPlan(run: DayRun, goals: readonly Goal[]): PlanTrial {
  const { tally, timetable, request } = run;
  const periods = (request.only ?? [...timetable.slots.keys()]).map((period): PeriodTrial => {
    const [slot, seen, waits] = [
      timetable.slots[period],
      seenIn(run, period),
      tally.at("time.waiting", period),
    ];
    // A figure that nobody was there to give is no miss, unless that is because everybody was turned away.
    const isTurningAway = !waits && tally.at("probability.lost", period) !== null;
    const readings = goals.map((goal) =>
      readingOf(
        goal,
        seen.figure(goal.measure),
        isTurningAway || (goal.target.path === "load" && slot.rate > 0),
      ),
    );
    // About one wait in a hundred is longer, were the waits exponential.
    const clearedBy = slot.end + 4.6 * (waits?.mean().value ?? 0);
    return { readings, queueAtEnd: (tally.at("queueAtEnd", period) as Pooled).mean(), clearedBy };
  });
  return { periods, precision: run.precision };
}
