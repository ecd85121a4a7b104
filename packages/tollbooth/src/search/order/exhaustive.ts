import { choicesOf, chunksOf, countSequences, headLength, sequencesOf } from "../../sequences.js";
import type { OrderScorer, Work } from "./scorer.js";

/** Orders that are solved in full in one piece of work. Short pieces keep a search quick to stop. */
export const SOLVED_AT_ONCE = 4;

/** Orders of ten booths that are joined in one piece of work, and the entries that its heads may hold. */
const JOINED_AT_ONCE = 15_000;
const HEAD_ENTRIES = 4_000_000;

/** Every distinct order once, in pieces that are made only as they are taken. */
export function* everyOrder(
  { kinds: { counts, given }, headSize, isSimulated, isByFirst }: OrderScorer,
  joined: boolean,
  top: number,
): Generator<Work> {
  if (!joined) {
    for (const sequences of chunksOf(sequencesOf(counts), isSimulated ? 1 : SOLVED_AT_ONCE))
      yield { sequences };
    return;
  }
  const half = headLength(given.length);
  const starts = isByFirst ? counts.map((_, kind) => [kind]) : [[]];
  for (const start of starts) {
    const free = counts.map((count, kind) => count - Number(kind === start[0]));
    for (const taken of choicesOf(free, half - start.length)) {
      const tails = countSequences(free.map((count, kind) => count - taken[kind]));
      // Each piece builds its tails anew, which too few heads would not repay.
      const wanted = Math.max(16, JOINED_AT_ONCE / tails);
      const size = Math.min(wanted, HEAD_ENTRIES / (headSize * (half + 1)));
      for (const chunk of chunksOf(sequencesOf(taken), size))
        yield { heads: chunk.map((rest) => [...start, ...rest]), top };
    }
  }
}
