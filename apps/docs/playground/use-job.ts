import { onUnmounted, shallowReactive, watch } from "vue";
import { type InputOf, JobClient, type JobName, type OutputOf } from "./jobs/client.js";
import type { Problem } from "./model-text.js";

interface State<Output> {
  /** The parts that have come so far. */
  output: Partial<Output>;
  problem?: Problem;
  busy: boolean;
  /** From 0 to 1, where the job can tell. */
  progress?: number;
}

/**
 * A job in a worker, as state that a component can show.
 *
 * @param onDone Called when a run ends by itself, with or without a problem.
 */
export function useJob<Name extends JobName>(name: Name, onDone?: (state: State<OutputOf<Name>>) => void) {
  const idle = () => ({ output: {}, problem: undefined, busy: false, progress: undefined });
  const state = shallowReactive<State<OutputOf<Name>>>(idle());
  const client = new JobClient(name, (report) => {
    if (report.kind === "part") state.output = { ...state.output, ...report.part };
    if (report.kind === "progress") state.progress = report.share;
    if (report.kind !== "done") return;
    Object.assign(state, { busy: false, problem: report.problem });
    onDone?.(state);
  });
  onUnmounted(() => client.stop());

  /** Ends the run at once, and keeps the parts that have come. */
  function cancel() {
    client.stop();
    state.busy = false;
  }

  return Object.assign(state, {
    run(input: InputOf<Name>) {
      Object.assign(state, idle(), { busy: true });
      client.run(input);
    },
    finish: () => client.finish(),
    cancel,
    reset() {
      if (state.busy) cancel();
      Object.assign(state, idle());
    },
  });
}

/** Milliseconds between the last keystroke and the run. */
export const TYPING_PAUSE = 120;

/** A job that runs again whenever its input changes. */
export function useLiveJob<Name extends JobName>(name: Name, input: () => InputOf<Name>) {
  const job = useJob(name);
  watch(
    input,
    (now, before, onCleanup) => {
      job.reset();
      job.busy = true;
      const timer = setTimeout(() => job.run(now), before === undefined ? 0 : TYPING_PAUSE);
      onCleanup(() => clearTimeout(timer));
    },
    { immediate: true },
  );
  return job;
}
