import { pageOf, sweepTable, worded } from "@phasetype/files/tables";
import { InputError } from "@phasetype/linalg";
import { describeModel, type Model, sweep } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { countList, isPlain, readRates } from "../design/ranges.js";
import { readModel } from "../files/model.js";
import { commaList, csvOption, jsonOption, MODEL_HELP, seedOption, wholeNumber } from "../options.js";
import { show, warn, withProgress } from "../output/index.js";

interface Options {
  rate?: string;
  steps?: number;
  booths?: number[];
  lanes?: number[];
  room?: number[];
  measure?: string[];
  seed?: number;
  of?: string;
  json?: boolean;
  csv?: boolean;
}

export function register(program: Command): void {
  program
    .command("sweep")
    .description("tabulate measures over demand, booths, lanes or room")
    .argument("<model>", MODEL_HELP)
    .option("--rate <range>", "arrival rates, as 100..300/h or 100/h,250/h")
    .option("--steps <n>", "how many rates a range has, both ends included (default: 11)", wholeNumber(1))
    .option(
      "--booths <range>",
      "numbers of booths, as 2..6 or 2,4,inf; the last booth is repeated",
      countList(1, true),
    )
    .option("--lanes <range>", "numbers of lanes side by side, as 1..4", countList(1, false))
    .option("--room <range>", "numbers of places to wait, as 0..8 or 2,4,inf", countList(0, true))
    .option(
      "--measure <paths>",
      "what to tabulate, as time.waiting.p95,probability.wait (default: means)",
      commaList,
    )
    .option(
      "--of <name>",
      "the group or the stop whose booths, lanes or room are meant (default: the first stop)",
    )
    .addOption(seedOption())
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(async (path: string, options: Options) => run(await readModel(path), options));
}

async function run(model: Model, options: Options): Promise<void> {
  const { rate, steps, booths, lanes, room, measure: measures } = options;
  if ((rate ?? booths ?? lanes ?? room) === undefined) {
    throw new InputError("Say what to sweep: --rate A..B, --booths A..B, --lanes A..B or --room A..B.");
  }
  if (rate === undefined && steps !== undefined) throw new InputError("--steps needs --rate A..B.");
  const lane = describeModel(model);
  const { unit } = lane;
  const rates = rate === undefined ? undefined : readRates(rate, steps, unit);
  const result = await withProgress("Solving", (search) =>
    sweep(model, { rates, booths, lanes, room, measures, seed: options.seed, of: options.of, ...search }),
  );

  if (unit && unit !== "h" && rate && isPlain(rate) && result.rows.every((row) => !row.stable || !row.load)) {
    warn(`Plain rates are per ${unit}, the model's unit. For vehicles an hour, write them as 100..300/h.`);
  }
  show(result, () => worded(pageOf(sweepTable(result, lane, options)), lane), options);
}
