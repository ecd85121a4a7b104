import { type Dense, type DenseInput, sum, toDense, toMatrix } from "@phasetype/linalg";
import type { Matrix } from "ml-matrix";
import { addTo } from "./algebra/arrays.js";
import { invalid } from "./input/block.js";
import { readBoundary } from "./input/boundary.js";
import { type Blocks, readBlocks } from "./input/chain.js";
import type { Mends } from "./input/mends.js";
import { quietly, solving } from "./input/options.js";
import { findDrift } from "./rate/drift.js";
import { type RateSolution, solveRate } from "./rate/rate-matrix.js";
import { type StationaryLaw, stationaryMeasures } from "./stationary/law.js";
import { geometricLaw } from "./stationary/recursions.js";
import { corner, loadBetweenResets, withFallingPhases, withoutFallingPhases } from "./stationary/reset.js";
import { driftOfOneChain, requireStable } from "./stationary/stability.js";
import type { Chain, Report, SolveOptions } from "./types.js";

/** The result of {@link solveRateMatrix}. */
export interface RateMatrixResult extends Report {
  /** The minimal nonnegative solution of up + R·local + R²·down[0] + R³·down[1] + … = 0 (discrete: = R). */
  readonly R: Matrix;
}

/** The result of {@link solveQbd}. */
export interface QbdResult extends RateMatrixResult {
  /** G[i][j] is the chance of first reaching the level below in phase j, from phase i. */
  readonly G: Matrix;
  /** local + up·G: the moves within a level, excursions above it included, until a lower one is reached. */
  readonly U: Matrix;
}

/** The result of {@link solveChain}. Only a QBD has `G` and `U`. Matrices are multiplied out when first read. */
export interface ChainResult extends RateMatrixResult, StationaryLaw, Partial<Pick<QbdResult, "G" | "U">> {
  /** `rows`·R, without forming R. On sparse blocks of low rank that is far faster. */
  timesR(rows: DenseInput): Dense;
  /** R·`columns`, without forming R. */
  rTimes(columns: DenseInput): Dense;
}

/** The blocks as they were `given`, and as they are solved, which is with further phases where there are resets. */
function read(chain: Chain, mends: Mends) {
  const given = readBlocks(chain, "down", mends);
  if (!given.reset) return { given, blocks: given, boundary: chain.boundary, load: {} };
  const plain = withFallingPhases(given, readBoundary(chain.boundary, given));
  return {
    given,
    blocks: readBlocks(plain, "down"),
    boundary: plain.boundary,
    load: loadBetweenResets(given),
  };
}

const isQbd = ({ jumps }: Blocks) => jumps.weights.length === 1;

function passageOf({ jumps }: Blocks, { censored }: RateSolution, given: Blocks): Matrix {
  const down = jumps.weights[0]?.dense() as Dense;
  return toMatrix(corner(jumps.channels.after(censored.visits.times(down)), given.order));
}

function withinLevel({ local, jumps, order }: Blocks, { censored }: RateSolution, given: Blocks): Matrix {
  const U = jumps.channels.after(censored.returns);
  addTo(U.data, local.dense().data);
  for (let i = 0; i < order; i++) {
    const row = U.data.subarray(i * order, (i + 1) * order);
    row[i] = 0;
    const outflow = censored.slack[i] + sum(row);
    row[i] = given.time === "discrete" ? Math.max(0, 1 - outflow) : -outflow;
  }
  return toMatrix(corner(U, given.order));
}

/**
 * The rate matrix R of a QBD or GI/M/1-type chain, whether or not the chain is stable. A boundary is read only
 * where it has `reset`, or where the phases form several closed classes, which it must join.
 *
 * @throws `InputError` for invalid blocks or several closed classes, `LimitError` past order 2,500, and
 * `ConvergenceError` where the algorithm reaches its cap.
 */
export function solveRateMatrix(chain: Chain, options: SolveOptions = {}): RateMatrixResult {
  return solving(chain, options, (mends) => {
    const { given, blocks, boundary, load } = read(chain, mends);
    const drift = driftOfOneChain(blocks, boundary, () => solveChain(chain, quietly(options)));
    const { R, report } = solveRate(blocks, drift, options, { onlyR: true });
    return { R: toMatrix(corner(R.dense(), given.order)), ...report, ...load };
  });
}

/** R, G and U of a chain with one down block, whether or not it is stable. Throws as {@link solveRateMatrix} does. */
export function solveQbd(chain: Chain, options: SolveOptions = {}): QbdResult {
  return solving(chain, options, (mends) => {
    const { given, blocks, boundary, load } = read(chain, mends);
    if (!isQbd(blocks)) {
      throw invalid(
        "down",
        `falls ${blocks.jumps.weights.length} levels; a QBD falls one. Use solveRateMatrix`,
      );
    }
    const drift = driftOfOneChain(blocks, boundary, () => solveChain(chain, quietly(options)));
    const solution = solveRate(blocks, drift, options);
    return {
      R: toMatrix(corner(solution.R.dense(), given.order)),
      G: passageOf(blocks, solution, given),
      U: withinLevel(blocks, solution, given),
      ...solution.report,
      ...load,
    };
  });
}

/**
 * R and the stationary law of a QBD or GI/M/1-type chain with a boundary.
 *
 * @throws `UnstableError` where the chain is null recurrent or transient; otherwise as {@link solveRateMatrix}.
 */
export function solveChain(chain: Chain, options: SolveOptions = {}): ChainResult {
  return solving(chain, options, (mends) => {
    const { given, blocks, boundary, load } = read(chain, mends);
    const checked = readBoundary(boundary, blocks);
    const drift = findDrift(blocks);
    requireStable(drift);
    const solution = solveRate(blocks, drift, options);
    const whole = geometricLaw(blocks, drift, checked, solution);
    const law = given.reset ? withoutFallingPhases(whole, given.order) : whole;
    const fitted = (name: string, length: number) => {
      if (length !== given.order) throw invalid(name, `have length ${length}; expected ${given.order}`);
      return law.rates[0];
    };
    let [R, G, U]: (Matrix | undefined)[] = [];
    const result: ChainResult = {
      get R() {
        R ??= toMatrix(law.rates[0].dense());
        return R;
      },
      ...solution.report,
      ...load,
      ...stationaryMeasures(law),
      timesR: (rows) => fitted("rows", rows.columns).after(toDense(rows)),
      rTimes: (columns) => fitted("columns", columns.rows).times(toDense(columns)),
    };
    if (!isQbd(blocks)) return result;
    return Object.defineProperties(result, {
      G: { enumerable: true, get: () => (G ??= passageOf(blocks, solution, given)) },
      U: { enumerable: true, get: () => (U ??= withinLevel(blocks, solution, given)) },
    });
  });
}
