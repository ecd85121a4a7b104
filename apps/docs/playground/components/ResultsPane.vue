<script setup lang="ts">
import { computed } from "vue";
import type { Problem } from "../model-text.js";
import type { Solution } from "../use-solution.js";
import HeadlineFigures from "./HeadlineFigures.vue";
import ProgressLine from "./ProgressLine.vue";
import RemarkList from "./RemarkList.vue";
import SiteView from "./SiteView.vue";

const props = defineProps<{ solution: Solution; problem?: Problem }>();
const emit = defineEmits<{ showLine: [line: number]; choose: [] }>();

const HEADINGS: Record<string, string> = {
  input: "The model is not valid",
  unstable: "Demand exceeds capacity",
  limit: "The model is too large",
  missing: "A data file is needed",
  cancelled: "Cancelled",
};

const outcome = computed(() => props.solution.outcome);
const dimmed = computed(() => ({ "pg-stale": props.solution.stale }));
</script>

<template>
  <section id="pg-results" class="pg-results" aria-label="Results" :aria-busy="solution.busy" tabindex="-1">
    <ProgressLine
      v-if="solution.stale"
      class="pg-slow"
      label="Solving"
      :share="solution.progress"
      @cancel="solution.cancel"
    />
    <div v-if="problem" class="pg-problem" :class="dimmed" role="alert">
      <h2>{{ HEADINGS[problem.code] ?? "The model could not be solved" }}</h2>
      <p>{{ problem.message }}</p>
      <button v-if="problem.line" type="button" @click="emit('showLine', problem.line)">
        Show line {{ problem.line }}
      </button>
      <button v-if="problem.code === 'missing'" type="button" @click="emit('choose')">Choose the file</button>
      <button v-if="problem.code === 'cancelled'" type="button" @click="solution.restart">Run again</button>
    </div>
    <HeadlineFigures v-else-if="outcome.lane" :class="dimmed" :outcome="outcome" :is-busy="solution.busy" />
    <p v-else class="pg-hint pg-waiting">Solving…</p>
    <RemarkList :warnings="outcome.warnings" />
    <SiteView v-if="solution.traffic" v-bind="solution.traffic" />
  </section>
</template>
