export { toCsv } from "./csv.js";
export {
  counted,
  formatClock,
  formatMeasure,
  formatNumber,
  formatPercent,
  formatRate,
  formatTime,
  titleOfFile,
} from "./format.js";
export * from "./present/data/index.js";
export * from "./read/index.js";
