import type { Model, Workers } from "@phasetype/tollbooth";
import { withThreads } from "./pool.js";

/** Runs a search with threads for each of several models. Those of a model start only once it has work for them. */
export function withThreadsEach<T>(
  models: readonly Model[],
  search: (workers: (Workers | undefined)[]) => Promise<T>,
  before: (Workers | undefined)[] = [],
): Promise<T> {
  if (before.length === models.length) return search(before);
  return withThreads(models[before.length], undefined, (workers) =>
    withThreadsEach(models, search, [...before, workers]),
  );
}
