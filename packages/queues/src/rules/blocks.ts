import { LimitError } from "@phasetype/linalg";
import { emptyBlock } from "./levels.js";
import type { Moves, Place } from "./moves.js";
import { levelAfter, MAX_ORDER, type Repetition } from "./repetition.js";

export type Sparse = ReturnType<typeof emptyBlock>;

/** The moves out of the boundary, or out of a group. Entry i of a list goes i + 1 groups, or to or from group i. */
export interface Parts {
  readonly local: Sparse;
  readonly up: Sparse[];
  readonly down: Sparse[];
}

/** An endless chain in blocks. Each level of the blocks, called a group, joins `width` levels of the rules. */
export interface Layout {
  readonly type: "QBD" | "GI/M/1" | "M/G/1";
  readonly base: number;
  readonly width: number;
  /** The states of the boundary, which is all below `base`, and of group 0. */
  readonly low: readonly Place[];
  readonly group: readonly Place[];
  readonly repeating: Parts;
  readonly boundary: Parts & { readonly reset?: Sparse };
}

/** Lays a chain out in groups that are skipped in one direction at most, which is down if there are resets. */
export function layOut(moves: Moves, { base, period, reach, phasesAt, movesFrom }: Repetition): Layout {
  const skipsUp = !reach.resets && reach.up > Math.max(period, reach.down);
  const width = period * Math.max(1, Math.ceil((skipsUp ? reach.down : reach.up) / period));
  const [low, group]: Place[][] = [[], []];
  const rows = Array.from({ length: base + width }, (_, level) => {
    const [places, rowOf] = [level < base ? low : group, [] as number[]];
    for (const phase of phasesAt(level)) rowOf[phase] = places.push({ level, phase }) - 1;
    return rowOf;
  });
  // The solvers need a boundary, and a chain may start above `base` and never fall.
  const [m, n] = [Math.max(1, low.length), group.length];
  if (n > MAX_ORDER) {
    throw new LimitError(
      `The levels repeat in groups of ${width} with ${n} states, such as ${moves.show(group[n - 1])}, and the limit is ${MAX_ORDER}. Merge phases that behave alike, or leave repeatsFrom out.`,
      { size: n, limit: MAX_ORDER },
    );
  }
  const blocks = (levels: number, height: number, columns: number) =>
    Array.from({ length: Math.max(1, Math.ceil(levels / width)) }, () => emptyBlock(height, columns));
  const repeating = { local: emptyBlock(n, n), up: blocks(reach.up, n, n), down: blocks(reach.down, n, n) };
  const boundary = { local: emptyBlock(m, m), up: blocks(reach.up, m, n), down: blocks(reach.down, n, m) };
  const reset = emptyBlock(n, m);
  const groupOf = (level: number) => Math.floor((level - base) / width);
  const column = (level: number, phase: number) => rows[level - groupOf(level) * width][phase];

  low.forEach(({ level, phase }, i) => {
    let outflow = 0;
    for (const move of movesFrom(level, phase)) {
      const to = levelAfter(move, level);
      if (to === level && move.phase === phase) continue;
      outflow += move.rate;
      if (to < base) boundary.local.entries.push([i, rows[to][move.phase], move.rate]);
      else boundary.up[groupOf(to)].entries.push([i, column(to, move.phase), move.rate]);
    }
    boundary.local.entries.push([i, i, -outflow]);
  });
  group.forEach(({ level, phase }, i) => {
    let outflow = 0;
    for (const move of movesFrom(level, phase)) {
      const [to, rate] = [levelAfter(move, level), move.rate];
      if (to === level && move.phase === phase) continue;
      outflow += rate;
      if (!move.shifts) {
        reset.entries.push([i, rows[to][move.phase], rate]);
        continue;
      }
      const jump = groupOf(to);
      const block =
        jump === 0 ? repeating.local : jump > 0 ? repeating.up[jump - 1] : repeating.down[-jump - 1];
      block.entries.push([i, column(to, move.phase), rate]);
      for (let from = 0; from < -jump; from++)
        boundary.down[from].entries.push([i, rows[to + from * width][move.phase], rate]);
    }
    repeating.local.entries.push([i, i, -outflow]);
  });
  if (low.length === 0) {
    boundary.local.entries.push([0, 0, -1]);
    boundary.up[0].entries.push([0, 0, 1]);
  }
  const type = repeating.up.length > 1 ? "M/G/1" : repeating.down.length > 1 ? "GI/M/1" : "QBD";
  return {
    type,
    base,
    width,
    low,
    group,
    repeating,
    boundary: { ...boundary, ...(reach.resets && { reset }) },
  };
}

/** The chain as the solver of its type takes it. */
export function chainOf({ type, repeating, boundary }: Layout) {
  const time = "continuous" as const;
  const fallsOne = <Level extends Parts>(level: Level) => ({ ...level, down: level.down[0] });
  const risesOne = <Level extends Parts>(level: Level) => ({ ...level, up: level.up[0] });
  return type === "M/G/1"
    ? { type, chain: { time, ...fallsOne(repeating), boundary: fallsOne(boundary) } }
    : { type, chain: { time, ...risesOne(repeating), boundary: risesOne(boundary) } };
}

/** The states of group i. */
export const groupAt = ({ group, width }: Layout, i: number): Place[] =>
  group.map(({ level, phase }) => ({ level: level + i * width, phase }));
