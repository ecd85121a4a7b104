import { lazy } from "../lazy.js";
import { parseSite } from "../model/parse.js";
import { hasSchedule, steady } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { isExact } from "../model/split.js";
import { checkOptions } from "../options.js";
import type { Result } from "../result/result.js";
import { simulateDayAsync } from "./day.js";
import type { AsyncDayOptions, Day } from "./day-types.js";
import type { RunOptions } from "./evaluation.js";
import { resultOf } from "./result.js";
import { simulateSite } from "./simulate.js";
import type { Simulation } from "./simulation-types.js";
import { solved } from "./solve.js";

/** Options of {@link evaluate}. They matter only where something is simulated. */
export interface EvaluateOptions extends RunOptions, AsyncDayOptions {}

/**
 * Every figure of any model, exactly where that can be done. The result's `method` says which it is: a schedule
 * gives a day, and a model that no exact method takes gives a run. Where the exact methods lack only some figures,
 * those are simulated when first read, and `simulation` lists them.
 *
 * @throws InputError for a faulty model or option.
 * @throws UnstableError for steady demand beyond the capacity, where the room has no end.
 */
export async function evaluate(
  model: Model,
  options: EvaluateOptions = {},
): Promise<Result | Simulation | Day> {
  const given = parseSite(model);
  if (hasSchedule(given)) return simulateDayAsync(model, options);
  checkOptions(options, ["seed", "vehicles", "workers"]);
  const site = steady(given);
  const run = lazy(() => simulateSite(site, { ...options, requireSteady: true }));
  return isExact(site) ? resultOf(solved(site), run) : run();
}
