<script setup lang="ts">
import { formatClock } from "@phasetype/files";
import { parseTime, type Time } from "@phasetype/tollbooth";
import { computed } from "vue";
import { type Entry, entriesIn } from "../entries.js";
import { useForm } from "./context.js";
import EntryList from "./EntryList.vue";
import FieldGroup from "./FieldGroup.vue";
import FieldInput from "./FieldInput.vue";
import { lanesOpen, PERIOD } from "./fields.js";
import { PER_HOUR, toInput } from "./values.js";

const props = defineProps<{ periods: Entry[] }>();

const { at, units } = useForm();
const groups = computed(() =>
  entriesIn(at(["lanes"])).map(({ name }, i) => String(name ?? `group ${i + 1}`)),
);
const fields = computed(() => [
  ...PERIOD,
  ...(groups.value.length > 0
    ? []
    : [{ ...lanesOpen("lanes", "Lanes open"), isUsual: at(["lanes"]) !== undefined }]),
]);

function secondsIn(duration: unknown): number {
  const { unit } = units.value;
  try {
    return unit ? (parseTime(duration as Time, unit) * 3600) / PER_HOUR[unit] : Number.NaN;
  } catch {
    return Number.NaN;
  }
}

/** As the results name them: by their label, or else by the clock, or else by their number. */
const titles = computed(() => {
  const [hours, minutes, seconds = 0] = String(at(["arrivals", "start"]))
    .split(":")
    .map(Number);
  let clock = 3600 * hours + 60 * minutes + seconds;
  return props.periods.map(({ label, duration }, i) => {
    const start = Math.round(clock);
    clock += secondsIn(duration);
    return String(label ?? (start < 1e9 ? formatClock(start, start % 60 > 0) : `Period ${i + 1}`));
  });
});

const gist = ({ rate, duration, booths }: Entry) =>
  `${toInput(rate)} for ${toInput(duration)}${booths === undefined ? "" : `, ${booths} open`}`;
</script>

<template>
  <EntryList
    v-slot="{ path }"
    :path="['arrivals', 'periods']"
    :titles="titles"
    adds="Add a period"
    :fresh="{ label: undefined }"
    :gist="gist"
    :moves="['Move earlier', 'Move later']"
    :starts-open="periods.length <= 3"
  >
    <FieldGroup :parent="path" :fields="fields">
      <FieldInput
        v-for="name in groups"
        :key="name"
        :field="lanesOpen(name, `Lanes open: ${name}`)"
        :parent="[...path, 'lanes']"
      />
    </FieldGroup>
  </EntryList>
</template>
