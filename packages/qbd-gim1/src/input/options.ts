import { checkOptions as checkKeys, checkWhole, pooled } from "@phasetype/linalg";
import type { SolveOptions } from "../types.js";
import { describe, expectedOneOf, invalid } from "./block.js";
import { Mends } from "./mends.js";

const ALGORITHMS = ["auto", "fixed-point", "cyclic-reduction"];

function checkOptions(options: SolveOptions): void {
  checkKeys(options, ["algorithm", "maxIterations", "onWarning"], { shared: ["offset"], strict: true });
  const { algorithm = "auto", maxIterations = 1 } = options;
  if (!ALGORITHMS.includes(algorithm)) {
    throw invalid("options.algorithm", `is ${describe(algorithm)}; ${expectedOneOf(algorithm, ALGORITHMS)}`);
  }
  checkWhole(maxIterations, "options.maxIterations", 1);
  if (options.onWarning !== undefined && typeof options.onWarning !== "function") {
    throw invalid("options.onWarning", `is ${describe(options.onWarning)}; expected a function`);
  }
}

/** What every solver does around its `job`: it checks the options, and warns of a row that may lack a rate. */
export function solving<Result>(
  chain: unknown,
  options: SolveOptions,
  job: (mends: Mends) => Result,
): Result {
  checkOptions(options);
  const { onWarning = (message) => console.warn(`phasetype: ${message}`) } = options;
  const mends = new Mends();
  const result = pooled(() => job(mends));
  const warning = mends.warning(chain);
  if (warning) onWarning(warning);
  return result;
}

/** The options for a solve within another, which will give the warnings. */
export const quietly = (options: SolveOptions): SolveOptions => ({ ...options, onWarning: () => {} });
