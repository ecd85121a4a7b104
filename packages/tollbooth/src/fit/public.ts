export {
  type ArrivalFit,
  type ArrivalFits,
  type ArrivalLog,
  type FitArrivalsOptions,
  fitArrivals,
  type GapSummary,
} from "./arrivals.js";
export { findBreaks } from "./breaks.js";
export { type CountFits, fitCounts } from "./counts.js";
export type { Drift } from "./drift.js";
export type { LaneFinding } from "./findings.js";
export { type FitLaneOptions, fitLane, type LaneCheck, type LaneFit } from "./lane.js";
export type { FitQuality } from "./quality.js";
export type { FitWait, Replay } from "./replay.js";
export type { SampleSummary } from "./sample.js";
export { fitService, type ServiceFit, type ServiceFits } from "./service.js";
export type { SurveyDay } from "./survey.js";
export { findSuspects, type Suspect } from "./suspects.js";
