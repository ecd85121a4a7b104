<script setup lang="ts">
import { computed } from "vue";
import type { Outcome } from "../jobs/solve.js";

const props = defineProps<{ outcome: Outcome; isBusy: boolean }>();

const notes = computed(() => {
  const { isSimulated, tiles = [], lane } = props.outcome;
  const hasRanges = tiles.some(({ range }) => range);
  const noisy = tiles.filter((tile) => tile.isSimulated).map(({ label }) => label);
  const rest = tiles.some(({ error }) => error) ? ", or as ± says" : "";
  const within = noisy.length > 0 && !hasRanges ? `, to within 3%${rest}` : "";
  return [
    isSimulated
      ? `These figures are simulated${within}.`
      : noisy.length > 0 && `Simulated${within}: ${noisy.join(", ")}.`,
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
