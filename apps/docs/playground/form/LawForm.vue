<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { type Path, typeOf } from "../entries.js";
import { setField } from "../model-text.js";
import { useForm } from "./context.js";
import { convertLaw, lawOf, switcher, withLaw } from "./convert.js";
import FamilySelect from "./FamilySelect.vue";
import FieldGroup from "./FieldGroup.vue";
import { SERVICE } from "./fields.js";
import PastedTimes from "./PastedTimes.vue";
import { type Field, fieldsOf, LAWS } from "./values.js";

/** A service time. `fields` are those of its booth, where it is a booth's own. */
const props = defineProps<{
  path: Path;
  fields?: readonly Field[];
  actions?: Record<string, (() => void) | false>;
}>();

const { entryAt, edit, units } = useForm();
const entry = computed(() => entryAt(props.path));

/** Measured times are chosen, but none are pasted yet. */
const awaitingTimes = ref(false);
const type = computed(() => (awaitingTimes.value ? "empirical" : typeOf(entry.value)));
const all = computed(() => [
  ...(type.value === "empirical" ? [] : fieldsOf(entry.value, LAWS)),
  ...(props.fields ?? []),
  ...SERVICE,
]);
watch(
  () => typeOf(entry.value),
  () => {
    awaitingTimes.value = false;
  },
);

const switchTo = switcher((from, law) =>
  law === "empirical" ? undefined : lawOf(convertLaw(from, law, units.value)),
);

function choose(law: string) {
  const isOwn = law === typeOf(entry.value);
  const next = isOwn ? undefined : switchTo(lawOf(entry.value), law);
  awaitingTimes.value = !isOwn && !next;
  if (next) edit(setField(props.path, withLaw(entry.value, next)), `${props.path},type`);
}

function useTimes(values: (number | string)[]) {
  const observed = values.length > 1 ? values.length : undefined;
  const law = awaitingTimes.value ? { type: "empirical" } : lawOf(entry.value);
  edit(setField(props.path, withLaw(entry.value, { ...law, values, observed })), `${props.path},values`);
}
</script>

<template>
  <FieldGroup :parent="path" :fields="all" :actions="actions">
    <template #before>
      <FamilySelect class="pg-wide" label="Service time" :families="LAWS" :type="type" @choose="choose" />
      <p v-if="'file' in entry" class="pg-hint pg-wide">The times are read from {{ entry.file }}.</p>
      <PastedTimes v-else-if="type === 'empirical'" :values="entry.values" :units="units" @read="useTimes" />
    </template>
  </FieldGroup>
</template>
