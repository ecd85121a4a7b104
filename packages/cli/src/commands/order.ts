import { orderPage } from "@phasetype/files/tables";
import { describeModel, rankOrders } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { EXIT } from "../failure.js";
import { readModel } from "../files/model.js";
import { csvOption, jsonOption, MODEL_HELP, wholeNumber } from "../options.js";
import { interruptSignal, show, warn, withProgress } from "../output/index.js";
import { withThreads } from "../threads/pool.js";

interface Options {
  minimize: string;
  of?: string;
  top: number;
  exhaustiveLimit?: number;
  seed: number;
  workers?: number;
  json?: boolean;
  csv?: boolean;
}

export function register(program: Command): void {
  program
    .command("order")
    .description("rank the arrangements of a lane's booths")
    .argument("<model>", MODEL_HELP)
    .option("--minimize <path>", "the measure to make least, such as time.waiting.p95", "time.sojourn.mean")
    .option("--of <name>", "the group or the stop to arrange (default: the first whose booths differ)")
    .option("--top <n>", "how many of the best and of the worst to list", wholeNumber(1), 5)
    .option(
      "--exhaustive-limit <n>",
      "the most orders to try in full; past it the search is local (default: those of 10 booths for a mean, else of 7)",
      wholeNumber(1),
    )
    .option("--seed <n>", "seed of a local search, and of any runs", wholeNumber(0), 1)
    .option("--workers <n>", "threads to use (default: one per processor, up to 8)", wholeNumber(1, 256))
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(order);
}

async function order(path: string, { workers: asked, json, csv, ...options }: Options): Promise<void> {
  const model = await readModel(path);
  const signal = interruptSignal();
  // Each thread holds its own copy of the work that orders share, so they are few.
  const ranking = await withThreads(
    model,
    asked,
    (workers) =>
      withProgress("Ranking", (search) => rankOrders(model, { ...options, ...search, workers, signal })),
    8,
  );
  if (ranking.interrupted) process.exitCode = EXIT.interrupted;
  const page = orderPage(ranking, describeModel(model));
  if (json && !ranking.exhaustive) warn(page.caveats[0]);
  show(ranking, () => page, { json, csv });
}
