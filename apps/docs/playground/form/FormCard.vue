<script setup lang="ts">
import { ref, watchEffect } from "vue";
import type { Path } from "../entries.js";
import { setField } from "../model-text.js";
import { startsWith, useFault, useForm } from "./context.js";

/** `gist` stands for the fields of a card that is folded. They are made only when it opens, so a long model stays quick. */
const props = defineProps<{
  title: string;
  path: Path;
  gist?: string;
  startsOpen?: boolean;
  isRemovable?: boolean;
}>();

const { problem, edit } = useForm();
const fault = useFault(() => ({ path: props.path, label: props.title }));
const isOpen = ref(props.startsOpen);
const wasOpen = ref(false);
watchEffect(() => {
  if (props.path.length > 0 && startsWith(problem.value?.path, props.path)) isOpen.value = true;
});
watchEffect(() => {
  wasOpen.value ||= isOpen.value;
});
</script>

<template>
  <fieldset class="pg-card" :aria-label="title">
    <div class="pg-card-head">
      <button type="button" class="pg-fold" :aria-expanded="isOpen" @click="isOpen = !isOpen">
        <b>{{ title }}</b> <span v-if="!isOpen" class="pg-hint">{{ gist }}</span>
      </button>
      <div v-if="isOpen" class="pg-card-actions">
        <slot name="actions" /><button
          v-if="isRemovable"
          type="button"
          title="Remove"
          aria-label="Remove"
          @click="edit(setField(path, undefined))"
        >
          ×
        </button>
      </div>
    </div>
    <div v-if="wasOpen" v-show="isOpen" class="pg-stack">
      <slot />
      <p v-if="fault" class="pg-error">{{ fault }}</p>
    </div>
  </fieldset>
</template>
