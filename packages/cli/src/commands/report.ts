import { realpath, stat, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { titleOfFile } from "@phasetype/files";
import type { ReportOptions } from "@phasetype/files/report";
import { InputError } from "@phasetype/linalg";
import { describeModel, withScale } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { version } from "../../package.json";
import { readAlternatives } from "../design/alternatives.js";
import { checkDataFlags } from "../design/data-file.js";
import { modelsAmong, TARGET_HELP } from "../design/targets.js";
import { addSelectorOptions, type Selectors } from "../files/data.js";
import { confidenceOption, positiveNumber, rangesOption, seedOption, wholeNumber } from "../options.js";
import { warn, withProgress } from "../output/index.js";
import { withThreadsEach } from "../threads/each.js";
import { withThreads } from "../threads/pool.js";

interface Flags
  extends Selectors,
    Pick<
      ReportOptions,
      | "title"
      | "project"
      | "author"
      | "date"
      | "question"
      | "vary"
      | "minimize"
      | "block"
      | "confidence"
      | "days"
      | "seed"
      | "ranges"
    > {
  output: string;
  demand?: string;
  target?: string[];
  scale?: number;
}

export function register(program: Command): void {
  const command = program
    .command("report")
    .description("write the study of a model, or of alternatives, as one self-contained HTML page")
    .usage("<models...> [options]")
    .argument("[models...]", "model files; - is standard input")
    .option("-o, --output <file>", "where to write the page; - for standard output", "-")
    .option("--title <text>", "heading of the page (default: the model's name, or its file's)")
    .option("--project <text>", "the project, under the heading")
    .option("--author <text>", "the author, under the heading")
    .option("--date <text>", "the date, under the heading")
    .option("--question <text>", "the question, in your own words")
    .option("--target <bounds...>", `what the site, or the plan of its day, must meet: ${TARGET_HELP}`)
    .option("--minimize <path>", "recommend what has the least of this, such as cost.total")
    .option(
      "--vary <what>",
      "what a plan opens, or what to find other layouts by, as in size; none takes a day as it stands",
    )
    .option("--block <time>", "let a plan change only at multiples of this from the start, as 1h")
    .addOption(confidenceOption())
    .addOption(rangesOption())
    .option("--demand <file>", "report on the day of these counts by period, or of this log of vehicles")
    .option("--scale <factor>", "for a day: multiply the demand by this", positiveNumber)
    .option(
      "--days <n>",
      "for a day: how many to run (default: until the mean wait is known to 1%)",
      wholeNumber(1),
    )
    .addOption(seedOption())
    .addHelpText(
      "after",
      `\nExample:\n  tollbooth report now.yaml wider.yaml --target 'time.waiting.p95<=60s' -o study.html`,
    );
  addSelectorOptions(command, "demand").action((given: string[], flags: Flags) => {
    const paths = modelsAmong(given, flags.target);
    if (paths.length === 0) throw new InputError("Name a model file: tollbooth report MODEL -o FILE.");
    checkDataFlags(command, paths.includes("-") ? "-" : paths[0], "--demand", flags.demand);
    return report(paths, flags);
  });
}

async function report(paths: string[], flags: Flags): Promise<void> {
  const { output, project, author, date, question, scale } = flags;
  const { target: targets, minimize, vary, block, confidence, days, seed, ranges } = flags;
  const asked = { targets, minimize, vary, block, confidence, days, seed, ranges };
  await checkOutput(output, [...paths, flags.demand]);
  if (vary && !targets && !minimize)
    throw new InputError("--vary shapes a search, so it needs a --target or --minimize.");
  const given = await readAlternatives(paths, flags);
  const lane = describeModel(given[0]);
  const isDay = given.every((model) => describeModel(model).needs === "simulateDay");
  if (!isDay && (days ?? block ?? scale) !== undefined)
    throw new InputError(
      "--days, --block and --scale are for a day. Give --demand FILE, or arrivals of type schedule.",
    );
  const models = scale === undefined ? given : given.map((model) => withScale(model, scale));
  const fileTitle = paths.length === 1 && paths[0] !== "-" && (lane.name ?? titleOfFile(basename(paths[0])));
  const { createReport, usesOrderWorkers } = await import("@phasetype/files/report");
  const { html: text, warnings } = await withProgress(isDay ? "Simulating" : "Charts", (search) => {
    const write = async (workers: ReportOptions["workers"]) => {
      const { parseHTML } = await import("linkedom/worker");
      return createReport(models, {
        title: flags.title?.trim() || fileTitle || undefined,
        document: parseHTML("<html></html>").document,
        program: `tollbooth ${version}`,
        project,
        author,
        date,
        question,
        ...asked,
        workers,
        ...search,
      });
    };
    if (isDay || models.length > 1 || (lane.observed && ranges !== false))
      return withThreadsEach(models, write);
    return withThreads(models[0], usesOrderWorkers(models[0]) ? "spare" : 1, write);
  });
  for (const warning of warnings) warn(warning);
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
