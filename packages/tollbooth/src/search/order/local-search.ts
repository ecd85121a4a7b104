import { seededRandom } from "@phasetype/map-ph";
import { chunksOf, type Sequence } from "../../sequences.js";
import type { Scored } from "./extremes.js";

/** Neighbours that are scored before a step is taken. It is fixed, so that workers do not change the path. */
const ROUND = 16;

/** Random swaps that lead out of a local optimum. */
const KICK = 3;

export interface LocalSearch {
  readonly starts: readonly Sequence[];
  /** 1 to seek the least value, −1 the greatest. */
  readonly sign: 1 | -1;
  readonly seed: number;
  /** The orders that may be looked at. */
  readonly budget: number;
  /** Scores orders, whether or not they were seen before. */
  score(sequences: readonly Sequence[]): Promise<Scored[]>;
}

/**
 * Iterated local search: descends by swapping two booths or moving one, nearest places first, and from each local
 * optimum kicks the best order so far, until the budget is spent.
 */
export async function searchLocally({ starts, sign, seed, budget, score }: LocalSearch): Promise<void> {
  const random = seededRandom(seed);
  const better = (a: Scored, b: Scored) => (sign * b.value < sign * a.value ? b : a);
  let left = budget;
  const bestOf = async (sequences: readonly Sequence[]) => {
    left -= sequences.length;
    return (await score(sequences)).reduce(better);
  };
  const improve = async (current: Scored) => {
    for (const round of chunksOf(neighbours(current.sequence, random), ROUND)) {
      if (left <= 0) break;
      const found = better(current, await bestOf(round));
      if (found !== current) return found;
    }
    return null;
  };

  let best = await bestOf(starts);
  for (let current = best; left > 0; ) {
    const found = await improve(current);
    current = found ?? (await bestOf([kicked(best.sequence, random)]));
    best = better(best, current);
  }
}

function* neighbours(sequence: Sequence, random: () => number): Generator<Sequence> {
  for (let distance = 1; distance < sequence.length; distance++) {
    const places = Array.from({ length: sequence.length - distance }, (_, place) => ({
      place,
      key: random(),
    }));
    for (const { place: i } of places.sort((a, b) => a.key - b.key)) {
      const j = i + distance;
      if (sequence[i] === sequence[j]) continue;
      yield swapped(sequence, i, j);
      if (distance === 1) continue;
      yield sequence.toSpliced(i, 1).toSpliced(j, 0, sequence[i]);
      yield sequence.toSpliced(j, 1).toSpliced(i, 0, sequence[j]);
    }
  }
}

const swapped = (sequence: Sequence, i: number, j: number) =>
  sequence.with(i, sequence[j]).with(j, sequence[i]);

function kicked(sequence: Sequence, random: () => number): Sequence {
  const place = () => Math.floor(random() * sequence.length);
  let result = sequence;
  for (let swap = 0; swap < KICK; swap++) result = swapped(result, place(), place());
  return result;
}
