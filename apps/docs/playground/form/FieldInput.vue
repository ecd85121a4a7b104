<script setup lang="ts">
import { computed, useId } from "vue";
import type { Path } from "../entries.js";
import { setField } from "../model-text.js";
import { useFault, useForm } from "./context.js";
import QuantityInput from "./QuantityInput.vue";
import type { Field } from "./values.js";

const props = defineProps<{ field: Field; parent: Path }>();

const id = useId();
const { at, edit, units, say } = useForm();
const path = computed(() => [...props.parent, props.field.key]);
const label = computed(() => (props.parent[0] === "words" ? props.field.label : say(props.field.label)));
const fault = useFault(() => ({ path: path.value, label: label.value }));
</script>

<template>
  <div class="pg-field" :class="field.isList ? 'pg-wide' : 'pg-half'" :title="field.hint">
    <label :for="id">{{ label }}</label>
    <QuantityInput
      :id="id"
      :field="field"
      :value="at(path)"
      :units="units"
      :data-key="field.key"
      :aria-invalid="fault !== undefined"
      :aria-describedby="fault && 'pg-field-problem'"
      @set="edit(setField(path, $event), path.join())"
    />
    <p v-if="fault" id="pg-field-problem" class="pg-error">{{ fault }}</p>
  </div>
</template>
