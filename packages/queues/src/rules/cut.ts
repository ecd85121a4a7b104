import { InputError, normalize, SparseRows } from "@phasetype/linalg";
import { solveLevels } from "@phasetype/qbd-gim1";
import { classesOf, leadsTo, statesIn } from "../sparse/classes.js";
import { eliminate, weightsFrom } from "../sparse/eliminate.js";
import { resolvent } from "../sparse/resolvent.js";
import { BELOW_ROUNDING, type Explored, explore, MAX_STATES, raiseCut } from "./explore.js";
import { asLevels, type Finite, longestJump } from "./levels.js";
import type { Moves, Place } from "./moves.js";

// The steady state where nothing is known to repeat. A finite chain is solved whole, and an endless one is cut.

/** A chain with up to this many states is always found to be finite. */
const FIRST_LOOK = 5000;
/** Levels of these sizes are solved faster as dense blocks. */
const [WIDE, WIDEST] = [24, 2500];

/** The states that last, with their law. `cut` is the level above which moves were left out. */
export interface Lasting extends Finite {
  readonly shares: Float64Array;
  readonly cut?: number;
}

export const severalClasses = (moves: Moves, one: Place, other: Place) =>
  new InputError(
    `The chain has several closed classes: ${moves.show(one)} and ${moves.show(other)} never reach each other, so the long run depends on chance. Join them by a move, or start in one of them.`,
  );

/** The stationary law of a chain whose states all reach each other. */
function lawOf(finite: Finite): Float64Array {
  const { places, rates } = finite;
  const shares = new Float64Array(places.length);
  const order = Int32Array.from(places.keys()).sort((i, j) => places[j].level - places[i].level || j - i);
  const span = places[order[0]].level - places[order[order.length - 1]].level + 1;
  const levels = places.length >= WIDE * span && longestJump(finite) <= 1 ? asLevels(finite) : undefined;
  if (levels?.groups.every(({ length }) => length <= WIDEST)) {
    const law = solveLevels(levels.chain);
    levels.groups.forEach((states, i) => {
      for (const [row, share] of law.level(i).getRow(0).entries()) shares[states[row]] = share;
    });
    return shares;
  }
  const { weights } = weightsFrom(eliminate(rates, order, order.length - 1), [1]);
  for (const [at, i] of order.entries()) shares[i] = weights[at];
  return normalize(shares);
}

/** The chain among some `states`, with its law and the probability of those that have a move out of them. */
function within(
  { places, rates, beyond }: Explored,
  states: Int32Array,
  numberOf: (i: number) => number | undefined,
) {
  const part = { places: Array.from(states, (i) => places[i]), rates: new SparseRows() };
  const isEdge = Array.from(states, (i) => {
    part.rates.addRow(0);
    let leaves = beyond[i] > 0;
    for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++) {
      const j = numberOf(rates.indices[k]);
      if (j === undefined) leaves = true;
      else part.rates.add(j, rates.values[k]);
    }
    return leaves;
  });
  const shares = lawOf(part);
  return {
    ...part,
    shares,
    states,
    edge: shares.reduce((total, share, i) => total + (isEdge[i] ? share : 0), 0),
  };
}

/** The chance of passing the cut before one of `states` is reached. */
function chanceToEscape({ rates, beyond }: Explored, states: Int32Array): number {
  const [before, exit, escaping] = [new SparseRows(), beyond.slice(), beyond.slice()];
  const isThere = new Set(states);
  for (let i = 0; i < exit.length; i++) {
    before.addRow(0);
    if (isThere.has(i)) [exit[i], escaping[i]] = [1, 0];
    else
      for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++)
        before.add(rates.indices[k], rates.values[k]);
  }
  return resolvent({ rates: before, exit }).solve(escaping)[0];
}

/**
 * The one class in which the chain stays. A cut leaves scraps of classes beside it, so a class that is not closed
 * counts only if it reaches down to half the cut's height. It lasts if it leads to no other that counts, and is as
 * good as never left.
 */
function lastingClass(moves: Moves, part: Explored, top: number): Lasting | "higher" | "far higher" {
  const { places, rates, beyond } = part;
  const classes = classesOf(rates);
  const { classOf, order, starts } = classes;
  const isOpen = leadsTo(rates, classes, () => true);
  const isLow = isOpen.map(() => 0);
  const position = new Int32Array(order.length);
  order.forEach((i, at) => {
    position[i] = at - starts[classOf[i]];
    if (beyond[i] > 0) isOpen[classOf[i]] = 1;
    if (2 * places[i].level <= top) isLow[classOf[i]] = 1;
  });
  const counts = (c: number) => isLow[c] > 0 || !isOpen[c];
  const passes = leadsTo(rates, classes, (c, found) => counts(c) || found[c] > 0);
  let lasting: ReturnType<typeof within> | undefined;
  let least = 1;
  for (let c = 0; c < passes.length; c++) {
    if (passes[c] || !counts(c)) continue;
    const found = within(part, statesIn(classes, c), (i) => (classOf[i] === c ? position[i] : undefined));
    least = Math.min(least, found.edge);
    if (found.edge > BELOW_ROUNDING) continue;
    if (lasting) throw severalClasses(moves, lasting.places[0], found.places[0]);
    lasting = found;
  }
  if (!lasting) return least > 1e-6 ? "far higher" : "higher";
  if (!beyond.some(Boolean)) return lasting;
  return lasting.states[0] > 0 && chanceToEscape(part, lasting.states) > 1e-16
    ? "higher"
    : { ...lasting, cut: top };
}

/** Whether the latest phases would rise from a level past all that fit. That only decides how long an end is looked for. */
function risesFarOut(moves: Moves, places: readonly Place[]): boolean {
  const level = places[places.length - 1].level + MAX_STATES;
  try {
    return places
      .slice(-256)
      .some(({ phase }) => moves.from(level, phase).some((step) => step.level > level));
  } catch {
    return false; // The rules were not written for such a level, as where a rate is (machines − level)·failure.
  }
}

export function solveByCut(moves: Moves): Lasting {
  let whole = explore(moves, moves.start, { most: FIRST_LOOK });
  if (whole.isTooLarge && !risesFarOut(moves, whole.places)) whole = explore(moves, moves.start, {});
  if (!whole.isTooLarge) return lastingClass(moves, whole, Infinity) as Lasting;
  const advice =
    "It has no steady state, or one that reaches further. If its levels repeat, give repeatsFrom.";
  return raiseCut(moves, { from: moves.start, advice }, (part, top) => lastingClass(moves, part, top));
}
