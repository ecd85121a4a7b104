<script setup lang="ts">
import { counted, formatRate } from "@phasetype/files";
import { computed } from "vue";
import { entriesIn, typeOf } from "../entries.js";
import { setField } from "../model-text.js";
import { useForm } from "./context.js";
import { convertArrivals, meanRateOf, switcher } from "./convert.js";
import FamilySelect from "./FamilySelect.vue";
import FieldGroup from "./FieldGroup.vue";
import FormCard from "./FormCard.vue";
import { DEMAND } from "./fields.js";
import PeriodsForm from "./PeriodsForm.vue";
import { ARRIVALS, type Field, fieldsOf, PER_HOUR, writeRate } from "./values.js";

const props = defineProps<{ capacity?: number }>();

const BURSTS: Field = {
  key: "bursts",
  label: "Bursts within a period",
  kind: "number",
  isList: true,
  optional: true,
  hint: "Steady arrivals of any type, as in the YAML",
};

const { entryAt, edit, units, say } = useForm();
const arrivals = computed(() => entryAt(["arrivals"]));
const type = computed(() => typeOf(arrivals.value));
const rate = computed(() => meanRateOf(arrivals.value, units.value));
const mean = computed(() => (rate.value ? formatRate(rate.value, units.value.unit) : undefined));
const perHour = computed(() => (units.value.unit ? PER_HOUR[units.value.unit] : 1));
const periods = computed(() => (type.value === "schedule" ? entriesIn(arrivals.value.periods) : []));
const fields = computed(() => [
  ...fieldsOf(arrivals.value, ARRIVALS),
  ...DEMAND,
  ...(type.value === "schedule" ? [BURSTS] : []),
]);

/** Round steps, to a little past capacity. */
const slider = computed(() => {
  if (type.value !== "poisson" || !props.capacity) return undefined;
  const end = 1.15 * props.capacity * perHour.value;
  const step = 10 ** Math.floor(Math.log10(end / 30));
  return { step, min: step, max: Math.ceil(end / step) * step };
});

function onSlide(event: Event) {
  const chosen = (event.target as HTMLInputElement).valueAsNumber / perHour.value;
  edit(setField(["arrivals", "rate"], writeRate(chosen, units.value)), "slider");
}

const switchTo = switcher((from, kind) => convertArrivals(from, kind, units.value));
const choose = (kind: string) =>
  edit(setField(["arrivals"], switchTo(arrivals.value, kind)), "arrivals,type");
</script>

<template>
  <FormCard title="Demand" :path="['arrivals']" :gist="mean" starts-open>
    <FieldGroup :parent="['arrivals']" :fields="fields">
      <template #before>
        <FamilySelect :label="say('Vehicles arrive')" :families="ARRIVALS" :type="type" @choose="choose" />
      </template>
      <input
        v-if="slider"
        class="pg-wide"
        type="range"
        aria-label="Demand"
        v-bind="slider"
        :value="(rate ?? 0) * perHour"
        :aria-valuetext="mean"
        @input="onSlide"
      >
      <p v-else-if="mean && type !== 'poisson'" class="pg-hint pg-wide">The mean rate is {{ mean }}.</p>
    </FieldGroup>
    <p v-if="'file' in arrivals" class="pg-hint">The periods are read from {{ arrivals.file }}.</p>
    <FormCard
      v-if="periods.length > 0"
      title="Periods"
      :path="['arrivals', 'periods']"
      :gist="counted(periods.length, 'period')"
    >
      <PeriodsForm :periods="periods" />
    </FormCard>
  </FormCard>
</template>
