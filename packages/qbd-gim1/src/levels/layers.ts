import {
  censor,
  communicatingClasses,
  type Dense,
  factorMMatrix,
  gth,
  type LU,
  multiplyAdd,
  rowSums,
  rowTimes,
  type SparseRows,
  zeros,
} from "@phasetype/linalg";
import { addTo } from "../algebra/arrays.js";
import type { Levels } from "../input/levels.js";
import { distances, type Graph, wholeChain } from "./graph.js";
import { MAX_KEPT, rescale, timesPowerOfTwo, type Weights } from "./weights.js";

// A faster elimination for large sparse levels. Layer d holds the states that are d moves from level 0, so no move
// falls more than one layer. Where service takes r stages, a layer is an r-th the size of a level, and an arrival
// rises r layers. Where all moves between layers are then alike modulo p, only every p-th layer lies on a cycle of
// such moves, and the others are taken out with little fill. What is left is a finite chain of M/G/1 type, solved
// from the top by Gᵢ = Nᵢ·downᵢ and from the bottom by Ramaswami's recursion (1988). Nothing is subtracted.

/** A product in a sparse row takes about as long as this many operations on dense blocks. */
const SPARSE_COST = 100;
const MAX_SPARSE_WORK = 1e8;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The layers that are kept, called bands, and the order of elimination: first the other states, then band by band. */
interface Bands {
  readonly order: Int32Array;
  /** Band b has the places from `starts[b]` to `starts[b + 1]` in that order. */
  readonly starts: readonly number[];
  /** By place: the band of the state, or the one below it. */
  readonly bandOf: Int32Array;
}

function bandsOf({ rates }: Graph, distance: Int32Array): Bands {
  let period = 0;
  for (let from = 0, k = 0; from < distance.length; from++) {
    for (; k < rates.starts[from + 1]; k++) {
      const rise = distance[rates.indices[k]] - distance[from];
      if (rise > 0) period = gcd(rise + 1, period);
    }
  }
  period ||= 1;
  const groups: number[][] = [];
  distance.forEach((d, state) => {
    const group = d % period === 0 ? period - 1 + d / period : (d % period) - 1;
    while (groups.length <= group) groups.push([]);
    groups[group].push(state);
  });
  const order = new Int32Array(distance.length);
  const starts = [0];
  for (const group of groups) {
    order.set(group, starts[starts.length - 1]);
    starts.push(starts[starts.length - 1] + group.length);
  }
  return { order, starts: starts.slice(period - 1), bandOf: order.map((state) => distance[state] / period) };
}

/** Σ sizeᵏ over the parts that begin at `starts`. */
const sumOfPowers = (starts: readonly number[], k: number) =>
  starts.reduce((total, start, i) => (i === 0 ? 0 : total + (start - starts[i - 1]) ** k), 0);

/** The rates out of band b: entry j leads to band b − 1 + j. */
function blocksOf(rates: SparseRows, { starts, bandOf }: Bands, b: number): (Dense | undefined)[] {
  const blocks: (Dense | undefined)[] = [];
  const size = starts[b + 1] - starts[b];
  for (let i = 0; i < size; i++) {
    for (let k = rates.starts[starts[b] + i]; k < rates.starts[starts[b] + i + 1]; k++) {
      const to = bandOf[rates.indices[k]];
      const block = blocks[to - b + 1] ?? zeros(size, starts[to + 1] - starts[to]);
      block.data[i * block.columns + rates.indices[k] - starts[to]] = rates.values[k];
      blocks[to - b + 1] = block;
    }
  }
  return blocks;
}

/** Writes the weights of the bands to `values`, and gives the exponent of each. `undefined` where a rate underflows. */
function solveBands(rates: SparseRows, bands: Bands, values: Float64Array): number[] | undefined {
  const { starts } = bands;
  const count = starts.length - 1;
  const visits: LU[] = new Array(count);
  const G: Dense[] = new Array(count);
  let reach = 1;
  for (let b = count - 1; b >= 0; b--) {
    const [down, ...onward] = blocksOf(rates, bands, b);
    reach = Math.max(reach, onward.length);
    let returns = onward.at(-1) ?? zeros(starts[b + 1] - starts[b], starts[b + 1] - starts[b]);
    for (let j = onward.length - 2; j >= 0; j--) {
      const lower = onward[j] ?? zeros(returns.rows, G[b + j + 1].columns);
      multiplyAdd(lower, returns, G[b + j + 1]);
      returns = lower;
    }
    if (b === 0) {
      if (communicatingClasses(returns).filter(({ closed }) => closed).length > 1) return undefined;
      values.set(gth(returns), starts[0]);
      break;
    }
    const factors = down && factorMMatrix(returns, rowSums(down));
    if (!factors) return undefined;
    [visits[b], G[b]] = [factors, factors.solve(down)];
  }

  // The flow into each state straight from the bands that are known, on the scale of the latest.
  const inflow = new Float64Array(values.length);
  const exponents = [0];
  for (let b = 1; b < count; b++) {
    for (let i = starts[b - 1]; i < starts[b]; i++) {
      for (let k = rates.starts[i]; k < rates.starts[i + 1]; k++)
        inflow[rates.indices[k]] += values[i] * rates.values[k];
    }
    const end = Math.min(count, b + reach);
    let entering: Float64Array = inflow.slice(starts[end - 1], starts[end]);
    for (let c = end - 1; c > b; c--)
      entering = addTo(rowTimes(entering, G[c]), inflow.subarray(starts[c - 1]));
    const row = visits[b].solveRow(entering);
    const exponent = rescale(row, b);
    for (let i = starts[b + 1]; i < starts[end]; i++) inflow[i] = timesPowerOfTwo(inflow[i], -exponent);
    exponents.push(exponents[b - 1] + exponent);
    values.set(row, starts[b]);
  }
  return exponents;
}

/** The weights of a finite chain, or `undefined` where eliminating it level by level is as fast, or is needed. */
export function solveByLayers(levels: Levels): Weights | undefined {
  const graph = wholeChain(levels);
  const distance = graph && distances(graph);
  if (!graph || !distance) return undefined;
  const bands = bandsOf(graph, distance);
  const { order, starts, bandOf } = bands;
  // A level costs 2.7·n³ operations, and a band two or three times that.
  const saved = 2.7 * (sumOfPowers(graph.starts, 3) - 1.8 * sumOfPowers(starts, 3));
  if (saved <= 0 || 2 * sumOfPowers(starts, 2) > MAX_KEPT) return undefined;
  const censored = censor(graph.rates, order, starts[0], Math.min(MAX_SPARSE_WORK, saved / SPARSE_COST));
  const byPlace = new Float64Array(order.length);
  const scales = censored && solveBands(censored.upper, bands, byPlace);
  if (!scales) return undefined;

  const { lower } = censored;
  for (let i = order.length - 1; i > 0; i--) {
    for (let at = lower.starts[i]; at < lower.starts[i + 1]; at++) {
      const k = lower.indices[at];
      byPlace[k] += timesPowerOfTwo(byPlace[i] * lower.values[at], scales[bandOf[i]] - scales[bandOf[k]]);
    }
  }
  if (!byPlace.every(Number.isFinite)) return undefined;

  // Each level takes the scale of its likeliest state.
  const values = new Float64Array(order.length);
  const scaleOf = new Float64Array(order.length);
  order.forEach((state, i) => {
    values[state] = byPlace[i];
    scaleOf[state] = scales[bandOf[i]];
  });
  const exponents = new Float64Array(levels.top + 1).map((_, level) => {
    const [from, to] = [graph.starts[level], graph.starts[level + 1]];
    let most = -Infinity;
    for (let s = from; s < to; s++) most = Math.max(most, scaleOf[s] + Math.round(Math.log2(values[s])));
    for (let s = from; s < to; s++) values[s] = timesPowerOfTwo(values[s], scaleOf[s] - most);
    return most === -Infinity ? 0 : most;
  });
  return { values, starts: graph.starts, exponents };
}
