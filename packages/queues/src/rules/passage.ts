import { InputError } from "@phasetype/linalg";
import { PhaseType, type TimeSource } from "@phasetype/map-ph";
import { timeToAbsorption } from "../sparse/absorption.js";
import { closedClasses } from "../sparse/classes.js";
import { resolvent } from "../sparse/resolvent.js";
import { BELOW_ROUNDING, raiseCut } from "./explore.js";
import type { Moves, Place } from "./moves.js";

/** The time until the chain first `ends`. It is cut where it as good as never passes the cut before that. */
export function passageTime(moves: Moves, from: Place, ends: (place: Place) => unknown): TimeSource {
  if (ends(from)) return new PhaseType([0], [[-1]]);
  const advice = "It may rise for ever before the test holds.";
  return raiseCut(moves, { from, ends, advice }, ({ places, rates, beyond, ending }) => {
    const exit = ending.map((rate, i) => rate + beyond[i]);
    const [trap] = closedClasses(rates, exit);
    if (trap) {
      throw new InputError(
        `The test may never hold: from ${moves.show(from)} the chain can reach ${moves.show(places[trap[0]])}, and from there no state that passes it.`,
      );
    }
    const passing = beyond.some(Boolean) ? resolvent({ rates, exit }).solve(beyond)[0] : 0;
    if (passing > BELOW_ROUNDING) return passing > 1e-3 ? "far higher" : "higher";
    return timeToAbsorption({ rates, exit, start: exit.map((_, i) => Number(i === 0)), atom: 0 });
  });
}
