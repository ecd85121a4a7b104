import { readTrace } from "@phasetype/files";
import { resultPage } from "@phasetype/files/tables";
import { describeModel, type Model, parseTime, simulate } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { checkDataFlags, secondsPerUnit } from "../design/data-file.js";
import { addSelectorOptions, readData, type Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import { commaList, csvOption, jsonOption, MODEL_HELP, seedOption, wholeNumber } from "../options.js";
import { show, warn, withProgress } from "../output/index.js";

interface Options extends Selectors {
  vehicles?: number;
  seed?: number;
  warmUp?: number;
  trace?: string;
  pmf?: number;
  at?: string[];
  json?: boolean;
  csv?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("simulate")
    .description("run vehicles through a lane, and measure its waits and queues")
    .argument("<model>", MODEL_HELP)
    .option("--vehicles <n>", "how many to measure (default: 1000000, or the whole trace)", wholeNumber(1))
    .addOption(seedOption())
    .option(
      "--warm-up <n>",
      "how many to run first and discard (default: 5%; none in a trace)",
      wholeNumber(0),
    )
    .option("--trace <file>", "replay the arrivals measured in this file, in place of the model's")
    .option("--pmf <n>", "add the probabilities of 0 to n - 1 vehicles in each queue", wholeNumber(1))
    .option("--at <times>", "add the probability that each time exceeds these, as 30,1min", commaList)
    .addOption(jsonOption())
    .addOption(csvOption());
  addSelectorOptions(command, "trace").action(async (path: string, options: Options) => {
    checkDataFlags(command, path, "--trace", options.trace);
    await run(await readModel(path), options);
  });
}

async function run(model: Model, options: Options): Promise<void> {
  const { pmf, trace } = options;
  const lane = describeModel(model);
  const { unit } = lane;
  if (lane.needs === "simulateDay" && (trace ?? options.vehicles ?? options.warmUp) === undefined) {
    return (await import("../day/show.js")).showDay(model, { ...options, ranges: false });
  }
  const at = options.at?.map((time) => parseTime(time, unit, "--at"));
  const warnings: string[] = [];
  let arrivalTimes: Float64Array | undefined;
  let classes: string[] | undefined;
  if (trace !== undefined) {
    const log = await readData(readTrace, trace, options);
    warnings.push(...log.warnings);
    classes = log.classes;
    const seconds = secondsPerUnit(unit, warnings);
    arrivalTimes = log.times.map((time) => time / seconds);
  }

  const { vehicles, seed, warmUp } = options;
  const found = await withProgress("Simulating", async (search) =>
    simulate(model, { vehicles, seed, warmUp, arrivalTimes, classes, ...search }),
  );
  const result = { ...found.toJSON({ pmf, at }), warnings: [...warnings, ...found.warnings] };
  for (const warning of result.warnings) warn(warning);
  show(result, () => resultPage(result, lane, { pmf, at }), options);
}
