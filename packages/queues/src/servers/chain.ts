import { LimitError } from "@phasetype/linalg";
import { PhaseType } from "@phasetype/map-ph";
import { type Level, type LevelsResult, type SparseBlock, solveLevels } from "@phasetype/qbd-gim1";
import { NEGLIGIBLE } from "../sparse/uniformized.js";
import { type Busy, busyServers, handovers, type Move, movesOf, statesOf, unchanged } from "./busy.js";
import type { Model } from "./queue.js";

// The level is the number present. Its state s·m + a holds the servers' counts s and the arrivals' phase a, of m.

const MAX_STATES = 2500;
const MAX_SERVERS = 1_000_000;
const MAX_PLACES = 5_000_000;
const MAX_KEPT = 2 ** 28;

/** A queue's chain, solved. */
export interface Chain {
  readonly law: LevelsResult;
  /** All servers busy. */
  readonly full: Busy;
  /** The places to wait that the chain has: fewer than `room` where the rest are never used, to rounding. */
  readonly places: number;
  level(present: number): Level & Record<keyof Level, SparseBlock | null>;
}

function limit(size: number, most: number, what: string, advice: string): void {
  if (size <= most) return;
  const shown = size < 1e15 ? size : "over 1e15";
  throw new LimitError(`The queue needs ${shown} ${what}, and the limit is ${most}. ${advice}.`, {
    size,
    limit: most,
  });
}

/** Refuses a chain that is too large, before any of it is built. */
function checkSize({ arrivals, service, servers, leaving }: Model, places: number): void {
  const states = (busy: number) => arrivals.order * statesOf(service.order, busy);
  const advice = `Fit the service with fewer than ${service.order} phases (fitMoments), or use fewer servers. An exponential service takes ${MAX_SERVERS} servers`;
  const fewerPhases = service.order > 1 ? advice : "Use arrivals with fewer phases";
  limit(servers, MAX_SERVERS, "servers", "Scale the servers and the arrival rate down together");
  limit(states(servers), MAX_STATES, "states in a level", fewerPhases);
  let kept = 0;
  for (let busy = 1; busy <= servers; busy++) kept += states(busy - 1) * states(busy);
  limit(kept, MAX_KEPT, "numbers in memory", fewerPhases);
  if (places === Infinity) return;
  const shorter = "Give less room or patience or, below load 1, neither";
  limit(places, MAX_PLACES, "places to wait", shorter);
  limit(kept + places * states(servers) ** (leaving > 0 ? 2 : 1), MAX_KEPT, "numbers in memory", shorter);
}

function solveWith(model: Model, places: number): Chain {
  const { arrivals, service, servers, leaving } = model;
  checkSize(model, places);
  const busy = busyServers(service, servers);
  const full = busy[servers];
  const m = arrivals.order;
  const [quiet, arriving, same] = [
    movesOf(arrivals.D0.to2DArray()),
    movesOf(arrivals.D1.to2DArray()),
    unchanged(m, 1),
  ];
  const handover = handovers(full);

  /** The Kronecker product of moves of the servers and moves of the arrivals' phase. */
  const product = (ofServers: readonly Move[], ofArrivals: readonly Move[]) => {
    const entries: Move[] = [];
    for (const [s, t, x] of ofServers)
      for (const [a, b, y] of ofArrivals) entries.push([s * m + a, t * m + b, x * y]);
    return entries;
  };
  function level(n: number) {
    const { size, moves, ends } = busy[Math.min(n, servers)];
    const isFull = n === servers + places;
    const stay = unchanged(size, 1);
    const up = isFull ? [] : product(n < servers ? busy[n + 1].starts : stay, arriving);
    const down = product(
      n > servers ? [...handover, ...unchanged(size, (n - servers) * leaving)] : ends,
      same,
    );
    const local = [
      ...product(moves, same),
      ...product(stay, isFull ? [...quiet, ...arriving] : quiet),
    ].filter(([from, to]) => from !== to);
    const outflow: number[] = new Array(size * m).fill(0);
    for (const block of [down, local, up]) for (const move of block) outflow[move[0]] += move[2];
    outflow.forEach((rate, state) => {
      local.push([state, state, -rate]);
    });
    const block = (entries: Move[], to: number) => ({
      rows: size * m,
      columns: m * busy[Math.min(to, servers)].size,
      entries,
    });
    return {
      down: n > 0 ? block(down, n - 1) : null,
      local: block(local, n),
      up: isFull ? null : block(up, n + 1),
    };
  }

  // The solver is faster on a run of levels that are one object.
  const queueing = leaving === 0 && places > 1 ? level(servers + 1) : undefined;
  const at = (n: number) => (queueing && n > servers && n < servers + places ? queueing : level(n));
  const repeats = places === Infinity;
  const law = solveLevels({
    time: "continuous",
    levels: { length: servers + 1 + (repeats ? 1 : places), at },
    repeats,
  });
  return { law, full, places, level };
}

/** Places beyond which less than `share` of the queue's law lies, since P(q)·q·θ ≤ P(q − 1)·(the highest arrival rate). */
function placesBound({ arrivals, leaving }: Model, share: number): number {
  const mean = Math.max(...arrivals.D1.sum("row")) / leaving;
  if (!(mean < MAX_PLACES)) return Math.min(Math.ceil(2 * mean), Number.MAX_VALUE);
  let places = Math.ceil(mean);
  for (let rest = 1 + mean; rest > share; rest *= mean / places) places++;
  return places + 1;
}

/** The stationary law. Levels that hold next to nothing are left out. */
export function solveQueueChain(model: Model): Chain {
  const { arrivals, service, servers, room, leaving, load } = model;
  // With Poisson arrivals and no room, only the mean of the service matters (Sevastyanov 1957).
  if (room === 0 && arrivals.order === 1)
    return solveWith({ ...model, service: PhaseType.exponential(1 / service.mean) }, 0);
  if (room === Infinity && leaving === 0) return solveWith(model, room);
  // The share that is lost keeps its digits for as long as a number can.
  const share = room === Infinity ? NEGLIGIBLE : 1e-300;
  const enough = Math.min(room, placesBound(model, share));
  // The bound counts no service. Where it is long, a shorter chain will do if its last level is as good as empty.
  const backlog = load < 1 ? 0 : (arrivals.rate * (1 - 1 / load) + Number.MIN_VALUE) / leaving;
  for (let places = 128 + Math.ceil(1.1 * backlog); 8 * places < enough && places < MAX_PLACES; places *= 3) {
    const chain = solveWith(model, places);
    if (chain.law.pmf(servers + places) <= share * chain.law.tail(servers - 1)) return chain;
  }
  return solveWith(model, enough);
}
