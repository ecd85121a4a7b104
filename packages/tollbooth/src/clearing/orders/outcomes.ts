// The outcomes of all that does not depend on the order of the booths. Outcomes have K·m columns for the booth
// and the phase in which the next run from a clearing ends, short of the last booth; m for the runs from a clearing
// that reach the last booth until then; and 2 for the rewards. In the ideal lane a run from a clearing ends at the
// booth whose number is the number that it found waiting.
import { add, asColumn, type Dense, factor, identity, multiply, transpose, zeros } from "@phasetype/linalg";
import { batchesOnly } from "../fill.js";
import type { Landing } from "../full-lane/landing.js";
import type { UnlimitedLane } from "../full-lane/unlimited.js";
import { addColumns, beside, columnsOf, type Field, mix } from "../grid/field.js";
import { tabulate } from "../grid/legendre.js";
import { levelMoment, levelOf } from "../levels.js";
import { runLengths } from "../means.js";
import { type Admission, admissions, pauseTimes } from "../move-up.js";
import type { Runs } from "../runs.js";
import type { Ratio } from "./rewards.js";

/** Runs of arrivals by restart: the rate of those that leave more than x to go, and of all. Or a functional of both. */
export type Flow = Runs["from"];

/** One entry of the run that an arrival starts. All is by restart. */
export interface Step {
  /** The chance that the run gets so long. */
  readonly reach: Float64Array;
  /** The chance that it ends here, with a row for each phase. */
  readonly ending: Dense;
  /** The rewards of its pause. */
  readonly ofPause: Dense;
  /** For each reward, the time that its vehicle stays, as a functional of the inflow. */
  readonly ofStay: readonly (Field | undefined)[];
  /** The outcomes, if it is into the last booth. */
  readonly ofLast: Flow;
}

/** The entries that the run of an arrival may have. In the ideal lane there is one. */
export function stepsOf(full: UnlimitedLane, ratio: Ratio): Step[] {
  const { setting } = full;
  const { phases: m, restarts } = setting.arrivals;
  const settle = setting.pause ? throughRuns(full, ratio) : (outcomes: Dense) => outcomes;
  const reach = runLengths(setting);
  return setting.run.map((admission, j) => {
    const { arriving, rate } = full.ofRun(admission.after);
    const ofLast = {
      arriving: settle(outcomesOf(full, ratio, arriving)),
      rate: settle(outcomesOf(full, ratio, rate)),
    };
    ratio.forEach((reward, r) => {
      if (reward.full) addColumns(ofLast.arriving, (setting.booths + 1) * m + r, reward.full);
    });
    const entering = transpose(levelMoment(admission.entering, m, 0));
    return {
      reach: reach[j],
      ending: levelOf(admission.after, m, 0),
      ofPause: inPauses(full, ratio, [admission], restarts),
      ofStay: ratio.map(({ present }) => present && mix(entering, present.viewpoint.moments()[0])),
      ofLast,
    };
  });
}

/** The outcomes of a full lane, with the number waiting at the next clearing in place of the booth. */
function outcomesOf(full: UnlimitedLane, ratio: Ratio, landing: Landing): Dense {
  const { booths, arrivals } = full.setting;
  const starts = full.starts(landing);
  const moments = full.waiting(landing, starts);
  const rewards = queued(ratio, landing.rows, (moment) => moments[moment]);
  return beside([columnsOf(landing, 0, booths * arrivals.phases), starts[0], rewards]);
}

/** The rewards in the pauses of these entries, a row for each of their columns. */
function inPauses(
  { setting }: UnlimitedLane,
  ratio: Ratio,
  run: readonly Admission[],
  columns: number,
): Dense {
  const { waiting } = pauseTimes(setting, run, columns);
  return queued(ratio, columns, (moment) => transpose(levelMoment(waiting, setting.arrivals.phases, moment)));
}

const queued = (ratio: Ratio, rows: number, byPhase: (moment: number) => Dense) =>
  beside(
    ratio.map(({ queued: of }) =>
      of ? multiply(byPhase(of.moment), asColumn(of.viewpoint.weights)) : zeros(rows, 1),
    ),
  );

/**
 * Follows each clearing to the end of its run. A run that reaches the last booth leads to another clearing, so the
 * outcomes Z of the clearings solve Z = (those of their own runs) + (the landings of these)·Z.
 */
function throughRuns(full: UnlimitedLane, ratio: Ratio): (outcomes: Dense) => Dense {
  const { booths, arrivals } = full.setting;
  const m = arrivals.phases;
  const states = booths * m;
  const run = [...admissions(full.setting, identity(states))];
  const { after: filling } = run[booths - 1];
  const filled = outcomesOf(full, ratio, full.ofOverflow(full.functional, batchesOnly(filling)));
  const rest = (outcomes: Dense) =>
    beside([zeros(outcomes.rows, states), columnsOf(outcomes, states, outcomes.columns - states)]);
  const own = beside([
    tabulate(states, m, (i, j) => Number(i === j)),
    ...run.slice(0, -1).map(({ after }) => transpose(levelOf(after, m, 0))),
    transpose(levelMoment(filling, m, 0)),
    inPauses(full, ratio, run, states),
  ]);
  const ofClearings = factor(add(identity(states), columnsOf(filled, 0, states), -1)).solve(
    add(own, rest(filled)),
  );
  return (outcomes) => add(rest(outcomes), multiply(columnsOf(outcomes, 0, states), ofClearings));
}
