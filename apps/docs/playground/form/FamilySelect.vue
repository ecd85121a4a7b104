<script setup lang="ts">
import { useId } from "vue";

defineProps<{ label: string; families: Record<string, { label: string }>; type: string }>();
const emit = defineEmits<{ choose: [type: string] }>();

const id = useId();
const onChange = (event: Event) => emit("choose", (event.target as HTMLSelectElement).value);
</script>

<template>
  <div class="pg-field pg-half">
    <label :for="id">{{ label }}</label>
    <select :id="id" :value="type" @change="onChange">
      <option v-if="!Object.hasOwn(families, type)" :value="type" disabled>Choose one</option>
      <option v-for="(family, key) in families" :key="key" :value="key">{{ family.label }}</option>
    </select>
  </div>
</template>
