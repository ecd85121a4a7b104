import type { jobs as fileJobs } from "./file.worker.js";
import type { jobs as laneJobs } from "./lane.worker.js";
import type { Job, Reply, Report, Request } from "./protocol.js";
import type { jobs as reportJobs } from "./report.worker.js";

type Jobs = typeof laneJobs & typeof fileJobs & typeof reportJobs;
export type JobName = keyof Jobs;
export type InputOf<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type OutputOf<Name extends JobName> = Jobs[Name] extends Job<never, infer Output> ? Output : never;

// Three scripts, so that a page loads the readers and the report only when it needs them.
const lane = () => new Worker(new URL("./lane.worker.ts", import.meta.url), { type: "module" });
const file = () => new Worker(new URL("./file.worker.ts", import.meta.url), { type: "module" });
const report = () => new Worker(new URL("./report.worker.ts", import.meta.url), { type: "module" });
const WORKERS = {
  solve: lane,
  charts: lane,
  order: lane,
  ask: lane,
  compare: lane,
  open: file,
  save: file,
  data: file,
  paste: file,
  report,
};

/** Milliseconds that a busy worker has to take up a new job before it is replaced. */
const PATIENCE = 400;

/** Runs a job in a worker of its own. A new run ends the last, whose reports are then never delivered. */
export class JobClient<Name extends JobName> {
  private worker: Worker | undefined;
  /** Whether the worker has answered yet. One that is still loading is slow, not stuck. */
  private loaded = false;
  private id = 0;
  private watchdog: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly name: Name,
    private readonly onReport: (report: Report<OutputOf<Name>>) => void,
  ) {}

  run(input: InputOf<Name>): void {
    this.ignore();
    this.worker ??= this.spawn();
    this.worker.postMessage({ id: this.id, job: { name: this.name, input } } satisfies Request);
    if (!this.loaded) return;
    // A solve cannot be interrupted from inside.
    this.watchdog = setTimeout(() => {
      this.stop();
      this.run(input);
    }, PATIENCE);
  }

  /** Asks the running job to end early, and to report what it has. */
  finish(): void {
    this.worker?.postMessage({ id: this.id } satisfies Request);
  }

  /** Drops what the running job has yet to report, but keeps the worker warm for the next. */
  ignore(): void {
    this.id++;
    clearTimeout(this.watchdog);
  }

  stop(): void {
    this.ignore();
    this.worker?.terminate();
    this.worker = undefined;
    this.loaded = false;
  }

  private spawn(): Worker {
    const worker = WORKERS[this.name]();
    worker.addEventListener("message", ({ data: { id, report } }: MessageEvent<Reply<OutputOf<Name>>>) => {
      if (worker !== this.worker) return;
      this.loaded = true;
      if (id !== this.id) return;
      clearTimeout(this.watchdog);
      this.onReport(report);
    });
    worker.addEventListener("error", () => {
      this.stop();
      const message =
        "A part of the page could not be loaded, or it stopped. Reload the page: your work is saved in this browser.";
      this.onReport({ kind: "done", problem: { code: "internal", message } });
    });
    return worker;
  }
}
