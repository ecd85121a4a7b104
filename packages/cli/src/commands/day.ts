import { InputError } from "@phasetype/linalg";
import type { Command } from "commander";
import { type DayFlags, showDay } from "../day/show.js";
import { checkDataFlags, withDemand } from "../design/data-file.js";
import { modelAmong, TARGET_HELP } from "../design/targets.js";
import { addSelectorOptions, type Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import {
  commaList,
  confidenceOption,
  csvOption,
  jsonOption,
  MODEL_HELP,
  positiveNumber,
  rangesOption,
  seedOption,
  wholeNumber,
} from "../options.js";

interface Options extends DayFlags, Selectors {
  demand?: string;
}

export function register(program: Command): void {
  const command = program
    .command("day")
    .description("simulate a day of changing demand, or find what to open in each period")
    .usage("<model> [options]")
    .argument("[model]", MODEL_HELP)
    .option("--demand <file>", "take the demand from counts by period, or a log with one row per vehicle")
    .option(
      "--days <n>",
      "how many days to run (default: until the mean wait is known to 1%)",
      wholeNumber(1),
    )
    .addOption(seedOption())
    .option("--target <bounds...>", `find the plan that meets, in every period, ${TARGET_HELP}`)
    .option("--minimize <path>", "find the plan with the least of this over the day, such as cost.total")
    .option("--vary <what>", "what the plan opens: booths (default), lanes, or a group's as staffed.lanes")
    .option("--block <time>", "let the plan change only at multiples of this from the start, as 1h")
    .addOption(confidenceOption())
    .option("--scale <factor>", "multiply the demand by this", positiveNumber)
    .addOption(rangesOption())
    .option("--max-booths <n>", "the most booths that the plan may open (default: 200)", wholeNumber(1))
    .option("--max-lanes <n>", "the most lanes that the plan may open (default: 200)", wholeNumber(1))
    .option("--workers <n>", "threads to run the days on (default: one per processor)", wholeNumber(1, 256))
    .option("--pmf <n>", "add to JSON the probabilities of 0 to n - 1 vehicles in each queue", wholeNumber(1))
    .option("--at <times>", "add the probability that the wait exceeds these, as 30,1min", commaList)
    .addOption(jsonOption())
    .addOption(csvOption());
  addSelectorOptions(command, "demand").action(async (given: string | undefined, options: Options) => {
    const path = modelAmong(given, options.target);
    if (path === undefined) throw new InputError("Name a model file: tollbooth day MODEL [--demand FILE].");
    checkDataFlags(command, path, "--demand", options.demand);
    checkPlanFlags(options);
    const warnings: string[] = [];
    const model = await readModel(path);
    await showDay(
      options.demand === undefined
        ? model
        : (await withDemand([model], options.demand, options, warnings))[0],
      options,
      warnings,
    );
  });
}

function checkPlanFlags({ target, minimize, vary, block, confidence, maxBooths, maxLanes }: Options): void {
  if (!target && !minimize && (vary ?? block ?? confidence ?? maxBooths ?? maxLanes) !== undefined) {
    throw new InputError(
      "--vary, --block, --confidence, --max-booths and --max-lanes shape a plan, so they need a --target or --minimize.",
    );
  }
  const isLanes = /lanes\s*$/i.test(vary ?? "");
  if (isLanes ? maxBooths !== undefined : maxLanes !== undefined) {
    throw new InputError(
      `${isLanes ? "--max-booths needs --vary booths" : "--max-lanes needs --vary lanes"}.`,
    );
  }
}
