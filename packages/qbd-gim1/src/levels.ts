import { asRow, InputError, toMatrix } from "@phasetype/linalg";
import type { Matrix } from "ml-matrix";
import { readBlocks } from "./input/chain.js";
import { checkJoin, checkUpwards, type Levels, readLevel, readLevels } from "./input/levels.js";
import { solving } from "./input/options.js";
import { eliminate } from "./levels/eliminate.js";
import { finitePart } from "./levels/finite-part.js";
import { type LevelLaw, levelLaw } from "./levels/law.js";
import { solveByLayers } from "./levels/layers.js";
import { findDrift } from "./rate/drift.js";
import { solveRate } from "./rate/rate-matrix.js";
import { geometricSum } from "./stationary/recursions.js";
import { requireStable } from "./stationary/stability.js";
import type { Level, LevelChain, Report, SolveOptions } from "./types.js";

/** The result of {@link solveLevels}. */
export interface LevelsResult extends LevelLaw {
  /** Only with `repeats`: the levels from the last one given on. Not where they are unstable and out of reach. */
  readonly repeating?: Report & {
    /** πᵢ₊₁ = πᵢ·R in these levels. */
    readonly R: Matrix;
    /** Σ πᵢ over these levels. */
    readonly phaseMarginal: Matrix;
  };
}

function solveRepeating(levels: Levels, options: SolveOptions): LevelsResult {
  const { time, top } = levels;
  const given = levels.given(top);
  const level = readLevel(levels, top, given);
  checkJoin(top, level, level, true);
  const { up, local = null, down = null } = given as Level;
  const blocks = readBlocks({ time, up, local, down: [down] }, "down");
  const drift = findDrift(blocks);
  const reached = drift.recurrence === "positive" ? undefined : finitePart(levels);
  if (reached) return levelLaw(eliminate(reached));
  requireStable(drift);
  const solution = solveRate(blocks, drift, options);
  const levelSum = geometricSum(blocks, drift, solution);
  const law = levelLaw(eliminate(levels, { level, visits: solution.censored.visits }), {
    R: solution.R,
    levelSum,
  });
  const phaseMarginal = toMatrix(asRow(levelSum(Float64Array.from(law.level(top).getRow(0)))));
  return { ...law, repeating: { ...solution.report, R: toMatrix(solution.R.dense()), phaseMarginal } };
}

/**
 * The stationary law of a QBD whose levels differ: finite, or with a last level that repeats. Time and memory are
 * linear in the levels. `options` choose how R is found for the level that repeats.
 *
 * @throws `InputError` that names the level, block and row, or for several closed classes; `UnstableError` where the
 * level that repeats can be reached from level 0, and does not drift down; `LimitError` past 2,500 states in a level, or 2 GB in all.
 */
export function solveLevels(chain: LevelChain, options: SolveOptions = {}): LevelsResult {
  return solving(chain, options, (mends) => {
    const levels = readLevels(chain, mends);
    try {
      return levels.repeats
        ? solveRepeating(levels, options)
        : levelLaw(solveByLayers(levels) ?? eliminate(levels));
    } catch (error) {
      if (error instanceof InputError) checkUpwards(levels);
      throw error;
    }
  });
}
