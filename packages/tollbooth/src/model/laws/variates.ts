/**
 * Random variates that several laws are built from, by the ziggurat method (Marsaglia & Tsang 2000).
 * `random` is uniform on [0, 1). The density is covered by layers of equal area; about 98% of the draws
 * fall where a layer lies wholly under it, and cost one uniform and no logarithm.
 */
import { ConvergenceError } from "@phasetype/linalg";
import erfc from "@stdlib/math-base-special-erfc";

const LAYERS = 256;
const MAX_ATTEMPTS = 1000;

interface Ziggurat {
  /** The width of each layer from the bottom up, then 0. The bottom one is widened to hold the tail's area. */
  readonly widths: Float64Array;
  /** The density at each of those widths. */
  readonly heights: Float64Array;
  density(x: number): number;
  /** A variate from the tail, which begins at `start`. */
  beyond(start: number, random: () => number): number;
}

/** `start` is where the tail begins: the value at which LAYERS layers just reach the top of the density. */
function widthsOf(
  start: number,
  tailArea: number,
  density: (x: number) => number,
  inverse: (y: number) => number,
): Float64Array {
  const area = start * density(start) + tailArea;
  const widths = new Float64Array(LAYERS + 1);
  widths.set([area / density(start), start]);
  for (let i = 2; i < LAYERS; i++) widths[i] = inverse(density(widths[i - 1]) + area / widths[i - 1]);
  return widths;
}

const falling = (x: number) => Math.exp(-x);
const bell = (x: number) => Math.exp((-x * x) / 2);
const byInversion = (random: () => number) => -Math.log(1 - random());

const EXPONENTIAL_START = 7.69711747013105;
const EXPONENTIAL_WIDTHS = widthsOf(
  EXPONENTIAL_START,
  falling(EXPONENTIAL_START),
  falling,
  (y) => -Math.log(y),
);
const EXPONENTIAL: Ziggurat = {
  widths: EXPONENTIAL_WIDTHS,
  heights: EXPONENTIAL_WIDTHS.map(falling),
  density: falling,
  beyond: (start, random) => start + byInversion(random),
};

const NORMAL_START = 3.654152885361009;
const NORMAL_WIDTHS = widthsOf(
  NORMAL_START,
  Math.sqrt(Math.PI / 2) * erfc(NORMAL_START / Math.SQRT2),
  bell,
  (y) => Math.sqrt(-2 * Math.log(y)),
);
const HALF_NORMAL: Ziggurat = {
  widths: NORMAL_WIDTHS,
  heights: NORMAL_WIDTHS.map(bell),
  density: bell,
  beyond(start, random) {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const excess = byInversion(random) / start;
      if (2 * byInversion(random) >= excess * excess) return start + excess;
    }
    throw notUniform();
  },
};

function notUniform(): ConvergenceError {
  return new ConvergenceError(`${MAX_ATTEMPTS} variates in a row were rejected: the source is not uniform.`, {
    residual: 1,
  });
}

/** Settles a draw `first` in [0, LAYERS) that fell near the edge of the density, drawing again if it is outside. */
function settle({ widths, heights, density, beyond }: Ziggurat, first: number, random: () => number): number {
  for (let attempt = 0, draw = first; attempt < MAX_ATTEMPTS; attempt++, draw = random() * LAYERS) {
    const layer = draw | 0;
    const x = (draw - layer) * widths[layer];
    if (x < widths[layer + 1]) return x;
    if (layer === 0) return beyond(widths[1], random);
    const bottom = heights[layer];
    if (bottom + random() * (heights[layer + 1] - bottom) < density(x)) return x;
  }
  throw notUniform();
}

// The two variates are closures made once, since a bundler turns a module's constants into variables, which
// would be loaded and checked at every draw. The + keeps a result unboxed.

/** An exponential variate of mean 1. */
export const standardExponential = ((ziggurat: Ziggurat) => {
  const { widths } = ziggurat;
  const layers = LAYERS;
  return (random: () => number): number => {
    const draw = random() * layers;
    const layer = draw | 0;
    const x = (draw - layer) * widths[layer];
    return x < widths[layer + 1] ? x : +settle(ziggurat, draw, random);
  };
})(EXPONENTIAL);

/** One uniform gives the layer, the sign and the place in the layer. */
const standardNormal = ((ziggurat: Ziggurat) => {
  const { widths } = ziggurat;
  const signedLayers = 2 * LAYERS;
  return (random: () => number): number => {
    const draw = random() * signedLayers;
    const whole = draw | 0;
    const layer = whole >> 1;
    const x = (draw - whole) * widths[layer];
    const size = x < widths[layer + 1] ? x : +settle(ziggurat, layer + (draw - whole), random);
    return size * (1 - 2 * (whole & 1));
  };
})(HALF_NORMAL);

/**
 * exp(x) = exp(k/64)·exp(r) with |r| ≤ 1/128, from a table and six terms of the series. It is exact to rounding, and
 * unlike `Math.exp` it is compiled into the loop that calls it.
 */
export const quickExp = ((table: Float64Array) => (x: number) => {
  if (!(Math.abs(x) < 8)) return Math.exp(x);
  const k = (64 * x + 512.5) | 0;
  const r = x - (k - 512) / 64;
  return table[k] * (1 + r + r * r * (1 / 2 + r * (1 / 6) + r * r * (1 / 24 + r * (1 / 120))));
})(Float64Array.from({ length: 1025 }, (_, k) => Math.exp((k - 512) / 64)));

/** Standard normal variates. */
export function normalSampler(random: () => number): () => number {
  return () => standardNormal(random);
}
