import { InputError } from "@phasetype/linalg";
import { clearingMethod } from "../clearing/index.js";
import { identicalMethod, matrixMethod, matrixOrder } from "../matrix/solve.js";
import type { Lane } from "../model/lane.js";
import { parseSite } from "../model/parse.js";
import { steady } from "../model/plaza.js";
import { listOf, quote, suggestion } from "../model/problem.js";
import type { Model } from "../model/schema.js";
import type { Site } from "../model/site.js";
import { checkExact } from "../model/split.js";
import { checkOptions } from "../options.js";
import { withFallback } from "../result/fallback.js";
import type { Result } from "../result/result.js";
import type { Solution } from "../result/solution.js";
import { Solved } from "./exact.js";
import { resultOf } from "./result.js";

/**
 * - `auto`: the fastest method that gives every field.
 * - `matrix`: He & Chao's, for phase-type booths. Its cost grows exponentially with their number.
 * - `identical`: their reduced chain for identical phase-type booths. Of `atBooths` and `total` it gives the means.
 * - `clearing`: any service law, move-up time and room, at a cost polynomial in the number of booths.
 */
export type Method = "auto" | "matrix" | "identical" | "clearing";

export interface SolveOptions {
  /** The default is `auto`. */
  method?: Method;
}

const METHODS: Record<Method, (lane: Lane) => Solution> = {
  auto: solveByFastest,
  matrix: matrixMethod.solve,
  identical: identicalMethod.solve,
  clearing: clearingMethod.solve,
};

/** Up to this order of R, for arrivals with so many phases, a full result is measured to come sooner by `matrix`. */
const matrixIsFasterUpTo = (phases: number) => 80 * phases ** (2 / 3);

/** The faster of the methods that take the lane and give every field, or the other wherever that one gives up. */
function solveByFastest(lane: Lane): Solution {
  if (matrixMethod.refusal(lane)) return clearingMethod.solve(lane);
  const isSmall = (matrixOrder(lane) ?? Infinity) <= matrixIsFasterUpTo(lane.arrivals.order);
  const [first, second] = isSmall ? [matrixMethod, clearingMethod] : [clearingMethod, matrixMethod];
  return withFallback(
    () => first.solve(lane),
    () => second.solve(lane),
  );
}

/** @throws InputError that names `simulate`, where no exact method takes the site. */
export function solved(site: Site, options: SolveOptions = {}): Solved {
  checkExact(site);
  return new Solved(steady(site), methodOf(options));
}

/** `solve` for a model that is already checked. */
export const solveSite = (site: Site, options?: SolveOptions): Result => resultOf(solved(site, options));

function methodOf({ method = "auto" }: SolveOptions): (lane: Lane) => Solution {
  if (!Object.hasOwn(METHODS, method)) {
    const names = Object.keys(METHODS);
    throw new InputError(
      `method is ${quote(method)}, but must be ${listOf(names, "or")}.${suggestion(method, names)}`,
    );
  }
  return METHODS[method];
}

/**
 * The steady state of a lane, or of lanes side by side whose arrivals can be split beforehand.
 *
 * @throws InputError if the model is invalid, or if the method asked for cannot take it. Where no exact method
 * does, the error names `simulate` or `simulateDay`.
 * @throws UnstableError if the load is 1 or more, and room is unlimited.
 * @throws LimitError if the lane is too large for the method.
 * @throws ConvergenceError if the method fails its own checks. Reading a field of the result may throw it too.
 */
export function solve(model: Model, options: SolveOptions = {}): Result {
  checkOptions(options, ["method"]);
  return solveSite(parseSite(model), options);
}
