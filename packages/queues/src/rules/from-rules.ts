import { checkOptions, InputError } from "@phasetype/linalg";
import { timeDistribution } from "@phasetype/map-ph";
import { once } from "../once.js";
import { chainOf, groupAt, layOut } from "./blocks.js";
import { solveByCut } from "./cut.js";
import { solveEndless } from "./endless.js";
import { checkFunction, finiteLaw, type Solved, stateLaw } from "./law.js";
import { asLevels } from "./levels.js";
import { Moves, type Place } from "./moves.js";
import { passageTime } from "./passage.js";
import { isObject, show } from "./phases.js";
import { findRepetition } from "./repetition.js";
import { sojournOf } from "./sojourn.js";
import { lawAt } from "./transient.js";
import type { RuleChain, Rules, State } from "./types.js";

/**
 * A queue, or any Markov chain with a level, from its states and moves. Nothing is solved until it is read.
 *
 * @throws `InputError` that shows the state and the move; `UnstableError` from `steady`, where the levels that repeat
 * drift up; and `LimitError` past a million states or 100,000 phases.
 */
export function fromRules<S extends State>(rules: Rules<S>): RuleChain<S> {
  const moves = new Moves(rules as never);
  const stateOf = (place: Place) => moves.state(place) as unknown as S;
  moves.from(moves.start.level, moves.start.phase);
  const layout = once(() => {
    const repetition = moves.repeatsFrom === undefined ? undefined : findRepetition(moves, moves.repeatsFrom);
    return repetition && layOut(moves, repetition);
  });
  const lasting = once(() => solveByCut(moves));
  const solved = once((): Solved => {
    const endless = layout();
    if (endless) return solveEndless(moves, endless);
    const { places, shares, cut } = lasting();
    return { ...finiteLaw(moves, places, shares), cut };
  });
  const steady = once(() => ({
    ...stateLaw<S>(moves, solved()),
    sojourn: timeDistribution(() => sojournOf(moves, solved())),
    cut: solved().cut,
  }));
  return {
    get steady() {
      return steady();
    },
    at: (t) => stateLaw(moves, lawAt(moves, t, solved)),
    passage(test, options = {}) {
      checkFunction(test, "passage");
      checkOptions(options, ["from"], { strict: true });
      const { from = {} } = options;
      if (!isObject(from))
        throw new InputError(`from is ${show(from)}, but must be a state.`, { path: ["from"] });
      const time = passageTime(
        moves,
        moves.after(moves.start, from, () => "from"),
        (place) => test(stateOf(place)),
      );
      return timeDistribution(() => time);
    },
    blocks() {
      const endless = layout();
      if (endless) {
        return {
          ...chainOf(endless),
          boundary: endless.low.map(stateOf),
          states: (i) => groupAt(endless, i).map(stateOf),
        };
      }
      const { chain, groups } = asLevels(lasting());
      const states = (i: number) => (groups[i] ?? []).map((state) => stateOf(lasting().places[state]));
      return { type: "level-dependent QBD", chain, boundary: [], states };
    },
  };
}
