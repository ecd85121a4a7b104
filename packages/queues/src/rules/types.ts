import type { QueueDistribution, TimeDistribution } from "@phasetype/map-ph";
import type { Chain, LevelChain, MG1Chain } from "@phasetype/qbd-gim1";

/** A plain object with a whole `level` from 0. Its other fields are numbers, strings, Booleans or arrays of them. */
export interface State {
  readonly level: number;
}

/** One way out of a state. */
export interface Move<S extends State> {
  readonly rate: number;
  /** The fields that change. */
  readonly to: Partial<S>;
  /** For `rate(name)`. */
  readonly name?: string;
}

/** A Markov chain in continuous time, by its states and moves. */
export interface Rules<S extends State> {
  readonly start: S;
  /** The moves out of a state. One that is false, or has the rate 0, is none. */
  readonly moves: (state: S) => readonly (Move<NoInfer<S>> | false | 0 | null | undefined)[];
  /** From this level on, the moves depend on the level only by adding to it, or by going to a fixed level. */
  readonly repeatsFrom?: number;
}

/** A law over the states of a chain. */
export interface StateLaw<S extends State> {
  readonly level: QueueDistribution;
  /** The mean of a function of the state. */
  mean(f: (state: S) => number): number;
  probability(test: (state: S) => unknown): number;
  /** How often the moves of this name happen, per unit of time. */
  rate(name: string): number;
}

/** The law of a chain in the long run. */
export interface SteadyLaw<S extends State> extends StateLaw<S> {
  /** The time that one unit of the level stays, where units leave in the order in which they came. */
  readonly sojourn: TimeDistribution;
  /** The highest level that was solved, where the chain was cut because the rest is below rounding. */
  readonly cut: number | undefined;
}

/** A chain as `qbd-gim1` takes it: for `solveChain`, `solveMG1Chain` or `solveLevels`. */
export type RuleBlocks<S extends State> = (
  | { readonly type: "QBD" | "GI/M/1"; readonly chain: Chain }
  | { readonly type: "M/G/1"; readonly chain: MG1Chain }
  | { readonly type: "level-dependent QBD"; readonly chain: LevelChain }
) & {
  /** The state of each row of the boundary. */
  readonly boundary: readonly S[];
  /** The state of each row of level i of the blocks, which may join several levels of the rules. */
  states(i: number): S[];
};

/** The result of {@link fromRules}. Each part is solved when it is first read. */
export interface RuleChain<S extends State> {
  readonly steady: SteadyLaw<S>;
  /** The law at time t, from `start`. It needs no steady state. */
  at(t: number): StateLaw<S>;
  /** The time until `test` first holds. `from` has the fields in which the first state differs from `start`. */
  passage(test: (state: S) => unknown, options?: { readonly from?: Partial<S> }): TimeDistribution;
  blocks(): RuleBlocks<S>;
}
