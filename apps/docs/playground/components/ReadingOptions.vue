<script setup lang="ts">
import type { DataOptionName, DataOptions, SheetPreview } from "@phasetype/files";
import { computed, shallowReactive, useId, watchEffect } from "vue";
import { OPTION_LABELS } from "../data-options.js";
import type { Holding } from "../jobs/findings.js";
import type { Problem } from "../model-text.js";
import { conditionsOf, controlsOf } from "../reading-controls.js";
import OptionControl from "./OptionControl.vue";

const props = defineProps<{
  holding: Holding;
  sheets: SheetPreview[];
  sheet?: SheetPreview;
  question?: Problem["question"];
}>();
const options = defineModel<DataOptions>({ required: true });

const id = useId();

/** What the reader has asked for stays in sight, so that the answer can be changed. */
const asked = shallowReactive(new Map<DataOptionName, readonly string[]>());
watchEffect(() => {
  if (props.question) asked.set(props.question.option, props.question.choices);
});

/** The control that the reader waits for. Start times and end times need each other. */
const wanted = computed(() => {
  const { start, end } = options.value;
  return props.question && (!start === !end ? props.question.option : start ? "end" : "start");
});

const groups = computed(() => {
  const usual = [
    "sheet",
    "column",
    "periodLength",
    "arrival",
    ...(props.holding === "lane" || asked.has("column") || asked.has("start") ? ["start", "end"] : []),
  ];
  const controls = controlsOf(props.holding, props.sheets, props.sheet, asked);
  const first = controls.filter(({ key }) => usual.includes(key) || asked.has(key));
  return { first, more: controls.filter((control) => !first.includes(control)) };
});

/** A column of durations, and columns of starts and ends, rule each other out. */
const RIVALS: Partial<Record<DataOptionName, string[]>> = {
  column: ["start", "end"],
  start: ["column"],
  end: ["column"],
};

function set(key: DataOptionName, value: string | string[]) {
  const others = Object.entries(options.value).filter(
    ([name]) => name !== key && !RIVALS[key]?.includes(name),
  );
  options.value = Object.fromEntries(value.length > 0 ? [...others, [key, value]] : others);
}

const where = computed(() => options.value.where ?? []);
const conditions = computed(() => (props.sheet ? conditionsOf(props.sheet) : []));

function addCondition({ target }: Event) {
  const input = target as HTMLInputElement | HTMLSelectElement;
  if (input.value.trim()) set("where", [...new Set([...where.value, input.value.trim()])]);
  input.value = "";
}
</script>

<template>
  <div class="pg-fields">
    <OptionControl
      v-for="control in groups.first"
      :key="control.key"
      :control="control"
      :value="options[control.key]"
      :is-asked="wanted === control.key"
      @set="set(control.key, $event)"
    />
    <div v-if="conditions.length > 0" class="pg-field pg-half">
      <label :for="id">{{ OPTION_LABELS.where }}</label>
      <select :id="id" @change="addCondition">
        <option value="">{{ where.length > 0 ? "Add another" : "Any value" }}</option>
        <option v-for="condition in conditions" :key="condition" :value="condition">{{ condition }}</option>
      </select>
    </div>
  </div>
  <div v-if="where.length > 0" class="pg-row pg-chips">
    <button
      v-for="condition in where"
      :key="condition"
      type="button"
      :aria-label="`Remove ${condition}`"
      @click="
        set(
          'where',
          where.filter((other) => other !== condition),
        )
      "
    >
      {{ condition }} ×
    </button>
  </div>
  <details>
    <summary class="pg-hint">More ways to read it</summary>
    <div class="pg-fields">
      <div class="pg-field pg-half">
        <label :for="`${id}-rule`">Only rows where</label>
        <input
          :id="`${id}-rule`"
          type="text"
          placeholder="time<08:00"
          autocapitalize="off"
          @change="addCondition"
        >
      </div>
      <OptionControl
        v-for="control in groups.more"
        :key="control.key"
        :control="control"
        :value="options[control.key]"
        @set="set(control.key, $event)"
      />
    </div>
  </details>
</template>
