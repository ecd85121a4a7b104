<script setup lang="ts">
import { computed } from "vue";
import { boothListsOf, type Entry, entriesIn, isEntry } from "../entries.js";
import { setField } from "../model-text.js";
import ArrivalsForm from "./ArrivalsForm.vue";
import BoothList from "./BoothList.vue";
import { useForm } from "./context.js";
import EntryList from "./EntryList.vue";
import FamilySelect from "./FamilySelect.vue";
import FieldGroup from "./FieldGroup.vue";
import FieldInput from "./FieldInput.vue";
import FormCard from "./FormCard.vue";
import { CLASS, COSTS, LANES, PASSING, PASSING_APART, SITE, SITE_NAME, WORDS } from "./fields.js";
import GroupsForm from "./GroupsForm.vue";
import NameInput from "./NameInput.vue";
import { freeName, renameMentions } from "./names.js";
import { partsToAdd } from "./parts.js";
import StopsForm from "./StopsForm.vue";
import { toInput } from "./values.js";

defineProps<{ capacity?: number }>();
const emit = defineEmits<{ showYaml: [] }>();

const CHOICES = { shortest: { label: "The shortest lane" }, random: { label: "A lane at random" } };

const { entryAt, edit, units, classes, say } = useForm();
const model = computed(() => entryAt([]));
const has = (key: string) => entriesIn(model.value[key]).length > 0;

const fields = computed(() => [
  ...(has("lanes") ? [] : [LANES]),
  ...SITE,
  ...(isEntry(model.value.passing) ? [] : [PASSING]),
]);
const actions = computed(() =>
  Object.fromEntries(
    Object.entries(partsToAdd(model.value, units.value)).map(([label, add]) => [
      label,
      add && (() => edit(add)),
    ]),
  ),
);
const costs = computed(() =>
  Object.entries(entryAt(["costs"]))
    .map(([key, value]) => `${key === "currency" ? "in" : say(key)} ${toInput(value)}`)
    .join(", "),
);
const words = computed(() =>
  [model.value.name, ...Object.values(entryAt(["words"]))].filter(Boolean).join(", "),
);
const gistOfClass = ({ share, length }: Entry) => [share, length].filter(Boolean).join(", ");
</script>

<template>
  <div v-if="isEntry(model.arrivals) && boothListsOf(model).length > 0" class="pg-list">
    <ArrivalsForm :capacity="capacity" />
    <FormCard title="Site" :path="[]" starts-open>
      <FieldGroup :parent="[]" :fields="fields" :actions="actions">
        <FieldInput
          v-for="field in isEntry(model.passing) ? PASSING_APART : []"
          :key="field.key"
          :field="field"
          :parent="['passing']"
        />
        <FamilySelect
          v-if="Number(model.lanes) > 1 || has('lanes') || 'choice' in model"
          label="Drivers choose"
          :families="CHOICES"
          :type="String(model.choice ?? 'shortest')"
          @choose="edit(setField(['choice'], $event))"
        />
      </FieldGroup>
    </FormCard>
    <FormCard v-if="has('classes')" title="Classes of vehicle" :path="['classes']" :gist="classes.join(', ')">
      <EntryList
        v-slot="{ path }"
        :path="['classes']"
        :titles="classes"
        adds="Add a class"
        :fresh="{ name: freeName('class', entriesIn(model.classes)), share: '0%' }"
        :gist="gistOfClass"
        :emptied="setField(['classes'], undefined)"
        :forget="({ name }) => renameMentions('classes', name)"
        starts-open
      >
        <FieldGroup :parent="path" :fields="CLASS">
          <template #before><NameInput :parent="path" /></template>
        </FieldGroup>
      </EntryList>
    </FormCard>
    <GroupsForm v-if="has('lanes')" />
    <template v-if="has('booths')">
      <p v-if="entriesIn(model.booths).length > 1" class="pg-hint">
        {{ say("The first booth is nearest the exit.") }}
      </p>
      <BoothList :path="['booths']" :starts-open="!has('lanes') && !has('then')" />
    </template>
    <StopsForm v-if="has('then')" />
    <FormCard v-if="isEntry(model.costs)" title="Costs" :path="['costs']" :gist="costs" is-removable>
      <FieldGroup :parent="['costs']" :fields="COSTS" />
    </FormCard>
    <FormCard
      v-if="isEntry(model.survey)"
      title="Check against the survey"
      :path="['survey']"
      :gist="toInput(model.survey.verdict)"
      is-removable
    >
      <p class="pg-hint">
        The mean wait seen was {{ model.survey.wait }}. As it was fitted, the model gave
        {{ model.survey.low }} to
        {{ model.survey.high }}. The report shows this check.
      </p>
    </FormCard>
    <FormCard
      v-if="isEntry(model.words) || 'name' in model"
      title="Name and words"
      :path="['words']"
      :gist="words"
    >
      <FieldGroup :parent="['words']" :fields="WORDS">
        <template #before><FieldInput :field="SITE_NAME" :parent="[]" /></template>
      </FieldGroup>
    </FormCard>
  </div>
  <div v-else class="pg-card">
    <p>The forms need a model with <code>arrivals</code> and a list of <code>booths</code>.</p>
    <button type="button" @click="emit('showYaml')">Mend it in the YAML</button>
  </div>
</template>
