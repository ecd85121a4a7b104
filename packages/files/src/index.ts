export { toCsv } from "./csv.js";
export {
  counted,
  formatCell,
  formatClock,
  formatMeasure,
  formatNumber,
  formatPercent,
  formatRate,
  formatTime,
  printable,
  titleOfFile,
} from "./format.js";
export * from "./present/data/index.js";
export * from "./read/index.js";
