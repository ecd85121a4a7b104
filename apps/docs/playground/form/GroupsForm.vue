<script setup lang="ts">
import { counted } from "@phasetype/files";
import { computed } from "vue";
import { countOf, type Entry, entriesIn, type Path } from "../entries.js";
import { inTurn, setField } from "../model-text.js";
import BoothList from "./BoothList.vue";
import { useForm } from "./context.js";
import EntryList from "./EntryList.vue";
import FieldGroup from "./FieldGroup.vue";
import { GROUP } from "./fields.js";
import NameInput from "./NameInput.vue";
import { freeName, renameMentions } from "./names.js";

const { at, edit, classes, say } = useForm();
const groups = computed(() => entriesIn(at(["lanes"])));

const accepted = ({ accepts }: Entry) =>
  classes.value.filter(
    (name) => !accepts || [accepts].flat().some((own) => String(own).toLowerCase() === name.toLowerCase()),
  );
const gist = (group: Entry) =>
  `${counted(countOf(group), "lane")}${group.accepts ? ` for ${accepted(group).join(", ")}` : ""}`;

function toggle(group: Entry, path: Path, name: string) {
  const names = classes.value.filter((own) => accepted(group).includes(own) !== (own === name));
  edit(setField([...path, "accepts"], names.length < classes.value.length ? names : undefined));
}

/** The only group becomes the model's own lanes. */
const ungrouped = computed(() => {
  const [{ count, booths, room }] = groups.value;
  return inTurn(
    setField(["lanes"], count),
    booths !== undefined && setField(["booths"], booths),
    room !== undefined && setField(["room"], room),
  );
});
</script>

<template>
  <EntryList
    v-slot="{ entry, path }"
    :path="['lanes']"
    :titles="groups.map(({ name }, i) => `Lanes: ${name ?? `group ${i + 1}`}`)"
    adds="Add a group of lanes"
    :fresh="{ name: freeName('group', groups), count: undefined }"
    :gist="gist"
    :emptied="ungrouped"
    :forget="({ name }) => renameMentions('lanes', name)"
  >
    <FieldGroup
      :parent="path"
      :fields="GROUP"
      :actions="{
        [say('Its own booths')]: !entry.booths && (() => edit(setField([...path, 'booths'], at(['booths'])))),
      }"
    >
      <template #before><NameInput :parent="path" /></template>
      <fieldset v-if="classes.length > 0" class="pg-wide pg-ticks" aria-label="Accepts">
        <span class="pg-hint">Accepts</span>
        <label v-for="name in classes" :key="name">
          <input
            type="checkbox"
            :checked="accepted(entry).includes(name)"
            @change="toggle(entry, path, name)"
          >
          {{ name }}
        </label>
      </fieldset>
    </FieldGroup>
    <BoothList v-if="entriesIn(entry.booths).length > 0" :path="[...path, 'booths']" starts-open />
  </EntryList>
</template>
