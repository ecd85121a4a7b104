import { readChain } from "@phasetype/files";
import type { Algorithm } from "@phasetype/qbd-gim1";
import type { Command } from "commander";
import { printChainCsv, printChainJson, printChainReport } from "../chain/print.js";
import { solveChainFile } from "../chain/solve.js";
import { openFile } from "../files/disk.js";
import { csvOption, jsonOption, oneOf, wholeNumber } from "../options.js";
import { warn } from "../output/index.js";

const ALGORITHMS = ["auto", "fixed-point", "cyclic-reduction"] as const;

interface Options {
  levels?: number;
  moments: number;
  algorithm: Algorithm | "auto";
  json?: boolean;
  csv?: boolean;
}

export function register(program: Command): void {
  program
    .command("chain")
    .description("solve a QBD, level-dependent or not, or a GI/M/1-type or M/G/1-type chain")
    .argument("<file>", "chain file, JSON or YAML; - for standard input")
    .option(
      "--levels <n>",
      "give the probabilities of levels 0 to n - 1 (default: 10, or those the file lists)",
      wholeNumber(0),
    )
    .option("--moments <n>", "give the first n moments of the level", wholeNumber(0), 2)
    .option("--algorithm <name>", ALGORITHMS.join(", "), oneOf(ALGORITHMS), "auto")
    .addOption(jsonOption())
    .addOption(csvOption())
    .action(async (path: string, { json, csv, ...request }: Options) => {
      const { warnings, locate, ...chain } = await readChain(await openFile(path, "chain"));
      let solved: ReturnType<typeof solveChainFile>;
      try {
        solved = solveChainFile(chain, { ...request, onWarning: (message) => warnings.push(message) });
      } catch (error) {
        throw locate(error);
      }
      for (const warning of warnings) warn(warning);
      if (json) await printChainJson(solved);
      else if (csv) printChainCsv(solved);
      else printChainReport(solved, request.levels);
    });
}
