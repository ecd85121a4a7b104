import { comparePage, worded } from "@phasetype/files/tables";
import { InputError } from "@phasetype/linalg";
import { compare, describeModel } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { readAlternatives } from "../design/alternatives.js";
import { checkDataFlags } from "../design/data-file.js";
import { modelsAmong, TARGET_HELP } from "../design/targets.js";
import { addSelectorOptions, type Selectors } from "../files/data.js";
import { commaList, csvOption, jsonOption, rangesOption, seedOption } from "../options.js";
import { type Format, show, warn, withProgress } from "../output/index.js";
import { withThreadsEach } from "../threads/each.js";

interface Options extends Selectors, Format {
  measure?: string[];
  target?: string[];
  demand?: string;
  ranges?: boolean;
  seed?: number;
}

export function register(program: Command): void {
  const command = program
    .command("compare")
    .description("set alternatives side by side, on the same vehicles and the same draws of the data")
    .usage("<models...> [options]")
    .argument("[models...]", "model files; the others are compared with the first")
    .option(
      "--measure <paths>",
      "what to compare, as time.waiting.p95,cost.total (default: the usual figures)",
      commaList,
    )
    .option("--target <bounds...>", `say which of them meet ${TARGET_HELP}`)
    .option(
      "--demand <file>",
      "compare them over the day of these counts by period, or of this log of vehicles",
    )
    .addOption(rangesOption())
    .addOption(seedOption())
    .addOption(jsonOption())
    .addOption(csvOption());
  addSelectorOptions(command, "demand").action(async (given: string[], options: Options) => {
    const paths = modelsAmong(given, options.target);
    if (paths.length === 0) throw new InputError("Name the model files: tollbooth compare A B.");
    const { measure: measures, target: targets, ranges, seed } = options;
    checkDataFlags(command, paths.includes("-") ? "-" : paths[0], "--demand", options.demand);
    const models = await readAlternatives(paths, options);
    const found = await withProgress("Comparing", (search) =>
      withThreadsEach(models, (workers) =>
        compare(models, { measures, targets, ranges, seed, workers, ...search }),
      ),
    );
    for (const warning of found.warnings) warn(warning);
    show(found, () => worded(comparePage(found), describeModel(models[0])), options);
  });
}
