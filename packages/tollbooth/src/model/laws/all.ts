// Every law that a model can name. The parser, the fits, the types and the playground all follow this list.
export { deterministic } from "./deterministic.js";
export { empirical } from "./empirical.js";
export { erlang } from "./erlang.js";
export { exponential } from "./exponential.js";
export { gamma } from "./gamma.js";
export { hypererlang } from "./hypererlang.js";
export { hyperexponential } from "./hyperexponential.js";
export { lognormal } from "./lognormal.js";
export { mixture } from "./mixture.js";
export { normal } from "./normal.js";
export { ph } from "./ph.js";
export { triangular } from "./triangular.js";
export { uniform } from "./uniform.js";
export { weibull } from "./weibull.js";
