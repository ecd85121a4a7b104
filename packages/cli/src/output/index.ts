export { formatMeasure, formatNumber, formatPercent, formatRate, formatTime } from "@phasetype/files";
export { printCsv } from "./csv.js";
export { printJson } from "./json.js";
export { type Format, show } from "./page.js";
export { interruptSignal, type Progress, progressBar, withProgress } from "./progress.js";
export { type Cell, printTable } from "./table.js";
export { print, printHeading, warn } from "./terminal.js";
