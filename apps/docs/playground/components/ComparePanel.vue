<script setup lang="ts">
import { computed } from "vue";
import { draftsOf } from "../model-text.js";
import type { Alternative } from "../study/study.js";
import { useLiveJob } from "../use-job.js";
import PageView from "./PageView.vue";
import ProgressLine from "./ProgressLine.vue";

const props = defineProps<{ alternatives: readonly Alternative[] }>();

const drafts = computed(() => draftsOf(props.alternatives));
const job = useLiveJob("compare", () => drafts.value);
</script>

<template>
  <div class="pg-stack pg-comparison" :aria-busy="job.busy">
    <ProgressLine v-if="job.busy" label="Comparing" :share="job.progress" @cancel="job.cancel" />
    <p v-else-if="job.problem" class="pg-error" role="alert">{{ job.problem.message }}</p>
    <div v-else-if="!job.output.page" class="pg-row">
      <button type="button" @click="job.run(drafts)">Compare them</button>
    </div>
    <PageView v-if="job.output.page" :page="job.output.page" label="Comparison" save-as="comparison.csv" />
  </div>
</template>
