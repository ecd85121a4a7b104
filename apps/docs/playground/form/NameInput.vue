<script setup lang="ts">
import { ref, useId } from "vue";
import { entriesIn, type Path } from "../entries.js";
import { inTurn, setField } from "../model-text.js";
import { useFault, useForm } from "./context.js";
import { faultOfName, renameMentions } from "./names.js";

/** The name of a class, a group or a stop. It is taken when it is whole, since half of it may be another's. */
const props = defineProps<{ parent: Path }>();

const id = useId();
const { at, entryAt, edit } = useForm();
const fault = useFault(() => ({ path: [...props.parent, "name"], label: "Name" }));
const refusal = ref<string>();
const draft = ref<string>();

function rename() {
  if (draft.value === undefined) return;
  const [list, index] = props.parent;
  const name = draft.value.trim();
  refusal.value = faultOfName(name, entriesIn(at([list])).toSpliced(Number(index), 1));
  if (refusal.value) return;
  edit(
    inTurn(renameMentions(list, entryAt(props.parent).name, name), setField([...props.parent, "name"], name)),
  );
  draft.value = undefined;
}
</script>

<template>
  <div class="pg-field pg-half">
    <label :for="id">Name</label>
    <input
      :id="id"
      type="text"
      autocomplete="off"
      :value="draft ?? entryAt(parent).name"
      :aria-invalid="(refusal ?? fault) !== undefined"
      @input="draft = ($event.target as HTMLInputElement).value"
      @change="rename"
    >
    <p v-if="refusal ?? fault" class="pg-error">{{ refusal ?? fault }}</p>
  </div>
</template>
