import { lazy } from "./lazy.js";
import { parseSite } from "./model/parse.js";
import type { Model } from "./model/schema.js";
import { ordersJob } from "./search/order/trials.js";
import { daysJob } from "./simulation/runs/day-batches.js";
import { drawsJob } from "./uncertainty/sample.js";
import type { Job, Task, TaskResult } from "./workers.js";

/** The function with which a thread or a web worker answers the tasks of any function here that takes `workers`. */
export function createWorker(model: Model): (task: Task) => TaskResult {
  const site = parseSite(model);
  const jobs: Record<Job<never, never>["name"], () => Job<never, unknown>> = {
    days: lazy(() => daysJob(site)),
    draws: lazy(() => drawsJob(site)),
    orders: lazy(() => ordersJob(site)),
  };
  return ({ task }) => {
    const { name, input } = task as { name: keyof typeof jobs; input: never };
    return { result: jobs[name]().here(input) };
  };
}
