import { comparePage, targetsInWords, worded } from "@phasetype/files/tables";
import { compare as compareModels, describeModel, type ModelDescription } from "@phasetype/tollbooth";
import type { Study } from "../study/study.js";
import { modelsOf } from "./model.js";
import type { Job } from "./protocol.js";
import { type Shown, shown } from "./shown.js";

function boothsIn({
  booths,
  lanes = 1,
  groups = [{ name: "", count: lanes, booths }],
  later = [],
}: ModelDescription) {
  return [...groups, ...later].reduce(
    (sum, own) => sum + (own.signal ? 0 : own.count * own.booths.length),
    0,
  );
}

/** The command's comparison, under the size of each alternative. */
export const compare: Job<Pick<Study, "alternatives" | "targets">, { page: Shown }> = async (
  { alternatives, targets },
  { send, search },
) => {
  const models = await modelsOf(alternatives);
  const sites = models.map(describeModel);
  const found = await compareModels(models, { targets, ...search });
  const { sections, csv } = comparePage(found);
  // What a day has open changes with its periods.
  if (!sites.some(({ needs }) => needs === "simulateDay"))
    sections[0].rows?.unshift(
      ["lanes", ...sites.map(({ lanes = 1 }) => lanes)],
      ["booths in all", ...sites.map(boothsIn)],
    );
  if (targets.length > 0) sections[0].lines = [`The aim: ${targetsInWords(found.targets, found.unit)}`];
  send({ page: shown(worded({ sections, csv, caveats: found.warnings }, sites[0]), sites[0]) });
};
