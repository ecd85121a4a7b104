import { add, asColumn, type Dense, dot, sum, timesColumn, zeros } from "@phasetype/linalg";
import { lazy } from "../../lazy.js";
import type { ServiceLaw } from "../../model/lane.js";
import type { TimeSource } from "../../result/solution.js";
import { beside } from "../grid/field.js";
import type { Grid } from "../grid/grid.js";
import { NODES, TO_INTEGRALS } from "../grid/legendre.js";
import { pairing } from "../grid/overlay.js";
import { fallOf, interpolate, interpolateSwept, sample, valuesAt } from "../grid/piecewise.js";
import { either, stepsOf } from "../grid/steps.js";
import { mapDistinct } from "../grid/sweep.js";
import { runLengths } from "../means.js";
import type { SteadyState } from "../steady.js";
import { densityOf, nudged } from "./density.js";

/**
 * The departure delay. A vehicle at booth k is held for (R − V_k)⁺, where R is what those ahead still need:
 * P(W_d > t) = Σ_k E[h_{k−1}(V_k + t)·D₁e + B_k·M_{k−1}(V_k + t)] / λ. With a move-up time, R also
 * holds the services of the earlier vehicles of its run.
 */
export function departureDelay(state: SteadyState): TimeSource & { byBooth: readonly number[] } {
  const { grid } = state.setting;
  const reach = runLengths(state.setting).map((chances) =>
    chances.map((chance) => chance / state.throughput),
  );
  const parts = state.entries.map((_, k) => partOf(state, reach, k));
  const byBooth = parts.map((part) => part.held);
  const mean = sum(byBooth);
  const tail = lazy(() => {
    const [continuous, discrete] = [
      continuousTail(
        grid,
        parts.map((part) => only("continuous", part)),
      ),
      discreteTail(
        state,
        reach,
        parts.map((part) => only("discrete", part)),
      ),
    ];
    return (t: number, atomsAt = t) => continuous(t) + discrete(t, atomsAt);
  });
  return {
    mean,
    byBooth,
    get variance() {
      const second = parts.map(
        ({ law, ahead }) => 2 * grid.integral(servedFor(grid, law).map((time, i) => time * ahead[i])),
      );
      return sum(second) - mean ** 2;
    },
    tail: (t) => tail()(t),
    density: (t) => densityOf(tail(), t, mean / tail()(0)),
  };
}

/** The vehicles of one booth, as shares of all. */
interface Part {
  readonly law: ServiceLaw;
  /** Those that find more than x to go, at the nodes. */
  readonly ahead: Float64Array;
  /** The same without the services of their own run, which leaves it continuous. */
  readonly straight: Float64Array;
  /** Those whose run started at a clearing. */
  readonly batched: number;
  /** Their total delay. */
  readonly held: number;
  /** The share of them that `law` stands for, where that is not all. */
  readonly weight?: number;
}

/** The tail is linear in a vehicle's own law. So where that has both atoms and a density, each is taken by itself. */
function only(which: "discrete" | "continuous", part: Part): Part {
  const { parts } = part.law;
  if (!parts) return part;
  const weight = which === "discrete" ? parts.share : 1 - parts.share;
  const [ahead, straight] = [part.ahead, part.straight].map((values) =>
    values.map((value) => weight * value),
  );
  return { ...part, law: parts[which], ahead, straight, weight };
}

/** @param reach `runLengths` over the throughput. */
function partOf(state: SteadyState, reach: readonly Float64Array[], k: number): Part {
  const { setting, entries, maxima } = state;
  const { law } = entries[k];
  const own = setting.grid.tail(law);
  const [ahead, straight, held] = [0, 1, 2].map(() => zeros(own.length, 1).data);
  /** Adds a run that `share` start with `found` to go. Its services have the tails `before` and `after` this one. */
  const addRun = (share: number, found: Float64Array, before: Float64Array, after: Float64Array) => {
    for (let i = 0; i < own.length; i++) {
      straight[i] += found[i];
      ahead[i] += found[i] + (share - found[i]) * before[i];
      // P(R > x ≥ V_k). Where both have steps, only the difference of the maxima keeps its moments.
      const inRun = law.atoms ? after[i] - own[i] : before[i] * (1 - own[i]);
      held[i] += found[i] * (1 - own[i]) + (share - found[i]) * inRun;
    }
  };
  const batched = sum(entries[k].batches) / state.throughput;
  addRun(batched, maxima[0], maxima[k], maxima[k + 1]);
  const [before, after] = [k, k + 1].map(state.runTails);
  for (let length = 1; length < after.length; length++) {
    const [{ rate, arriving }, chances] = [entries[k + 1 - length], reach[length - 1]];
    const found = timesColumn({ rows: own.length, columns: chances.length, data: arriving.data }, chances);
    addRun(dot(rate.data, chances), found, before[length - 1], after[length]);
  }
  return { law, ahead, straight, batched, held: setting.grid.integral(held) };
}

/** E[(x − V)⁺] = ∫₀ˣ P(V ≤ y) dy at the nodes. */
function servedFor(grid: Grid, law: ServiceLaw): Float64Array {
  const values = grid.tail(law).map((tail) => 1 - tail);
  let atRight = 0;
  for (let panel = 0; panel < grid.panels; panel++) {
    const own = values.subarray(panel * NODES, (panel + 1) * NODES);
    atRight += sum(own.map((p, i) => p * grid.weights[panel * NODES + i]));
    own.set(timesColumn(TO_INTEGRALS, own).map((rest) => atRight - grid.halfWidth(panel) * rest));
  }
  return values;
}

/** For each distinct law that is wanted, the sum of `values` over its booths. */
function byLaw(
  parts: readonly Part[],
  wanted: (law: ServiceLaw) => boolean,
  values: (part: Part) => Float64Array,
) {
  const totals = new Map<ServiceLaw, Dense>();
  for (const part of parts.filter(({ law }) => wanted(law))) {
    const [known, own] = [totals.get(part.law), asColumn(values(part))];
    totals.set(part.law, known ? add(known, own) : own);
  }
  return { laws: [...totals.keys()], totals: [...totals.values()] };
}

/** The booths with a density. */
function continuousTail(grid: Grid, parts: readonly Part[]): (t: number) => number {
  const { laws, totals } = byLaw(
    parts,
    (law) => !law.atoms,
    (part) => part.ahead,
  );
  if (laws.length === 0) return () => 0;
  const tails = laws.map((law) => (x: number) => law.tail(x));
  const [densities, ahead] = [fallOf(sample(grid, tails)), interpolate(grid, beside(totals))];
  return (t) => pairing(densities, ahead, t, 1);
}

/** The booths with atoms. h is continuous, so E[h(V + t)] = h(t) + ∫ S(v)·h′(v + t) dv. */
function discreteTail(
  state: SteadyState,
  reach: readonly Float64Array[],
  parts: readonly Part[],
): (t: number, atomsAt: number) => number {
  const { grid } = state.setting;
  const { laws, totals } = byLaw(
    parts,
    (law) => law.atoms !== null,
    (part) => part.straight,
  );
  if (laws.length === 0) return () => 0;
  const tails = interpolate(grid, beside(laws.map((law) => asColumn(grid.tail(law)))));
  const straight = interpolateSwept(grid, beside(totals));
  const falls = fallOf(straight);
  const found =
    reach.length > 1
      ? state.entries.map(({ arriving }) => {
          const byNode = { rows: grid.nodes.length, columns: reach[0].length, data: arriving.data };
          return interpolateSwept(grid, byNode);
        })
      : [];

  /** The delays that the services of a vehicle's own run cause, atom by atom, since jumps may coincide. */
  const byOwnRun = (own: ServiceLaw, t: number, atomsAt: number) => {
    const { values, weights } = own.atoms as NonNullable<ServiceLaw["atoms"]>;
    const last = parts.findLastIndex((part) => part.law === own);
    const tails = mapDistinct(state.laws.slice(0, last), (law) =>
      tailsAfter(law, values, law.atoms ? atomsAt : t),
    );
    /** Follows runs from booth `first` + 1. `share` are those that reach booth k + 1 and found no more than an atom + t. */
    const follow = (first: number, length: number, share: (k: number, atom: number) => number) => {
      const maximum = new Float64Array(values.length);
      let total = 0;
      for (let k = first + 1; k <= last && k - first < length; k++) {
        for (let i = 0; i < values.length; i++) {
          maximum[i] = either(maximum[i], tails[k - 1][i]);
          if (parts[k].law === own) total += share(k, i) * weights[i] * maximum[i];
        }
      }
      return total;
    };
    const ofArrivals = found.slice(0, last).map((tail, first) => {
      const { data: rate } = state.entries[first].rate;
      const shorter = Array.from(values, (x) => valuesAt(tail, x + t).map((longer, r) => rate[r] - longer));
      return follow(first, reach.length, (k, atom) => dot(shorter[atom], reach[k - first]));
    });
    return (parts[last].weight ?? 1) * (follow(0, Infinity, (k) => parts[k].batched) + sum(ofArrivals));
  };
  return (t, atomsAt) =>
    sum(valuesAt(straight, t)) -
    pairing(tails, falls, t, 1) +
    sum(laws.map((law) => byOwnRun(law, t, atomsAt)));
}

/** P(V > x + t) for each of the ascending x. */
function tailsAfter(law: ServiceLaw, points: Float64Array, t: number): Float64Array {
  const steps = stepsOf(law);
  if (!steps) return points.map((x) => law.tail(x + t));
  const tails = new Float64Array(points.length);
  for (let i = 0, passed = 0; i < points.length; i++) {
    const x = nudged(points[i] + t);
    while (passed < steps.points.length && steps.points[passed] <= x) passed++;
    tails[i] = passed ? steps.after[passed - 1] : 1;
  }
  return tails;
}
