import { InputError } from "@phasetype/linalg";
import { parseSite } from "../model/parse.js";
import { scaledArrivals } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { mostAtBooths, openCostOf, type SteadySite } from "../model/site.js";
import { checkOptions } from "../options.js";
import { bottleneckOf, capacityOf, isStable } from "../simulation/capacity.js";
import { EVERYTHING } from "../simulation/runs/reader.js";
import { SteadyRun } from "../simulation/runs/steady.js";
import { replayable, sourceOf } from "../simulation/sources/traffic.js";
import { WHOLE } from "../simulation/tally/sheets.js";
import { unstable } from "./exact.js";
import { withFields } from "./fields.js";
import { namesOf, parseMeasure } from "./paths.js";
import { plainData, Seen } from "./seen.js";
import type {
  SimulatedQueue,
  SimulatedTime,
  SimulateOptions,
  Simulation,
  SimulationFields,
} from "./simulation-types.js";

/** The capacity is known to about this accuracy, so a load as near to 1 as this is taken for 1. */
const CRITICAL = 1 - 1e-9;

/**
 * Runs vehicles through a lane or a site by its rules, and measures what `solve` computes. It shares no code with the
 * solvers, so their agreement is evidence. The same seed gives the same result, and memory does not grow
 * with the run. An overloaded lane runs too: its result has `stable: false` and a warning. Overloaded lanes side
 * by side keep their queues in memory.
 *
 * The call does not yield, so only `onProgress` itself can abort `signal`. In a browser, use a worker.
 *
 * @throws InputError for a faulty model or option, or for a schedule, which `simulateDay` takes.
 * @throws LimitError for more than 5·10¹⁰ vehicles.
 */
export function simulate(model: Model, options: SimulateOptions = {}): Simulation {
  checkOptions(options, [
    "vehicles",
    "seed",
    "warmUp",
    "arrivalTimes",
    "classes",
    "replays",
    "requireSteady",
  ]);
  const site = parseSite(model);
  return simulateSite(replayable(site, sourceOf(site, options)), options);
}

/** `simulate` for a model that is already checked. */
export function simulateSite(site: SteadySite, options: SimulateOptions): Simulation {
  const source = sourceOf(site, options);
  const capacity = capacityOf(site);
  const arrivalRate = source.trace ? meanRate(source.trace) : site.arrivals.rate;
  const load = arrivalRate / capacity.value;
  const fed = source.trace
    ? { ...site, arrivals: scaledArrivals(site.arrivals, arrivalRate / site.arrivals.rate) }
    : site;
  const stable = isStable(fed, load < CRITICAL);
  if (!stable && options.requireSteady) throw unstable(site, load, arrivalRate);

  const run = new SteadyRun(site, { ...options, ...source, needs: EVERYTHING, load, stable });
  const seen = new Seen(site, run, WHOLE, {
    arrivalRate,
    capacity: capacity.value,
    capacityError: capacity.run?.halfWidth,
    openCost: openCostOf(site),
  });
  const bottleneck = bottleneckOf(site);
  const little = (queue: string, time: string) => {
    const [area = 0, sum = 0] = [queue, time].map((name) => run.tally.at(name)?.sum);
    return area === sum ? 0 : Math.abs(area - sum) / Math.max(area, sum);
  };
  type Fields = SimulationFields<SimulatedQueue, SimulatedTime>;
  const fields: Fields = {
    method: "simulation",
    unit: site.unit,
    seed: source.seed,
    vehicles: run.vehicles,
    warmUp: run.warmUp,
    ...(run.replays > 1 && { replays: run.replays }),
    duration: run.duration,
    stable,
    ...(bottleneck && { bottleneck }),
    ...withFields<
      Pick<
        Fields,
        | "arrivalRate"
        | "load"
        | "capacity"
        | "throughput"
        | "probability"
        | "queue"
        | "queueAtArrival"
        | "time"
        | "booths"
      >
    >({}, site, seen.field),
    decay: { queue: null, time: null },
    intervals: seen.intervals,
    checks: {
      littleWaiting: little("queue.waiting", "time.waiting"),
      littleTotal: little("queue.total", "time.sojourn"),
    },
    warnings: run.warnings,
  };
  return {
    ...fields,
    interval(path) {
      try {
        return seen.figure(parseMeasure(path, namesOf(site))).interval;
      } catch (error) {
        if (error instanceof InputError) return null;
        throw error;
      }
    },
    toJSON: (json) => plainData(fields, json, mostAtBooths(site)),
  };
}

function meanRate(times: Float64Array): number {
  const span = times[times.length - 1] - times[0];
  if (span > 0 && span < Infinity) return (times.length - 1) / span;
  throw new InputError("The arrival times must hold at least two different times, to give a rate.", {
    path: ["arrivalTimes"],
  });
}
