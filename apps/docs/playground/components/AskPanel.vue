<script setup lang="ts">
import type { ModelDescription } from "@phasetype/tollbooth";
import { computed, ref, shallowRef, watch } from "vue";
import type { Draft } from "../data-files.js";
import { isDay } from "../entries.js";
import { useForm } from "../form/context.js";
import FamilySelect from "../form/FamilySelect.vue";
import type { Layout } from "../jobs/ask.js";
import { setField } from "../model-text.js";
import { boundOn, targetOn, variedOf } from "../questions.js";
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

const AIMS = { "": { label: "the fewest" }, "cost.total": { label: "the least total cost" } };
const CONFIDENCES = {
  "": { label: "for the model as it is" },
  ...Object.fromEntries(["80%", "90%", "95%"].map((share) => [share, { label: `with ${share} confidence` }])),
};

const { units, say } = useForm();
const own = computed(() => props.study.alternatives[props.study.shown]);
const plans = computed(() => isDay(props.draft.value));
const choices = computed(() =>
  Object.fromEntries(
    Object.entries(variedOf(props.lane, plans.value)).map(([key, words]) => [key, { label: say(words) }]),
  ),
);

/** A study with no target is offered one. It becomes the study's, and so the report's, only once it is used. */
const isOffering = ref(true);
/** The study's question, as far as this model can be asked it. */
const question = computed(() => {
  const { vary, minimize, confidence, targets: given } = props.study;
  const least = props.lane?.currency === undefined ? undefined : minimize;
  const isOffered = given.length === 0 && !least && isOffering.value;
  const targets = isOffered ? [targetOn("time.waiting.p95", units.value.unit !== null)] : given;
  return {
    targets,
    vary: Object.hasOwn(choices.value, vary) ? vary : Object.keys(choices.value)[0],
    minimize: least,
    confidence: props.lane?.observed && targets.length > 0 ? confidence : undefined,
  };
});
const revise = (changes: Partial<Study>, burst?: string) =>
  emit("change", { ...props.study, ...changes }, burst);

function setTargets(targets: readonly string[], burst?: string) {
  isOffering.value = targets.length > 0;
  revise({ targets }, burst);
}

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
  const { targets } = question.value;
  if (targets !== props.study.targets) revise({ targets });
  job.run({ draft: props.draft, ...question.value });
}

const textWith = ({ counts }: Layout) => takeCounts(counts)(asked.value?.text ?? "");
const layouts = computed(
  () => answer.value?.layouts.map((layout) => ({ ...layout, text: textWith(layout) })) ?? [],
);

function take(text: string, name?: string) {
  made.add(text);
  emit("change", name ? withAnother(props.study, { text, name }) : withShown(props.study, { text }));
}

watch(() => JSON.stringify(question.value), job.reset);
watch(
  [() => own.value.text, () => own.value.files],
  ([text, files]) => (made.has(text) && files === asked.value?.files) || job.reset(),
);
</script>

<template>
  <div class="pg-stack">
    <form class="pg-stack" @submit.prevent="find">
      <h3>Targets{{ plans ? ", in every period" : "" }}</h3>
      <TargetList :targets="question.targets" :lane="lane" @set="setTargets" />
      <div class="pg-row">
        <FamilySelect
          label="Vary"
          :families="choices"
          :type="question.vary"
          @choose="revise({ vary: $event })"
        />
        <FamilySelect
          v-if="lane?.currency !== undefined"
          label="To find"
          :families="AIMS"
          :type="question.minimize ?? ''"
          @choose="revise({ minimize: $event || undefined })"
        />
        <FamilySelect
          v-if="lane?.observed && question.targets.length > 0"
          label="Meet the targets"
          :families="CONFIDENCES"
          :type="question.confidence ?? ''"
          @choose="revise({ confidence: $event || undefined })"
        />
        <button
          type="submit"
          class="pg-primary"
          :disabled="question.targets.length === 0 && !question.minimize"
        >
          {{ plans ? "Plan the day" : "Find" }}
        </button>
      </div>
    </form>
    <p v-if="fault" class="pg-error" role="alert">{{ fault }}</p>
    <ProgressLine
      v-if="job.busy"
      :label="plans ? 'Planning' : answer ? 'Working out how sure the data make it' : 'Searching'"
      :share="job.progress"
      @cancel="job.cancel"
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
