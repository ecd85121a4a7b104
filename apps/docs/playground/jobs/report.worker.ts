import { createReport, type Report } from "@phasetype/files/report";
import { parseHTML } from "linkedom/worker";
import { version } from "../../../../packages/cli/package.json";
import { draftsOf } from "../model-text.js";
import type { Study } from "../study/study.js";
import { modelOf } from "./model.js";
import type { Job } from "./protocol.js";
import { serve } from "./serve.js";

const report: Job<Study, Report> = async ({ alternatives, shown, title }, { send, search }) => {
  const { model } = await modelOf(draftsOf(alternatives)[shown]);
  const { document } = parseHTML("<html></html>");
  send(
    await createReport(model, {
      title: title?.trim() || undefined,
      ...search,
      document,
      program: `tollbooth ${version}`,
    }),
  );
};

export const jobs = { report };
serve(jobs);
