import { type Job, takeBands } from "./bands.js";
import type { Exports } from "./exports.js";

/** A job of fewer multiplications is over before another thread has its share. */
const LEAST_WORK = 6e6;
/** Threads start once such jobs have taken about as long as starting does. */
const WORTH_STARTING = 2e8;
const MAX_THREADS = 8;
/** A band that another thread has not finished after so many milliseconds is done again, and threads are given up. */
const PATIENCE = 20_000;
const [OWN, OTHERS] = [1, 2];

interface Helper {
  postMessage(job: Job): void;
  on(event: "error", listener: () => void): void;
  unref(): void;
}

/** The part of Node's `process` that is used. Asking it for modules keeps them out of a browser's bundle. */
interface Host {
  readonly env: Record<string, string | undefined>;
  getBuiltinModule(name: "os"): { availableParallelism(): number };
  getBuiltinModule(name: "worker_threads"): {
    isMainThread: boolean;
    Worker: new (source: string, options: object) => Helper;
  };
}

/** One for each further core, from Node's main thread alone. They never keep the process alive. */
function startHelpers(module: WebAssembly.Module): Helper[] {
  try {
    const host = (globalThis as unknown as { process: Host }).process;
    const { isMainThread, Worker } = host.getBuiltinModule("worker_threads");
    const asked = Number.parseInt(host.env.PHASETYPE_THREADS ?? "", 10);
    const threads = Math.min(
      MAX_THREADS,
      Number.isNaN(asked) ? host.getBuiltinModule("os").availableParallelism() : asked,
    );
    const source = `const { parentPort, workerData } = process.getBuiltinModule("worker_threads");
      const wasm = new WebAssembly.Instance(workerData).exports;
      const take = ${takeBands};
      parentPort.on("message", (job) => take(wasm, job));`;
    return Array.from({ length: isMainThread ? threads - 1 : 0 }, () => {
      const helper = new Worker(source, { eval: true, workerData: module, execArgv: [] });
      helper.on("error", () => {}); // The bands that it does not take are left to the others.
      helper.unref();
      return helper;
    });
  } catch {
    return []; // This is not Node, or it may not start threads.
  }
}

/** Shares large jobs among the cores. The caller's thread works too, and waits only for bands that another has begun. */
export class Threads {
  private helpers: Helper[] | undefined;
  private work = 0;
  private shared: Float64Array = new Float64Array(0);

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly wasm: Exports,
  ) {}

  /** Whether a job of these dimensions should be given to `run`. */
  takes(rows: number, inner: number, columns: number): boolean {
    if (rows < 128 || Math.min(inner, columns) < 64 || rows * inner * columns < LEAST_WORK) return false;
    this.work += rows * inner * columns;
    if (this.work >= WORTH_STARTING) this.helpers ??= startHelpers(this.module);
    return Boolean(this.helpers?.length);
  }

  run(task: Omit<Job, "height" | "bands" | "mark">): void {
    const { rows, columns, left, right, addend, out } = task;
    const helpers = this.helpers ?? [];
    // A multiple of the kernel's own bands, so that every row meets the same code as it does without threads.
    const height = rows >= 256 * (helpers.length + 1) && task.scale !== undefined ? 128 : 64;
    const count = Math.floor(rows / height);
    const bands = new Int32Array(new SharedArrayBuffer(4 * (count + 1)));
    const own = { ...task, height, bands, mark: OWN };

    const [first, second] = [left.length, left.length + right.length];
    if (this.shared.length < second + out.length)
      this.shared = new Float64Array(new SharedArrayBuffer(8 * (second + out.length)));
    const { shared } = this;
    const results = shared.subarray(second, second + out.length);
    shared.set(left);
    shared.set(right, first);
    if (addend) results.set(addend);
    const copy = {
      left: shared.subarray(0, first),
      right: shared.subarray(first, second),
      addend: addend && results,
      out: results,
    };
    for (const helper of helpers) helper.postMessage({ ...own, ...copy, mark: OTHERS });

    takeBands(this.wasm, own);
    const finished = new Int32Array(count + 1);
    for (let band = 0; band < count; band++) {
      if (this.helpers?.length && Atomics.wait(bands, band, 0, PATIENCE) === "timed-out") this.helpers = [];
      finished[band] = Atomics.load(bands, band);
      const [from, to] = [
        band * height * columns,
        band === count - 1 ? out.length : (band + 1) * height * columns,
      ];
      if (finished[band] === OTHERS) out.set(results.subarray(from, to), from);
    }
    if (finished.indexOf(0) < count) takeBands(this.wasm, { ...own, bands: finished });
  }
}
