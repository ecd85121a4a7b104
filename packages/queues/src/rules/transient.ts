import { InputError, LimitError, normalize, PhasetypeError } from "@phasetype/linalg";
import { lastTick, MAX_WORK, poissonWeights, Uniformized } from "../sparse/uniformized.js";
import { type Explored, raiseCut } from "./explore.js";
import { finiteLaw, type Solved } from "./law.js";
import type { Moves } from "./moves.js";
import { show } from "./phases.js";

/** The most probability that may pass each of the few dozen cuts. With the shares dropped, it bounds the error. */
const LOST = 1e-14;
const CLOCK = { haste: 1.02, negligible: 1e-22 };
/** A law this near the steady one, in total, is taken for it. It can only come nearer. */
const SETTLED = 1e-11;
/** The steady law is solved for that test only where the ticks would cost more than this. */
const LONG = 1e9;

/** The steady probabilities of some states, or `undefined` where there are none to be had. */
function steadyShares(
  { places, numbering }: Explored,
  top: number,
  steady: () => Solved,
): Float64Array | undefined {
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
  let run: { walk: Uniformized; law: Float64Array; ticks: number } | undefined;
  const advice = `It can get there by the time ${t}. Ask for an earlier one.`;
  return raiseCut(moves, { from: moves.start, advice }, (part, top) => {
    const { places, rates, beyond } = part;
    const padded = (x: ArrayLike<number>) => beyond.map((_, i) => x[i] ?? 0);
    const walkFrom = (shares: ArrayLike<number>) =>
      new Uniformized({ rates, exit: beyond }, padded(shares), CLOCK);
    // The ticks go on where the lower cut stopped them, unless the new levels need a faster clock.
    const resumed = run && walkFrom(run.walk.shares);
    run =
      run && resumed?.rate === run.walk.rate
        ? { ...run, walk: resumed, law: padded(run.law) }
        : { walk: walkFrom([1]), law: padded([]), ticks: 0 };
    const { walk, law } = run;
    const mean = walk.rate * t;
    const isLong = lastTick(mean) * (rates.length + places.length + 500) > LONG;
    const limit = isLong && isSteady ? steadyShares(part, top, steady) : undefined;
    isSteady &&= !isLong || limit !== undefined;
    const { first, weights } =
      mean < MAX_WORK ? poissonWeights(mean, 1e-18) : { first: Infinity, weights: [] };
    for (let lost = 0; run.ticks < first + weights.length; run.ticks++) {
      lost += walk.leaving / walk.rate;
      if (lost > LOST) return "higher";
      if (run.ticks >= first) walk.addTo(law, weights[run.ticks - first]);
      else if (limit && run.ticks % 64 === 0) {
        if (walk.shares.reduce((total, share, i) => total + Math.abs(share - limit[i]), 0) < SETTLED)
          return steady();
      }
      spent += walk.tickWork;
      if (spent + (limit ? 0 : Math.max(0, mean - run.ticks) * walk.tickWork) > MAX_WORK) {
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
