/**
 * Charts of a lane. Each function here gives a {@link Chart}, which is plain data, and {@link drawChart} draws
 * it. This entry needs the optional peer dependency `@observablehq/plot`.
 *
 * @module
 */
export type { Chart, ChartAxis, ChartSeries } from "./chart.js";
export { type CurveOptions, serviceChart, type TimeChartOptions, timeChart } from "./curves.js";
export { type DayChartOptions, dayChart } from "./day.js";
export { type DrawOptions, drawChart } from "./draw.js";
export { type Findings, type Optional, usesOrderWorkers } from "./findings.js";
export { fitChart } from "./fit.js";
export { boothChart, type QueueChartOptions, queueChart } from "./occupancy.js";
export { orderChart } from "./orders.js";
export { type Candidate, type Study, type StudyOptions, study } from "./study.js";
export {
  boothCountChart,
  demandChart,
  type LaneChartOptions,
  type SweepChartOptions,
  sweepChart,
} from "./sweeps.js";
