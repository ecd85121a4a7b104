<script setup lang="ts">
import type { Outcome } from "../jobs/solve.js";

defineProps<{ outcome: Outcome }>();
</script>

<template>
  <div class="pg-stack">
    <dl class="pg-tiles">
      <div v-for="tile in outcome.tiles" :key="tile.path">
        <dt>{{ tile.label }}</dt>
        <dd class="pg-value">
          {{ tile.value }} <small v-if="tile.error">{{ tile.error }}</small>
        </dd>
        <dd>{{ tile.note }}</dd>
      </div>
    </dl>
    <p v-if="outcome.isSimulated" class="pg-hint">
      These figures are simulated. ± is half the width of a 95% interval.
    </p>
  </div>
</template>
