<script setup lang="ts">
import { computed, ref, useId, watch } from "vue";
import { type Draft, namedFiles } from "../data-files.js";
import { download } from "../download.js";
import { DETAILS, type Study } from "../study/study.js";
import { useJob } from "../use-job.js";
import ProgressLine from "./ProgressLine.vue";
import RemarkList from "./RemarkList.vue";

/** `csv` is of the alternative on show, once it has figures. */
const props = defineProps<{ study: Study; draft: Draft; csv?: string }>();
const emit = defineEmits<{ change: [study: Study, burst: string] }>();

const id = useId();
const said = ref("");
const own = computed(() => props.study.alternatives[props.study.shown]);

/** Files are named after the title, in letters that every system allows. */
const slug = (words = "") =>
  words
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu)
    ?.slice(0, 8)
    .join("-");
const stem = computed(() => slug(props.study.title) ?? "lane");
const ownStem = computed(() =>
  [stem.value, props.study.alternatives.length > 1 && slug(own.value.name)].filter(Boolean).join("-"),
);

function save(name: string, content: string | Blob | undefined, type: string, advice = "") {
  if (content === undefined) return;
  download(name, content, type);
  said.value = `Saved ${name}. ${advice}`;
}

const report = useJob("report", ({ output }) =>
  save(`${stem.value}.html`, output.html, "text/html", "For a PDF, open it and print."),
);
const whole = useJob("save", ({ output }) =>
  save(`${stem.value}.study.json`, output.file, "application/json", "Open it here to go on with the work."),
);

function model() {
  const named = namedFiles(props.draft.value);
  save(
    `${ownStem.value}.yaml`,
    own.value.text,
    "application/yaml",
    named.length > 0 ? `Keep ${named.join(" and ")} beside it.` : "",
  );
}

const set = (key: string, { target }: Event) =>
  emit("change", { ...props.study, [key]: (target as HTMLInputElement).value || undefined }, key);

watch(
  () => props.study,
  () => {
    report.reset();
    said.value = "";
  },
);
</script>

<template>
  <form class="pg-stack" @submit.prevent="report.run(study)">
    <div class="pg-fields pg-details">
      <div v-for="(key, i) in DETAILS" :key="key" class="pg-field" :class="{ 'pg-wide': i < 2 }">
        <label :for="id + key">{{ key }}</label>
        <input :id="id + key" :value="study[key]" type="text" maxlength="300" @input="set(key, $event)">
      </div>
    </div>
    <div class="pg-row">
      <button type="submit" class="pg-primary">Download report</button>
      <button
        type="button"
        title="Every alternative with its data, to open here again"
        @click="whole.run(study)"
      >
        Study file
      </button>
      <button type="button" :disabled="!csv" @click="save(`${ownStem}.csv`, csv, 'text/csv')">
        Figures as CSV
      </button>
      <button type="button" title="For the tollbooth command" @click="model">Model file</button>
    </div>
    <p v-if="study.alternatives.length > 1" class="pg-hint">
      The report and the study file have all {{ study.alternatives.length }} alternatives. The figures and the
      model are those of “{{ own.name }}”.
    </p>
    <p class="pg-hint" role="status">{{ said }}</p>
    <ProgressLine
      v-if="report.busy"
      label="Writing the report"
      :share="report.progress"
      @cancel="report.reset"
    />
    <p v-if="report.problem" class="pg-error" role="alert">
      No report can be written. {{ report.problem.message }}
    </p>
    <p v-if="whole.problem" class="pg-error" role="alert">
      No study file can be written. {{ whole.problem.message }}
    </p>
    <RemarkList :warnings="report.output.warnings" />
  </form>
</template>
