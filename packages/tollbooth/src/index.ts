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
export {
  simulateVehicles,
  type TrafficOptions,
  type Vehicle,
  type VehicleOptions,
} from "./simulation/vehicles.js";
export type { Task, TaskResult, Workers } from "./workers.js";
