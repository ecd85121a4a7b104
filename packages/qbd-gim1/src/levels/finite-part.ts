import { type Dense, sum, zeros } from "@phasetype/linalg";
import { expand } from "../input/block.js";
import { checkUpwards, type Levels, readLevel } from "../input/levels.js";

/** The blocks `down`, `local` and `up` of level i, as rates with no diagonal. */
function blocksOf(levels: Levels, i: number): (Dense | null)[] {
  const { down, local, up } = readLevel(levels, i, levels.given(i));
  return [down && expand(down), local, up && expand(up)];
}

/**
 * A chain that repeats, as a finite one, or `undefined` where it can rise from level 0 past its last given level.
 * States that level 0 never reaches are made to fall, which gives them probability 0.
 */
export function finitePart(levels: Levels): Levels | undefined {
  checkUpwards(levels);
  const all = Array.from({ length: levels.top + 1 }, (_, i) => blocksOf(levels, i));
  const sizes = all.map(([, local]) => (local as Dense).rows);
  const reached = sizes.map((size, i) => new Uint8Array(size).fill(Number(i === 0)));
  const queue = Array.from(reached[0], (_, state) => [0, state]);
  for (const [i, state] of queue) {
    for (const [k, block] of all[i].entries()) {
      for (let j = 0; block && j < block.columns; j++) {
        if (block.data[state * block.columns + j] === 0) continue;
        if (i + k - 1 > levels.top) return undefined;
        if (!reached[i + k - 1][j]) queue.push([i + k - 1, j]);
        reached[i + k - 1][j] = 1;
      }
    }
  }
  const kept = all.map((blocks, i) => {
    const [down, local, up] = blocks.map((block, k) => block ?? zeros(sizes[i], sizes[i + k - 1] ?? 1));
    reached[i].forEach((isReached, state) => {
      const rows = [down, local, up].map(({ data, columns }) =>
        data.subarray(state * columns, (state + 1) * columns),
      );
      if (!isReached) for (const row of rows) row.fill(0);
      if (!isReached) rows[0][0] = 1;
      rows[1][state] = -sum(rows.map(sum));
    });
    return { down, local, up };
  });
  return { ...levels, time: "continuous", repeats: false, given: (i) => kept[i] };
}
