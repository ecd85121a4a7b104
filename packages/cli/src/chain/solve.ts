import type { ChainFile } from "@phasetype/files";
import {
  type LevelChain,
  type LevelLaw,
  LimitError,
  type QbdResult,
  type Report,
  type SolveOptions,
  type StationaryLaw,
  solveChain,
  solveLevels,
  solveMG1Chain,
  solvePassageMatrix,
  solveQbd,
  solveRateMatrix,
  type Time,
} from "@phasetype/qbd-gim1";

/** The most probabilities that `--levels` may ask for. */
const MAX_PROBABILITIES = 1e7;

/** The levels shown where `--levels` is not given, unless the file lists more. */
const SHOWN = 10;

type Repeating = Exclude<ChainFile, { chain: LevelChain }>;

interface Request extends SolveOptions {
  readonly levels?: number;
  readonly moments: number;
}

export type Matrices = Partial<Pick<QbdResult, "R" | "G" | "U">>;

/** What the command shows of a chain. */
export interface SolvedChain {
  readonly summary: {
    readonly type: ChainFile["type"];
    readonly time: Time;
    /** The states of the largest level. */
    readonly order: number;
  };
  /** Of the levels that repeat, if any do. */
  readonly report?: Report;
  readonly matrices: Matrices;
  /** Not for a chain that needs a boundary and has none. */
  readonly law?: ReturnType<typeof measuresOf> & {
    readonly boundary?: number[];
    readonly phaseMarginal?: number[];
  };
}

const upTo = <T>(length: number, entry: (i: number) => T) => Array.from({ length }, (_, i) => entry(i));

/** A percentile that is too far out to reach must not cost the user every other figure. */
function percentile(law: Pick<LevelLaw, "quantile">, p: number): number | null {
  try {
    return law.quantile(p);
  } catch (error) {
    if (error instanceof LimitError) return null;
    throw error;
  }
}

function measuresOf(law: LevelLaw | StationaryLaw, levels: number, order: number, moments: number) {
  if (levels * order > MAX_PROBABILITIES) {
    throw new LimitError(
      `--levels ${levels} asks for ${levels * order} probabilities, and the limit is ${MAX_PROBABILITIES}. Ask for fewer levels; those that repeat decay by the factor caudal each.`,
      { size: levels * order, limit: MAX_PROBABILITIES },
    );
  }
  // The highest goes first, so that one past the limit is refused before a list of that length is made.
  law.moment(moments);
  const [p50, p85, p95, p99] = [0.5, 0.85, 0.95, 0.99].map((p) => percentile(law, p));
  return {
    meanLevel: law.meanLevel,
    variance: law.variance,
    p50,
    p85,
    p95,
    p99,
    moments: upTo(moments, (k) => law.moment(k + 1)),
    pmf: upTo(levels, law.pmf),
    tail: upTo(levels, law.tail),
    levels: upTo(levels, (i) => law.level(i).getRow(0)),
  };
}

function solveByType(file: Repeating, options: SolveOptions): [Report & Matrices, StationaryLaw?] {
  if (file.chain.boundary === undefined) {
    if (file.type === "M/G/1") return [solvePassageMatrix(file.chain, options)];
    return [(file.type === "QBD" ? solveQbd : solveRateMatrix)(file.chain, options)];
  }
  const solved = file.type === "M/G/1" ? solveMG1Chain(file.chain, options) : solveChain(file.chain, options);
  return [solved, solved];
}

function reportOf({ recurrence, load, drift, caudal, algorithm, iterations, residual }: Report): Report {
  return { recurrence, load, drift, caudal, algorithm, iterations, residual };
}

function solveDifferingLevels(chain: LevelChain, { levels, moments, ...options }: Request): SolvedChain {
  const law = solveLevels(chain, options);
  const { repeating } = law;
  const listed = chain.levels.length;
  let order = 0;
  for (let i = 0; i < listed; i++) order = Math.max(order, law.level(i).columns);
  const count = levels ?? Math.max(SHOWN, Math.min(listed, Math.floor(MAX_PROBABILITIES / order)));
  return {
    summary: { type: "level-dependent QBD", time: chain.time, order },
    report: repeating && reportOf(repeating),
    matrices: { R: repeating?.R },
    law: measuresOf(law, repeating ? count : Math.min(count, listed), order, moments),
  };
}

/** Solves a chain: its matrices and, where it has a boundary or lists its levels, its stationary law. */
export function solveChainFile(file: ChainFile, request: Request): SolvedChain {
  if (file.type === "level-dependent QBD") return solveDifferingLevels(file.chain, request);
  const { levels = SHOWN, moments, ...options } = request;
  const [solved, law] = solveByType(file, options);
  const { R, G, U } = solved;
  const order = (R ?? G)?.rows ?? 0;
  return {
    summary: { type: file.type, time: file.chain.time, order },
    report: reportOf(solved),
    matrices: { R, G, U },
    law: law && {
      ...measuresOf(law, levels, order, moments),
      boundary: law.boundary.getRow(0),
      phaseMarginal: law.phaseMarginal.getRow(0),
    },
  };
}
