import { type DayResult, dayPage, withPlan, withScale } from "@phasetype/files/tables";
import { InputError } from "@phasetype/linalg";
import { describeModel, type Model, parseTime, planDay, simulateDayAsync } from "@phasetype/tollbooth";
import { warnOfPlainRates } from "../design/targets.js";
import { rangesOf } from "../design/uncertainty.js";
import { type Format, show, warn, withProgress } from "../output/index.js";
import { withThreads } from "../threads/pool.js";

export interface DayFlags extends Format {
  days?: number;
  seed?: number;
  target?: string[];
  vary?: string;
  minimize?: string;
  block?: string;
  confidence?: string;
  scale?: number;
  ranges?: boolean;
  maxBooths?: number;
  maxLanes?: number;
  workers?: number;
  pmf?: number;
  at?: string[];
}

/** Each thread keeps counters for every period. With more than this, threads take much memory and save little time. */
const MANY_PERIODS = 5000;

/** Simulates or plans the day of a model with a schedule, and prints it. `warnings` are those of reading its demand. */
export async function showDay(given: Model, flags: DayFlags, warnings: string[] = []): Promise<void> {
  const { days, seed, pmf } = flags;
  const { target: targets, vary, minimize, block, confidence, ranges, maxBooths, maxLanes } = flags;
  const asked = { targets, vary, minimize, block, confidence, ranges, maxBooths, maxLanes };
  const model = flags.scale === undefined ? given : withScale(given, flags.scale);
  const isPlan = (targets ?? minimize) !== undefined;
  const lane = describeModel(model);
  if (lane.needs !== "simulateDay") {
    throw new InputError(
      "A day needs demand by period, but the model's arrivals are steady. Give --demand FILE, or arrivals of " +
        'type schedule. For steady demand, use "tollbooth solve".',
    );
  }
  for (const warning of warnings) warn(warning);
  const at = flags.at?.map((time) => parseTime(time, lane.unit, "--at"));
  const periods = "periods" in model.arrivals ? model.arrivals.periods.length : 0;
  const result: DayResult = await withProgress(isPlan ? "Planning" : "Simulating", (search) =>
    withThreads(
      model,
      flags.workers,
      async (workers) => {
        const options = { days, seed, workers, brief: !flags.json, ...search };
        const day = await (isPlan
          ? planDay(model, { ...options, ...asked })
          : simulateDayAsync(model, options));
        // A table can read the day itself, which spares a copy of every period.
        return flags.json || at ? day.toJSON({ pmf, at }) : (day as unknown as DayResult);
      },
      periods > MANY_PERIODS ? 1 : Infinity,
    ),
  );
  Object.assign(
    result,
    await rangesOf(result.plan ? withPlan(model, { ...result, plan: result.plan }) : model, flags),
  );
  if (result.plan) warnOfPlainRates({ ...result.plan, unit: result.unit });
  for (const warning of result.warnings) warn(warning);
  const page = () => dayPage(result, lane, { at, advice: "--days N makes it 2N" });
  show({ ...result, warnings: [...warnings, ...result.warnings] }, page, flags);
}
