<script setup lang="ts">
import { useId } from "vue";
import { MOST_ALTERNATIVES, type Study, withAnother, withoutShown, withShown } from "../study/study.js";

defineProps<{ study: Study }>();
const emit = defineEmits<{ change: [study: Study, burst?: string]; show: [index: number] }>();

const id = useId();
</script>

<template>
  <fieldset v-if="study.alternatives.length > 1" class="pg-stack pg-alternatives" aria-label="Alternatives">
    <div class="pg-row pg-chips">
      <button
        v-for="({ name }, i) in study.alternatives"
        :key="i"
        type="button"
        :aria-pressed="i === study.shown"
        @click="emit('show', i)"
      >
        {{ name.trim() || "Unnamed" }}
      </button>
      <button
        type="button"
        title="Add a copy of this alternative"
        aria-label="Add an alternative"
        :disabled="study.alternatives.length >= MOST_ALTERNATIVES"
        @click="emit('change', withAnother(study))"
      >
        +
      </button>
    </div>
    <div class="pg-row">
      <div class="pg-field pg-grow">
        <label :for="id">Name of this alternative</label>
        <input
          :id="id"
          type="text"
          maxlength="80"
          autocomplete="off"
          :value="study.alternatives[study.shown].name"
          @input="
            emit('change', withShown(study, { name: ($event.target as HTMLInputElement).value }), 'name')
          "
        >
      </div>
      <button type="button" aria-label="Remove this alternative" @click="emit('change', withoutShown(study))">
        Remove
      </button>
    </div>
  </fieldset>
</template>
