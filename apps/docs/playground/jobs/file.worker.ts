import { data } from "./data.js";
import { open, save } from "./open.js";
import { paste } from "./pasted.js";
import { serve } from "./serve.js";

export const jobs = { open, save, data, paste };
serve(jobs);
