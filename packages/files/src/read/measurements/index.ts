// What read.ts loads once a data file is opened.

import { OptionError, type Selectors } from "../options.js";
import { countsOf } from "./counts.js";
import type { Demand } from "./demand.js";
import type { Judged } from "./table-kind.js";
import { tallyOf } from "./tally.js";

export { arrivalsOf, traceOf } from "./arrivals.js";
export { previewOf } from "./preview.js";
export { serviceTimesOf } from "./service.js";
export { openJudged } from "./table-kind.js";

export function periodsOf(tables: Judged, selectors: Selectors): Demand {
  if (!tables.isByPeriod) return tallyOf(tables, selectors);
  if (selectors.break === undefined) return countsOf(tables, selectors);
  throw new OptionError(
    `${selectors.spell("break")} is for a log of one row per vehicle, but ${tables.file} holds counts by period.`,
    {
      option: "break",
    },
  );
}
export { inspectionOf } from "./inspect.js";
export { quartersOf } from "./quarters.js";
export { surveyOf } from "./survey.js";
