import { readDemand } from "@phasetype/files";
import { maxRateTable, pageOf, periodsTable, sizeTable, worded } from "@phasetype/files/tables";
import { InputError } from "@phasetype/linalg";
import { describeModel, type Model, maxRate, size, sizeByPeriod } from "@phasetype/tollbooth";
import { type Command, Option } from "commander";
import { checkDataFlags, secondsPerUnit, withDemand } from "../design/data-file.js";
import { modelAmong, TARGET_HELP, warnOfPlainRates } from "../design/targets.js";
import { addSelectorOptions, readData, type Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import {
  commaList,
  confidenceOption,
  csvOption,
  jsonOption,
  MODEL_HELP,
  rangesOption,
  seedOption,
  wholeNumber,
} from "../options.js";
import { show, warn, withProgress } from "../output/index.js";
import { withThreads } from "../threads/pool.js";

interface Options extends Selectors {
  target?: string[];
  vary?: string[];
  seed?: number;
  minimize?: string;
  confidence?: string;
  growth?: string;
  ranges?: boolean;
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
      "what to find the fewest of: booths (default), lanes, room, those of a group or a stop as pay.room, or several with commas",
      commaList,
    )
    .option(
      "--minimize <path>",
      "find the layout with the least of this, such as cost.total; targets are then optional",
    )
    .addOption(confidenceOption())
    .addOption(rangesOption())
    .option("--max-booths <n>", "the most booths to consider (default: 200)", wholeNumber(1))
    .option("--max-lanes <n>", "the most lanes to consider (default: 200)", wholeNumber(1))
    .option("--max-room <n>", "the most places to wait to consider (default: 1000)", wholeNumber(0))
    .addOption(
      new Option("--max-rate", "find instead the highest demand for the lane as it is").conflicts([
        "maxBooths",
        "minimize",
        "confidence",
      ]),
    )
    .option("--growth <share>", "with --max-rate: the yearly growth of demand, as 3%, to give the years left")
    .option(
      "--demand <file>",
      "size the booths for each period of this file; or with other flags, one layout for its day",
    )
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
function checkVaried({ vary = ["booths"], maxBooths, maxLanes, maxRoom, maxRate, growth }: Options): void {
  const names = vary.join().toLowerCase();
  if (names !== "booths" && maxRate) throw new InputError("--max-rate cannot be combined with this --vary.");
  if (growth !== undefined && !maxRate) throw new InputError("--growth needs --max-rate.");
  for (const [what, most] of Object.entries({ booths: maxBooths, lanes: maxLanes, room: maxRoom })) {
    if (most !== undefined && !names.includes(what))
      throw new InputError(`--max-${what} needs --vary ${what}.`);
  }
}

/** A longer table is shown by its ends. */
const MOST_ROWS = 40;

async function run(given: Model, options: Options): Promise<void> {
  const {
    target: targets,
    vary,
    minimize,
    confidence,
    ranges,
    growth,
    maxBooths,
    maxLanes,
    maxRoom,
    demand,
    seed,
  } = options;
  if (!targets && !minimize)
    throw new InputError(
      "Give at least one --target, such as --target 'time.waiting.p95<=60s', or --minimize.",
    );
  checkVaried(options);
  const isByPeriod =
    (vary ?? ["booths"]).join().toLowerCase() === "booths" && !(options.maxRate || minimize || confidence);
  if (demand !== undefined && targets && isByPeriod) return showPeriods(given, demand, targets, options);
  const warnings: string[] = [];
  const [model] = demand === undefined ? [given] : await withDemand([given], demand, options, warnings);
  for (const warning of warnings) warn(warning);
  const lane = describeModel(model);
  const asked = { targets, vary, minimize, confidence, ranges, maxBooths, maxLanes, maxRoom, seed };
  const found = await withProgress("Sizing", async (search) =>
    options.maxRate && targets
      ? maxRate(model, { targets, growth, seed, ...search })
      : withThreads(model, undefined, (workers) => size(model, { ...asked, workers, ...search })),
  );
  warnOfPlainRates(found);
  const page = () =>
    "maxRate" in found ? pageOf(maxRateTable(found, lane)) : pageOf(sizeTable(found, lane), MOST_ROWS);
  show(found, () => worded(page(), lane), options);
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
