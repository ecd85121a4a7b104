import { InputError } from "@phasetype/linalg";
import { MAX_STATES, tooManyStates } from "./explore.js";
import type { Moves, Step } from "./moves.js";
import { show } from "./phases.js";

/** The most states in a level that repeats. */
export const MAX_ORDER = 2500;

/** A move from any level that repeats, or from one below them. It leads to `level`, or that far if it `shifts`. */
export interface Template extends Step {
  readonly shifts: boolean;
}

export const levelAfter = ({ level, shifts }: Template, from: number) => (shifts ? from + level : level);

/** The states of an endless chain. From the level `base` on, a level has the phases of the one `period` below it. */
export interface Repetition {
  readonly base: number;
  readonly period: number;
  /** The longest rise and fall of the levels that repeat, and whether any of their moves goes to a fixed level. */
  readonly reach: { readonly up: number; readonly down: number; readonly resets: boolean };
  phasesAt(level: number): readonly number[];
  movesFrom(level: number, phase: number): readonly Template[];
}

/** The moves of the levels that repeat, read at one far level and tested at others. */
class FarMoves {
  readonly reach = { up: 0, down: 0, resets: false };
  /** The highest level that they go to from everywhere. */
  fixed = 0;
  private readonly far: number;
  private readonly templates: Template[][] = [];
  private readonly lowestTested: number[] = [];

  constructor(
    private readonly moves: Moves,
    private readonly first: number,
  ) {
    this.far = 2 * first + 1_000_003;
  }

  /** A promise is broken most often just above `repeatsFrom`, so each phase is tested at the lowest level that has it. */
  from(level: number, phase: number): Template[] {
    if (!(this.lowestTested[phase] <= level)) {
      this.test(level, phase);
      this.lowestTested[phase] = level;
    }
    return this.templates[phase];
  }

  test(level: number, phase: number): void {
    const steps = this.moves.from(level, phase);
    const isNew = !this.templates[phase];
    if (isNew) this.templates[phase] = this.read(phase);
    const templates = this.templates[phase];
    const matches = (step: Step | undefined, template: Template | undefined) =>
      step &&
      template &&
      step.phase === template.phase &&
      step.name === template.name &&
      step.level === levelAfter(template, level) &&
      Math.abs(step.rate - template.rate) <= 1e-13 * step.rate;
    for (let i = 0; i < Math.max(steps.length, templates.length); i++) {
      if (matches(steps[i], templates[i])) continue;
      // Where one list is the longer, the move that differs is the one that the other lacks.
      const far = steps.length > templates.length ? undefined : this.moves.from(this.far, phase)[i];
      const near = steps.length < templates.length ? undefined : steps[i];
      throw this.broken(`${this.describe(level, phase, near)}, but ${this.describe(this.far, phase, far)}`);
    }
    for (const { shifts, level: to } of isNew ? templates : []) {
      if (shifts)
        Object.assign(this.reach, { up: Math.max(this.reach.up, to), down: Math.max(this.reach.down, -to) });
      else [this.reach.resets, this.fixed] = [true, Math.max(this.fixed, to)];
    }
  }

  private read(phase: number): Template[] {
    try {
      return this.moves.from(this.far, phase).map(({ rate, level, phase, name }) => {
        const shifts = 2 * level > this.far;
        return { rate, level: shifts ? level - this.far : level, phase, name, shifts };
      });
    } catch (error) {
      throw error instanceof InputError
        ? this.broken(error.message.replace(/^In/, "in").replace(/\.$/, ""))
        : error;
    }
  }

  private describe(level: number, phase: number, step: Step | undefined): string {
    const move =
      step &&
      `${step.name ? `the move ${show(step.name)}` : "a move"} at the rate ${step.rate} to ${this.moves.show(step)}`;
    return `${this.moves.show({ level, phase })} has ${move ?? "no such move"}`;
  }

  private broken(how: string): InputError {
    return new InputError(
      `The moves do not repeat from level ${this.first}: ${how}. Raise repeatsFrom, or leave it out.`,
      {
        path: ["repeatsFrom"],
      },
    );
  }
}

/**
 * The lowest `base` from `floor` on, for the shortest `period`, such that `overlap` levels in a row each have the
 * phases of the level one period below, as far up as the level `through` at least.
 */
function findPeriod(
  levels: readonly (readonly number[] | undefined)[],
  floor: number,
  overlap: number,
  through: number,
) {
  const kinds = new Map<string, number>();
  const kindOf = Array.from(levels, (phases = []) => {
    const key = Int32Array.from(phases).sort().join();
    return kinds.get(key) ?? kinds.set(key, kinds.size).size - 1;
  });
  for (let period = 1; period <= MAX_ORDER; period++) {
    for (let base = floor, level = floor + period; level < levels.length; level++) {
      if (kindOf[level] !== kindOf[level - period]) base = level - period + 1;
      else if (level - period - base + 1 >= overlap && level >= through) return { base, period };
    }
  }
  return undefined;
}

/**
 * Finds the states that a chain can reach, or `undefined` where they are finitely many. Some phases of low levels are
 * reached only from far above, and the phases may alternate with the level. So the search rises until a pattern holds
 * over a period and the longest rise and fall. Carried on for ever, that pattern is closed under every move.
 */
export function findRepetition(moves: Moves, first: number): Repetition | undefined {
  const far = new FarMoves(moves, first);
  const low: Template[][][] = [];
  const movesFrom = (level: number, phase: number) =>
    level < first ? low[level][phase] : far.from(level, phase);
  const [levels, seen]: [number[][], Set<number>[]] = [[], []];
  let waiting = [moves.start];
  let [floor, count] = [Math.max(1, first), 0];

  for (let height = 3; waiting.length > 0; height *= 2) {
    const top = Math.max(floor, far.fixed + 1, moves.start.level) + height;
    const queue = waiting;
    waiting = [];
    for (const place of queue) {
      const { level, phase } = place;
      if (level > top) waiting.push(place);
      if (level > top || seen[level]?.has(phase)) continue;
      if (++count > MAX_STATES || level > MAX_STATES) {
        throw tooManyStates(moves, place, "Its phases do not settle into a pattern below that state.");
      }
      if (!seen[level]) [seen[level], levels[level], low[level]] = [new Set(), [], []];
      seen[level].add(phase);
      levels[level].push(phase);
      if (level < first) {
        low[level][phase] = moves
          .from(level, phase)
          .map(({ rate, level, phase, name }) => ({ rate, level, phase, name, shifts: false }));
      }
      for (const move of movesFrom(level, phase)) {
        const to = levelAfter(move, level);
        if (level < first) floor = Math.max(floor, to);
        if (!seen[to]?.has(move.phase)) queue.push({ level: to, phase: move.phase });
      }
    }
    const { reach } = far;
    const known = Array.from({ length: top + 1 }, (_, level) => levels[level]);
    const found = findPeriod(
      known,
      Math.max(floor, far.fixed + 1),
      Math.max(1, reach.up + reach.down),
      moves.start.level,
    );
    if (!found || waiting.length === 0) continue;
    const { base, period } = found;
    const phasesAt = (level: number) => levels[level < base ? level : base + ((level - base) % period)] ?? [];
    // Every phase of a small chain, and some of a large one, is tried at 64 levels in a row and then ever further apart.
    for (let gap = 1, turn = 0; gap < MAX_STATES; gap = gap < 64 ? gap + 1 : Math.ceil(1.5 * gap)) {
      const phases = phasesAt(first + gap);
      for (let k = 0; k < Math.min(phases.length, 64 / phases.length); k++)
        far.test(first + gap, phases[turn++ % phases.length]);
    }
    return { base, period, reach, phasesAt, movesFrom };
  }
  return undefined;
}
