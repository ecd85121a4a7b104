import { createRequire } from "node:module";
import type { SearchOptions } from "@phasetype/tollbooth";
import type { SingleBar } from "cli-progress";
import { isTerminal } from "./terminal.js";

/** A bar on standard error. `update` can be passed as a search's `onProgress`; call `stop` in a `finally`. */
export interface Progress {
  update(progress: { done: number; total: number }): void;
  stop(): void;
}

/** Work that ends sooner than this, in milliseconds, shows no bar. */
const DELAY = 300;

/** A progress bar with the time left. It shows only on a terminal, and leaves nothing behind. */
export function progressBar(label: string): Progress {
  const created = performance.now();
  let bar: SingleBar | undefined;
  return {
    update({ done, total }) {
      if (!isTerminal(process.stderr) || performance.now() - created < DELAY) return;
      if (!bar) {
        // Most commands end before they show a bar, so its library is loaded only now.
        const library: typeof import("cli-progress") = createRequire(import.meta.url)("cli-progress");
        bar = new library.SingleBar({
          format: `${label} [{bar}] {percentage}%, {eta_formatted} left`,
          barsize: 30,
          etaBuffer: 100,
          // With the default, Ctrl-C would leave the terminal's wrapping off. So the bar is cut to the width instead.
          linewrap: true,
          // Its documented default is true, with which it would take Ctrl-C for itself.
          gracefulExit: false,
          clearOnComplete: true,
          stream: process.stderr,
        });
        bar.start(total, done);
      }
      bar.setTotal(total);
      bar.update(done);
    },
    stop() {
      bar?.stop();
      bar = undefined;
    },
  };
}

/**
 * A signal that the first Ctrl-C aborts; a second ends the process. Node delivers it only when the
 * work yields to the event loop, so synchronous work must not ask for one.
 */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  process.once("SIGINT", () => controller.abort());
  return controller.signal;
}

/** Runs a search under a progress bar. */
export async function withProgress<T>(
  label: string,
  search: (options: SearchOptions) => Promise<T>,
): Promise<T> {
  const bar = progressBar(label);
  try {
    return await search({ onProgress: bar.update });
  } finally {
    bar.stop();
  }
}
