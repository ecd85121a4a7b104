export {
  ConvergenceError,
  type ErrorCode,
  InputError,
  LimitError,
  PhasetypeError,
  UnstableError,
} from "@phasetype/linalg";
export { type InfiniteLaneResult, type InfiniteLaneSummary, solveInfiniteLane } from "./clearing/index.js";
export { createWorker } from "./create-worker.js";
export * from "./deprecated.js";
export * from "./evaluate/public.js";
export * from "./fit/public.js";
export * from "./matrix/public.js";
export * from "./model/public.js";
export type { Progress, SearchOptions } from "./pacing.js";
export * from "./result/public.js";
export * from "./search/public.js";
export type { TrafficOptions } from "./simulation/sources/traffic.js";
export {
  simulateVehicles,
  type Vehicle,
  type VehicleOptions,
  type Visit,
} from "./simulation/vehicles.js";
export {
  type Range,
  type RangeOptions,
  type Uncertainty,
  type UncertaintyOptions,
  uncertainty,
} from "./uncertainty/ranges.js";
export type { UncertaintySource } from "./uncertainty/sources.js";
export type { Task, TaskResult, Workers } from "./workers.js";
