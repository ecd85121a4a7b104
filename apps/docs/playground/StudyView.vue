<script setup lang="ts">
import { lineInModelText, titleOfFile } from "@phasetype/files";
import { computed, nextTick, onUnmounted, ref, useTemplateRef, watch } from "vue";
import AlternativeTabs from "./components/AlternativeTabs.vue";
import DataDialog from "./components/DataDialog.vue";
import ModelToolbar from "./components/ModelToolbar.vue";
import ProgressLine from "./components/ProgressLine.vue";
import ResultsPane from "./components/ResultsPane.vue";
import SwitchButtons from "./components/SwitchButtons.vue";
import ToolTabs from "./components/ToolTabs.vue";
import YamlEditor from "./components/YamlEditor.vue";
import type { Draft, Files } from "./data-files.js";
import { provideForm } from "./form/context.js";
import ModelForm from "./form/ModelForm.vue";
import { type Edit, readYaml } from "./model-text.js";
import { type Study, studyOf, withShown } from "./study/study.js";
import type { useStudy } from "./study/use-study.js";
import { useDrop } from "./use-drop.js";
import { useOpening } from "./use-opening.js";
import { useSolution } from "./use-solution.js";

const props = defineProps<{ history: ReturnType<typeof useStudy> }>();

const { study, notice, isSaved, canTravel, change, travel, show } = props.history;
const own = computed(() => study.value.alternatives[study.value.shown]);
const text = computed(() => own.value.text);
const reading = computed(() => readYaml(text.value));
/** A change of comments or of layout is the same draft, and so starts no job. */
const draft = computed<Draft>((before) => {
  const [{ value }, { files }] = [reading.value, own.value];
  return before?.files === files && JSON.stringify(before.value) === JSON.stringify(value)
    ? before
    : { value, files };
});
const solution = useSolution(
  draft,
  computed(() => reading.value.problem),
);

const revise = (next: Study, burst?: string) => change(next, { burst });
const edit = (apply: Edit, burst?: string) =>
  revise(withShown(study.value, { text: apply(text.value) }), burst);
const take = (apply: Edit, files: Files) =>
  change(withShown(study.value, { text: apply(text.value), files }));

const view = ref<"form" | "yaml">("form");
const inputProblem = computed(() => {
  const found = solution.outcome.problem;
  if (found?.code !== "input") return undefined;
  return found.path?.length ? { ...found, line: lineInModelText(text.value, found.path) } : found;
});
const form = provideForm(
  computed(() => draft.value.value),
  inputProblem,
  edit,
);
const problem = computed(() =>
  inputProblem.value ? { ...inputProblem.value, message: form.fault.value } : solution.outcome.problem,
);

const opening = useOpening(study, change);
const { shown, rival, busyWith, fault, warnings } = opening;
const isDropping = useDrop(opening.open);
const chooser = useTemplateRef("chooser");

function onChosen({ target }: Event) {
  const input = target as HTMLInputElement;
  opening.open(input.files ?? []);
  // The same file may be chosen again.
  input.value = "";
}

function takeSurvey(fitted: string, isOwnLayout: boolean) {
  const title = titleOfFile(shown.value?.file.name ?? "");
  const isNewSite = !isOwnLayout && study.value.alternatives.length === 1;
  change(isNewSite ? studyOf(fitted, { title }) : withShown(study.value, { text: fitted }));
}

const said = ref("");
function dismiss() {
  [said.value, notice.value, fault.value, warnings.value] = ["", "", "", []];
}
watch(study, dismiss, { flush: "sync" });

const summary = computed(() => {
  const { tiles, isSimulated, problem } = solution.outcome;
  if (problem) return problem.code === "unstable" ? "Demand exceeds capacity" : "No figures: see why";
  const main = tiles?.filter(({ path }) => ["probability.lost", "time.waiting.mean"].includes(path));
  return main
    ? `${main.map(({ label, value }) => `${label} ${value}`).join(", ")}${isSimulated ? ", simulated" : ""}`
    : "Solving…";
});

const editor = useTemplateRef("editor");

async function showLine(line: number) {
  view.value = "yaml";
  await nextTick();
  editor.value?.selectLine(line);
}

function showResults() {
  const results = document.getElementById("pg-results");
  results?.focus({ preventScroll: true });
  results?.scrollIntoView();
}

/** A text box has the browser's own Undo. */
function onKey(event: KeyboardEvent) {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  if (
    (key !== "z" && key !== "y") ||
    (event.target as Element).closest('input[type="text"], textarea, dialog')
  )
    return;
  event.preventDefault();
  travel(key === "y" || event.shiftKey ? 1 : -1);
}
addEventListener("keydown", onKey);
onUnmounted(() => removeEventListener("keydown", onKey));
</script>

<template>
  <main class="pg">
    <ModelToolbar
      :study="study"
      :can-travel="canTravel"
      @open="change($event, { isOpening: true })"
      @choose="chooser?.click()"
      @travel="travel"
      @say="said = $event"
    />
    <input ref="chooser" type="file" multiple hidden @change="onChosen">
    <ResultsPane :solution="solution" :problem="problem" @show-line="showLine" @choose="chooser?.click()" />
    <section class="pg-editor" aria-label="Model">
      <AlternativeTabs :study="study" @change="revise" @show="show" />
      <SwitchButtons v-model="view" label="View" :choices="{ form: 'Form', yaml: 'YAML' }" />
      <ModelForm
        v-if="view === 'form'"
        :key="`${study.id} ${study.shown}`"
        :capacity="solution.capacity"
        @show-yaml="showLine(problem?.line ?? 1)"
      />
      <YamlEditor
        v-else
        ref="editor"
        :model-value="text"
        :problem="inputProblem"
        @update:model-value="edit(() => $event, 'yaml')"
      />
      <p v-for="warning in reading.warnings" :key="warning" class="pg-notice" role="status">{{ warning }}</p>
      <button type="button" class="pg-summary" aria-live="polite" @click="showResults">
        <span :class="{ 'pg-stale': solution.stale }">{{ summary }}</span> <span>Results ↑</span>
      </button>
    </section>
    <ToolTabs :study="study" :draft="draft" :solution="solution" @change="revise" />
    <div class="pg-messages">
      <p v-if="!isSaved" class="pg-notice" role="status">
        This browser's storage is full or refused, so your work is not saved. Under Download, save the study
        file before you leave.
      </p>
      <ProgressLine
        v-if="busyWith"
        class="pg-notice"
        :label="`Opening ${busyWith}`"
        @cancel="opening.cancel"
      />
      <div v-if="rival" class="pg-notice pg-row" role="alert">
        <p class="pg-grow">
          The model already reads a file called {{ rival.path }}. Should this one take its place?
        </p>
        <button type="button" @click="opening.settle(true)">Replace the data</button>
        <button type="button" @click="opening.settle(false)">Only look at it</button>
      </div>
      <div v-if="notice || fault || said || warnings.length > 0" class="pg-notice pg-dismissible">
        <p :role="notice || fault ? 'alert' : 'status'">
          {{ [notice, fault, said, ...warnings].filter(Boolean).join("\n") }}
        </p>
        <button type="button" class="pg-plain" aria-label="Dismiss" @click="dismiss">×</button>
      </div>
    </div>
    <DataDialog
      v-if="shown"
      v-bind="shown"
      :draft="draft"
      @take="take"
      @survey="takeSurvey"
      @close="opening.next"
    />
    <p v-if="isDropping" class="pg-drop">
      Drop a CSV, a workbook, a model or a study. It stays on this machine.
    </p>
  </main>
</template>
