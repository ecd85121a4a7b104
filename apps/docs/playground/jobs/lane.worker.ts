import { ask } from "./ask.js";
import { charts } from "./charts.js";
import { compare } from "./compare.js";
import { order } from "./order.js";
import { serve } from "./serve.js";
import { solve } from "./solve.js";

export const jobs = { solve, charts, order, ask, compare };
serve(jobs);
