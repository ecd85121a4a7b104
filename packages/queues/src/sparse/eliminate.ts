import { type Censoring, censor, LimitError, type SparseRows } from "@phasetype/linalg";

/** About half a minute of products. */
const MAX_WORK = 4e9;
/** Weights are held as a number times a power of this, since they may span more than a number can. */
const STEP = 2 ** 400;

/** Takes the first `removed` states in `order` out of a chain, with no subtraction. */
export function eliminate(rates: SparseRows, order: Int32Array, removed: number): Censoring {
  const censoring = censor(rates, order, removed, MAX_WORK);
  if (censoring) return censoring;
  throw new LimitError(
    `Solving for ${order.length} states that reach each other takes more than the limit of ${MAX_WORK} products, or rates too small for a number. Merge states that behave alike.`,
    { size: order.length, limit: MAX_WORK },
  );
}

/** The weights of all states by their place in the order, from those `known` of the last. All are multiplied by `scale`. */
export function weightsFrom({ lower }: Censoring, known: ArrayLike<number>) {
  const { starts, indices, values } = lower;
  const size = starts.length - 1;
  const [weights, powers] = [new Float64Array(size), new Int32Array(size)];
  weights.set(known, size - known.length);
  let highest = 0;
  for (let i = size - 1; i >= 0; i--) {
    if (weights[i] === 0) continue;
    for (; weights[i] > STEP && weights[i] < Infinity; powers[i]++) weights[i] /= STEP;
    for (; weights[i] < 1 / STEP; powers[i]--) weights[i] *= STEP;
    highest = Math.max(highest, powers[i]);
    for (let at = starts[i]; at < starts[i + 1]; at++) {
      const k = indices[at];
      if (weights[k] === 0 || powers[k] < powers[i]) {
        if (weights[k] > 0) weights[k] *= STEP ** (powers[k] - powers[i]);
        powers[k] = powers[i];
      }
      weights[k] += weights[i] * values[at] * (powers[k] === powers[i] ? 1 : STEP ** (powers[i] - powers[k]));
    }
  }
  const scaled = (weight: number, power: number) => weight * STEP ** (power / 2) * STEP ** (power / 2);
  return {
    weights: weights.map((weight, i) => weight && scaled(weight, powers[i] - highest)),
    scale: scaled(1, -highest),
  };
}
