<script setup lang="ts">
import { computed, nextTick, ref, useTemplateRef } from "vue";
import { type Entry, entriesIn, type Path } from "../entries.js";
import { arrangeEntries, type Edit, inTurn, setField } from "../model-text.js";
import { useForm } from "./context.js";
import FormCard from "./FormCard.vue";

const props = defineProps<{
  path: Path;
  titles: readonly string[];
  /** The button that adds a copy of the last entry. */
  adds: string;
  /** The fields in which that copy differs. */
  fresh: Entry;
  gist: (entry: Entry) => string;
  /** What moving up and down the list means, where the order matters. */
  moves?: readonly [string, string];
  /** What removing the only entry does. Without it, that one stays. */
  emptied?: Edit;
  /** What else must change when an entry is removed. */
  forget?: (entry: Entry) => Edit;
  startsOpen?: boolean;
}>();

/** More cards would only slow the page. */
const MOST_ENTRIES = 200;

const { at, edit } = useForm();
const entries = computed(() => entriesIn(at(props.path)));
const indices = () => entries.value.map((_, i) => i);

const root = useTemplateRef("root");
const announcement = ref("");
/** Changes when entries change places, so that no card keeps the half-typed text of another. */
const arrangement = ref(0);
/** The entry that was last moved or added. */
const touched = ref<number>();

/** Rearranges the entries, and keeps the keyboard with the one that was acted on. */
async function arrange(change: Edit, said: string, index?: number, focus = "add") {
  edit(change);
  if (index !== entries.value.length - 1 || focus !== "add") arrangement.value++;
  touched.value = index;
  announcement.value = said;
  await nextTick();
  root.value?.querySelector<HTMLElement>(`[data-focus="${props.path} ${focus}"]`)?.focus();
}

function move(i: number, step: number) {
  const to = i + step;
  if (!(to in entries.value)) return;
  const order = indices().with(i, to).with(to, i);
  void arrange(
    arrangeEntries(order, props.path),
    `Moved to place ${to + 1} of ${order.length}.`,
    to,
    `${to} ${step}`,
  );
}

function remove(i: number) {
  const removal =
    entries.value.length > 1 ? arrangeEntries(indices().toSpliced(i, 1), props.path) : props.emptied;
  if (removal)
    void arrange(inTurn(props.forget?.(entries.value[i]) ?? false, removal), `${props.titles[i]} removed.`);
}

function add() {
  const { length } = entries.value;
  const differences = Object.entries(props.fresh).map(([key, value]) =>
    setField([...props.path, length, key], value),
  );
  void arrange(
    inTurn(arrangeEntries([...indices(), length - 1], props.path), ...differences),
    "Added a copy of the last.",
    length,
  );
}
</script>

<template>
  <p v-if="entries.length > MOST_ENTRIES" class="pg-hint">
    These {{ entries.length }} entries can be changed in the YAML.
  </p>
  <div v-else ref="root" class="pg-list">
    <FormCard
      v-for="(entry, i) in entries"
      :key="`${arrangement} ${i}`"
      :title="titles[i]"
      :path="[...path, i]"
      :gist="gist(entry)"
      :starts-open="startsOpen || i === touched"
    >
      <template #actions>
        <button
          v-for="(label, k) in entries.length > 1 ? moves : []"
          :key="label"
          type="button"
          :title="label"
          :aria-label="label"
          :data-focus="`${path} ${i} ${2 * k - 1}`"
          :aria-disabled="!(i + 2 * k - 1 in entries)"
          @click="move(i, 2 * k - 1)"
        >
          {{ "↑↓"[k] }}
        </button>
        <button
          v-if="entries.length > 1 || emptied"
          type="button"
          title="Remove"
          aria-label="Remove"
          @click="remove(i)"
        >
          ×
        </button>
      </template>
      <slot :entry="entry" :path="[...path, i]" />
    </FormCard>
    <button
      type="button"
      class="pg-add"
      :data-focus="`${path} add`"
      :disabled="entries.length >= MOST_ENTRIES"
      @click="add"
    >
      {{ adds }}
    </button>
    <span class="visually-hidden" role="status">{{ announcement }}</span>
  </div>
</template>
