import type { Dense, MatrixInput } from "@phasetype/linalg";

/** A matrix given by its nonzero entries, each `[row, column, value]` counted from 0. Repeats add up. */
export interface SparseBlock {
  readonly rows: number;
  readonly columns: number;
  readonly entries: readonly (readonly number[])[];
}

/** The product `left`·`right`. Thin nonnegative factors are used as they are, and never multiplied out. */
export interface FactoredBlock {
  readonly left: MatrixInput | Dense | SparseBlock;
  readonly right: MatrixInput | Dense | SparseBlock;
}

/** Rates or probabilities from the phases of one level to those of another. `null` is a zero block. */
export type Block = MatrixInput | Dense | SparseBlock | FactoredBlock | null;

/** Whether blocks hold rates (rows sum to 0) or probabilities (rows sum to 1). */
export type Time = "continuous" | "discrete";

/** A GI/M/1-type chain: it rises one level at a time, and may fall several. With one down block it is a QBD. */
export interface Chain {
  readonly time: Time;
  readonly up: Block;
  readonly local: Block;
  /** `down[j]` goes j + 1 levels down. */
  readonly down: readonly Block[];
  readonly boundary?: Boundary;
}

/** The level below level 0 of a GI/M/1-type chain. It may have any number of states. */
export interface Boundary {
  readonly local: Block;
  /** Enters level 0. */
  readonly up: Block;
  /** `down[i]` goes from level i to the boundary. It takes over all that would fall below level 0. */
  readonly down: readonly Block[];
  /** Goes from every level to the boundary, as a disaster does. The rows of the repeating blocks lack these rates. */
  readonly reset?: Block;
}

/** An M/G/1-type chain: it falls one level at a time, and may rise several. */
export interface MG1Chain {
  readonly time: Time;
  /** `up[j]` goes j + 1 levels up. */
  readonly up: readonly Block[];
  readonly local: Block;
  readonly down: Block;
  readonly boundary?: MG1Boundary;
}

/** The level below level 0 of an M/G/1-type chain. It may have any number of states. */
export interface MG1Boundary {
  readonly local: Block;
  /** `up[i]` enters level i. */
  readonly up: readonly Block[];
  /** Goes from level 0 to the boundary. */
  readonly down: Block;
}

/** The moves out of one level. A block that is left out is zero. */
export interface Level {
  readonly down?: Block;
  /** Within the level, with its diagonal. */
  readonly local: Block;
  readonly up?: Block;
}

/** A QBD whose levels may differ, in their rates and in their size. */
export interface LevelChain {
  readonly time: Time;
  /** From level 0 up: a list, or an object that builds each level when it is asked for. */
  readonly levels: readonly Level[] | { readonly length: number; at(i: number): Level };
  /** Whether the last level stands for every higher one too. Otherwise the chain ends there. */
  readonly repeats?: boolean;
}

/**
 * `fixed-point` converges linearly in cheap steps, from a start that removes its slowest mode.
 * `cyclic-reduction` converges quadratically and subtracts nothing.
 */
export type Algorithm = "fixed-point" | "cyclic-reduction";

/** How a chain is solved. */
export interface SolveOptions {
  /** By default the one that should be faster, with a switch to cyclic reduction where convergence is slow. */
  readonly algorithm?: Algorithm | "auto";
  /** Steps after which an algorithm gives up with a `ConvergenceError`. */
  readonly maxIterations?: number;
  /** Told of a row that misses its sum by so much that a rate may be missing. By default that goes to the console. */
  readonly onWarning?: (message: string) => void;
}

/** Whether the level returns in finite mean time, returns in infinite mean time, or drifts up for ever. */
export type Recurrence = "positive" | "null" | "transient";

/** What every solver reports beside its matrices. */
export interface Report {
  /** The algorithm that gave the answer. */
  readonly algorithm: Algorithm;
  /** The steps that it took. */
  readonly iterations: number;
  /** How far the matrix equation is from zero on two probe vectors, relative to the size of its terms. */
  readonly residual: number;
  /** Mean change of level per unit of time, far from the boundary. Like `load`, it leaves resets out. */
  readonly drift: number;
  /** Mean rate of rise over mean rate of fall. */
  readonly load: number;
  readonly recurrence: Recurrence;
  /** The rate η at which level probabilities decay: the spectral radius of R. It is 1 without a steady state. */
  readonly caudal: number;
}
