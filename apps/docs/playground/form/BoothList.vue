<script setup lang="ts">
import { formatTime } from "@phasetype/files";
import { computed } from "vue";
import { type Entry, entriesIn, type Path, titlesOf } from "../entries.js";
import { setField } from "../model-text.js";
import { useForm } from "./context.js";
import { lawOf } from "./convert.js";
import EntryList from "./EntryList.vue";
import FormCard from "./FormCard.vue";
import { BOOTH } from "./fields.js";
import LawForm from "./LawForm.vue";
import { describePart } from "./values.js";

const props = defineProps<{ path: Path; startsOpen?: boolean }>();

const { at, entryAt, edit, units, classes, say } = useForm();
const booths = computed(() => entriesIn(at(props.path)));

function gist(entry: Entry): string {
  const { unit } = units.value;
  const mean = describePart({ booths: [lawOf(entry)] }, unit)?.booths[0].mean;
  return [entry.name, mean && `mean ${formatTime(mean, unit, 3)}`].filter(Boolean).join(", ");
}

const ownLaws = (path: Path) => Object.keys(entryAt([...path, "byClass"]));

function setLaw(path: Path, name: string, law?: Entry) {
  const isLast = !law && ownLaws(path).length === 1;
  edit(setField([...path, "byClass", ...(isLast ? [] : [name])], law));
}

const actionsAt = (path: Path) =>
  Object.fromEntries(
    classes.value.map((name) => [
      `A service time for ${name}`,
      !ownLaws(path).includes(name) && (() => setLaw(path, name, lawOf(entryAt(path)))),
    ]),
  );
</script>

<template>
  <EntryList
    v-slot="{ path: own }"
    :path="path"
    :titles="titlesOf(booths).map(say)"
    :adds="say('Add a booth behind')"
    :fresh="{ name: undefined, count: undefined }"
    :gist="gist"
    :moves="['Move towards the exit', 'Move towards the queue']"
    :starts-open="startsOpen && booths.length <= 3"
  >
    <LawForm :path="own" :fields="BOOTH" :actions="actionsAt(own)" />
    <FormCard
      v-for="name in ownLaws(own)"
      :key="name"
      :title="`For ${name}`"
      :path="[...own, 'byClass', name]"
      :gist="gist(entryAt([...own, 'byClass', name]))"
    >
      <template #actions>
        <button type="button" title="Remove" aria-label="Remove" @click="setLaw(own, name)">×</button>
      </template>
      <LawForm :path="[...own, 'byClass', name]" />
    </FormCard>
  </EntryList>
</template>
