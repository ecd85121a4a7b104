<script setup lang="ts">
import { counted, type DataOptionName, dataOptions, formatTime } from "@phasetype/files";
import { computed, reactive, ref, shallowRef, useId, watch } from "vue";
import { forControls, OPTION_LABELS, wordsFor } from "../data-options.js";
import type { Pasted } from "../jobs/pasted.js";
import { useJob } from "../use-job.js";
import { toInput, type Units, writeTime } from "./values.js";

const props = defineProps<{ values: unknown; units: Units }>();
const emit = defineEmits<{ read: [values: (number | string)[]] }>();

/** A text box takes too long to lay out more lines. */
const MOST_SHOWN = 2000;

const id = useId();
const held = computed((): unknown[] => (Array.isArray(props.values) ? props.values : []));
const text = ref("");
const pasted = shallowRef<Pasted>();
const written = computed(() => pasted.value?.times.map((time) => writeTime(time, props.units)) ?? []);

/** The choices that the reader has asked for, and the answers. They stay in sight, so that they can be changed. */
const questions = reactive(new Map<DataOptionName, readonly string[]>());
const answers = reactive<Record<string, string | boolean | undefined>>({});

const summary = computed(() => {
  const { times } = pasted.value ?? {};
  if (!times && text.value !== "") return "";
  if (!times && held.value.length > MOST_SHOWN)
    return `The YAML has the ${counted(held.value.length, "time")} in use. What you paste here replaces them.`;
  if (!times?.length)
    return pasted.value?.notes.length
      ? "The booth is unchanged."
      : "Paste a column of times, or open a file. The booth is unchanged until you do.";
  const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
  return `Read ${counted(times.length, "time")}, mean ${formatTime(mean, props.units.unit)}.`;
});

/** The text that the answers were given for. */
let answered = "";

function forget() {
  questions.clear();
  for (const option of Object.keys(answers)) delete answers[option];
}

// The text stays as it was pasted for as long as the model holds what it says.
watch(
  () => `${props.units.unit} ${toInput(props.values)}`,
  () => {
    if (text.value !== "" && toInput(props.values) === toInput(written.value)) return;
    const values = held.value.length > MOST_SHOWN ? [] : held.value;
    const unit = values.some((value) => typeof value === "string") && props.units.unit;
    text.value = values
      .map((value) => (unit && typeof value === "number" ? `${value} ${unit}` : toInput(value)))
      .join("\n");
    pasted.value = undefined;
    forget();
  },
  { immediate: true },
);

function use() {
  // An answer holds while lines are added or the last is mended, and not for another text.
  const isSame = text.value !== "" && text.value.startsWith(answered.trimEnd().replace(/\n.*$/, ""));
  if (!isSame) forget();
  answered = text.value;
  job.run([text.value, props.units.unit, { ...answers }]);
}

const job = useJob("paste", () => {
  const found = job.output.pasted ?? { times: [], notes: [job.problem?.message ?? ""] };
  pasted.value = found;
  const { question } = found;
  if (question?.choices.length && question.option !== "unit")
    questions.set(question.option, question.choices);
  for (const { key, choices } of dataOptions("service")) {
    const isNamed = found.notes.some((note) => note.includes(`“${OPTION_LABELS[key]}`));
    if (isNamed && choices && key !== "unit") questions.set(key, choices);
  }
  if (found.times.length > 0) emit("read", written.value);
});

const asksToDrop = computed(
  () =>
    answers.dropSuspect || pasted.value?.notes.some((note) => note.includes(`${OPTION_LABELS.dropSuspect}`)),
);
</script>

<template>
  <div class="pg-field pg-half">
    <label :for="id">Measured times</label>
    <textarea
      :id="id"
      v-model="text"
      rows="4"
      spellcheck="false"
      :placeholder="'21.5\n0:26\n19'"
      @input="use"
    />
  </div>
  <div v-if="units.unit" class="pg-field pg-half">
    <label :for="`${id}-unit`">{{ OPTION_LABELS.unit }}</label>
    <select :id="`${id}-unit`" v-model="answers.unit" @change="use">
      <option :value="undefined">{{ units.unit }}, or as written</option>
      <option value="s">seconds</option>
      <option value="min">minutes</option>
      <option value="h">hours</option>
    </select>
  </div>
  <div v-for="[ option, choices ] in questions" :key="option" class="pg-field pg-half">
    <label :for="`${id}-${option}`">{{ OPTION_LABELS[option] }}</label>
    <select :id="`${id}-${option}`" v-model="answers[option]" @change="use">
      <option :value="undefined">Choose one</option>
      <option v-for="choice in choices" :key="choice" :value="choice">{{ wordsFor(option, choice) }}</option>
    </select>
  </div>
  <label v-if="asksToDrop" class="pg-hint pg-wide">
    <input v-model="answers.dropSuspect" type="checkbox" @change="use">
    {{ OPTION_LABELS.dropSuspect }}
  </label>
  <p class="pg-hint pg-wide" role="status">{{ summary }} {{ pasted?.notes.map(forControls).join(" ") }}</p>
</template>
