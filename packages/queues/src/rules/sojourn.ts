import { InputError, LimitError, normalize, SparseRows } from "@phasetype/linalg";
import type { TimeSource } from "@phasetype/map-ph";
import { type Started, timeToAbsorption, withMean } from "../sparse/absorption.js";
import { MAX_STATES, Numbering, tooManyStates } from "./explore.js";
import type { Solved } from "./law.js";
import type { Moves, Step } from "./moves.js";

// One unit is followed by its place in line, the number of units behind it, and the phase. A fall takes units from
// the front, and a rise adds them behind. Once so many are behind that no further one changes how the line moves,
// they are counted no more, so where the levels repeat the states grow only in step with them (compare Ozawa 2006).

const MAX_FOLLOWED = 4_000_000;
const ADVICE = "The mean sojourn needs no such search, but its law does. Use a lower load, or fewer phases.";

/** The states that hold all but a rounding error of the units, with their probabilities and moves. */
function likelyStates(moves: Moves, law: Solved) {
  const numbering = new Numbering();
  const shares: number[] = [];
  const enough = 1e-18 * Math.min(1, law.meanLevel);
  let left = 0;
  for (const slice of law.slices()) {
    slice.places.forEach(({ level, phase }, i) => {
      if (slice.shares[i] > 0) shares[numbering.of(level, phase)] = slice.shares[i];
    });
    left = slice.rest;
    if (left <= enough) break;
    if (shares.length > MAX_STATES) throw tooManyStates(moves, slice.places[0], ADVICE);
  }
  while (left + shares[shares.length - 1] <= enough) left += shares.pop() as number;
  const places = numbering.places.slice(0, shares.length);
  return { numbering, places, shares, steps: places.map(({ level, phase }) => moves.from(level, phase)) };
}

/** The `most` units behind that matter, and for each phase the highest state, which stands for all with that many. */
function unitsThatMatter({ places, steps }: ReturnType<typeof likelyStates>) {
  const highest: number[] = [];
  const felt = (i: number) =>
    steps[i].filter(({ level, phase }) => level < places[i].level || phase !== places[i].phase);
  const fall = (i: number, step: Step) => Math.max(0, places[i].level - step.level);
  let most = 0;
  for (let i = places.length - 1; i >= 0 && places[i].level > most; i--) {
    highest[places[i].phase] ??= i;
    const top = highest[places[i].phase];
    const [own, model] = [felt(i), felt(top)];
    const isAlike =
      own.length === model.length &&
      own.every((step, k) => {
        if (step.rate !== model[k].rate || step.phase !== model[k].phase) return false;
        if (fall(i, step) === fall(top, model[k])) return true;
        // A fall to a fixed level takes the unit along wherever at least that many are behind it.
        if (step.level === model[k].level) most = Math.max(most, step.level);
        return step.level === model[k].level;
      });
    if (!isAlike) most = Math.max(most, places[i].level);
  }
  return { most, highest };
}

/** The chain of one unit, from when it comes. A move to a state that is not among the likely ones ends it. */
function follow(moves: Moves, law: Solved): Started {
  const likely = likelyStates(moves, law);
  const { numbering, places, shares, steps } = likely;
  const { most, highest } = unitsThatMatter(likely);
  const numbers = new Map<number, number>();
  const units: { place: number; behind: number; state: number }[] = [];
  function numberOf(place: number, all: number, phase: number): number | undefined {
    const behind = Math.min(all, most);
    const key = (place * (most + 1) + behind) * moves.phases.count + phase;
    if (place < 1 || numbers.has(key)) return place < 1 ? undefined : numbers.get(key);
    const state = behind < most ? numbering.find(place + behind, phase) : highest[phase];
    if (state === undefined || state >= places.length || place + behind > places[state].level)
      return undefined;
    numbers.set(key, units.length);
    if (units.push({ place, behind, state }) <= MAX_FOLLOWED) return units.length - 1;
    throw new LimitError(
      `Following one unit takes more states than the limit of ${MAX_FOLLOWED}, at ${moves.show(places[state])}. ${ADVICE}`,
      { size: units.length, limit: MAX_FOLLOWED },
    );
  }

  const entering: number[] = [];
  places.forEach(({ level }, i) => {
    for (const step of steps[i]) {
      for (let place = level + 1; place <= step.level; place++) {
        const unit = numberOf(place, step.level - place, step.phase);
        if (unit !== undefined) entering[unit] = (entering[unit] ?? 0) + shares[i] * step.rate;
      }
    }
  });
  const [rates, exit] = [new SparseRows(), [] as number[]];
  for (const [i, { place, behind, state }] of units.entries()) {
    rates.addRow(0);
    exit[i] = 0;
    for (const { level, phase, rate } of steps[state]) {
      const rise = level - places[state].level;
      const next = numberOf(place + Math.min(0, rise), behind + Math.max(0, rise), phase);
      if (next === undefined) exit[i] += rate;
      else if (next !== i) rates.add(next, rate);
    }
  }
  const start = new Float64Array(units.length);
  start.set(entering);
  return { rates, exit: Float64Array.from(exit), start: normalize(start), atom: 0 };
}

/** The time that one unit of the level stays. Its mean is Little's. */
export function sojournOf(moves: Moves, law: Solved): TimeSource {
  const coming = law.flow((_, rise) => Math.max(0, rise));
  if (coming === 0) {
    throw new InputError(
      `There is no sojourn: from ${moves.show(moves.start)}, the level in the end never rises.`,
    );
  }
  return withMean(law.meanLevel / coming, () => timeToAbsorption(follow(moves, law)));
}
