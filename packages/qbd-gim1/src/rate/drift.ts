import { type Dense, dot, InputError, zeros } from "@phasetype/linalg";
import { addTo, largestAt } from "../algebra/arrays.js";
import { product } from "../algebra/operator.js";
import { type Rates, stationaryLaws, summed } from "../algebra/phase-law.js";
import { commonShare, quickLaw } from "../algebra/power-steps.js";
import type { Blocks } from "../input/chain.js";
import type { Recurrence } from "../types.js";

/** How the level moves in the long run, far from the boundary, in one closed class of phases. */
export interface ClassDrift {
  /** θ, the stationary law of the phase when levels are ignored. */
  readonly phaseLaw: Float64Array;
  /** Mean levels risen, and fallen, per unit of time. */
  readonly rise: number;
  readonly fall: number;
  readonly load: number;
  readonly recurrence: Recurrence;
}

/** The drift of the class with the highest load, and of all. */
export interface Drift extends ClassDrift {
  readonly classes: readonly ClassDrift[];
  /** Whether the phase is known to forget its start quickly. */
  readonly mixesFast: boolean;
}

/** Rise and fall closer than this are equal, as far as the blocks can tell. */
const BALANCED = 16 * Number.EPSILON;

/** Σ zʲ·weights[j] over the jump blocks, counting j from the first that is not zero. It must not be changed. */
export function jumpWeights({ jumps, order }: Blocks, z: number): Dense {
  if (jumps.weights.length === 1 && jumps.weights[0]) return jumps.weights[0].dense();
  const total = zeros(order, jumps.channels.rows);
  let power = 0;
  let started = false;
  for (const weights of jumps.weights) {
    power = started ? power * z : 1;
    started ||= weights !== null;
    if (weights) addTo(total.data, weights.dense().data, power);
  }
  return total;
}

/** The error for a chain that some phases confine to a bounded range of levels. */
export function trapped(): InputError {
  return new InputError(
    "Some phases keep the chain within a bounded range of levels for ever, so it has several closed classes; every phase must lead to a lasting change of level",
  );
}

/** The moves of the phase when levels are ignored. */
export const phaseRates = (blocks: Blocks): Rates => ({
  terms: [
    [blocks.local, 1],
    [blocks.step, 1],
  ],
  weights: jumpWeights(blocks, 1),
  channels: blocks.jumps.channels,
});

/** Whether every way from `start` to a phase changes the level by the same amount, so that it stays bounded. */
function isConfined({ local, step, jumps, order }: Blocks, start: number): boolean {
  const moves = [step, local, ...jumps.weights.map((weights) => weights && product(weights, jumps.channels))];
  const entries = moves.map((block) => block?.dense().data);
  const heights = new Map([[start, 0]]);
  for (const [i, height] of heights) {
    for (const [k, data] of entries.entries()) {
      for (let j = 0; data && j < order; j++) {
        if (data[i * order + j] === 0) continue;
        if ((heights.get(j) ?? height + k - 1) !== height + k - 1) return false;
        heights.set(j, height + k - 1);
      }
    }
  }
  return true;
}

/** Neuts' drift test: the chain is positive recurrent exactly when it falls faster than it rises under θ. */
export function findDrift(blocks: Blocks): Drift {
  const { local, step, order } = blocks;
  const rates = phaseRates(blocks);
  const dense = local.work + step.work >= order * order ? summed(rates) : undefined;
  const share = dense ? commonShare(dense) : 0;
  const quick = dense && quickLaw(dense, share);
  const classes = (quick ? [quick] : stationaryLaws(rates)).map((law) => driftUnder(law, blocks));
  const worst = classes.reduce((most, next) => (next.load > most.load ? next : most));
  return { ...worst, classes, mixesFast: share > 1e-3 };
}

/** The levels risen and fallen per unit of time, under a law of the phase. */
export function flowsUnder(phaseLaw: Float64Array, { stepRates, jumpRates, direction }: Blocks): number[] {
  const stepped = dot(phaseLaw, stepRates);
  const jumped = jumpRates.reduce((total, rates) => total + dot(phaseLaw, rates), 0);
  return direction === "down" ? [stepped, jumped] : [jumped, stepped];
}

function driftUnder(phaseLaw: Float64Array, blocks: Blocks): ClassDrift {
  const [rise, fall] = flowsUnder(phaseLaw, blocks);
  if (Math.abs(rise - fall) <= 1e-9 * fall && isConfined(blocks, largestAt(phaseLaw))) throw trapped();
  if (Math.abs(rise - fall) <= BALANCED * fall) return { phaseLaw, rise, fall, load: 1, recurrence: "null" };
  return { phaseLaw, rise, fall, load: rise / fall, recurrence: rise < fall ? "positive" : "transient" };
}
