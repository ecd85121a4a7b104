import type { Command } from "commander";
import { addSelectorOptions, DATA_HELP, type Selectors } from "../files/data.js";
import type { LaneFlags } from "../fit/lane.js";
import { csvOption, jsonOption, wholeNumber } from "../options.js";

interface Flags extends Selectors {
  model?: string;
  json?: boolean;
  csv?: boolean;
}

const SUBCOMMANDS = [
  {
    purpose: "service",
    description: "fit service laws to durations, or to start and end times",
    examples: ["times.csv --column seconds --by payment", "log.xlsx --sheet Monday --start begun --end done"],
  },
  {
    purpose: "arrivals",
    description: "fit arrival processes to timestamps, cumulative times, gaps or counts",
    examples: ["log.csv --column time --where gate=3", "log.csv --where 'time>=07:00' --where 'time<08:00'"],
  },
] as const;

export function register(program: Command): void {
  const fit = program
    .command("fit")
    .description("fit a whole lane, service times or arrivals to a measured file");
  const lane = fit
    .command("lane")
    .description(
      "fit a whole model to a sheet of arrival, start and end times, and check it against the waits there",
    )
    .argument("<file>", DATA_HELP)
    .option("--model <file>", "the layout: booths, lanes, room and move-up time (default: one booth)")
    .option("--seed <s>", "fixes the random draws of the check (default: 1)", wholeNumber(0))
    .addOption(jsonOption());
  addSelectorOptions(lane, "lane")
    .addHelpText(
      "after",
      "\nExample:\n  tollbooth fit lane survey.csv --arrival came --start begun --end done",
    )
    .action(async (file: string, flags: LaneFlags) =>
      (await import("../fit/lane.js")).showLaneFit(file, flags),
    );
  for (const { purpose, description, examples } of SUBCOMMANDS) {
    const command = fit
      .command(purpose)
      .description(description)
      .argument("<file>", DATA_HELP)
      .option("--by <column>", 'fit each group of rows; "sheet" groups by sheet')
      .addOption(jsonOption())
      .addOption(csvOption());
    if (purpose === "arrivals") {
      command.option(
        "--model <file>",
        "the lane in which the log is replayed and the fits are tried (default: one constant booth at load 0.8)",
      );
    }
    addSelectorOptions(command, purpose)
      .addHelpText(
        "after",
        `\nExamples:${examples.map((rest) => `\n  tollbooth fit ${purpose} ${rest}`).join("")}`,
      )
      .action(async (file: string, flags: Flags) => {
        const [{ fitFile }, { printReport }] = await Promise.all([
          import("../fit/run.js"),
          import("../fit/print.js"),
        ]);
        printReport(await fitFile(purpose, file, flags), flags);
      });
  }
}
