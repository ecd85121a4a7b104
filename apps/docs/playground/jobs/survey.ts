import { describeLaneFit, fitSurvey, readSurvey } from "@phasetype/files";
import type { Draft } from "../data-files.js";
import type { Reading } from "./findings.js";
import { modelOf } from "./model.js";

/** The model that fits a sheet of three times, with its check. `layout` is where the sheet was kept, if not at one booth. */
export async function offerSurvey({ source, options, send }: Reading, layout?: Draft): Promise<void> {
  const own = layout && (await modelOf(layout)).model;
  const fit = fitSurvey(source.name, await readSurvey(source, options), { model: own });
  const { seen, model, waits } = describeLaneFit(fit);
  const { verdict, findings, passed } = fit.check;
  send({
    summary: seen,
    notes: fit.notes,
    warnings: [
      ...new Set([...(passed ? [] : [verdict]), ...findings.map(({ message }) => message), ...fit.warnings]),
    ],
    hasSuspects: fit.suspects.length > 0,
    checked: { text: `${model}\n`, waits, verdict: passed ? verdict : undefined },
  });
}
