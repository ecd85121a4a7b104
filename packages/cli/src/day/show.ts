import { type DayResult, dayTable, pageOf } from "@phasetype/files/tables";
import { InputError } from "@phasetype/linalg";
import { describeModel, type Model, parseTime, planDay, simulateDayAsync } from "@phasetype/tollbooth";
import { warnOfPlainRates } from "../design/targets.js";
import { type Format, show, warn, withProgress } from "../output/index.js";
import { withThreads } from "../threads/pool.js";

export interface DayFlags extends Format {
  days?: number;
  seed?: number;
  target?: string[];
  vary?: "booths" | "lanes";
  maxBooths?: number;
  maxLanes?: number;
  workers?: number;
  pmf?: number;
  at?: string[];
}

/** Simulates or plans the day of a model with a schedule, and prints it. `warnings` are those of reading its demand. */
export async function showDay(model: Model, flags: DayFlags, warnings: string[] = []): Promise<void> {
  const { days, seed, target: targets, vary, maxBooths, maxLanes, pmf } = flags;
  const lane = describeModel(model);
  if (lane.needs !== "simulateDay") {
    throw new InputError(
      "A day needs demand by period, but the model's arrivals are steady. Give --demand FILE, or arrivals of " +
        'type schedule. For steady demand, use "tollbooth solve".',
    );
  }
  for (const warning of warnings) warn(warning);
  const at = flags.at?.map((time) => parseTime(time, lane.unit, "--at"));
  const result: DayResult = await withProgress(targets ? "Planning" : "Simulating", (search) =>
    withThreads(model, flags.workers, async (workers) => {
      const options = { days, seed, workers, ...search };
      const day = await (targets
        ? planDay(model, { ...options, targets, vary, maxBooths, maxLanes })
        : simulateDayAsync(model, options));
      return day.toJSON({ pmf, at });
    }),
  );
  if (result.plan) warnOfPlainRates({ ...result.plan, unit: result.unit });
  for (const warning of result.warnings) warn(warning);
  const page = () => pageOf(dayTable(result, lane, { at, advice: "--days N makes it 2N" }));
  show({ ...result, warnings: [...warnings, ...result.warnings] }, page, flags);
}
