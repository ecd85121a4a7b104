import { describeInspection, type Inspection, inspectData, type TableKind } from "@phasetype/files";
import type { Command } from "commander";
import { addSelectorOptions, DATA_HELP, flagsFor, readData, type Selectors } from "../files/data.js";
import { jsonOption } from "../options.js";
import { print, printHeading, printJson, printTable, warn } from "../output/index.js";

/** The commands that take a data file, by what they read it for. */
const COMMANDS = {
  lane: "fit lane",
  service: "fit service",
  arrivals: "fit arrivals",
  demand: "day MODEL --demand",
  trace: "simulate MODEL --trace",
} as const;

const BY_PERIOD = ["demand", "arrivals"] as const;
const PURPOSES: Record<TableKind, readonly (keyof typeof COMMANDS)[]> = {
  service: ["service"],
  log: ["arrivals", "demand", "trace"],
  lane: ["lane", "service", "arrivals", "demand", "trace"],
  counts: BY_PERIOD,
  across: BY_PERIOD,
  total: BY_PERIOD,
};

const quoted = (word: string) => (/^[\w./:=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function commandsFor(file: string, { kind, columns, problem }: Inspection, given: Selectors): string[] {
  const { arrival, start, end } = columns;
  const asked = problem?.option && {
    [problem.option]: problem.choices.length > 0 ? problem.choices[0] : "VALUE",
  };
  return PURPOSES[kind].map((purpose) => {
    const named =
      kind !== "lane"
        ? {}
        : purpose === "lane" || purpose === "service"
          ? { arrival, start, end }
          : { column: arrival };
    const words = [file, ...flagsFor(purpose, { ...given, ...named, ...asked })];
    return `tollbooth ${COMMANDS[purpose]} ${words.map(quoted).join(" ")}`;
  });
}

export function register(program: Command): void {
  const command = program
    .command("inspect")
    .description("say what a data file holds, how it is read, and which commands suit it")
    .argument("<file>", DATA_HELP)
    .addOption(jsonOption());
  addSelectorOptions(command).action(async (file: string, flags: Selectors & { json?: boolean }) => {
    const found = await readData(inspectData, file, flags);
    const commands = commandsFor(file, found, flags);
    if (flags.json) printJson({ ...found, commands });
    else {
      const { answer, columns, head, rows } = describeInspection(file === "-" ? "The input" : file, found);
      for (const line of [answer, ...found.notes]) print(line);
      if (!found.problem) {
        printHeading("Columns");
        printTable([], columns);
        printHeading("First rows");
        printTable(head, rows);
        printHeading("Skipped");
        for (const { count, reason } of found.skipped) print(`  ${count}: ${reason}`);
        if (found.skipped.length === 0) print("  nothing");
      }
      printHeading("Commands");
      for (const line of commands) print(`  ${line}`);
    }
    for (const warning of found.problem ? [found.problem.message] : found.warnings) warn(warning);
  });
}
