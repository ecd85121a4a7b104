import { OptionError } from "@phasetype/files";
import type { Progress } from "@phasetype/tollbooth";
import type { Problem } from "../model-text.js";
import type { Job, Reply, Report, Request } from "./protocol.js";

/** Milliseconds between reports of progress. */
const PACE = 100;

/** Makes this worker run these jobs, one at a time. */
export function serve(jobs: Record<string, Job<never, unknown>>): void {
  let running = new AbortController();
  self.onmessage = async ({ data: { id, job } }: MessageEvent<Request>) => {
    running.abort();
    if (!job) return;
    running = new AbortController();
    const post = (report: Report<unknown>) => postMessage({ id, report } satisfies Reply<unknown>);
    let [reported, share] = [0, 0];
    const onProgress = ({ done, total }: Progress) => {
      if (performance.now() - reported < PACE) return;
      reported = performance.now();
      // A search may learn that it has more to do, but a bar that runs backwards would look like a fault.
      share = Math.max(share, done / total);
      post({ kind: "progress", share });
    };
    post({ kind: "taken" });
    try {
      await jobs[job.name](job.input as never, {
        send(part) {
          share = 0;
          post({ kind: "part", part });
        },
        search: { onProgress, signal: running.signal },
      });
      post({ kind: "done" });
    } catch (error) {
      post({ kind: "done", problem: problemOf(error) });
    }
  };
}

export function problemOf(error: unknown): Problem {
  const { code, message, path } = error as Partial<Problem>;
  return {
    code: typeof code === "string" ? code : "internal",
    message: message ?? String(error),
    path,
    ...(error instanceof OptionError && { question: { option: error.option, choices: error.choices } }),
  };
}
