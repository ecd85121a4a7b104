import { communicatingClasses, dot, gth, InputError, select, UnstableError, zeros } from "@phasetype/linalg";
import { type StationaryLaw, solveChain, solveMG1Chain } from "@phasetype/qbd-gim1";
import { closedClasses } from "../sparse/classes.js";
import { chainOf, groupAt, type Layout } from "./blocks.js";
import { shorten } from "./boundary.js";
import { severalClasses } from "./cut.js";
import { explore } from "./explore.js";
import { flowFrom, levelSource, levelsOf, type Solved } from "./law.js";
import type { Moves } from "./moves.js";

// The steady state of a chain whose levels repeat.

/** The error for the closed class of phases with the highest load, in the levels of the rules and not in groups. */
function unstable(moves: Moves, { group, repeating, boundary }: Layout): UnstableError {
  const rates = zeros(group.length, group.length);
  for (const { entries } of [repeating.local, ...repeating.up, ...repeating.down]) {
    for (const [i, j, rate] of entries) rates.data[i * group.length + j] += rate;
  }
  const resetting = new Set(boundary.reset?.entries.map(([i]) => i));
  const { rise, fall, place } = communicatingClasses(rates)
    .filter(({ closed, states }) => closed && !states.some((i) => resetting.has(i)))
    .map(({ states }) => {
      const law = { places: states.map((i) => group[i]), shares: gth(select(rates, states, states)) };
      const [rise, fall] = [1, -1].map((way) =>
        flowFrom(moves, law, (_, change) => Math.max(0, way * change)),
      );
      return { rise, fall, place: law.places[0] };
    })
    .reduce((worst, next) => (next.rise / next.fall > worst.rise / worst.fall ? next : worst));
  const [shownRise, shownFall] = [rise, fall].map((x) => Number(x.toPrecision(8)));
  return new UnstableError(
    `The chain has no steady state: from ${moves.show(place)} on, the level rises by ${shownRise} per unit of time, and falls by ${shownFall}. It must fall faster than it rises. at and passage need no steady state.`,
    { load: rise / fall, capacity: fall },
  );
}

/** The solver's error, in the user's states. */
function explained(error: unknown, moves: Moves, layout: Layout): unknown {
  if (error instanceof UnstableError) return unstable(moves, layout);
  if (!(error instanceof InputError && error.message.includes("closed classes"))) return error;
  const top = layout.base + layout.width * (8 + 2 * layout.repeating.down.length);
  const { places, rates, beyond, isTooLarge } = explore(moves, moves.start, {
    top: Math.max(top, moves.start.level),
  });
  const closed = isTooLarge ? [] : [beyond, beyond.map(() => 0)].map((exit) => closedClasses(rates, exit));
  const [one, other] = (closed.find(({ length }) => length > 1) ?? [])
    .map((states) => Array.from(states, (i) => places[i]).reduce((a, b) => (b.level < a.level ? b : a)))
    .sort((a, b) => a.level - b.level);
  if (other) return severalClasses(moves, one, other);
  return new InputError(
    `From ${moves.show(moves.start)} the chain can end in several closed classes, which never reach each other. Join them by a move, or start in one of them.`,
  );
}

export function solveEndless(moves: Moves, layout: Layout): Solved {
  const { base, width, group } = layout;
  const { boundary, restore } = shorten(layout.boundary);
  const { type, chain } = chainOf({ ...layout, boundary });
  let law: StationaryLaw;
  try {
    law = type === "M/G/1" ? solveMG1Chain(chain) : solveChain(chain);
  } catch (error) {
    throw explained(error, moves, layout);
  }
  const { shares, scale } = restore(law.boundary.getRow(0));
  const low = { places: layout.low, shares };
  const below = levelsOf(low);
  const scaled = (row: StationaryLaw["boundary"]) => row.getRow(0).map((share) => share * scale);
  const marginal = scaled(law.phaseMarginal);
  const groupOf = (level: number) => Math.floor((level - base) / width);
  /** The probability of the states in the group of a level that are so far above that level as to pass `test`. */
  const beside = (level: number, test: (gap: number) => boolean) =>
    dot(
      scaled(law.level(groupOf(level))),
      group.map((place) => Number(test(place.level + groupOf(level) * width - level))),
    );
  /** The probability of the groups from i on. */
  const from = (i: number) => scale * law.tail(i, { offset: 1 });

  /** In group i a phase has the level c + width·i, whose power is a sum of the C(i, l) that the solver has means of. */
  function moment(k: number, centre = 0): number {
    const binomials = Array.from({ length: k + 1 }, (_, l) => scaled(law.binomialMoment(l)));
    return group.reduce(
      (total, { level }, j) => {
        let terms = [1];
        for (let power = 0; power < k; power++) {
          const lower = terms;
          terms = [...lower, 0].map(
            (term, l) => (level - centre + l * width) * term + l * width * (lower[l - 1] ?? 0),
          );
        }
        return terms.reduce((all, term, l) => all + term * binomials[l][j], total);
      },
      below.moment(k, centre),
    );
  }
  return {
    meanLevel: moment(1),
    level: () =>
      levelSource({
        moment,
        term: (n) => (n < base ? below.term(n) : beside(n, (gap) => gap === 0)),
        tail: (n) =>
          n < base ? below.tail(n) + from(0) : beside(n, (gap) => gap > 0) + from(groupOf(n) + 1),
      }),
    flow: (weight) =>
      flowFrom(moves, low, weight) + flowFrom(moves, { places: group, shares: marginal }, weight),
    *slices() {
      yield { ...low, rest: from(0) };
      for (let i = 0; ; i++)
        yield { places: groupAt(layout, i), shares: scaled(law.level(i)), rest: from(i + 1) };
    },
  };
}
