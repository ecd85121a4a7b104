export { type Alternative, type CompareOptions, type Comparison, compare } from "./compare.js";
export type { ConfidenceOptions } from "./confidence.js";
export type { CountLimits } from "./counts.js";
export { type MaxRate, type MaxRateOptions, maxRate } from "./max-rate.js";
export { type OrderOptions, type OrderRanking, type RankedOrder, rankOrders } from "./order/rank.js";
export {
  type Period,
  type PeriodOptions,
  type PeriodRow,
  type PeriodSizing,
  sizeByPeriod,
} from "./periods.js";
export { type DayPlan, type PlanOptions, type PlanSummary, planDay } from "./plan/plan.js";
export type { PeriodVerdict } from "./plan/search.js";
export { withPlan, withScale } from "./rewrite.js";
export type { Evidence, JudgedRow, LaneRow, MeasureValues, RowSimulation, Sweep } from "./rows.js";
export {
  type Shortfall,
  type SizeOptions,
  type SizeResult,
  size,
  type TargetOptions,
  type Unmet,
} from "./size.js";
export { type SweepOptions, sweep } from "./sweep.js";
export type { Target } from "./targets.js";
