import { add, asRow, type Dense, factor, identity, multiply, rowTimes } from "@phasetype/linalg";
import type { UnlimitedLane } from "../full-lane/unlimited.js";
import { addTo, columnsOf, type Field, spread } from "../grid/field.js";
import { Grid } from "../grid/grid.js";
import { TERMS } from "../grid/legendre.js";
import { coarsened } from "../grid/overlay.js";
import { sweepableEdges } from "../grid/panels.js";
import {
  delayed,
  fallOf,
  integralOf,
  interpolate,
  interpolateSwept,
  momentsOf,
  type Piecewise,
  rowsAt,
} from "../grid/piecewise.js";
import { Sweep } from "../grid/sweep.js";
import { inflowTo } from "../open-lane.js";
import type { QueueingState } from "../steady.js";
import { sweepCycle } from "./cycle.js";
import type { InPauses } from "./in-pauses.js";

/**
 * Count a vehicle into its batch as it arrives. The time U until the batch of the next arrival would start then
 * falls at unit rate, and gains a whole batch's time whenever an arrival completes a batch. Splitting at the last
 * time that U was below t gives a renewal equation,
 *
 *     H(t) = forcing(t) + ∫₀ᵗ y(t − v)·kernel(v) dv.
 *
 * The first columns of H are y, the rate of completing a batch with U > t, by restart (`cycle.ts`). The other K are the shares
 * of arrivals that find U > t and then take booth 1, 2, … K.
 */
export interface Workload {
  readonly restarts: number;
  /** Its terms. */
  readonly forcing: readonly Piecewise[];
  /** The columns of H, for each restart of y in turn. */
  readonly kernel: Piecewise;
  /** H(0), ∫H and ∫t·H. */
  readonly moments: readonly Float64Array[];
}

/** @param tolerance The error allowed in a convolution with the kernel. */
export function workloadOf(
  full: UnlimitedLane,
  state: QueueingState,
  inPauses: InPauses | null,
  tolerance: number,
): Workload {
  const { arrivals, booths, grid, moveUp, sweep } = state.setting;
  const { restarts } = arrivals;
  const outputs = restarts + booths;

  /** `sweepCycle` on a grid of its own, for tails with a column for each restart and each column of the source. */
  const cycleOfTails = (tails: Piecewise, kinks: readonly number[]) => {
    const events = arrivals.phases * (16 + 2 * booths);
    const own = new Grid(sweepableEdges(tails.edges, kinks, arrivals.speed, events));
    const source = {
      ...rowsAt(tails, own.nodes),
      rows: own.nodes.length * restarts,
      columns: tails.columns / restarts,
    };
    return {
      on: own,
      swept: sweepCycle(arrivals, full.ladder, Sweep.of(own, arrivals.D0, arrivals), source),
    };
  };
  /** The same for an inflow that has `rates`, and whose times are longer by some pauses. */
  const cycleOf = (source: Field, rates: Dense, pauses: number) => {
    if (moveUp === 0) return { on: grid, swept: sweepCycle(arrivals, full.ladder, sweep, source) };
    const tails = interpolate(grid, {
      rows: grid.nodes.length,
      columns: rates.data.length,
      data: source.data,
    });
    return cycleOfTails(delayed(tails, pauses * moveUp, rates.data), [pauses * moveUp]);
  };
  const last = state.entries[booths - 1];
  const afterBatch = cycleOf(spread(full.maximum, identity(restarts)), identity(restarts), booths);
  const afterInflows = [cycleOf(inflowTo(last, grid.tail(last.law)), last.rate, 1)];
  const completing = inPauses?.completing();
  if (completing) afterInflows.push(cycleOfTails(completing, completing.kinks));

  const batchTime = grid.integral(full.maximum) + booths * moveUp;
  const kernel = coarsened(
    fallOf(interpolateSwept(afterBatch.on, afterBatch.swept)),
    batchTime / booths,
    tolerance,
  );
  const kernelTail = integralOf(kernel);
  const byRestart = (data: Float64Array): Dense => ({ rows: restarts, columns: outputs, data });
  const [kernelMass, kernelMean] = momentsOf(kernelTail).map(byRestart);
  const renewal = factor(add(identity(restarts), columnsOf(kernelMass, 0, restarts), -1));
  /** The row X with X = given + (X's first columns)·∫kernel. */
  const solve = (given: Dense) =>
    add(given, multiply(renewal.solveLeft(columnsOf(given, 0, restarts)), kernelMass));
  const total = (terms: readonly Piecewise[], order: number) =>
    terms.map((term) => asRow(momentsOf(term)[order])).reduce(addTo);

  // Below 0, y stays at y(0). That part of the convolution joins the forcing.
  const forcing = afterInflows.map(({ on, swept }) => interpolateSwept(on, swept));
  const start = solve(total(forcing, 0)).data;
  const held = kernelTail.panels.map((own) =>
    rowTimes(start.subarray(0, restarts), { rows: restarts, columns: outputs * TERMS, data: own }),
  );
  forcing.push({ edges: kernel.edges, columns: outputs, panels: held });
  const first = solve(total(forcing, 1));
  const second = solve(add(total(forcing, 2), multiply(columnsOf(first, 0, restarts), kernelMean)));
  return { restarts, forcing, kernel, moments: [start, first.data, second.data] };
}
