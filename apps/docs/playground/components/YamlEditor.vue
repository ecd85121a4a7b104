<script setup lang="ts">
import { computed, ref, useTemplateRef } from "vue";
import type { Problem } from "../model-text.js";

defineProps<{ problem?: Problem }>();
const text = defineModel<string>({ required: true });
const area = useTemplateRef("area");
const scrolled = ref(0);
const numbers = computed(() =>
  text.value
    .split("\n")
    .map((_, i) => i + 1)
    .join("\n"),
);

function selectLine(line: number) {
  const lines = text.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((length, { length: next }) => length + next + 1, 0);
  area.value?.focus();
  area.value?.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
}

defineExpose({ selectLine });
</script>

<template>
  <div class="pg-lines">
    <pre aria-hidden="true" :style="{ top: `${-scrolled}px` }" v-text="numbers" />
    <textarea
      wrap="off"
      @scroll="scrolled = area?.scrollTop ?? 0"
      ref="area"
      v-model="text"
      class="pg-yaml"
      aria-label="Model as YAML"
      autocapitalize="off"
      autocomplete="off"
      spellcheck="false"
      :aria-invalid="problem !== undefined"
      :aria-describedby="problem ? 'pg-yaml-problem' : undefined"
    />
  </div>
  <p v-if="problem" id="pg-yaml-problem" class="pg-error">
    <template v-if="problem.line">Line {{ problem.line }}: </template>{{ problem.message }}
  </p>
</template>
