import { realpath, stat, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { titleOfFile } from "@phasetype/files";
import { InputError } from "@phasetype/linalg";
import { describeModel } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { version } from "../../package.json";
import { checkDataFlags, withDemand } from "../design/data-file.js";
import { modelAmong, TARGET_HELP } from "../design/targets.js";
import { addSelectorOptions, type Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import { MODEL_HELP, oneOf, wholeNumber } from "../options.js";
import { warn, withProgress } from "../output/index.js";
import { withThreads } from "../threads/pool.js";

interface Flags extends Selectors {
  demand?: string;
  target?: string[];
  vary?: "booths" | "lanes";
  days?: number;
  seed?: number;
  output: string;
  title?: string;
}

export function register(program: Command): void {
  const command = program
    .command("report")
    .description("write one self-contained HTML page with figures, charts and assumptions")
    .usage("<model> [options]")
    .argument("[model]", MODEL_HELP)
    .option("-o, --output <file>", "where to write the page; - for standard output", "-")
    .option("--title <text>", "heading of the page (default: the name of the model file)")
    .option("--demand <file>", "report on the day of these counts by period, or of this log of vehicles")
    .option("--target <bounds...>", `for a day: show the plan that meets ${TARGET_HELP}`)
    .option("--vary <what>", "what the plan opens: booths (default) or lanes", oneOf(["booths", "lanes"]))
    .option(
      "--days <n>",
      "for a day: how many to run (default: until the mean wait is known to 1%)",
      wholeNumber(1),
    )
    .option("--seed <s>", "for a day: fixes the random draws (default: 1)", wholeNumber(0))
    .addHelpText(
      "after",
      '\nExample:\n  tollbooth report lane.yaml -o lane.html --title "North plaza, lane 3"',
    );
  addSelectorOptions(command, "demand").action((given: string | undefined, flags: Flags) => {
    const path = modelAmong(given, flags.target);
    if (path === undefined) throw new InputError("Name a model file: tollbooth report MODEL -o FILE.");
    checkDataFlags(command, path, "--demand", flags.demand);
    return report(path, flags);
  });
}

async function report(path: string, flags: Flags): Promise<void> {
  const { output, title, demand, target: targets, vary, days, seed } = flags;
  await checkOutput(output, [path, demand]);
  if (vary && !targets) throw new InputError("--vary shapes a plan, so it needs a --target.");
  const given = await readModel(path);
  const warnings: string[] = [];
  const model = demand === undefined ? given : await withDemand(given, demand, flags, warnings);
  const isDay = describeModel(model).needs === "simulateDay";
  if (!isDay && (targets ?? days ?? seed) !== undefined) {
    throw new InputError(
      "--target, --days and --seed are for a day. Give --demand FILE, or arrivals of type schedule.",
    );
  }
  const { createReport, usesOrderWorkers } = await import("@phasetype/files/report");
  const forOrders = usesOrderWorkers(model) ? "spare" : 1;
  const { html: text, warnings: doubts } = await withProgress(isDay ? "Simulating" : "Charts", (search) =>
    withThreads(model, isDay ? undefined : forOrders, async (workers) => {
      const { parseHTML } = await import("linkedom/worker");
      return createReport(model, {
        title: title?.trim() || (path !== "-" && titleOfFile(basename(path))) || undefined,
        document: parseHTML("<html></html>").document,
        program: `tollbooth ${version}`,
        targets,
        vary,
        days,
        seed,
        workers,
        ...search,
      });
    }),
  );
  for (const warning of [...warnings, ...doubts]) warn(warning);
  if (output === "-") process.stdout.write(text);
  else {
    await writeFile(output, text);
    process.stderr.write(`Wrote ${output}.\n`);
  }
}

/** An earlier report may be replaced. A model or a data file, named by a slip, may not. */
async function checkOutput(output: string, inputs: readonly (string | undefined)[]): Promise<void> {
  if (output === "-") {
    if (!process.stdout.isTTY) return;
    throw new InputError("The report is a web page. Say where to write it, as in: -o report.html");
  }
  const existing = await stat(output).catch(() => undefined);
  if (existing?.isDirectory())
    throw new InputError(`${output} is a folder. Name a file in it, such as report.html.`);
  if (!existing?.isFile()) return;
  for (const input of inputs) {
    const read =
      input === undefined
        ? undefined
        : await stat(input === "-" ? "/dev/stdin" : input).catch(() => undefined);
    if (read?.ino === existing.ino && read.dev === existing.dev)
      throw new InputError(
        `${output} is a file that the report is made from, so it is not overwritten. Choose another name.`,
      );
  }
  if (existing.size > 0 && !/\.html?$/i.test(await realpath(output))) {
    throw new InputError(
      `${output} exists and is not an .html file, so it is not overwritten. Choose another name.`,
    );
  }
}
