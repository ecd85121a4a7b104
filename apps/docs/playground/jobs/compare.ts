import { comparePage, worded } from "@phasetype/files/tables";
import { compare as compareModels, describeModel, type ModelDescription } from "@phasetype/tollbooth";
import { modelsOf, type Named } from "./model.js";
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
export const compare: Job<{ drafts: Named[]; targets: string[] }, { page: Shown }> = async (
  { drafts, targets },
  { send, search },
) => {
  const models = await modelsOf(drafts);
  const sites = models.map(describeModel);
  const found = await compareModels(models, { targets, ...search });
  const { sections, csv } = comparePage(found);
  sections[0].rows?.unshift(
    ["lanes", ...sites.map(({ lanes = 1 }) => lanes)],
    ["booths in all", ...sites.map(boothsIn)],
  );
  send({ page: shown(worded({ sections, csv, caveats: found.warnings }, sites[0]), sites[0]) });
};
