export { ConvergenceError, InputError, LimitError, PhasetypeError, UnstableError } from "@phasetype/linalg";
export {
  type ChainResult,
  type QbdResult,
  type RateMatrixResult,
  solveChain,
  solveQbd,
  solveRateMatrix,
} from "./gim1.js";
export type { LevelLaw } from "./levels/law.js";
export { type LevelsResult, solveLevels } from "./levels.js";
export { type MG1ChainResult, type PassageMatrixResult, solveMG1Chain, solvePassageMatrix } from "./mg1.js";
export type { CountOptions, StationaryLaw } from "./stationary/law.js";
export type * from "./types.js";
