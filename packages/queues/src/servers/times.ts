import {
  ConvergenceError,
  type Dense,
  factorMMatrix,
  fromMatrix,
  multiply,
  multiplyAdd,
  rowSums,
  rowTimes,
  SparseRows,
  sum,
  zeros,
} from "@phasetype/linalg";
import { PhaseType } from "@phasetype/map-ph";
import type { SparseBlock } from "@phasetype/qbd-gim1";
import { once } from "../once.js";
import { givenExit, type Started, type TimeLaw, timeToAbsorption } from "../sparse/absorption.js";
import { NEGLIGIBLE } from "../sparse/uniformized.js";
import { handovers, type Move, movesOf } from "./busy.js";
import type { Chain } from "./chain.js";
import type { Model } from "./queue.js";

/** The rates of arrivals that find a server free, that wait, and that find n present, by the state of the servers. */
interface Arrivals {
  readonly free: number;
  readonly waiting: number;
  finding(n: number): Float64Array;
}

function dense(block: SparseBlock | null): Dense {
  const { rows, columns, entries } = block as SparseBlock;
  const matrix = zeros(rows, columns);
  for (const [i, j, rate] of entries) matrix.data[i * columns + j] += rate;
  return matrix;
}

/**
 * The wait without room or patience, as a phase-type law of the order of one level (Sengupta 1989). The age x of the
 * first in line, with the servers' state now and the arrivals' phase when that customer came, has the density
 * π_c·up·exp(T·x), where T = servers' moves + (−U)⁻¹·up·down (Horváth, Van Houdt and Telek 2014). The wait ends at
 * the rates of `down`. Weighing each state by v = (−T)⁻¹·down·e, the waits yet to end, makes T a subgenerator.
 */
function endlessWait(
  { arrivals, servers, load }: Model,
  { law, level, full }: Chain,
  found: Arrivals,
): PhaseType {
  const blocks = level(servers + 1);
  const [down, U, up] = [blocks.down, blocks.local, blocks.up].map(dense);
  const ending = rowSums(down);
  multiplyAdd(U, fromMatrix(law.repeating?.R ?? []), down);
  const ahead = factorMMatrix(U, ending)?.solve(up);
  const T = multiply(ahead ?? U, down);
  const [n, m] = [T.rows, arrivals.order];
  for (const [s, t, rate] of full.moves) {
    for (let a = 0; a < m; a++) {
      T.data[(s * m + a) * n + t * m + a] += rate;
      T.data[(s * m + a) * (n + 1)] -= rate;
    }
  }
  for (let i = 0; i < n; i++) T.data[i * (n + 1)] -= ending[i];
  const v = ahead && factorMMatrix(T)?.solveColumn(ending);
  if (!v)
    throw new ConvergenceError(`The wait is too long for double precision, at load ${load}.`, {
      residual: 1 - load,
    });

  const exit = ending.map((rate, i) => rate / v[i]);
  const rows = Array.from(v, (_, i) => {
    const row = v.map((weight, j) => (j === i ? 0 : (T.data[i * n + j] * weight) / v[i]));
    row[i] = -(sum(row) + exit[i]);
    return row;
  });
  const start = rowTimes(law.level(servers).getRow(0), up).map((rate, i) => rate * v[i]);
  const joining = found.free + found.waiting;
  const mass = sum(start) || 1;
  return new PhaseType(
    start.map((x) => (x / mass) * (found.waiting / joining)),
    rows,
    exit,
    found.free / joining,
  );
}

/** The moves out of each of `size` states. */
function byState(moves: readonly Move[], size: number): Move[][] {
  const lists = Array.from({ length: size }, (): Move[] => []);
  for (const move of moves) lists[move[0]].push(move);
  return lists;
}

/**
 * The wait as an absorbing chain, with a stage for each number of customers ahead in line, and in each stage the states
 * of the servers. `withService`, the phases of one's own service come before them all. `served` is the part of the exits
 * at which the wait ends in a service.
 */
function line(
  { service, servers, leaving }: Model,
  { law, full, places }: Chain,
  found: Arrivals,
  withService: boolean,
): Started & { served: Float64Array } {
  let stages = places;
  while (stages > 1 && law.tail(servers + stages - 2) <= NEGLIGIBLE * law.tail(servers - 1)) stages--;
  const [alpha, phases] = [service.alpha.to1DArray(), withService ? service.order : 0];
  const [start, exit, served] = [0, leaving, 0].map((x) =>
    new Float64Array(phases + stages * full.size).fill(x),
  );
  const rates = new SparseRows();
  for (const [a, changes] of withService ? byState(movesOf(service.T.to2DArray()), phases).entries() : []) {
    rates.addRow(0);
    for (const [, b, rate] of changes) rates.add(b, rate);
    [start[a], exit[a]] = [alpha[a] * found.free, service.exit.get(a, 0)];
  }
  const [moves, ends, handover] = [full.moves, full.ends, handovers(full)].map((list) =>
    byState(list, full.size),
  );
  for (let ahead = 0; ahead < stages; ahead++) {
    const first = phases + ahead * full.size;
    start.set(found.finding(servers + ahead), first);
    for (let s = 0; s < full.size; s++) {
      rates.addRow(0);
      for (const [, t, rate] of moves[s]) rates.add(first + t, rate);
      if (ahead > 0) {
        for (const [, t, rate] of handover[s]) rates.add(first - full.size + t, rate);
        if (leaving > 0) rates.add(first - full.size + s, ahead * leaving);
        continue;
      }
      const ending = sum(ends[s].map(([, , rate]) => rate));
      if (withService) for (const [, a, share] of movesOf([alpha])) rates.add(a, ending * share);
      else [served[s], exit[s]] = [ending, leaving + ending];
    }
  }
  const joining = found.free + found.waiting;
  return {
    rates,
    exit,
    served,
    start: start.map((rate) => rate / joining),
    atom: withService ? 0 : found.free / joining,
  };
}

/** The laws of the times, each built when it is called for. Without patience, all who wait are served. */
export function timeLaws(
  model: Model,
  chain: Chain,
  found: Arrivals,
): Record<"waiting" | "sojourn", () => TimeLaw> & { waitingOfServed?: () => TimeLaw } {
  if (found.waiting === 0) return { waiting: () => new PhaseType([0], [[-1]]), sojourn: () => model.service };
  if (chain.law.repeating) {
    const waiting = once(() => endlessWait(model, chain, found));
    return { waiting, sojourn: () => PhaseType.sum([waiting(), model.service]) };
  }
  const wait = once(() => line(model, chain, found, false));
  return {
    waiting: () => timeToAbsorption(wait()),
    sojourn: () => timeToAbsorption(line(model, chain, found, true)),
    ...(model.leaving > 0 && { waitingOfServed: () => timeToAbsorption(givenExit(wait(), wait().served)) }),
  };
}
