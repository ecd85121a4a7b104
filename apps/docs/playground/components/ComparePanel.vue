<script setup lang="ts">
import { computed } from "vue";
import { wholeTargets } from "../questions.js";
import type { Study } from "../study/study.js";
import { useLiveJob } from "../use-job.js";
import PageView from "./PageView.vue";
import ProgressLine from "./ProgressLine.vue";
import RemarkList from "./RemarkList.vue";

const props = defineProps<{ study: Study }>();

/** Each is kept apart, so that looking at another alternative starts no job. */
const [alternatives, targets] = [
  computed(() => props.study.alternatives),
  computed(() => props.study.targets),
];
const asked = computed(() => ({
  alternatives: alternatives.value,
  targets: wholeTargets(targets.value),
}));
const job = useLiveJob("compare", () => asked.value);
</script>

<template>
  <div class="pg-stack pg-comparison" :aria-busy="job.busy">
    <ProgressLine v-if="job.busy" label="Comparing" :share="job.progress" @cancel="job.cancel" />
    <p v-else-if="job.problem" class="pg-error" role="alert">{{ job.problem.message }}</p>
    <div v-else-if="!job.output.page" class="pg-row">
      <button type="button" @click="job.run(asked)">Compare them</button>
    </div>
    <RemarkList :warnings="job.output.page?.caveats" />
    <PageView v-if="job.output.page" :page="job.output.page" label="Comparison" save-as="comparison.csv" />
  </div>
</template>
