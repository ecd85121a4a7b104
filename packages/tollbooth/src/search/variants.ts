import { checkWhole, InputError } from "@phasetype/linalg";
import { checkCount, checkLaneSize, LIMITS } from "../model/limits.js";
import { isMarkovian, type Plaza, type SteadyPlaza } from "../model/plaza.js";
import { quote } from "../model/problem.js";
import { parseRate, type Rate } from "../model/units.js";

/** Rates beyond this, or below its inverse, are refused in a model too. */
const MAGNITUDE = 1e60;

/** The plaza at another arrival rate. The arrivals' clock runs faster or slower, which keeps their burstiness. */
export function withRate(plaza: SteadyPlaza, rate: number): SteadyPlaza {
  const { arrivals } = plaza;
  if (rate === arrivals.rate) return plaza;
  const factor = rate / arrivals.rate;
  if (isMarkovian(arrivals)) return { ...plaza, arrivals: arrivals.scaled(factor) };
  const sampler = (random: () => number) => {
    const draw = arrivals.headway.sampler(random);
    return () => draw() / factor;
  };
  return { ...plaza, arrivals: { rate, headway: { sampler } } };
}

const phasesOf = ({ arrivals }: Plaza) => (isMarkovian(arrivals) ? arrivals.order : 1);

/** The most booths that a lane with these arrivals can be solved with. */
export function longestLane(plaza: Plaza): number {
  return Math.min(LIMITS.booths, Math.floor(LIMITS.boothPhases / phasesOf(plaza)));
}

/** Checks a number of booths for this plaza. `name` is what an error calls it. */
export function readCount(count: number, plaza: Plaza, name: string): number {
  checkLaneSize(checkWhole(count, name, 1), phasesOf(plaza));
  return count;
}

export function readLanes(count: number, name: string): number {
  return checkCount("lanes", "The plaza", checkWhole(count, name, 1));
}

export function readRoom(count: number, name: string): number {
  return checkCount("room", "The lane", checkWhole(count, name, 0));
}

/** Reads a demand, which may be 0, in the plaza's unit. `name` is what an error calls it. */
export function readDemand(given: Rate, { unit }: Plaza, name: string): number {
  const rate = parseRate(given, unit, name);
  if (rate === 0 || (rate >= 1 / MAGNITUDE && rate <= MAGNITUDE)) return rate;
  throw new InputError(`${name} is ${quote(given)}, outside ${1 / MAGNITUDE} to ${MAGNITUDE}.`);
}
