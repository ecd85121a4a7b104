/**
 * Every table and sentence that the command, the report and the playground show.
 *
 * @module
 */

export { withPlan, withScale } from "@phasetype/tollbooth";
export {
  type Cell,
  type Column,
  cellsOf,
  field,
  formatEstimate,
  formatRounded,
  formatValue,
  loadColumn,
  measureColumns,
  rateColumns,
  type Table,
} from "./columns.js";
export { comparePage } from "./compare.js";
export { type DayResult, type DayRow, dayPage, dayTable } from "./day.js";
export { type Figures, figureAt } from "./figures.js";
export { flatten, valueAt } from "./flatten.js";
export { maxRateTable } from "./max-rate.js";
export {
  idealNote,
  lossNotes,
  noiseNotes,
  PLUS_MINUS,
  targetsInWords,
  textsOf,
  whichBooths,
} from "./notes.js";
export { orderPage } from "./order.js";
export { type Page, pageOf, type Section } from "./page.js";
export { periodsTable } from "./periods.js";
export { adviceOf, formatRange } from "./ranges.js";
export { resultPage, type SteadyResult } from "./result.js";
export { countsInWords } from "./site.js";
export { explainUnmet, lanesTable, layoutsTable, roomTable, sizeTable, sizingTable } from "./size.js";
export { sweepTable } from "./sweep.js";
export { worded, wordedChart, wordsOf } from "./words.js";
