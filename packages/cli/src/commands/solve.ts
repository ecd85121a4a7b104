import { resultPage } from "@phasetype/files/tables";
import {
  describeModel,
  evaluate,
  type Model,
  parseTime,
  type Result,
  type Simulation,
  solve,
  solveExtended,
} from "@phasetype/tollbooth";
import type { Command } from "commander";
import { rangesOf } from "../design/uncertainty.js";
import { readModel } from "../files/model.js";
import {
  commaList,
  csvOption,
  jsonOption,
  MODEL_HELP,
  oneOf,
  rangesOption,
  wholeNumber,
} from "../options.js";
import { print, show, warn, withProgress } from "../output/index.js";

const METHODS = ["auto", "matrix", "identical", "clearing"] as const;

interface Options {
  method: (typeof METHODS)[number];
  pmf?: number;
  at?: string[];
  extended?: boolean;
  ranges?: boolean;
  json?: boolean;
  csv?: boolean;
}

export function register(program: Command): void {
  program
    .command("solve")
    .description("compute a lane's capacity, waits and queues, exactly where that can be done")
    .argument("<model>", MODEL_HELP)
    .option("--method <name>", METHODS.join(", "), oneOf(METHODS), "auto")
    .option("--pmf <n>", "add the probabilities of 0 to n - 1 vehicles in each queue", wholeNumber(1))
    .option("--at <times>", "add the probability that each time exceeds these, as 30,1min", commaList)
    .option("--extended", "add what only the matrix method gives: R, queues after a service, delays by booth")
    .addOption(rangesOption())
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(async (path: string, options: Options) => run(await readModel(path), options));
}

async function run(model: Model, options: Options): Promise<void> {
  const { method, pmf, at: times, extended, json, csv } = options;
  const lane = describeModel(model);
  const at = times?.map((time) => parseTime(time, lane.unit, "--at"));
  const isFree = method === "auto" && !extended;
  if (isFree && lane.needs === "simulateDay") await (await import("../day/show.js")).showDay(model, options);
  else {
    // This comes first, since a lane that it refuses need not be solved.
    const paper = extended ? solveExtended(model) : undefined;
    // A plain lane's text leaves out the few percentiles that would take a run, which is slower than all the rest.
    const found =
      isFree && (lane.needs || json || csv || (lane.classes ?? lane.groups ?? lane.storage) !== undefined)
        ? await withProgress(
            "Simulating",
            (search) => evaluate(model, search) as Promise<Result | Simulation>,
          )
        : paper && (method === "auto" || method === "matrix")
          ? paper.result
          : solve(model, { method });
    const result = {
      ...found.toJSON({ pmf, at }),
      extended: paper?.toJSON(),
      ...(await rangesOf(model, options)),
    };
    if ("warnings" in result) for (const warning of result.warnings) warn(warning);
    show(result, () => resultPage(result, lane, { pmf, at }), options);
  }
  if (isFree && lane.needs && !json) {
    const command = lane.needs === "simulate" ? "simulate" : "day";
    (csv ? warn : print)(
      `No exact method takes this model, so it is simulated. "tollbooth ${command}" can run it for longer.`,
    );
  }
}
