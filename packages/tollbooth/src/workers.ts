/** A piece of work. It can be posted to a worker; its contents are not part of the API. */
export interface Task {
  readonly task: unknown;
}

/** What a worker makes of a `Task`. It can be posted back; its contents are not part of the API. */
export interface TaskResult {
  readonly result: unknown;
}

/** Threads or web workers that the caller runs, each with a `createWorker` for the same model. They change no figure. */
export interface Workers {
  /** How many tasks can run at once. */
  readonly count: number;
  run(task: Task): Promise<TaskResult>;
}

/** One kind of work: its name among those that `createWorker` knows, and how this thread does it. */
export interface Job<Input, Output> {
  readonly name: "days" | "orders" | "draws";
  here(input: Input): Output;
}

/**
 * The outputs of a job in the order of its inputs, from the workers if there are any. Inputs are taken only a few
 * ahead, so they may be endless.
 */
export async function* outputsOf<Input, Output>(
  job: Job<Input, Output>,
  inputs: Iterable<Input>,
  workers: Workers | undefined,
): AsyncGenerator<Output> {
  const running: Promise<TaskResult>[] = [];
  const first = async () => ((await running.shift()) as TaskResult).result as Output;
  try {
    for (const input of inputs) {
      if (!workers) {
        yield job.here(input);
        continue;
      }
      const task = workers.run({ task: { name: job.name, input } });
      // A failure is met when its turn comes.
      task.catch(() => {});
      // More than the workers keep each of them busy while this thread reads an output.
      if (running.push(task) >= 2 * workers.count) yield await first();
    }
    while (running.length > 0) yield await first();
  } finally {
    await Promise.allSettled(running);
  }
}
