export { describeInspection } from "./inspection.js";
export { describeLaneFit } from "./lane-fit.js";
