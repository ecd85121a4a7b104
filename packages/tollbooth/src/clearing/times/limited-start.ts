// The time until a vehicle's batch starts, where room is limited. One that finds n waiting beyond what the booths will
// take waits for the lane to clear, and then for ⌊n/K⌋ full batches. Those are added by doubling: each round joins
// neighbouring groups of batches, so there are about log₂(room / K) convolutions.
import { LimitError, multiply, sum, timesColumn, zeros } from "@phasetype/linalg";
import { lazy } from "../../lazy.js";
import { Counts } from "../counts.js";
import { inflowOf } from "../fill.js";
import type { LimitedQueue } from "../full-lane/limited.js";
import { type Fitted, fitTails } from "../grid/adaptive.js";
import { addColumns, rowsOf, totals } from "../grid/field.js";
import { NODES, TERMS } from "../grid/legendre.js";
import { addMoments, overlay } from "../grid/overlay.js";
import {
  delayed,
  fallOf,
  fallOfPanel,
  integralOf,
  interpolate,
  interpolateSwept,
  momentsOf,
  type Piecewise,
  rowsAt,
  valuesAt,
} from "../grid/piecewise.js";
import { countUpTo } from "../grid/steps.js";
import { sumOfLevels } from "../levels.js";
import type { QueueingState } from "../steady.js";
import type { BatchStart } from "./batch-start.js";
import { type InPauses, tailsAt } from "./in-pauses.js";
import { lawKinks, sumsOf } from "./kinks.js";

/** Levels that so small a share of those who wait find are left out. */
const NEGLIGIBLE = 1e-17;

/** Levels × nodes of the grid. */
const MOST_ENTRIES = 1.2e8;

const MOST_KINKS = 50_000;

/** Tails with K columns for each number of full batches ahead, from `least` on. */
interface Groups extends Fitted {
  readonly least: number;
}

/**
 * P(U > t) = Σ_b P(b full batches ahead, C + B₁ + … + B_b > t), where C is the time until the lane clears and each
 * Bᵢ = K·c + max(V₁…V_K) is a full batch.
 */
export function limitedBatchStart(
  state: QueueingState,
  queue: LimitedQueue,
  inPauses: InPauses | null,
): BatchStart {
  const { booths, grid, moveUp } = state.setting;
  const first = untilClearing(state, queue, inPauses);
  const maximum = interpolate(grid, { rows: grid.nodes.length, columns: 1, data: state.maxima[booths] });
  const batch = delayed(maximum, booths * moveUp, Float64Array.of(1));
  const [, [mean], [halfSecond]] = momentsOf(batch);
  const [masses, means, halfSeconds] = momentsOf(first);
  const moments = [0, 1, 2].map(() => new Float64Array(booths));
  masses.forEach((mass, column) => {
    const [ahead, j] = [first.least + Math.floor(column / booths), column % booths];
    moments[0][j] += mass;
    moments[1][j] += means[column] + ahead * mean * mass;
    moments[2][j] +=
      halfSeconds[column] +
      ahead * (mean * means[column] + mass * (halfSecond + ((ahead - 1) * mean ** 2) / 2));
  });

  const tails = lazy(() => {
    let groups = first;
    // E[(A − t)⁺] for the time A of one group's batches. Unlike A's tail, it is continuous.
    let excess: Fitted = {
      ...integralOf(batch),
      kinks: sumsOf([0, ...lawKinks(state.laws)], [booths * moveUp]),
    };
    const total = sum(masses);
    for (let round = 0; groups.least > 0 || groups.columns > booths; round++) {
      // Only the vehicles beyond the first group wait for A, so the rarer they are the rougher it may be.
      const beyond = sum(valuesAt(groups, 0).subarray(groups.least > 0 ? 0 : booths));
      const scale = mean * Math.min(1e6, total / beyond);
      excess = round > 0 ? doubled(excess, scale) : refitted(excess, scale);
      groups = joinNeighbours(groups, booths, excess, total);
    }
    return groups;
  });
  return { moments, tails };
}

/** The shares of vehicles that find more than t until the lane clears, by the surplus that they find. */
function untilClearing(state: QueueingState, { times }: LimitedQueue, inPauses: InPauses | null): Groups {
  const { setting, throughput } = state;
  const { arrivals, booths, grid, moveUp, room } = setting;
  const { data } = sumOfLevels(times, state.pauses.surplus);
  const found = timesColumn({ rows: room, columns: arrivals.phases, data }, arrivals.rates);
  const floor = NEGLIGIBLE * sum(found);
  const least = Math.floor(
    Math.max(
      0,
      found.findIndex((rate) => rate > floor),
    ) / booths,
  );
  const last = Math.max(
    0,
    found.findLastIndex((rate) => rate > floor),
  );
  const columns = (Math.floor(last / booths) + 1 - least) * booths;
  if (columns * grid.nodes.length > MOST_ENTRIES) {
    const limit = Math.floor(MOST_ENTRIES / grid.nodes.length);
    throw new LimitError(
      `The queue ranges over ${columns} places, and for these laws the limit for the law of the wait is ${limit}. ` +
        "Ask only for means, use less room, or simulate the lane.",
      { size: columns, limit },
    );
  }

  const values = zeros(grid.nodes.length, columns);
  const counts = new Counts(setting, inflowOf(setting, state.overflow, state.maxima[booths]));
  for (let n = 0; n <= last && n < room; n++) {
    counts.advance();
    if (n < least * booths || !counts.arriving) continue;
    const own = totals(counts.arriving, arrivals.restarts, 1 / throughput);
    addColumns(values, n - least * booths, { rows: own.length, columns: 1, data: own });
  }
  const running = interpolateSwept(grid, values);
  const scale = sum(found) / throughput;
  if (!inPauses || !(scale > 0)) return { ...running, kinks: lawKinks(state.laws), least };
  const strips = inPauses.behind(least * booths, columns);
  const at = (points: readonly number[]) => rowsAt(running, points, tailsAt(strips, columns, points));
  const end = grid.edges[grid.panels] + booths * moveUp;
  return { ...fitTails({ at, end, scale, kinks: inPauses.kinks(), effort: "close" }), least };
}

/** Group g of the result is group 2g, and group 2g + 1 made longer by the time whose `excess` is given. */
function joinNeighbours(groups: Groups, booths: number, excess: Fitted, scale: number): Groups {
  const [least, count] = [groups.least >> 1, groups.columns / booths];
  if (count === 1 && groups.least % 2 === 0) return { ...groups, least };
  const columns = (((groups.least + count - 1) >> 1) + 1 - least) * booths;
  const size = booths * TERMS;
  const gather = (wanted: (group: number) => boolean): Piecewise => ({
    edges: groups.edges,
    columns,
    panels: groups.panels.map((own) => {
      const joined = new Float64Array(columns * TERMS);
      for (let i = 0, group = groups.least; i < count; i++, group++) {
        const at = ((group >> 1) - least) * size;
        if (wanted(group)) for (let k = 0; k < size; k++) joined[at + k] += own[i * size + k];
      }
      return joined;
    }),
  });
  const odd = refitted({ ...gather((group) => group % 2 === 1), kinks: groups.kinks }, scale);
  return {
    ...plusConvolution(
      gather(() => true),
      odd,
      excess,
      scale,
    ),
    least,
  };
}

/** The same tails on no more panels than they need for a convolution. */
function refitted(tails: Fitted, scale: number): Fitted {
  const [at, end] = [(points: readonly number[]) => rowsAt(tails, points), tails.edges[tails.panels.length]];
  const fitted = fitTails({ at, end, scale, kinks: tails.kinks, effort: "quick" });
  return fitted.panels.length < tails.panels.length ? fitted : tails;
}

/** For independent times, E[(A + B − t)⁺] = E[(A − t)⁺] + E[(B − t)⁺] + ∫ P(A > v)·P(B > t − v) dv. */
function doubled(excess: Fitted, scale: number): Fitted {
  const twice = { ...excess, panels: excess.panels.map((own) => own.map((term) => 2 * term)) };
  return plusConvolution(twice, excess, excess, scale);
}

/** base(t) − ∫ G′(v)·P(A > t − v) dv. Where base is G, this is the tail of G's time plus A. */
function plusConvolution(base: Piecewise, G: Fitted, excess: Fitted, scale: number): Fitted {
  const tail = fallOf(excess);
  const densities = zeros(G.panels.length * NODES, G.columns);
  G.panels.forEach((own, panel) => {
    const fall = fallOfPanel(own, G.edges[panel + 1] - G.edges[panel]);
    for (let column = 0; column < G.columns; column++) {
      for (let k = 0; k < NODES; k++)
        densities.data[(panel * NODES + k) * G.columns + column] = fall[column * TERMS + k];
    }
  });
  const at = (points: readonly number[]) => {
    const reached = Math.min(G.panels.length, countUpTo(G.edges, points[points.length - 1]));
    const weights = zeros(points.length, reached * NODES);
    points.forEach((t, i) => {
      overlay(G.edges, tail.edges, t, -1, (half, panel, first, j, second) => {
        addMoments(tail.panels[j], 0, second, half, first, weights.data, i * weights.columns + panel * NODES);
      });
    });
    return rowsAt(base, points, multiply(weights, rowsOf(densities, 0, weights.columns)));
  };
  const own = [0, ...G.kinks];
  const kinks = own.length * excess.kinks.length > MOST_KINKS ? own : [...own, ...sumsOf(own, excess.kinks)];
  const end = G.edges[G.panels.length] + tail.edges[tail.panels.length];
  return fitTails({ at, end, scale, kinks, effort: "quick" });
}
