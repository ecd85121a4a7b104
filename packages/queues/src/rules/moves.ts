import { checkWhole, InputError } from "@phasetype/linalg";
import { type Fields, instead, isObject, Phases, show } from "./phases.js";
import type { Rules, State } from "./types.js";

/** A state, by its level and the number of its phase. */
export interface Place {
  readonly level: number;
  readonly phase: number;
}

/** A move, checked, with the state that it leads to. */
export interface Step extends Place {
  readonly rate: number;
  readonly name: string | undefined;
}

const FIELDS = ["start", "moves", "repeatsFrom"];
const MOVE_FIELDS = ["rate", "to", "name"];

/** A user's rules, read with every check. Errors show the state and the move. */
export class Moves {
  readonly phases: Phases;
  readonly start: Place;
  readonly repeatsFrom: number | undefined;
  /** The names of the moves met so far. */
  readonly names = new Set<string>();
  private readonly rule: (state: Fields) => unknown;

  constructor(rules: Rules<State>) {
    if (!isObject(rules))
      throw new InputError(`The rules are ${show(rules)}, but must be { ${FIELDS.join(", ")} }.`);
    const invalid = (field: string, complaint: string) =>
      new InputError(`${field} ${complaint}`, { path: [field] });
    const stray = Object.keys(rules).find((key) => !FIELDS.includes(key));
    if (stray !== undefined) throw invalid(stray, `is not a field of the rules. ${instead(stray, FIELDS)}`);
    const { start, moves, repeatsFrom } = rules;
    if (!isObject(start))
      throw invalid("start", `is ${show(start)}, but must be a state, such as { level: 0 }.`);
    if (typeof moves !== "function")
      throw invalid("moves", `is ${show(moves)}, but must be a function from a state to a list of moves.`);
    this.repeatsFrom = repeatsFrom === undefined ? undefined : checkWhole(repeatsFrom, "repeatsFrom", 0);
    this.rule = moves as never;
    this.phases = new Phases(start);
    this.start = this.after(
      { level: checkWhole(start.level, "start.level", 0), phase: -1 },
      start,
      () => "start",
    );
  }

  state({ level, phase }: Place): Fields {
    return this.phases.state(level, phase);
  }

  show(place: Place): string {
    return show(this.state(place));
  }

  /** The state after some `changes`. `subject` begins a message about them. */
  after(place: Place, changes: Fields, subject: () => string): Place {
    return {
      level: levelAfter(place.level, changes, subject),
      phase: this.phases.after(place.phase, changes, subject),
    };
  }

  /** The moves out of a state that have a rate. */
  from(level: number, phase: number): Step[] {
    const moves = this.rule(this.phases.state(level, phase));
    if (!Array.isArray(moves)) {
      throw new InputError(
        `moves gives ${show(moves)} in ${this.show({ level, phase })}, but must give a list of moves.`,
      );
    }
    const steps: Step[] = [];
    let move: { rate: number; to: Fields; name?: string };
    const subject = () => `In ${this.show({ level, phase })}, the move ${show(move)}`;
    for (move of moves) {
      if (!move && !Number.isNaN(move)) continue;
      if (!isObject(move)) {
        const advice = Array.isArray(move)
          ? "Spread a list of moves with ..."
          : "It must be { rate, to }, or false.";
        throw new InputError(`${subject()} is no move. ${advice}`);
      }
      for (const key in move) {
        if (key === "rate" || key === "to" || key === "name") continue;
        throw new InputError(`${subject()} has the field "${key}". ${instead(key, MOVE_FIELDS)}`);
      }
      const { rate, to, name } = move;
      if (typeof rate !== "number" || !(rate >= 0 && rate < Infinity)) {
        throw new InputError(
          `${subject()} has the rate ${show(rate)}, but a rate must be a finite number, 0 or more.`,
        );
      }
      if (name !== undefined) {
        if (typeof name !== "string") throw new InputError(`${subject()} has a name that is not a string.`);
        this.names.add(name);
      }
      if (rate === 0) continue;
      if (!isObject(to))
        throw new InputError(`${subject()} needs "to", an object with the fields that change.`);
      steps.push({
        rate,
        level: levelAfter(level, to, subject),
        phase: this.phases.after(phase, to, subject),
        name,
      });
    }
    return steps;
  }
}

function levelAfter(before: number, changes: Fields, subject: () => string): number {
  const level = "level" in changes ? (changes.level as number) : before;
  if (Number.isSafeInteger(level) && level >= 0) return level;
  throw new InputError(
    `${subject()} leads to the level ${show(level)}, but a level must be a whole number, 0 or more.`,
  );
}
