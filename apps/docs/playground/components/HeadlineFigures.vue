<script setup lang="ts">
import { computed } from "vue";
import type { Outcome } from "../jobs/solve.js";

const props = defineProps<{ outcome: Outcome; isBusy: boolean }>();

const notes = computed(() => {
  const { isSimulated, tiles = [], lane } = props.outcome;
  const hasRanges = tiles.some(({ range }) => range);
  return [
    isSimulated && "These figures are simulated.",
    !isSimulated && tiles.some(({ error }) => error) && "Figures with ± are simulated.",
    tiles.some(({ error }) => error) && "± is half the width of a 95% interval.",
    hasRanges && "A range is the middle 95% of what the measurements support.",
    lane?.observed && !hasRanges && props.isBusy && "Working out the ranges that the measurements support…",
  ].filter(Boolean);
});
</script>

<template>
  <div class="pg-stack">
    <dl class="pg-tiles">
      <div v-for="tile in outcome.tiles" :key="tile.path">
        <dt>{{ tile.label }}</dt>
        <dd class="pg-value">
          {{ tile.value }} <small v-if="tile.error">{{ tile.error }}</small>
        </dd>
        <dd v-if="tile.range" class="pg-range">{{ tile.range }}</dd>
        <dd>{{ tile.note }}</dd>
      </div>
    </dl>
    <p v-if="notes.length > 0" class="pg-hint">{{ notes.join(" ") }}</p>
  </div>
</template>
