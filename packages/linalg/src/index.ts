export { pooled } from "./allocate.js";
export { checkOptions, checkWhole } from "./arguments.js";
export { type Censoring, censor } from "./censor.js";
export { type CommunicatingClass, communicatingClasses } from "./classes.js";
export { fromMatrix, fromVector, type MatrixInput, toMatrix, type VectorInput } from "./convert.js";
export {
  add,
  asColumn,
  asRow,
  clone,
  type Dense,
  type DenseInput,
  identity,
  rowSums,
  scale,
  select,
  toDense,
  transpose,
  zeros,
} from "./dense.js";
export * from "./errors.js";
export { exponential, rowTimesExponential } from "./exponential.js";
export { gth } from "./gth.js";
export { factor, factorMMatrix, type LU } from "./lu.js";
export { multiply, multiplyAdd } from "./multiply.js";
export { nearestName } from "./names.js";
export { type Perron, perron } from "./perron.js";
export { findRoot, type RootOptions } from "./root.js";
export { SparseRows } from "./sparse-rows.js";
export { type SparseStep, sparseStep } from "./sparse-step.js";
export { dot, normalize, rowTimes, sum, timesColumn } from "./vector.js";
