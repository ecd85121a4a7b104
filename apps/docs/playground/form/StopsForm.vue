<script setup lang="ts">
import { counted } from "@phasetype/files";
import { computed } from "vue";
import { type Entry, entriesIn, type Path } from "../entries.js";
import { inTurn, setField } from "../model-text.js";
import BoothList from "./BoothList.vue";
import { useForm } from "./context.js";
import { switcher } from "./convert.js";
import EntryList from "./EntryList.vue";
import FamilySelect from "./FamilySelect.vue";
import FieldGroup from "./FieldGroup.vue";
import FieldInput from "./FieldInput.vue";
import { SIGNAL, STOP } from "./fields.js";
import NameInput from "./NameInput.vue";
import { freeName } from "./names.js";
import { stopOf } from "./parts.js";

const KINDS = { booths: { label: "A service" }, signal: { label: "A signal" } };

const { at, edit, units } = useForm();
const stops = computed(() => entriesIn(at(["then"])));

const kindOf = (stop: Entry) => ("signal" in stop ? "signal" : "booths");
const gist = (stop: Entry) =>
  [
    kindOf(stop) === "signal" && "a signal",
    stop.room !== undefined && `${counted(Number(stop.room), "place")} to wait`,
  ]
    .filter(Boolean)
    .join(", ");

/** One for each stop, by its name. */
const switchers = new Map<unknown, (present: Entry, type: string) => Entry>();

function choose(stop: Entry, path: Path, kind: string) {
  const switchTo =
    switchers.get(stop.name) ?? switcher((_, type): Entry => ({ type, ...stopOf(type, units.value) }));
  switchers.set(stop.name, switchTo);
  const next = switchTo({ type: kindOf(stop), [kindOf(stop)]: stop[kindOf(stop)] }, kind);
  edit(inTurn(...Object.keys(KINDS).map((key) => setField([...path, key], next[key]))));
}
</script>

<template>
  <EntryList
    v-slot="{ entry, path }"
    :path="['then']"
    :titles="stops.map(({ name }, i) => `Then: ${name ?? `stop ${i + 2}`}`)"
    adds="Add a later stop"
    :fresh="{ name: freeName('stop', stops, stops.length + 2) }"
    :gist="gist"
    :moves="['Move earlier', 'Move later']"
    :emptied="setField(['then'], undefined)"
  >
    <FieldGroup :parent="path" :fields="STOP">
      <template #before>
        <NameInput :parent="path" />
        <FamilySelect
          label="It is"
          :families="KINDS"
          :type="kindOf(entry)"
          @choose="choose(entry, path, $event)"
        />
      </template>
      <FieldInput
        v-for="field in entry.signal ? SIGNAL : []"
        :key="field.key"
        :field="field"
        :parent="[...path, 'signal']"
      />
    </FieldGroup>
    <BoothList v-if="entriesIn(entry.booths).length > 0" :path="[...path, 'booths']" starts-open />
  </EntryList>
</template>
