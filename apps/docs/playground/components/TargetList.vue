<script setup lang="ts">
import type { ModelDescription } from "@phasetype/tollbooth";
import { computed } from "vue";
import { useForm } from "../form/context.js";
import QuantityInput from "../form/QuantityInput.vue";
import { boundOn, measuresOf, partsOf, targetOn } from "../questions.js";

const props = defineProps<{ targets: readonly string[]; lane?: ModelDescription }>();
const emit = defineEmits<{ set: [targets: readonly string[], burst?: string] }>();

const { units } = useForm();
const rows = computed(() => props.targets.map(partsOf));
const measures = computed(() =>
  [...new Set([...measuresOf(props.lane), ...rows.value.flatMap((row) => row?.field.key ?? [])])].map(
    boundOn,
  ),
);
/** A plain bound is in the model's unit, whether or not the model declares one. A new one is written with its own. */
const boundUnits = computed(() => ({ unit: units.value.unit, declared: false }));
const boundOf = ({ field, bound }: NonNullable<ReturnType<typeof partsOf>>) =>
  units.value.unit && /^[\d.]+$/.test(bound) && /time|rate/.test(field.kind)
    ? `${bound}${field.kind === "rate" ? "/" : ""}${units.value.unit}`
    : bound;

const fresh = (path: string) => targetOn(path, units.value.unit !== null);

function choose(i: number, { target }: Event) {
  const [path, row] = [(target as HTMLSelectElement).value, rows.value[i]];
  emit(
    "set",
    props.targets.with(
      i,
      row?.field.kind === boundOn(path).kind && row.field.kind !== "share"
        ? `${path}<=${row.bound}`
        : fresh(path),
    ),
  );
}

function add() {
  const path = ["time.waiting.p95", "probability.lost", "time.waiting.mean"].find(
    (own) => !rows.value.some((row) => row?.field.key === own),
  );
  emit("set", [...props.targets, fresh(path ?? "load")]);
}
</script>

<template>
  <fieldset v-for="(row, i) in rows" :key="i" class="pg-target" :aria-label="`Target ${i + 1}`">
    <select
      :value="row?.field.key ?? ''"
      aria-label="Measure"
      :aria-invalid="!row"
      @change="choose(i, $event)"
    >
      <option v-if="!row" value="" disabled>“{{ targets[i] }}”: choose its measure</option>
      <option v-for="{ key, label } in measures" :key="key" :value="key">{{ label }}</option>
    </select>
    <template v-if="row">
      <span>{{ row.relation === "<=" ? "at most" : "at least" }}</span>
      <QuantityInput
        aria-label="Bound"
        :field="row.field"
        :value="boundOf(row)"
        :units="boundUnits"
        @set="
          emit(
            'set',
            targets.with(i, `${row.field.key}${row.relation}${String($event ?? '').replace(' ', '')}`),
            `target ${i}`,
          )
        "
      />
    </template>
    <button
      type="button"
      class="pg-plain"
      title="Remove"
      aria-label="Remove the target"
      @click="emit('set', targets.toSpliced(i, 1))"
    >
      ×
    </button>
  </fieldset>
  <button type="button" class="pg-add" @click="add">Add a target</button>
</template>
