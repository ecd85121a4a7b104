<script setup lang="ts">
const props = defineProps<{ label: string; head?: string[]; rows: string[][] }>();

const isStrong = (row: string[]) => row[0] === "whole day" || /^(meets|least)/.test(row.at(-1) ?? "");
/** A figure, and its noise or its range, which a narrow table puts underneath. */
const partsOf = (cell = "") =>
  /^(.*?)( (?:± |\((?=.*\d)).*)$/.exec(cell.replace(/ (?=\w+\)$)/, "\u00a0"))?.slice(1) ?? [cell];
const cellsOf = (row: string[]) => (props.head ?? row).slice(1).map((_, i) => partsOf(row[i + 1]));
</script>

<template>
  <section class="pg-scroll pg-table" :aria-label="label">
    <table>
      <thead v-if="head">
        <tr>
          <th v-for="(title, i) in head" :key="i" scope="col">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, i) in rows" :key="i" :class="{ 'pg-strong': isStrong(row) }">
          <th scope="row">{{ row[0] }}</th>
          <td v-for="([ figure, doubt ], column) in cellsOf(row)" :key="column">
            <span>{{ figure }}</span><small v-if="doubt">{{ doubt }}</small>
          </td>
        </tr>
      </tbody>
    </table>
  </section>
</template>
