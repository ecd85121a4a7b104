import { basename } from "node:path";
import { titleOfFile } from "@phasetype/files";
import { InputError } from "@phasetype/linalg";
import type { Model } from "@phasetype/tollbooth";
import type { Selectors } from "../files/data.js";
import { readModel } from "../files/model.js";
import { warn } from "../output/index.js";
import { withDemand } from "./data-file.js";

/** Reads models to compare, each under the demand of `--demand` if that is given. One goes by its file's name unless it has a name that no other has. */
export async function readAlternatives(
  paths: readonly string[],
  flags: Selectors & { demand?: string },
): Promise<Model[]> {
  if (paths.filter((path) => path === "-").length > 1)
    throw new InputError("Only one model can be standard input.");
  const [given, warnings]: [Model[], string[]] = [[], []];
  for (const path of paths) given.push(await readModel(path));
  const models = flags.demand === undefined ? given : await withDemand(given, flags.demand, flags, warnings);
  for (const warning of new Set(warnings)) warn(warning);
  const titles = paths.map((path) => titleOfFile(basename(path)));
  return models.map((model, i) => {
    const isNamed = model.name !== undefined && models.filter(({ name }) => name === model.name).length === 1;
    return isNamed || models.length === 1 || paths[i] === "-"
      ? model
      : {
          ...model,
          name: titles.indexOf(titles[i]) === titles.lastIndexOf(titles[i]) ? titles[i] : paths[i],
        };
  });
}
