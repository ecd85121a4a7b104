import { getEnvironmentData } from "node:worker_threads";
import { createWorker, type Model, PhasetypeError, type Task, type TaskResult } from "@phasetype/tollbooth";

const answer = createWorker(getEnvironmentData("model") as Model);

/** Answers one task. An error would lose its class between threads, so null asks the caller to meet it itself. */
export default function run(task: Task): TaskResult | null {
  try {
    return answer(task);
  } catch (error) {
    if (error instanceof PhasetypeError) return null;
    throw error;
  }
}
