import { InputError, LimitError, normalize, PhasetypeError } from "@phasetype/linalg";
import { lastTick, MAX_WORK, poissonWeights, Uniformized } from "../sparse/uniformized.js";
import { type Explored, Numbering, raiseCut } from "./explore.js";
import { finiteLaw, type Solved } from "./law.js";
import type { Moves } from "./moves.js";
import { show } from "./phases.js";

/** The most probability that may have passed the cut. It bounds the error of every probability. */
const LOST = 1e-16;
/** A law this near the steady one, in total, is taken for it. It can only come nearer. */
const SETTLED = 1e-11;
/** The steady law is solved for that test only where the ticks would cost more than this. */
const LONG = 1e9;

/** The steady probabilities of some states, or `undefined` where there are none to be had. */
function steadyShares({ places }: Explored, top: number, steady: () => Solved): Float64Array | undefined {
  const numbering = new Numbering();
  for (const { level, phase } of places) numbering.of(level, phase);
  const shares = new Float64Array(places.length);
  try {
    for (const slice of steady().slices()) {
      slice.places.forEach(({ level, phase }, at) => {
        const i = numbering.find(level, phase);
        if (i !== undefined) shares[i] = slice.shares[at];
      });
      if (slice.rest < 1e-300 || slice.places[0]?.level > top) break;
    }
    return shares;
  } catch (error) {
    if (error instanceof PhasetypeError) return undefined;
    throw error;
  }
}

/** The law at time t, by uniformization on the levels that can be reached by then. */
export function lawAt(moves: Moves, t: number, steady: () => Solved): Solved {
  if (typeof t !== "number" || !(t >= 0 && t < Infinity)) {
    throw new InputError(`at takes a finite time, 0 or more, not ${show(t)}. The long run is steady.`);
  }
  let [spent, isSteady] = [0, true];
  const advice = `It can get there by the time ${t}. Ask for an earlier one.`;
  return raiseCut(moves, { from: moves.start, advice }, (part, top) => {
    const { places, rates, beyond } = part;
    const walk = new Uniformized(
      { rates, exit: beyond },
      beyond.map((_, i) => Number(i === 0)),
      1.02,
    );
    const mean = walk.rate * t;
    const isLong = lastTick(mean) * (rates.length + places.length + 500) > LONG;
    const limit = isLong && isSteady ? steadyShares(part, top, steady) : undefined;
    isSteady &&= !isLong || limit !== undefined;
    const { first, weights } = mean < MAX_WORK ? poissonWeights(mean) : { first: Infinity, weights: [] };
    const law = new Float64Array(places.length);
    let [gone, lost] = [0, 0];
    for (let n = 0; n < first + weights.length; n++) {
      const { shares, low, high } = walk;
      if (n >= first) {
        const weight = weights[n - first];
        for (let i = low; i < high; i++) law[i] += weight * shares[i];
        lost += weight * gone;
      } else if (limit && n % 64 === 0) {
        if (shares.reduce((total, share, i) => total + Math.abs(share - limit[i]), 0) < SETTLED)
          return steady();
      }
      gone += walk.leaving / walk.rate;
      if (lost > LOST || (n < mean && gone > 2 * LOST)) {
        spent += walk.work;
        return "higher";
      }
      const ahead = limit || n >= mean ? 0 : (mean - n) * walk.tickWork;
      if (spent + walk.work + ahead > MAX_WORK) {
        throw new LimitError(
          `The law at time ${t} takes more than the limit of ${MAX_WORK} products, since moves come at rates up to ${walk.rate.toPrecision(3)}. Ask for an earlier time, or for steady.`,
          { size: mean * walk.tickWork, limit: MAX_WORK },
        );
      }
      walk.tick();
    }
    return finiteLaw(moves, places, normalize(law));
  });
}
