<script setup lang="ts">
defineProps<{ label: string; head?: string[]; rows: string[][] }>();

const isStrong = (row: string[]) => row[0] === "whole day" || row.at(-1)?.startsWith("meets");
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
          <td v-for="column in (head ?? row).length - 1" :key="column">{{ row[column] }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>
