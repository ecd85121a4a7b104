import { phaseCounts } from "@phasetype/kron";
import type { PhaseType } from "@phasetype/map-ph";

/** A move between two states, and its rate or probability. */
export type Move = readonly [from: number, to: number, rate: number];

/** Some busy servers, counted by the phase of their service. */
export interface Busy {
  readonly size: number;
  /** Changes of phase. */
  readonly moves: readonly Move[];
  /** Ends of service, to the states with one server fewer. */
  readonly ends: readonly Move[];
  /** Starts of service, from the states with one server fewer. These are probabilities. */
  readonly starts: readonly Move[];
}

/** The nonzero entries of a matrix. */
export const movesOf = (rows: readonly (readonly number[])[]): Move[] =>
  rows.flatMap((row, i) => row.flatMap((rate, j): Move[] => (rate > 0 ? [[i, j, rate]] : [])));

/** The number of ways to count `busy` servers by phase, C(busy + order − 1, busy). */
export function statesOf(order: number, busy: number): number {
  let ways = 1;
  for (let k = 1; k < order; k++) ways = (ways * (busy + k)) / k;
  return Math.round(ways);
}

/** Entry k describes k busy servers, from 0 to `servers`. */
export function busyServers(service: PhaseType, servers: number): Busy[] {
  const [alpha, exit] = [service.alpha.to1DArray(), service.exit.to1DArray()];
  const changes = movesOf(service.T.to2DArray());
  const all: Busy[] = [{ size: 1, moves: [], ends: [], starts: [] }];
  let fewer = [alpha.map(() => 0)];
  for (let busy = 1; busy <= servers; busy++) {
    const states = phaseCounts(service.order, busy, busy);
    const numbers = new Map(states.map((counts, state) => [counts.join(), state]));
    const [moves, ends, starts]: Move[][] = [[], [], []];
    // Each move concerns one server, while the `others` stay as they are.
    fewer.forEach((others, below) => {
      const joined = others.map((count, a) => numbers.get(others.with(a, count + 1).join()) as number);
      for (const [a, b, rate] of changes) moves.push([joined[a], joined[b], (others[a] + 1) * rate]);
      joined.forEach((state, a) => {
        if (exit[a] > 0) ends.push([state, below, (others[a] + 1) * exit[a]]);
        if (alpha[a] > 0) starts.push([below, state, alpha[a]]);
      });
    });
    all.push({ size: states.length, moves, ends, starts });
    fewer = states;
  }
  return all;
}

/** An end of service at which the next customer starts. */
export function handovers({ ends, starts }: Busy): Move[] {
  const from: Move[][] = [];
  for (const start of starts) from[start[0]] = [...(from[start[0]] ?? []), start];
  return ends.flatMap(([state, below, rate]) =>
    from[below].map(([, to, share]): Move => [state, to, rate * share]),
  );
}

/** The moves that leave each of `size` states as it is, at one rate. */
export const unchanged = (size: number, rate: number): Move[] =>
  rate > 0 ? Array.from({ length: size }, (_, state) => [state, state, rate]) : [];
