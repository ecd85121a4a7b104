<script setup lang="ts">
import { download } from "../download.js";
import type { Shown } from "../jobs/shown.js";
import DataTable from "./DataTable.vue";

/** `saveAs` is the name of its CSV file. */
defineProps<{ page: Shown; label: string; saveAs?: string }>();
</script>

<template>
  <div class="pg-stack pg-page">
    <template v-for="({ heading, lines, head, rows }, i) in page.sections" :key="i">
      <h3 v-if="heading">{{ heading }}</h3>
      <p v-if="lines" :class="i === 0 ? 'pg-lead' : 'pg-hint'">{{ lines.join("\n") }}</p>
      <DataTable v-if="rows" :label="heading ?? label" :head="head" :rows="rows" />
    </template>
    <div v-if="saveAs" class="pg-row">
      <button type="button" @click="download(saveAs, page.csv, 'text/csv')">Table as CSV</button>
    </div>
  </div>
</template>
