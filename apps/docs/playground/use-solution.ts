import { onUnmounted, type Ref, shallowReactive, watch } from "vue";
import { type Draft, type Files, namedFiles } from "./data-files.js";
import { JobClient, type OutputOf } from "./jobs/client.js";
import type { Outcome } from "./jobs/solve.js";
import type { Problem } from "./model-text.js";
import { TYPING_PAUSE } from "./use-job.js";

/** Its `capacity` is kept through an invalid edit, as it sets the range of the demand slider. */
export interface Solution extends Partial<OutputOf<"solve">> {
  outcome: Outcome;
  /** Whether `outcome` is that of an earlier model. */
  stale: boolean;
  busy: boolean;
  /** Of a simulation, from 0 to 1. */
  progress?: number;
  cancel(): void;
  restart(): void;
}

const MOST_KEPT = 24;

/**
 * Keeps the solution of a model up to date as it is edited.
 *
 * @param unreadable Why the model's text holds no value, where it holds none.
 */
export function useSolution(draft: Ref<Draft>, unreadable: Ref<Problem | undefined>): Solution {
  const solution = shallowReactive<Solution>({
    outcome: {},
    stale: true,
    busy: true,
    cancel() {
      client.stop();
      end({ code: "cancelled", message: "The model has no figures until it is run again, or changed." });
    },
    restart() {
      Object.assign(solution, { stale: true, busy: true, progress: undefined });
      const { value, files } = draft.value;
      const missing = namedFiles(value).filter((path) => !files.has(path));
      const message = `The model takes its data from ${missing.join(" and ")}. A page can read only the files that you give it.`;
      const earlier = solved.get(JSON.stringify(value));
      if (unreadable.value) end(unreadable.value);
      else if (missing.length > 0) end({ code: "missing", message });
      else if (earlier?.files === files)
        Object.assign(solution, earlier.parts, { stale: false, busy: false });
      else client.run(draft.value);
    },
  });
  /** By their models. Undo, or a look at another alternative, then waits for no run. */
  const solved = new Map<string, { files: Files; parts: Partial<Solution> }>();

  function remember() {
    const [{ value, files }, { outcome, traffic, capacity }] = [draft.value, solution];
    solved.set(JSON.stringify(value), { files, parts: { outcome, traffic, capacity } });
    for (const key of [...solved.keys()].slice(0, -MOST_KEPT)) solved.delete(key);
  }

  function end(problem?: Problem) {
    if (problem) Object.assign(solution, { outcome: { problem }, traffic: null, stale: false });
    solution.busy = false;
  }

  const client = new JobClient("solve", (report) => {
    if (report.kind === "progress") solution.progress = report.share;
    if (report.kind === "done") end(report.problem);
    if (report.kind === "done" && !report.problem) remember();
    if (report.kind === "part") Object.assign(solution, report.part, report.part.outcome && { stale: false });
  });

  watch(
    [draft, unreadable],
    (_now, [before], onCleanup) => {
      client.ignore();
      Object.assign(solution, { stale: true, busy: true });
      const timer = setTimeout(solution.restart, before === undefined ? 0 : TYPING_PAUSE);
      onCleanup(() => clearTimeout(timer));
    },
    { immediate: true },
  );
  onUnmounted(() => client.stop());
  return solution;
}
