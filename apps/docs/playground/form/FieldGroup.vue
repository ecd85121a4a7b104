<script setup lang="ts">
import { computed, nextTick, reactive, useTemplateRef, watchEffect } from "vue";
import type { Path } from "../entries.js";
import { useForm } from "./context.js";
import FieldInput from "./FieldInput.vue";
import type { Field } from "./values.js";

/** `actions` are further things to add, by their labels. */
const props = defineProps<{
  parent: Path;
  fields: readonly Field[];
  actions?: Record<string, (() => void) | false>;
}>();

const { entryAt, say } = useForm();
/** An emptied field leaves the model, but its input must stay under the cursor. */
const used = reactive(new Set<string>());
watchEffect(() => {
  for (const key of Object.keys(entryAt(props.parent))) used.add(key);
});
const shown = computed(() =>
  props.fields.filter(({ key, optional, isUsual }) => !optional || isUsual || used.has(key)),
);

const root = useTemplateRef("root");

async function reveal(key: string) {
  used.add(key);
  await nextTick();
  root.value?.querySelector<HTMLElement>(`[data-key="${key}"]`)?.focus();
}

const offers = computed(() => [
  ...props.fields
    .filter((field) => !shown.value.includes(field))
    .map(({ key, label }) => ({ label: say(label), run: () => reveal(key) })),
  ...Object.entries(props.actions ?? {}).flatMap(([label, run]) => (run ? { label, run } : [])),
]);

function add({ target }: Event) {
  const select = target as HTMLSelectElement;
  const offer = offers.value.find(({ label }) => label === select.value);
  select.value = "";
  offer?.run();
}
</script>

<template>
  <div ref="root" class="pg-fields">
    <slot name="before" />
    <FieldInput v-for="field in shown" :key="field.key" :field="field" :parent="parent" />
    <slot />
    <select v-if="offers.length > 0" class="pg-add" aria-label="Add a setting" @change="add">
      <option value="">Add…</option>
      <option v-for="{ label } in offers" :key="label" :value="label">{{ label }}</option>
    </select>
  </div>
</template>
