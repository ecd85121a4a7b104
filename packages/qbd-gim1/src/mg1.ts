import { perron, toMatrix } from "@phasetype/linalg";
import type { Matrix } from "ml-matrix";
import { weightedSum } from "./algebra/inverse.js";
import type { Operator } from "./algebra/operator.js";
import { readBoundary } from "./input/boundary.js";
import { type Blocks, readBlocks } from "./input/chain.js";
import { quietly, solving } from "./input/options.js";
import { rootBelowOne } from "./rate/caudal.js";
import { type Drift, findDrift } from "./rate/drift.js";
import { solvePassage } from "./rate/passage-matrix.js";
import { report } from "./rate/report.js";
import { type StationaryLaw, stationaryMeasures } from "./stationary/law.js";
import { ramaswamiLaw, ramaswamiRates } from "./stationary/recursions.js";
import { driftOfOneChain, requireStable } from "./stationary/stability.js";
import type { MG1Chain, Report, SolveOptions } from "./types.js";

/** The result of {@link solvePassageMatrix}. */
export interface PassageMatrixResult extends Report {
  /**
   * The minimal nonnegative solution of down + local·G + up[0]·G² + up[1]·G³ + … = 0 (discrete: = G). G[i][j] is
   * the chance of first reaching the level below in phase j, from phase i.
   */
  readonly G: Matrix;
}

/** The result of {@link solveMG1Chain}. */
export interface MG1ChainResult extends PassageMatrixResult, StationaryLaw {}

/** The η at which Σ rates[j]/η^(j+1) has spectral radius 1. */
function decayOf(rates: readonly Operator[], load: number): number {
  const logRadius = (z: number) => {
    // Far below η the powers overflow, though a tiny block may still make up for one.
    const total = weightedSum(rates.map((rate, j) => [rate, Math.min(1e300, z ** -(j + 1))]));
    return total.data.every((x) => x < 1e150) ? Math.log(Math.max(0, perron(total).root)) : Infinity;
  };
  return rootBelowOne(logRadius, load);
}

function solveBlocks(blocks: Blocks, drift: Drift, options: SolveOptions) {
  const solution = solvePassage(blocks, drift, options);
  const rates = drift.recurrence === "positive" ? ramaswamiRates(blocks, solution) : [];
  const result = { G: toMatrix(solution.G), ...report(solution, drift, () => decayOf(rates, drift.load)) };
  return { solution, rates, result };
}

/**
 * The first-passage matrix G of an M/G/1-type chain, whether or not the chain is stable. A boundary is read only
 * where the phases form several closed classes, which it must join.
 *
 * @throws `InputError` for invalid blocks or several closed classes, `LimitError` past order 2,500, and
 * `ConvergenceError` where the algorithm reaches its cap.
 */
export function solvePassageMatrix(chain: MG1Chain, options: SolveOptions = {}): PassageMatrixResult {
  return solving(chain, options, (mends) => {
    const blocks = readBlocks(chain, "up", mends);
    const drift = driftOfOneChain(blocks, chain.boundary, () => solveMG1Chain(chain, quietly(options)));
    return solveBlocks(blocks, drift, options).result;
  });
}

/**
 * G and the stationary law of an M/G/1-type chain with a boundary.
 *
 * @throws `UnstableError` where the chain is null recurrent or transient; otherwise as {@link solvePassageMatrix}.
 */
export function solveMG1Chain(chain: MG1Chain, options: SolveOptions = {}): MG1ChainResult {
  return solving(chain, options, (mends) => {
    const blocks = readBlocks(chain, "up", mends);
    const boundary = readBoundary(chain.boundary, blocks);
    const drift = findDrift(blocks);
    requireStable(drift);
    const { solution, rates, result } = solveBlocks(blocks, drift, options);
    return { ...result, ...stationaryMeasures(ramaswamiLaw(blocks, drift, boundary, solution, rates)) };
  });
}
