import { type Dense, sum, timesColumn, zeros } from "@phasetype/linalg";
import { GAUSS_NODES, GAUSS_WEIGHTS, integralToRight, legendre, NODES, TERMS } from "../grid/legendre.js";
import { addMoments, overlay } from "../grid/overlay.js";
import { momentsOf, type Piecewise } from "../grid/piecewise.js";

/** Times R, a column each. */
export interface Remainders {
  readonly tails: Piecewise;
  /** The tails below 0. */
  readonly masses: Float64Array;
}

/**
 * A strip is the times u + R, where u lies in [low, high] with a polynomial density f, and R is one of some remainders.
 * In a wait, u is what is left of a move-up time and R of the services ahead.
 */
export interface Strip {
  readonly low: number;
  readonly high: number;
  readonly remainders: Remainders;
  /** The first of them that it uses. */
  readonly first: number;
  /** A row for each output, with the Legendre coefficients of the density for each remainder in turn. */
  readonly densities: Dense;
}

const scratch = new Float64Array(TERMS);

/** Adds to each output the chance that its times are above t: P(u + R > t) = ∫ f(u)·P(R > t − u) du, over [low, high]. */
export function addTails(total: Float64Array, strips: readonly Strip[], t: number): void {
  for (const { low, high, remainders, first, densities } of strips) {
    const { edges, panels } = remainders.tails;
    if (t - high >= edges[panels.length]) continue;
    const count = densities.columns / NODES;
    const integrals = zeros(1, densities.columns).data;
    if (t < high) {
      const basis = legendre(Math.max(-1, (2 * (t - low)) / (high - low) - 1), scratch);
      for (let k = 0; k < NODES; k++) {
        const above = ((high - low) / 2) * integralToRight(k, basis);
        for (let i = 0; i < count; i++) integrals[i * NODES + k] = above * remainders.masses[first + i];
      }
    }
    if (t > low) {
      overlay([0, high - low], edges, t - low, -1, (half, _, ofPause, panel, ofRemainder) => {
        for (let i = 0; i < count; i++)
          addMoments(panels[panel], first + i, ofRemainder, half, ofPause, integrals, i * NODES);
      });
    }
    timesColumn(densities, integrals).forEach((chance, output) => {
      total[output] += chance;
    });
  }
}

/** The mean and the second moment of the times of strips that have one output. */
export function stripMoments(strips: readonly Strip[]): [number, number] {
  const known = new Map<Remainders, Float64Array[]>();
  const moments: [number, number] = [0, 0];
  for (const { low, high, remainders, first, densities } of strips) {
    const [, means, halfSeconds] = known.get(remainders) ?? momentsOf(remainders.tails);
    known.set(remainders, [remainders.masses, means, halfSeconds]);
    GAUSS_NODES.forEach((node, n) => {
      const [u, basis] = [low + ((high - low) * (node + 1)) / 2, legendre(node)];
      for (let i = 0; i < densities.columns / NODES; i++) {
        const terms = densities.data.subarray(i * NODES, (i + 1) * NODES).map((term, k) => term * basis[k]);
        const weight = (sum(terms) * GAUSS_WEIGHTS[n] * (high - low)) / 2;
        const [mass, mean] = [remainders.masses[first + i], means[first + i]];
        moments[0] += weight * (u * mass + mean);
        moments[1] += weight * (u * u * mass + 2 * u * mean + 2 * halfSeconds[first + i]);
      }
    });
  }
  return moments;
}
