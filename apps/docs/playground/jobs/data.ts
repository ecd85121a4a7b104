import { type DataOptions, previewData } from "@phasetype/files";
import type { Draft } from "../data-files.js";
import { spell } from "../data-options.js";
import { offerDemand } from "./demand.js";
import type { Findings, Holding } from "./findings.js";
import { sourceOf } from "./model.js";
import type { Job } from "./protocol.js";
import { offerService } from "./service.js";
import { offerSurvey } from "./survey.js";

interface Input {
  file: File;
  holding: Holding;
  options: DataOptions;
  /** The lane in which fits of arrivals are tried. */
  draft: Draft;
  /** Whether a sheet of three times was kept at that lane, and not at one booth. */
  isOwnLayout: boolean;
}

/** Reads a data file and fits it. What it holds is sent before the fits, which take longer. */
export const data: Job<Input, Findings> = async (
  { file, holding, options, draft, isOwnLayout },
  { send },
) => {
  const source = await sourceOf(file);
  const { delimiter, encoding, headerRow } = options;
  send({ sheets: await previewData(source, { delimiter, encoding, headerRow, spell }) });
  const reading = { source, chosen: options, options: { ...options, spell }, send };
  if (holding === "lane") return offerSurvey(reading, isOwnLayout ? draft : undefined);
  await (holding === "service" ? offerService(reading) : offerDemand(reading, draft));
};
