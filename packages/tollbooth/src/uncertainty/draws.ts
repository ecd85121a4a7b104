// Plausible models: those that could as well have given the measurements.
import { sum } from "@phasetype/linalg";
import { seededRandom } from "@phasetype/map-ph";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { inputKey } from "../model/describe.js";
import { discreteLaw } from "../model/laws/discrete.js";
import { empiricalLaw } from "../model/laws/empirical.js";
import type { Law } from "../model/laws/law.js";
import { mixtureLaw } from "../model/laws/mixture.js";
import { scaled } from "../model/laws/scaled.js";
import { shifted } from "../model/laws/shifted.js";
import { dispersionOf, scaledArrivals } from "../model/plaza.js";
import { type Service, type Site, withGroups } from "../model/site.js";

/** A larger sample is drawn at this size, and its errors are narrowed by the square root of the ratio. */
const LARGEST = 1000;

/** Two or three measurements may be almost equal, which would make the spread endless. No draw changes it by more than this factor. */
const WIDEST = 20;

/** A stream that depends only on the seed, the draw and the input. So alternatives that share an input share its draws. */
function streamOf(seed: number, draw: number, key: string): () => number {
  let hash = seed % 2 ** 31;
  for (const character of `${draw} ${key}`)
    hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193) ^ (hash >>> 15);
  return seededRandom(hash >>> 0);
}

/**
 * For a law with mean m and sd s from n times: draw n times from it, with mean m* and sd s*, and take a law like it
 * with mean m·m/m* and sd s·s/s*. Each error is thus turned round, which unlike plain resampling allows for a sample
 * that has missed the long services.
 */
function drawLaw(law: Law, observed: number, random: () => number): Law {
  const [m, s] = [law.mean, Math.sqrt(law.variance)];
  if (s === 0) return law;
  const size = Math.min(observed, LARGEST);
  const times = Float64Array.from({ length: size }, law.sampler(random));
  const seen = times.reduce((sum, time) => sum + time) / size;
  const spread = Math.max(
    s / WIDEST,
    Math.sqrt(times.reduce((sum, time) => sum + (time - seen) ** 2, 0) / (size - 1)),
  );
  const narrowing = Math.sqrt(size / observed);
  const mean = m * (m / Math.max(m / WIDEST, seen)) ** narrowing;
  const sd = Math.min(WIDEST * mean, s * (s / spread) ** narrowing);
  if (!law.atoms) return law.like?.(mean, sd) ?? stretched(law, mean, sd);
  // Measured times have no family, so the resampled ones are moved and stretched. None can fall below 0.
  const moved = times.map((time) => Math.max(0, mean + ((time - seen) * sd) / spread));
  const factor = (mean * size) / moved.reduce((sum, time) => sum + time);
  const sorted = moved.map((time) => factor * time).sort();
  // The range of a larger sample is so narrow that condensing would show in it.
  return observed <= LARGEST && size > 2 * CUTS.length ? condensed(sorted) : empiricalLaw(sorted);
}

/** The shares of a sorted sample at which it is cut into groups, closer together in the tail. */
const CUTS = [0.05, 0.15, 0.3, 0.45, 0.6, 0.72, 0.82, 0.88, 0.93, 0.96, 0.98, 0.992, 1];

/** The exact methods pay for each distinct time. So each group of them becomes two, with its mean and its variance. */
function condensed(sorted: Float64Array): Law {
  const atoms = new Map<number, number>();
  const add = (time: number, weight: number) =>
    atoms.set(time, (atoms.get(time) ?? 0) + weight / sorted.length);
  const ends = [...new Set([0, ...CUTS.map((share) => Math.round(share * sorted.length))])];
  for (let g = 1; g < ends.length; g++) {
    const group = sorted.subarray(ends[g - 1], ends[g]);
    const mean = sum(group) / group.length;
    const variance = sum(group.map((time) => (time - mean) ** 2)) / group.length;
    const below = Math.min(mean, Math.sqrt(variance));
    if (below <= 1e-9 * mean) add(mean, group.length);
    else {
      const above = variance / below;
      add(mean - below, (group.length * above) / (above + below));
      add(mean + above, (group.length * below) / (above + below));
    }
  }
  const times = Float64Array.from(atoms.keys()).sort();
  const law = discreteLaw(
    times,
    times.map((time) => atoms.get(time) as number),
  );
  return { ...law, description: "resampled times", sampler: (random) => () => law.inverseTail(1 - random()) };
}

/** A law of the same shape with this mean and sd: a + b·V, or where a would be negative, V times one of two factors. */
function stretched(law: Law, mean: number, sd: number): Law {
  const factor = sd / Math.sqrt(law.variance);
  if (mean >= factor * law.mean) return shifted(scaled(law, factor), mean - factor * law.mean);
  const middle = mean / law.mean;
  const step = Math.min(
    0.9 * middle,
    Math.sqrt(Math.max(0, (mean ** 2 + sd ** 2) / (law.mean ** 2 + law.variance) - middle ** 2)),
  );
  return mixtureLaw([1, 1], [scaled(law, middle - step), scaled(law, middle + step)]);
}

/**
 * The true rate over one from n vehicles is gamma, of relative variance (index of dispersion) / n, by Wilson and
 * Hilferty's cube of a normal. Successive draws step round the circle by the golden ratio, and so cover it evenly.
 */
function drawFactor(site: Site, counted: number, seed: number, draw: number): number {
  const shape = counted / Math.max(1e-12, dispersionOf(site.arrivals));
  const u = (streamOf(seed, 0, "")() + (draw * (Math.sqrt(5) - 1)) / 2) % 1;
  const normal = Math.SQRT2 * erfcinv(2 * Math.max(u, 1e-9));
  return (
    (1 + 0.5 / shape) * Math.max(0.1, 1 - 1 / (9 * shape + 4.5) + normal / (3 * Math.sqrt(shape + 0.5))) ** 3
  );
}

/** One plausible site, and by each input's key how far it has moved: the logarithms of its mean and sd, or of its rate. */
export function drawSite(
  site: Site,
  seed: number,
  draw: number,
): { site: Site; moves: Record<string, number[]> } {
  const moves: Record<string, number[]> = {};
  const laws = new Map<string, Law>();
  const redraw = (service: Service): Service => {
    const { law, observed } = service;
    if (!observed) return service;
    const key = inputKey(service);
    const own = laws.get(key) ?? drawLaw(law, observed, streamOf(seed, draw, key));
    laws.set(key, own);
    moves[key] = [Math.log(own.mean / law.mean), Math.log(own.variance / law.variance) / 2].map((move) =>
      Number.isFinite(move) ? move : 0,
    );
    return { ...service, law: own };
  };
  const drawn = withGroups(site, ({ booths }) => ({
    booths: booths.map((booth) => ({ ...booth, services: booth.services.map(redraw) })),
  }));
  if (!site.counted) return { site: drawn, moves };
  const factor = drawFactor(site, site.counted, seed, draw);
  return {
    site: { ...drawn, arrivals: scaledArrivals(site.arrivals, factor) },
    moves: { ...moves, "": [Math.log(factor)] },
  };
}
