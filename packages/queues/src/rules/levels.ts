import type { SparseRows } from "@phasetype/linalg";
import type { LevelChain } from "@phasetype/qbd-gim1";
import type { Place } from "./moves.js";

/** A finite chain: its states, and the rates between different ones. */
export interface Finite {
  readonly places: readonly Place[];
  readonly rates: SparseRows;
}

/** A block that is being filled. */
export const emptyBlock = (rows: number, columns: number) => ({ rows, columns, entries: [] as number[][] });

/** The most levels that a move crosses. */
export function longestJump({ places, rates: { starts, indices } }: Finite): number {
  let longest = 0;
  places.forEach(({ level }, i) => {
    for (let k = starts[i]; k < starts[i + 1]; k++)
      longest = Math.max(longest, Math.abs(places[indices[k]].level - level));
  });
  return longest;
}

/** The chain as `solveLevels` takes it, with so many levels joined in each that none is skipped. `groups` lists their states. */
export function asLevels(finite: Finite): { chain: LevelChain; groups: number[][] } {
  const { places, rates } = finite;
  const width = Math.max(1, longestJump(finite));
  const lowest = places.reduce((least, { level }) => Math.min(least, level), Infinity);
  const groupOf = places.map(({ level }) => Math.floor((level - lowest) / width));
  const groups: number[][] = [];
  for (const group of groupOf) groups[group] = [];
  const rowOf = groupOf.map((group, i) => groups[group].push(i) - 1);
  const levels = groups.map((states, group) => {
    const blocks = [-1, 0, 1].map(
      (way) => groups[group + way] && emptyBlock(states.length, groups[group + way].length),
    );
    states.forEach((i, row) => {
      let outflow = 0;
      for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++) {
        const j = rates.indices[k];
        blocks[groupOf[j] - group + 1].entries.push([row, rowOf[j], rates.values[k]]);
        outflow += rates.values[k];
      }
      blocks[1].entries.push([row, row, -outflow]);
    });
    return { down: blocks[0] ?? null, local: blocks[1], up: blocks[2] ?? null };
  });
  return { chain: { time: "continuous", levels }, groups };
}
