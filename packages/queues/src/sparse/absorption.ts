import { dot, SparseRows, sum } from "@phasetype/linalg";
import { PhaseType, type TimeSource } from "@phasetype/map-ph";
import { once } from "../once.js";
import { type Absorbing, resolvent } from "./resolvent.js";
import { survival } from "./survival.js";

/** An absorbing chain with the law of its first state. `atom` is the chance of not starting at all. */
export interface Started extends Absorbing {
  readonly start: Float64Array;
  readonly atom: number;
}

/** The law of a time. A `PhaseType` is one. */
export type TimeLaw = TimeSource & Required<Pick<TimeSource, "moment">>;

/** Up to this order the chain is a `PhaseType`, which keeps every digit at any stiffness and any time. */
const DENSE_ORDER = 600;

function phaseTypeOf({ start, exit, rates, atom }: Started): PhaseType {
  const T = Array.from(exit, (leaving, i) => {
    const row = new Float64Array(exit.length);
    for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++) row[rates.indices[k]] += rates.values[k];
    row[i] = -(sum(row) + leaving);
    return row;
  });
  return new PhaseType(start, T, exit, atom);
}

/** The law of the time to absorption. Each figure is found when it is first read. */
export function timeToAbsorption(chain: Started): TimeLaw {
  const { start, exit, rates, atom } = chain;
  const solver = once(() => resolvent(chain));
  const means = once(() => solver().solve(exit.map(() => 1)));
  const mean = () => dot(start, means());
  const law = once<Pick<TimeSource, "tail" | "density" | "roughTail">>(() =>
    exit.length <= DENSE_ORDER
      ? phaseTypeOf(chain)
      : survival(
          chain,
          start,
          once(() => mean() / sum(start)),
        ),
  );
  return {
    get mean() {
      return mean();
    },
    // From each state, the sum of the squared changes that the moves to come make to the mean time left. Unlike
    // E[W²] − E[W]², that keeps its digits where the time is long and sure.
    get variance() {
      const [left, centre] = [means(), mean()];
      const spread = exit.map((rate, i) => {
        let total = rate * left[i] ** 2;
        for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++)
          total += rates.values[k] * (left[rates.indices[k]] - left[i]) ** 2;
        return total;
      });
      const variances = solver().solve(spread);
      return start.reduce(
        (total, share, i) => total + share * (variances[i] + (left[i] - centre) ** 2),
        atom * centre ** 2,
      );
    },
    moment(k) {
      let moments = means();
      for (let n = 2; n <= k; n++) moments = solver().solve(moments.map((x) => n * x));
      return dot(start, moments);
    },
    tail: (t) => law().tail(t),
    roughTail: (t) => law().roughTail?.(t) ?? law().tail(t),
    density: (t) => law().density(t),
  };
}

/**
 * The chain, given that it ends by the part `wanted` of its exits or does not start. With h the chance of that from
 * each state, its rates are T[i][j]·h[j] / h[i] (Doob's transform).
 */
export function givenExit(chain: Started, wanted: Float64Array): Started {
  const { starts, indices, values } = chain.rates;
  const chances = resolvent(chain)
    .solve(wanted)
    .map((chance) => (chance > 1e-280 ? chance : 0));
  const rates = new SparseRows();
  chances.forEach((chance, i) => {
    rates.addRow(0);
    for (let k = starts[i]; k < starts[i + 1] && chance > 0; k++)
      rates.add(indices[k], (values[k] * chances[indices[k]]) / chance);
  });
  const total = chain.atom + dot(chain.start, chances);
  return {
    rates,
    exit: chances.map((chance, i) => (chance > 1e-250 ? wanted[i] / chance : chain.exit[i])),
    start: chain.start.map((share, i) => (share * chances[i]) / total),
    atom: chain.atom / total,
  };
}

/** A time whose mean is known at no cost, as by Little's law, and whose `law` is built only for other figures. */
export function withMean(mean: number, find: () => TimeLaw): TimeSource {
  const law = once(find);
  return {
    mean,
    get variance() {
      return law().variance;
    },
    moment: (k) => law().moment(k),
    tail: (t) => law().tail(t),
    roughTail: (t) => law().roughTail?.(t) ?? law().tail(t),
    density: (t) => law().density(t),
  };
}
