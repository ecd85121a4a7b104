<script setup lang="ts">
import type { ModelDescription } from "@phasetype/tollbooth";
import { computed, shallowRef, useId, watch } from "vue";
import type { Draft } from "../data-files.js";
import { isDay } from "../form/values.js";
import type { Layout } from "../jobs/ask.js";
import { setField } from "../model-text.js";
import { boundOn, variedOf } from "../questions.js";
import { type Alternative, MOST_ALTERNATIVES, type Study, withAnother, withShown } from "../study/study.js";
import { takeCounts } from "../take.js";
import { useJob } from "../use-job.js";
import ChartView from "./ChartView.vue";
import PageView from "./PageView.vue";
import ProgressLine from "./ProgressLine.vue";
import RemarkList from "./RemarkList.vue";
import TargetList from "./TargetList.vue";

const props = defineProps<{ study: Study; draft: Draft; lane?: ModelDescription }>();
const emit = defineEmits<{ change: [study: Study, burst?: string] }>();

const id = useId();
const own = computed(() => props.study.alternatives[props.study.shown]);
const plans = computed(() => isDay(props.draft.value));
const choices = computed(() => variedOf(props.lane, plans.value));
const vary = computed({
  get: () =>
    Object.hasOwn(choices.value, props.study.vary) ? props.study.vary : Object.keys(choices.value)[0],
  set: (choice) => emit("change", { ...props.study, vary: choice }),
});

/** The model that was asked about. The answer holds for it, and for each model that was made from the answer. */
const asked = shallowRef<Alternative>();
const made = new Set<string>();

const job = useJob("ask", ({ output: { answer } }) => {
  if (!answer?.plan) return;
  const text = setField(["arrivals"], answer.plan)(own.value.text);
  made.add(text);
  emit("change", withShown(props.study, { text, plan: [answer.sentence, ...answer.page.caveats] }));
});
const answer = computed(() => job.output.answer);
/** A plan outlasts a reload, as the model holds it. */
const said = computed(() =>
  answer.value
    ? [answer.value.sentence, ...answer.value.page.caveats]
    : job.busy
      ? []
      : (own.value.plan ?? []),
);
const fault = computed(() =>
  job.problem?.message
    .replace(/(?<=^The bound on )\S+/, (path) => `the ${boundOn(path).label}`)
    .replace(/ Did you mean "\S+[<>]=.*/, ""),
);

function find() {
  asked.value = own.value;
  made.clear();
  if (!plans.value) made.add(own.value.text);
  job.run({ draft: props.draft, targets: props.study.targets, vary: vary.value });
}

const textWith = ({ counts }: Layout) => takeCounts(counts)(asked.value?.text ?? "");
const layouts = computed(
  () => answer.value?.layouts.map((layout) => ({ ...layout, text: textWith(layout) })) ?? [],
);

function take(text: string, name?: string) {
  made.add(text);
  emit("change", name ? withAnother(props.study, { text, name }) : withShown(props.study, { text }));
}

watch([() => props.study.targets, vary], job.reset);
watch(
  [() => own.value.text, () => own.value.files],
  ([text, files]) => (made.has(text) && files === asked.value?.files) || job.reset(),
);
</script>

<template>
  <div class="pg-stack">
    <form class="pg-stack" @submit.prevent="find">
      <h3>Targets{{ plans ? ", in every period" : "" }}</h3>
      <TargetList
        :targets="study.targets"
        :lane="lane"
        @set="(targets, burst) => emit('change', { ...study, targets }, burst)"
      />
      <div class="pg-row">
        <div class="pg-field">
          <label :for="id">With the fewest</label>
          <select :id="id" v-model="vary">
            <option v-for="(words, choice) in choices" :key="choice" :value="choice">{{ words }}</option>
          </select>
        </div>
        <button type="submit" class="pg-primary" :disabled="study.targets.length === 0">
          {{ plans ? "Plan the day" : "Find" }}
        </button>
      </div>
    </form>
    <p v-if="fault" class="pg-error" role="alert">{{ fault }}</p>
    <ProgressLine
      v-if="job.busy"
      :label="plans ? 'Planning' : 'Searching'"
      :share="job.progress"
      @cancel="job.reset"
    />
    <p class="pg-answer" role="status">{{ said[0] }}</p>
    <p v-if="own.plan && !job.busy && (!answer || answer.plan)" class="pg-hint">
      The model's periods now hold this plan. Undo takes it back.
    </p>
    <RemarkList :warnings="said.slice(1)" />
    <div v-for="{ label, text } in layouts" :key="label" class="pg-row">
      <button
        type="button"
        :class="{ 'pg-primary': layouts.length === 1 && text !== own.text }"
        :aria-pressed="text === own.text"
        @click="take(text)"
      >
        {{ text === own.text ? "✓ Using" : "Use" }} {{ label }}
      </button>
      <button
        v-if="text !== own.text"
        type="button"
        :disabled="study.alternatives.length >= MOST_ALTERNATIVES"
        @click="take(text, label)"
      >
        Add as an alternative
      </button>
    </div>
    <template v-if="answer">
      <ChartView v-if="answer.chart" :chart="answer.chart" :height="220" />
      <PageView :page="answer.page" label="Answer" :save-as="plans ? 'plan.csv' : 'sizes.csv'" />
    </template>
  </div>
</template>
