import { InputError, LimitError } from "@phasetype/linalg";
import { type QueueLawSource, queueDistribution } from "@phasetype/map-ph";
import type { Moves, Place, Step } from "./moves.js";
import { show } from "./phases.js";
import type { State, StateLaw } from "./types.js";

/** Some states with their probabilities. `rest` is that of all later slices. */
export interface Slice {
  readonly places: readonly Place[];
  readonly shares: ArrayLike<number>;
  readonly rest: number;
}

/** A law over states, however it was found. */
export interface Solved {
  readonly meanLevel: number;
  level(): QueueLawSource;
  /** All states, in rising order of their levels. */
  slices(): Iterable<Slice>;
  /** The rate of the moves, each times its `weight`, which may read how far it rises but not the level itself. */
  flow(weight: (step: Step, rise: number) => number): number;
  readonly cut?: number;
}

/** The most states at which a function is read: about ten seconds. */
const MAX_READINGS = 2e8;
/** A sum that is still 0 at the level of rounding is followed this far for a rare state. */
const RARE_READINGS = 1e5;

/** The flow of {@link Solved} out of some states. */
export function flowFrom(
  moves: Moves,
  { places, shares }: Omit<Slice, "rest">,
  weight: Parameters<Solved["flow"]>[0],
): number {
  return places.reduce((total, { level, phase }, i) => {
    const steps = shares[i] > 0 ? moves.from(level, phase) : [];
    return steps.reduce((all, step) => all + shares[i] * step.rate * weight(step, step.level - level), total);
  }, 0);
}

/** The law of the level among some states, which may hold only a part of the probability. */
export function levelsOf({ places, shares }: Omit<Slice, "rest">) {
  const masses = new Map<number, number>();
  places.forEach(({ level }, i) => {
    if (shares[i] > 0) masses.set(level, (masses.get(level) ?? 0) + shares[i]);
  });
  const levels = Float64Array.from(masses.keys()).sort();
  const term = (n: number) => masses.get(n) ?? 0;
  const from = new Float64Array(levels.length + 1);
  for (let i = levels.length - 1; i >= 0; i--) from[i] = from[i + 1] + term(levels[i]);
  return {
    term,
    maximum: levels.at(-1) ?? 0,
    tail(n: number) {
      let [low, high] = [0, levels.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (levels[middle] > n) high = middle;
        else low = middle + 1;
      }
      return from[low];
    },
    moment: (k: number, centre = 0) => levels.reduce((total, n) => total + term(n) * (n - centre) ** k, 0),
  };
}

/** Completes the law of a level from its terms, its tail, and its moments about any centre. */
export function levelSource(
  law: Omit<ReturnType<typeof levelsOf>, "maximum"> & { maximum?: number },
): QueueLawSource {
  return {
    ...law,
    variance: law.moment(2, law.moment(1)),
    pmf: (count) => Array.from({ length: count }, (_, n) => law.term(n)),
  };
}

/** A law on finitely many states. */
export function finiteLaw(moves: Moves, places: readonly Place[], shares: Float64Array): Solved {
  return {
    meanLevel: places.reduce((total, { level }, i) => total + level * shares[i], 0),
    level: () => levelSource(levelsOf({ places, shares })),
    flow: (weight) => flowFrom(moves, { places, shares }, weight),
    slices() {
      const order = [...places.keys()].sort((i, j) => places[i].level - places[j].level);
      return [{ places: order.map((i) => places[i]), shares: order.map((i) => shares[i]), rest: 0 }];
    },
  };
}

export function checkFunction(f: unknown, method: string): void {
  if (typeof f !== "function")
    throw new InputError(`${method} takes a function of the state, not ${show(f)}.`);
}

/** Σ probability·f(state), up to where the rest, at the largest |f| so far, is below rounding. */
function meanOf(moves: Moves, law: Solved, f: (state: never) => unknown): number {
  let [total, size, largest, readings] = [0, 0, 0, 0];
  for (const { places, shares, rest } of law.slices()) {
    for (let i = 0; i < places.length; i++) {
      if (shares[i] === 0) continue;
      const given = f(moves.state(places[i]) as never);
      const value = typeof given === "boolean" ? Number(given) : (given as number);
      if (!Number.isFinite(value)) {
        throw new InputError(
          `The function gives ${show(given)} in ${moves.show(places[i])}, but must give a finite number.`,
        );
      }
      total += shares[i] * value;
      size += shares[i] * Math.abs(value);
      largest = Math.max(largest, Math.abs(value));
    }
    readings += places.length + 10;
    if (
      rest < 1e-300 ||
      (rest < 1e-18 && (size > 0 ? rest * largest <= 1e-17 * size : readings > RARE_READINGS))
    )
      break;
    if (readings > MAX_READINGS) {
      throw new LimitError(
        `A mean over the states needs more of them than the limit of ${MAX_READINGS}: ${rest.toPrecision(3)} of the probability lies beyond ${moves.show(places[0])}. level and rate need none.`,
        { size: readings, limit: MAX_READINGS },
      );
    }
  }
  return total;
}

/** What a user asks of a law. */
export function stateLaw<S extends State>(moves: Moves, law: Solved): StateLaw<S> {
  return {
    level: queueDistribution(() => law.meanLevel, law.level),
    mean(f) {
      checkFunction(f, "mean");
      return meanOf(moves, law, f);
    },
    probability(test) {
      checkFunction(test, "probability");
      return Math.min(
        1,
        meanOf(moves, law, (state) => Boolean(test(state))),
      );
    },
    rate(name) {
      const rate = law.flow((step) => Number(step.name === name));
      if (moves.names.has(name)) return rate;
      const known =
        moves.names.size > 0
          ? `The names are ${[...moves.names]
              .slice(0, 20)
              .map((each) => show(each))
              .join(", ")}`
          : "No move has a name";
      throw new InputError(`No move that the chain can make is named ${show(name)}. ${known}.`);
    },
  };
}
