import { readDemand } from "@phasetype/files";
import { maxRateTable, pageOf, periodsTable, sizeTable } from "@phasetype/files/tables";
import { InputError } from "@phasetype/linalg";
import { describeModel, type Model, maxRate, size, sizeByPeriod } from "@phasetype/tollbooth";
import { type Command, Option } from "commander";
import { checkDataFlags, secondsPerUnit } from "../design/data-file.js";
import { modelAmong, TARGET_HELP, warnOfPlainRates } from "../design/targets.js";
import { addSelectorOptions, readData, type Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import { commaList, csvOption, jsonOption, MODEL_HELP, seedOption, wholeNumber } from "../options.js";
import { show, warn, withProgress } from "../output/index.js";

interface Options extends Selectors {
  target?: string[];
  vary?: string[];
  seed?: number;
  maxBooths?: number;
  maxLanes?: number;
  maxRoom?: number;
  maxRate?: boolean;
  demand?: string;
  json?: boolean;
  csv?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command("size")
    .description("find the fewest booths, lanes or places, or the highest demand, that meet targets")
    .usage("<model> --target <bounds...> [options]")
    .argument("[model]", MODEL_HELP)
    .option("--target <bounds...>", TARGET_HELP)
    .option(
      "--vary <what>",
      "what to find the fewest of: booths (default), lanes, room, or several, as lanes,booths",
      commaList,
    )
    .option("--max-booths <n>", "the most booths to consider (default: 200)", wholeNumber(1))
    .option("--max-lanes <n>", "the most lanes to consider (default: 200)", wholeNumber(1))
    .option("--max-room <n>", "the most places to wait to consider (default: 1000)", wholeNumber(0))
    .addOption(
      new Option("--max-rate", "find instead the highest demand for the lane as it is").conflicts([
        "demand",
        "maxBooths",
      ]),
    )
    .option("--demand <file>", "size the lane for each period of this file, such as hourly counts")
    .addOption(seedOption())
    .addOption(jsonOption())
    .addOption(csvOption());
  addSelectorOptions(command, "demand").action(async (given: string | undefined, options: Options) => {
    const path = modelAmong(given, options.target);
    if (path === undefined)
      throw new InputError("Name a model file: tollbooth size MODEL --target 'PATH<=VALUE'.");
    checkDataFlags(command, path, "--demand", options.demand);
    await run(await readModel(path), options);
  });
}

/** Refuses a flag that the search asked for would ignore. */
function checkVaried({ vary = ["booths"], maxBooths, maxLanes, maxRoom, maxRate, demand }: Options): void {
  const names = vary.join().toLowerCase();
  if (names !== "booths" && (maxRate || demand !== undefined)) {
    const hint =
      names === "lanes" && !maxRate
        ? ' For the lanes to open in each period, use "tollbooth day --vary lanes".'
        : "";
    throw new InputError(
      `${maxRate ? "--max-rate" : "--demand"} cannot be combined with this --vary.${hint}`,
    );
  }
  for (const [what, most] of Object.entries({ booths: maxBooths, lanes: maxLanes, room: maxRoom })) {
    if (most !== undefined && !names.includes(what))
      throw new InputError(`--max-${what} needs --vary ${what}.`);
  }
}

/** A longer table is shown by its ends. */
const MOST_ROWS = 40;

async function run(model: Model, options: Options): Promise<void> {
  const { target: targets, vary, maxBooths, maxLanes, maxRoom, demand, seed } = options;
  if (!targets) throw new InputError("Give at least one --target, such as --target 'time.waiting.p95<=60s'.");
  checkVaried(options);
  if (demand !== undefined) return showPeriods(model, demand, targets, options);
  const lane = describeModel(model);
  const found = await withProgress("Sizing", async (search) =>
    options.maxRate
      ? maxRate(model, { targets, seed, ...search })
      : size(model, { targets, vary, maxBooths, maxLanes, maxRoom, seed, ...search }),
  );
  warnOfPlainRates(found);
  show(
    found,
    () =>
      "maxRate" in found ? pageOf(maxRateTable(found, lane)) : pageOf(sizeTable(found, lane), MOST_ROWS),
    options,
  );
}

async function showPeriods(model: Model, file: string, targets: string[], options: Options): Promise<void> {
  const demand = await readData(readDemand, file, options);
  const { warnings } = demand;
  const seconds = secondsPerUnit(describeModel(model).unit, warnings);
  for (const warning of warnings) warn(warning);
  const periods = demand.periods.map(({ label, rate, duration }) => ({
    label,
    rate: rate * seconds,
    duration: duration / seconds,
  }));
  const { maxBooths, seed } = options;
  const result = await withProgress("Sizing", (search) =>
    sizeByPeriod(model, { targets, periods, maxBooths, seed, ...search }),
  );
  warnOfPlainRates(result);
  const table = periodsTable(result);
  show({ ...result, warnings: [...warnings, ...table.caveats] }, () => pageOf(table), options);
}
