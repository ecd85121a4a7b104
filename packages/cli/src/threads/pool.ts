import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setEnvironmentData } from "node:worker_threads";
import { createWorker, type Model, type Workers } from "@phasetype/tollbooth";
import type { Tinypool } from "tinypool";

/** A search that ends sooner than this, in milliseconds, would not repay starting threads unasked. */
const HEAD_START = 700;

/** The build puts this beside the command's chunks. Run from source, the command has one thread. */
const SCRIPT = new URL("./worker.js", import.meta.url);

/** Tasks that a thread is given ahead, where the main thread is too busy to hand them out one by one. */
const AHEAD = 16;

/**
 * Runs a search on `asked` threads; by default on one per processor, once it has proved long. "spare" leaves one
 * processor to the main thread, which has other work, and starts the others before that begins.
 */
export async function withThreads<T>(
  model: Model,
  asked: number | "spare" | undefined,
  search: (workers: Workers | undefined) => Promise<T>,
  mostUnasked = Infinity,
): Promise<T> {
  const isSpare = asked === "spare";
  const count =
    typeof asked === "number" ? asked : Math.min(availableParallelism() - Number(isSpare), mostUnasked);
  if (count <= Number(!isSpare) || !existsSync(SCRIPT)) return search(undefined);
  const concurrentTasksPerWorker = isSpare ? AHEAD : 1;

  const here = createWorker(model);
  const from = performance.now() + (asked ? 0 : HEAD_START);
  let pool: Promise<Tinypool> | undefined;
  const start = async () => {
    const { Tinypool } = await import("tinypool");
    // Each new thread gets a copy. Tinypool documents no way for a worker to read its `workerData`.
    setEnvironmentData("model", model);
    return new Tinypool({
      filename: SCRIPT.href,
      minThreads: count,
      maxThreads: count,
      concurrentTasksPerWorker,
    });
  };
  try {
    if (isSpare) pool = start();
    await pool;
    return await search({
      count: count * concurrentTasksPerWorker,
      async run(task) {
        if (performance.now() < from) return here(task);
        pool ??= start();
        return (await (await pool).run(task)) ?? here(task);
      },
    });
  } finally {
    await (await pool)?.destroy();
  }
}
