import { add, asColumn, identity, multiply, scale } from "@phasetype/linalg";
import type { ServiceLaw } from "../../model/lane.js";
import type { UnlimitedLane } from "../full-lane/unlimited.js";
import { apply, type Field, mix, spread } from "../grid/field.js";
import type { Viewpoint } from "../setting.js";

/** What the lane earns between clearings. Places count from 0, and a missing part earns nothing. */
export interface Reward {
  /** For each unit of time in which this place is the next to be taken. */
  next?(place: number): number;
  /** For each vehicle served at this place. */
  served?(place: number, law: ServiceLaw): number;
  /** For each unit of time that a vehicle spends at this place, as `viewpoint` weights that time. */
  present?: { readonly viewpoint: Viewpoint; at(place: number): number };
  /** For each unit of time in which an arrival cannot drive straight in, times C(number waiting, `moment`). */
  queued?: { readonly viewpoint: Viewpoint; readonly moment: number };
  /** In the ideal lane, for all that follows an arrival into the last place, as a functional of that inflow. */
  full?: Field;
}

/** A measure as the ratio of two rewards' long-run rates. */
export type Ratio = readonly [numerator: Reward, denominator: Reward];

/** A mean or a probability as a ratio, which lets orders share their work. Null for any other measure. */
export function ratioFor(path: string, full: UnlimitedLane): Ratio | null {
  const { setting } = full;
  const { queue, queueAtArrival } = setting.viewpoints;
  if (path === "queueAtArrival.batchesAhead.mean")
    return setting.pause ? null : [{ full: batchesAhead(full) }, { served: () => 1 }];
  // The phase moves on in the pauses of a batch, and the halves count its vehicles by the phase at its start.
  if (setting.pause && setting.arrivals.phases > 1 && /^queueAtArrival\.(atBooths|total)/.test(path))
    return null;
  const waiting = (moment: number, viewpoint: Viewpoint): Reward => ({ queued: { viewpoint, moment } });
  const time: Reward = { next: () => 1, ...waiting(0, queue) };
  const vehicles: Reward = { served: () => 1 };
  const atBooths = (viewpoint: Viewpoint): Reward => ({ present: { viewpoint, at: () => 1 } });
  const queues = (viewpoint: Viewpoint) => ({
    waiting: waiting(1, viewpoint),
    atBooths: atBooths(viewpoint),
    total: { ...atBooths(viewpoint), ...waiting(1, viewpoint) },
  });

  const place = Number(/^booths\.(\d+)\./.exec(path)?.[1]);
  const here = (at: number) => Number(at === place);
  const blocked: Reward = {
    present: { viewpoint: queue, at: here },
    served: (at, law) => -here(at) * law.mean,
  };
  const ratios: Record<string, Ratio> = {
    "time.waiting.mean": [queues(queue).waiting, vehicles],
    "time.sojourn.mean": [queues(queue).total, vehicles],
    "time.departureDelay.mean": [{ ...atBooths(queue), served: (_, law) => -law.mean }, vehicles],
    "probability.empty": [{ next: (at) => Number(at === 0) }, time],
    "probability.wait": [waiting(0, queueAtArrival), time],
    [`booths.${place}.share`]: [{ served: here }, vehicles],
    [`booths.${place}.utilization`]: [{ served: (at, law) => here(at) * law.mean }, time],
    [`booths.${place}.blocked`]: [blocked, time],
    [`booths.${place}.meanDepartureDelay`]: [blocked, { served: here }],
  };
  for (const [group, viewpoint] of Object.entries(setting.viewpoints)) {
    for (const [name, reward] of Object.entries(queues(viewpoint)))
      ratios[`${group}.${name}.mean`] = [reward, time];
  }
  return ratios[path] ?? null;
}

/** All waiting, less the waits for the first clearing, in units of a full batch's mean time. */
function batchesAhead(full: UnlimitedLane): Field {
  const { setting, maximum, functional } = full;
  const { arrivals, grid, wholeSweep, viewpoints } = setting;
  const starts = full.starts(functional);
  const waiting = multiply(full.waiting(functional, starts)[1], asColumn(viewpoints.queue.weights));
  const arriving = spread(grid.weights, asColumn(new Float64Array(arrivals.restarts).fill(1)));
  const firstClearing = wholeSweep.adjoint({ arriving }, "byPhase");
  const ofBatch = apply(firstClearing, spread(maximum, identity(arrivals.phases)));
  const rest = add(waiting, add(mix(arrivals.V, firstClearing), multiply(starts[0], ofBatch)), -1);
  return scale(rest, 1 / grid.integral(maximum));
}
