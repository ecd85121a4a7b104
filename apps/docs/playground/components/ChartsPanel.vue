<script setup lang="ts">
import { shallowRef, watch } from "vue";
import type { Draft } from "../data-files.js";
import { useLiveJob } from "../use-job.js";
import ChartView from "./ChartView.vue";
import ProgressLine from "./ProgressLine.vue";

const props = defineProps<{ draft: Draft }>();

const job = useLiveJob("charts", () => props.draft);
/** The charts of an earlier model hold their place, dimmed, until theirs arrive. */
const charts = shallowRef<typeof job.output>({});
watch([() => job.output, () => job.busy], ([output, isBusy]) => {
  charts.value = { ...(isBusy && charts.value), ...output };
});
</script>

<template>
  <div class="pg-stack" :aria-busy="job.busy">
    <div class="pg-charts">
      <div v-for="(chart, place) in charts" :key="place" :class="{ 'pg-stale': !(place in job.output) }">
        <ChartView v-if="chart && 'kind' in chart" :chart="chart" />
        <p v-else class="pg-hint">This chart could not be made. {{ chart?.message }}</p>
      </div>
    </div>
    <ProgressLine v-if="job.busy" label="Drawing" @cancel="job.cancel" />
    <p v-if="job.problem" class="pg-hint">There are no charts until the model has figures.</p>
  </div>
</template>
