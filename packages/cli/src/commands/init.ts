import { writeFile } from "node:fs/promises";
import { parseYaml } from "@phasetype/files";
import { InputError } from "@phasetype/linalg";
import type { Command } from "commander";
import { oneOf } from "../options.js";
import { LANE, SITES } from "../templates.js";

type Kind = keyof typeof SITES;

const KINDS = Object.keys(SITES) as Kind[];

export function register(program: Command): void {
  program
    .command("init")
    .description("write a commented model to start from")
    .argument("[file]", "where to write it; a name that ends in .json gives JSON (default: standard output)")
    .option("--site <kind>", `a whole site in place of one lane: ${KINDS.join(", ")}`, oneOf(KINDS))
    .option("--force", "overwrite the file if it exists")
    .action(init);
}

async function init(
  file: string | undefined,
  { force, site }: { force?: boolean; site?: Kind },
): Promise<void> {
  const template = site ? SITES[site] : LANE;
  if (file === undefined || file === "-") {
    process.stdout.write(template);
    return;
  }
  const text = /\.json$/i.test(file) ? `${JSON.stringify(parseYaml(template), null, 2)}\n` : template;
  try {
    await writeFile(file, text, { flag: force ? "w" : "wx" });
  } catch (error) {
    if (!(error instanceof Error && "code" in error && error.code === "EEXIST")) throw error;
    throw new InputError(`${file} already exists. Choose another name, or overwrite it with --force.`);
  }
  process.stderr.write(`Wrote ${file}. Edit it, then run: tollbooth solve ${file}\n`);
}
