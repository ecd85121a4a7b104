import { createReport, type Report } from "@phasetype/files/report";
import { describeModel } from "@phasetype/tollbooth";
import { parseHTML } from "linkedom/worker";
import { version } from "../../../../packages/cli/package.json";
import { wholeTargets } from "../questions.js";
import { DETAILS, type Study } from "../study/study.js";
import { modelsOf } from "./model.js";
import type { Job } from "./protocol.js";
import { serve } from "./serve.js";

/** The report is of the alternatives as they stand. A day's plan is in its model, and is not searched for again. */
const report: Job<Study, Report> = async (study, { send, search }) => {
  const models = await modelsOf(study.alternatives);
  const targets = wholeTargets(study.targets);
  const isOneDay = models.length === 1 && describeModel(models[0]).needs === "simulateDay";
  send(
    await createReport(models, {
      ...Object.fromEntries(DETAILS.map((key) => [key, study[key]?.trim() || undefined])),
      ...(targets.length > 0 && { targets, vary: isOneDay ? "none" : undefined }),
      ...search,
      document: parseHTML("<html></html>").document,
      program: `tollbooth ${version}`,
    }),
  );
};

export const jobs = { report };
serve(jobs);
