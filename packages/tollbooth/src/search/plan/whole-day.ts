import { ConvergenceError } from "@phasetype/linalg";

/** How a plan stands, on days that are always the same. */
export interface Standing {
  /** How many targets of single periods it misses. */
  readonly missed: number;
  /** The sum of its misses of the whole day's targets, each as a share of its bound. */
  readonly miss: number;
  /** What is to be made least, or null for the counts themselves. */
  readonly cost: number | null;
  /** How long the queue is in each block. */
  readonly queues: readonly number[];
}

/** The first sweep tries every block, and each later one those within `NEAR` of a block that has changed. */
const [SWEEPS, NEAR] = [50, 4];

/**
 * Brings a plan to one that also meets the targets on the whole day, and then to one that no single step improves.
 * Opens one more where the queue is longest, until those targets hold or as many raises as there are blocks have
 * gained nothing.
 */
export async function settleWholeDay(
  start: readonly number[],
  least: readonly number[],
  most: number,
  judge: (counts: readonly number[]) => Promise<Standing>,
): Promise<number[]> {
  let [counts, now] = [[...start], await judge(start)];
  for (let [tried, standing, stalls] = [counts, now, 0]; now.miss > 0 && stalls < 4 + counts.length; ) {
    const queues = standing.queues.map((queue, i) => (tried[i] < most ? queue : -1));
    const longest = queues.indexOf(Math.max(...queues));
    if (queues[longest] < 0) break;
    tried = tried.with(longest, tried[longest] + 1);
    standing = await judge(tried);
    if (standing.miss < 0.98 * now.miss) [counts, now, stalls] = [tried, standing, 0];
    else stalls++;
  }
  const open = new Set(counts.keys());
  for (let sweep = 0; open.size > 0; sweep++) {
    if (sweep === SWEEPS)
      throw new ConvergenceError(`The plan had not settled after ${SWEEPS} sweeps.`, {
        residual: now.cost ?? now.miss,
      });
    for (const i of counts.keys()) {
      if (!open.delete(i)) continue;
      const before = counts[i];
      for (const step of now.cost === null ? [-1] : [1, -1]) {
        while (counts[i] + step >= least[i] && counts[i] + step <= most) {
          const other = counts.with(i, counts[i] + step);
          const standing = await judge(other);
          if (
            standing.missed > now.missed ||
            standing.miss > now.miss ||
            (standing.cost ?? 0) >= (now.cost ?? 1)
          )
            break;
          [counts, now] = [other, standing];
        }
        if (counts[i] !== before) break;
      }
      if (counts[i] === before) continue;
      for (let near = Math.max(0, i - NEAR); near < Math.min(counts.length, i + NEAR + 1); near++)
        if (near !== i) open.add(near);
    }
  }
  return counts;
}
