import { lazy } from "../lazy.js";
import { parsePlaza } from "../model/parse.js";
import { hasSchedule, isSolvable, type SteadyPlaza, steady } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { checkOptions } from "../options.js";
import type { Result } from "../result/result.js";
import { simulateDayAsync } from "./day.js";
import type { AsyncDayOptions, Day } from "./day-types.js";
import { isSimulated, type RunOptions } from "./evaluation.js";
import { quantitiesOf } from "./measures.js";
import { simulatePlaza } from "./simulate.js";
import type { SimulatedQueue, Simulation } from "./simulation-types.js";
import { solvePlaza } from "./solve.js";

/** Options of {@link evaluate}. They matter only where something is simulated. */
export interface EvaluateOptions extends RunOptions, AsyncDayOptions {}

/**
 * Every figure of any model, exactly where that can be done. The result's `method` says which it is: a schedule
 * gives a day, and a model that no exact method takes gives a run. Where the exact methods give only the mean of a
 * queue, the rest of its law is simulated when it is first read, and `simulation` lists those figures.
 *
 * @throws InputError for a faulty model or option.
 * @throws UnstableError for steady demand beyond the capacity, where the room has no end.
 */
export async function evaluate(
  model: Model,
  options: EvaluateOptions = {},
): Promise<Result | Simulation | Day> {
  const given = parsePlaza(model);
  if (hasSchedule(given)) return simulateDayAsync(model, options);
  checkOptions(options, ["seed", "vehicles", "workers"]);
  const plaza = steady(given);
  const run = lazy(() => simulatePlaza(plaza, { ...options, requireSteady: true }));
  return isSolvable(plaza) ? completed(solvePlaza(plaza), plaza, run) : run();
}

type Laws = Record<string, Record<string, SimulatedQueue>>;

/** A result in which the run supplies what the exact methods lack. */
function completed(result: Result, plaza: SteadyPlaza, run: () => Simulation): Result {
  const gaps = quantitiesOf("site")
    .filter((quantity) => quantity.isLaw && isSimulated(plaza, { quantity, scope: "", statistic: 0.5 }))
    .map(({ name }) => name.split("."));
  if (gaps.length === 0) return result;
  const simulation = lazy(() => {
    const { seed, vehicles, intervals, warnings } = run();
    const paths = gaps.flatMap((keys) =>
      ["variance", "p50", "p85", "p95", "p99"].map((key) => [...keys, key].join(".")),
    );
    return {
      seed,
      vehicles,
      intervals: Object.fromEntries(paths.map((path) => [path, intervals[path] ?? null])),
      warnings,
    };
  });
  const [exact, laws] = [result as unknown as Laws, {} as Laws];
  for (const [group, key] of gaps) {
    const own = exact[group][key];
    const source = (field: PropertyKey) => (field === "mean" ? own : (run() as unknown as Laws)[group][key]);
    laws[group] ??= { ...exact[group] };
    laws[group][key] = new Proxy({} as SimulatedQueue, {
      get: (_, field) => Reflect.get(source(field), field),
    });
  }
  const toJSON: Result["toJSON"] = (options) => {
    const json = { ...result.toJSON(options), simulation: structuredClone(simulation()) };
    const [into, from] = [json, run().toJSON(options)] as unknown as Laws[];
    for (const [group, key] of gaps) {
      const { mean, halfWidth, ...rest } = from[group][key];
      Object.assign(into[group][key], rest);
    }
    return json;
  };
  const copy = Object.defineProperties({} as Result, Object.getOwnPropertyDescriptors(result));
  return Object.defineProperty(Object.assign(copy, laws, { toJSON }), "simulation", { get: simulation });
}
