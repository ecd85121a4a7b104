import type { RunOptions } from "../evaluate/evaluation.js";
import type { SteadyPlaza } from "../model/plaza.js";
import type { Count, Stop } from "./counts.js";
import type { JudgedRow } from "./rows.js";
import type { Goal } from "./targets.js";
import { Trial } from "./trial.js";

/** A layout that was tried. */
export interface Tried {
  readonly counts: readonly number[];
  readonly trial: Trial;
  readonly row: JudgedRow;
}

/**
 * The layouts that meet every goal, and that no other beats with no more of any count. Each count is tried in turn
 * from its least, so no measure need be monotone in it. `stop` says why there is none.
 */
export async function scan(
  plaza: SteadyPlaza,
  counts: readonly Count[],
  goals: readonly Goal[],
  settings: RunOptions,
  pace: (done: number, total: number) => Promise<void>,
): Promise<{ rows: JudgedRow[]; found: Tried[]; stop: Stop | null }> {
  const rows: JudgedRow[] = [];
  const found: Tried[] = [];
  const neverMet = new Set(goals);
  const isBeaten = (first: readonly number[]) =>
    found.some((other) => counts.every(({ from }, i) => other.counts[i] <= (first[i] ?? from)));

  async function along(base: SteadyPlaza, outer: readonly number[]): Promise<Stop | null> {
    const count = counts[outer.length];
    const isInner = outer.length === counts.length - 1;
    const stops = count.stops(base, goals, count.to);
    for (let n = count.from; n <= count.to && !isBeaten([...outer, n]); n++) {
      await pace((outer[0] ?? n) - counts[0].from, counts[0].to - counts[0].from + 1);
      const layout = count.with(base, n);
      if (!isInner) {
        await along(layout, [...outer, n]);
        // Only what is proven of any lanes holds whatever the other counts are.
        const stop =
          count.name === "lanes" &&
          counts.length === 2 &&
          counts[1].name === "booths" &&
          stops(new Trial(layout, []), n);
        if (stop) return stop;
        continue;
      }
      const trial = new Trial(layout, goals, settings);
      const row = trial.judge();
      rows.push(row);
      if (row.meets) found.push({ counts: [...outer, n], trial, row });
      for (const goal of goals) if (trial.meets(goal)) neverMet.delete(goal);
      const stop = !row.meets && stops(trial, n);
      if (stop) return stop;
    }
    return null;
  }

  const stop = (await along(plaza, [])) ?? { reason: "limit", goals: [...neverMet] };
  return { rows, found, stop: found.length > 0 ? null : stop };
}
