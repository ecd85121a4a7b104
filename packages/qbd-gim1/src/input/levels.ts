import { type Dense, LimitError, zeros } from "@phasetype/linalg";
import { addTo } from "../algebra/arrays.js";
import type { Factors } from "../algebra/channels.js";
import { checkBlock, describe, heightOf, invalid, readFactors, readFields, totalsOf } from "./block.js";
import { localRates, type Reading, readTime } from "./level.js";
import type { Mends } from "./mends.js";

const MAX_LEVELS = 10_000_000;
export const LEVEL_FIELDS = ["down", "local", "up"];

/** A chain whose levels are yet to be read, one at a time. */
export interface Levels extends Reading {
  /** The number of the last level that is given. */
  readonly top: number;
  readonly repeats: boolean;
  given(i: number): unknown;
}

/** One level, checked. A zero block is `null`. */
export interface CheckedLevel {
  readonly size: number;
  /** A copy of the rates within the level, with a zero diagonal. */
  readonly local: Dense;
  readonly up: Factors | null;
  readonly down: Factors | null;
  /** The rate of falls from each state. */
  readonly falling: Float64Array;
}

export function readLevels(chain: unknown, mends: Mends): Levels {
  const fields = readFields(chain, "", ["time", "levels", "repeats"]);
  const time = readTime(fields.time);
  const { repeats = false } = fields;
  if (typeof repeats !== "boolean")
    throw invalid("repeats", `is ${describe(repeats)}; expected true or false`);
  const list = fields.levels as { length: number; at(i: number): unknown } | undefined;
  if (typeof list !== "object" || typeof list?.at !== "function" || !Number.isInteger(list.length)) {
    throw invalid("levels", `is ${describe(list)}; expected a list of levels, each with down, local and up`);
  }
  if (list.length < 1) throw invalid("levels", "is empty; expected one level or more");
  if (list.length > MAX_LEVELS) {
    throw new LimitError(
      `The chain has ${list.length} levels, and the limit is ${MAX_LEVELS}. End it sooner, or let its last level repeat`,
      { size: list.length, limit: MAX_LEVELS },
    );
  }
  return { time, mends, top: list.length - 1, repeats, given: (i) => list.at(i) };
}

/** Checks all that can be checked of level i without its neighbours. */
export function readLevel(levels: Levels, i: number, given: unknown): CheckedLevel {
  const { top, repeats } = levels;
  const name = `levels[${i}]`;
  const fields = readFields(given, name, LEVEL_FIELDS);
  const [falls, stays, rises] = LEVEL_FIELDS.map((key) => readFactors(fields[key] ?? null, `${name}.${key}`));
  const first = stays ?? rises ?? falls;
  if (!first)
    throw invalid(
      `${name}.local`,
      `is ${describe(fields.local)}, and the level has no other block; expected a matrix`,
    );
  const size = heightOf(first);
  const down = falls && checkBlock(falls, `${name}.down`, size, falls.right.columns);
  const up = rises && checkBlock(rises, `${name}.up`, size, rises.right.columns);
  if (down && i === 0) throw invalid(`${name}.down`, "leads below the lowest level; leave it out");
  if (up && i === top && !repeats) {
    throw invalid(
      `${name}.up`,
      "leads above the last level; leave it out, or set repeats to true for a chain without end",
    );
  }
  if (!rises && i === top && repeats) {
    throw invalid(
      `${name}.up`,
      "is missing, but a level that repeats must rise; give it, or leave repeats out",
    );
  }
  const falling = down ? totalsOf(down) : zeros(size, 1).data;
  const leaving = up ? addTo(totalsOf(up), falling) : falling;
  return { size, local: localRates(stays, `${name}.local`, leaving, levels), up, down, falling };
}

function checkWidth(block: Factors | null, i: number, key: string, size: number, target: number): void {
  if (!block || block.right.columns === size) return;
  throw invalid(
    `levels[${i}].${key}`,
    `is ${heightOf(block)}×${block.right.columns}; expected ${heightOf(block)}×${size}, with a column for each state of level ${target}`,
  );
}

/** Checks that level i and the one above it fit together. For the level that repeats, they are the same. */
export function checkJoin(i: number, lower: CheckedLevel, upper: CheckedLevel, isRepeated = false): void {
  checkWidth(lower.up, i, "up", upper.size, i + 1);
  if (isRepeated && upper.down && upper.down.right.columns !== lower.size) {
    throw invalid(
      `levels[${i}].down`,
      `is ${upper.size}×${upper.down.right.columns}, but must be square in the level that repeats; list the level once more, with the down block of the levels above it`,
    );
  }
  checkWidth(upper.down, i + 1, "down", lower.size, i);
}

/** Throws the fault of the lowest level that has one. The solver meets the levels from the top. */
export function checkUpwards(levels: Levels): void {
  let lower: CheckedLevel | undefined;
  for (let i = 0; i <= levels.top; i++) {
    const level = readLevel(levels, i, levels.given(i));
    if (lower) checkJoin(i - 1, lower, level);
    lower = level;
  }
}
