import { computed, onUnmounted, ref, shallowRef } from "vue";
import { fromFragment } from "./link.js";
import { type History, load, save, tidy } from "./storage.js";
import type { Study } from "./study.js";

/** Changes of one thing closer together than this, in milliseconds, are one step: a typed number, or a dragged slider. */
const BURST = 700;
const MOST_STEPS = 100;

/** Held outside the page, so that a visit to the manual loses nothing even where storage is refused. */
const history = shallowRef<History>();
const isSaved = ref(true);

export interface Change {
  /** What is being typed or dragged. */
  burst?: string;
  /** It is no work of the user's: an example, a link or a file as it was opened. */
  isOpening?: boolean;
}

/** The study with its earlier and later states, saved as it changes. A link in the address opens as one more step. */
export function useStudy(initial: Study) {
  const now = () => history.value ?? { steps: [initial], at: 0 };
  const study = computed(() => now().steps[now().at]);
  const ready = ref(false);
  const notice = ref("");
  let last = { burst: "", time: 0 };

  function set(next: History, isEdited: boolean, burst = "") {
    history.value = next;
    isSaved.value = save(next, isEdited);
    last = { burst, time: performance.now() };
    // A reload would open the link again, over the work.
    if (/^#v\d+=/.test(location.hash) && (isSaved.value || isEdited))
      window.history.replaceState(window.history.state, "", location.pathname + location.search);
  }

  function change(next: Study, { burst, isOpening }: Change = {}): void {
    if (next === study.value) return;
    const { steps, at } = now();
    const goesOn = burst === last.burst && performance.now() - last.time < BURST;
    const kept = [...steps.slice(0, goesOn ? at : at + 1), next].slice(-MOST_STEPS - 1);
    set({ steps: kept, at: kept.length - 1 }, !isOpening, burst);
  }

  function travel(by: number): void {
    const { steps, at } = now();
    // Only between two states of one study is there an edit to take back.
    if (at + by in steps) set({ steps, at: at + by }, steps[at + by].id === steps[at].id);
  }

  /** Looking at another alternative is no step. */
  function show(shown: number): void {
    const { steps, at } = now();
    set({ steps: steps.with(at, { ...steps[at], shown }), at }, false);
  }

  const explain = (outcome: string) => (error: Error) => {
    notice.value = `${error.message} ${outcome}`;
    return undefined;
  };

  async function openLink(): Promise<void> {
    const linked = await fromFragment(location.hash).catch(explain("What is shown below is not its model."));
    if (linked && history.value) change(linked, { isOpening: true });
    else if (linked) set({ steps: [linked], at: 0 }, false);
  }

  async function start(): Promise<void> {
    history.value ??= await load().catch(
      explain("It was saved in this browser, and an example is shown in its place."),
    );
    await openLink();
    history.value = now();
    ready.value = true;
    // Storage that is refused has nothing to tidy.
    await tidy(now()).catch(() => undefined);
  }

  const listening = new AbortController();
  addEventListener("hashchange", openLink, listening);
  addEventListener("beforeunload", (event) => isSaved.value || event.preventDefault(), listening);
  onUnmounted(() => listening.abort());
  void start();

  const canTravel = computed(() => ({ back: now().at > 0, on: now().at < now().steps.length - 1 }));
  return { study, ready, notice, isSaved, canTravel, change, travel, show };
}
