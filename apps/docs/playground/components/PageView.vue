<script setup lang="ts">
import { computed } from "vue";
import { download } from "../download.js";
import type { Shown } from "../jobs/shown.js";
import DataTable from "./DataTable.vue";

/** `saveAs` is the name of its CSV file. A page that `folds` hides the tables after its second heading until they are asked for. */
const props = defineProps<{ page: Shown; label: string; saveAs?: string; folds?: boolean }>();

const first = computed(() => props.page.sections.findIndex(({ heading }, i) => heading && i > 0));
</script>

<template>
  <div class="pg-stack pg-page">
    <template v-for="({ heading, lines, head, rows }, i) in page.sections" :key="heading ?? i">
      <details v-if="folds && heading && rows && i > first">
        <summary>{{ heading }}</summary>
        <DataTable :label="heading" :head="head" :rows="rows" />
      </details>
      <template v-else>
        <h3 v-if="heading">{{ heading }}</h3>
        <p v-if="lines" :class="i === 0 ? 'pg-lead' : 'pg-hint'">{{ lines.join("\n") }}</p>
        <DataTable v-if="rows" :label="heading ?? label" :head="head" :rows="rows" />
      </template>
    </template>
    <div v-if="saveAs" class="pg-row">
      <button type="button" @click="download(saveAs, page.csv, 'text/csv')">Table as CSV</button>
    </div>
  </div>
</template>
