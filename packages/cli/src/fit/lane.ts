import { describeLaneFit, fitSurvey, readSurvey } from "@phasetype/files";
import { readData, type Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import { print, printHeading, printJson, printTable, warn } from "../output/index.js";

/** The flags of `fit lane`. */
export interface LaneFlags extends Selectors {
  model?: string;
  seed?: number;
  json?: boolean;
}

/** Fits a whole model to a sheet, and prints it with its check. */
export async function showLaneFit(path: string, flags: LaneFlags): Promise<void> {
  const layout = flags.model === undefined ? undefined : await readModel(flags.model);
  const fit = await readData(
    async (source, options) =>
      fitSurvey(source.name, await readSurvey(source, options), { model: layout, seed: flags.seed }),
    path,
    flags,
  );
  if (flags.json) printJson(fit);
  else {
    const { seen, model, waits } = describeLaneFit(fit);
    for (const line of [...fit.notes, seen]) print(line);
    printHeading("Model");
    print(model);
    printHeading("Mean wait");
    printTable([], waits);
    print(`\n${fit.check.verdict}`);
    for (const { message } of fit.check.findings) print(`  ${message}`);
    if (fit.model.survey?.verdict === "unsteady")
      print(
        `To keep the survey's own peaks, give day, compare or report: --demand ${path} --column ${flags.arrival ?? "ARRIVAL"}`,
      );
  }
  for (const warning of fit.warnings) warn(warning);
}
