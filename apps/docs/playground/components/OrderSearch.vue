<script setup lang="ts">
import { describeMeasure } from "@phasetype/tollbooth";
import { computed, shallowRef, watch } from "vue";
import type { Draft } from "../data-files.js";
import { countOf } from "../entries.js";
import { useForm } from "../form/context.js";
import { arrangeBooths } from "../model-text.js";
import { rankable } from "../questions.js";
import { useJob } from "../use-job.js";
import ChartView from "./ChartView.vue";
import PageView from "./PageView.vue";
import RemarkList from "./RemarkList.vue";

const props = defineProps<{ draft: Draft }>();

const OBJECTIVES = [
  "time.sojourn.mean",
  "time.waiting.mean",
  "time.waiting.p95",
  "time.departureDelay.mean",
  "probability.lost",
].map(describeMeasure);

const { edit, say } = useForm();
const lists = computed(() => rankable(props.draft.value));
const picked = shallowRef(0);
const list = computed(() => lists.value[picked.value] ?? lists.value[0]);
const minimize = shallowRef(OBJECTIVES[0].path);
const stopping = shallowRef(false);
const job = useJob("order");

function reset() {
  job.reset();
  stopping.value = false;
}

function start() {
  reset();
  job.run({ draft: props.draft, list: list.value.path, minimize: minimize.value, of: list.value.owner });
}

function stop() {
  stopping.value = true;
  job.finish();
}

/** Stopping keeps the best so far, but waits for the solve in hand. Cancelling does neither. */
const action = computed(() => {
  if (!job.busy) return { label: "Find the best order", run: start };
  return stopping.value ? { label: "Cancel", run: reset } : { label: "Stop", run: stop };
});

const searchButton = shallowRef<HTMLElement>();

function apply(order: number[]) {
  edit(arrangeBooths(order, list.value.booths.map(countOf), list.value.path));
  searchButton.value?.focus();
}

watch([() => props.draft, minimize, picked], reset);
</script>

<template>
  <div class="pg-stack">
    <div class="pg-row">
      <p class="pg-hint pg-grow">{{ say("Unlike booths serve better in some orders than in others.") }}</p>
      <select v-if="lists.length > 1" v-model="picked" aria-label="Where">
        <option v-for="({ owner }, i) in lists" :key="i" :value="i">
          At {{ owner ?? "the first stop" }}
        </option>
      </select>
      <select v-model="minimize" aria-label="Measure to minimise">
        <option v-for="{ path, label } in OBJECTIVES" :key="path" :value="path">Least {{ label }}</option>
      </select>
      <button ref="searchButton" type="button" class="pg-primary" @click="action.run()">
        {{ action.label }}
      </button>
    </div>
    <progress v-if="job.busy" :value="job.progress ?? 0" aria-label="Orders tried" />
    <p v-if="job.problem" class="pg-error" role="alert">{{ job.problem.message }}</p>
    <RemarkList :warnings="job.output.page?.caveats" />
    <div v-if="job.output.better" class="pg-row">
      <button type="button" @click="apply(job.output.better)">Use this order</button>
    </div>
    <PageView
      v-if="job.output.page"
      role="status"
      :page="job.output.page"
      label="Orders"
      save-as="orders.csv"
    />
    <ChartView v-if="job.output.chart" :chart="job.output.chart" />
  </div>
</template>
