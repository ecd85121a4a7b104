<script setup lang="ts">
import { computed, ref, watch } from "vue";
import { join, split, unitChoices } from "./quantity.js";
import { type Field, fromInput, type Units } from "./values.js";

defineOptions({ inheritAttrs: false });
const props = defineProps<{ field: Field; value: unknown; units: Units }>();
const emit = defineEmits<{ set: [value: unknown] }>();

const parts = computed(() => split(props.value, props.field, props.units));
const choices = computed(() => unitChoices(props.field, props.units));

/** What is being typed. The model would show "1." as "1", and so undo the keystroke. */
const draft = ref<string>();
/** It outlasts an emptied field. */
const lastUnit = ref<string>();
watch(
  () => parts.value.unit,
  (own) => {
    lastUnit.value = own ?? lastUnit.value;
  },
  { immediate: true },
);
const unit = computed(() => choices.value.find((choice) => choice === lastUnit.value) ?? choices.value[0]);

const set = (text: string) => emit("set", join(fromInput(text, props.field), unit.value, props.units));

function onInput({ target }: Event) {
  draft.value = (target as HTMLInputElement).value;
  set(draft.value);
}

function onUnit({ target }: Event) {
  lastUnit.value = (target as HTMLSelectElement).value;
  set(parts.value.text);
}
</script>

<template>
  <span class="pg-input">
    <input
      v-bind="$attrs"
      type="text"
      autocomplete="off"
      autocapitalize="off"
      spellcheck="false"
      :value="draft ?? parts.text"
      :placeholder="field.blank"
      @input="onInput"
      @blur="draft = undefined"
    >
    <select v-if="choices.length > 1" :value="unit" aria-label="Unit" @change="onUnit">
      <option v-for="choice in choices" :key="choice" :value="choice">{{ choice }}</option>
    </select>
    <span v-else-if="unit" class="pg-suffix">{{ unit }}</span>
  </span>
</template>
