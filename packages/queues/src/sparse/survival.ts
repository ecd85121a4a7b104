import { LimitError, sum } from "@phasetype/linalg";
import { LaguerreSeries } from "./laguerre.js";
import type { Absorbing } from "./resolvent.js";
import { lastTick, MAX_WORK, poissonWeights, Uniformized } from "./uniformized.js";

type Kind = "tail" | "density";

/** The terms of the first try of the transform. */
const TERMS = 128;
const STEEPNESS = [11, 14, 18];
/** Sums of the transform's series must agree to this share of P(W > 0). */
const TOLERANCE = 1e-11;
/** Below this share, such a sum has under 7 sure digits. */
const TINY = 1e-4;
/** Uniformization is used without a look at the transform where it costs no more than this. */
const CHEAP = 3e7;

/**
 * The tail and density of the time to absorption in a large chain. Uniformization keeps every digit, and costs in step
 * with the fastest rate times t. The transform takes over where that is dear: the two are given ever more work in turn.
 *
 * @param typical About the mean of the time, where it is not 0.
 */
export function survival(chain: Absorbing, start: Float64Array, typical: () => number) {
  const mass = sum(start);
  const walk = new Uniformized(chain, start);
  const seen = { tail: [walk.mass], density: [walk.leaving] };
  const series = new Map<string, LaguerreSeries>();

  /** `undefined` as soon as the ticks that are left look like more than `work`. */
  function byTicks(kind: Kind, t: number, work: number): number | undefined {
    const [terms, mean] = [seen[kind], walk.rate * t];
    for (const last = lastTick(mean); terms.length <= last && walk.low < walk.high; ) {
      if ((last - terms.length) * walk.tickWork > Math.min(work, MAX_WORK - walk.work)) return undefined;
      walk.tick();
      seen.tail.push(walk.mass);
      seen.density.push(walk.leaving);
    }
    if (!(mean - 14 * Math.sqrt(mean) < terms.length)) return 0;
    const { first, weights } = poissonWeights(mean);
    return weights.reduce((total, weight, n) => total + weight * (terms[first + n] ?? 0), 0);
  }

  /** One σ serves the times within a factor of 16, for which 2σt is from 8 to 128. */
  function seriesFor(kind: Kind, t: number): LaguerreSeries {
    const range = Math.floor(Math.log2(t / typical()) / 4 + 0.3);
    const key = `${kind} ${range}`;
    const column = kind === "tail" ? start.map(() => 1) : chain.exit;
    const found =
      series.get(key) ?? new LaguerreSeries(chain, start, column, 4 / (typical() * 16 ** (range - 0.3)));
    series.set(key, found);
    return found;
  }

  function at(kind: Kind, t: number, isRough = false): number {
    if (t === 0) return seen[kind][0];
    const scale = kind === "tail" ? mass : mass / t;
    let value = byTicks(kind, t, Math.max(CHEAP, 4 * TERMS * (chain.rates.length + start.length)));
    if (value !== undefined) return value;
    const transform = seriesFor(kind, t);
    for (
      let count = TERMS;
      count * transform.work < MAX_WORK / 4 && count < 1e6;
      count = Math.ceil(1.2 * count)
    ) {
      value = byTicks(kind, t, 4 * count * transform.work);
      if (value !== undefined) return value;
      const sums = STEEPNESS.map((steepness) =>
        [1, 0.9, 0.8].map((share) => transform.at(t, Math.ceil(share * count), steepness)),
      );
      const best = sums.find((each) => Math.max(...each) - Math.min(...each) <= TOLERANCE * scale)?.[0];
      if (best === undefined) continue;
      if (isRough || best > TINY * scale) return best;
      return byTicks(kind, t, Infinity) ?? (best > TOLERANCE * scale ? best : 0);
    }
    value = byTicks(kind, t, Infinity);
    if (value !== undefined) return value;
    throw new LimitError(
      `The law of this time at ${t} takes more than the limit of ${MAX_WORK} products. Its moments are exact. Use fewer states, or rates that are closer.`,
      { size: walk.rate * t * walk.tickWork, limit: MAX_WORK },
    );
  }
  return {
    tail: (t: number) => at("tail", t),
    roughTail: (t: number) => at("tail", t, true),
    density: (t: number) => at("density", t),
  };
}
