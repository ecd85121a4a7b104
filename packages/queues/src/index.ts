export { ConvergenceError, InputError, LimitError, PhasetypeError, UnstableError } from "@phasetype/linalg";
export {
  type Distribution,
  type JSONOptions,
  MarkovianArrivalProcess,
  PhaseType,
  type QueueDistribution,
  type TimeDistribution,
} from "@phasetype/map-ph";
export { fromRules } from "./rules/from-rules.js";
export type * from "./rules/types.js";
export type { Queue } from "./servers/queue.js";
export type { QueueResult, QueueResultJSON, QueueSummary } from "./servers/result.js";
export { solveQueue } from "./servers/solve.js";
