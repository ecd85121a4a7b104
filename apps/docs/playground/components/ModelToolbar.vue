<script setup lang="ts">
import { withBase } from "vitepress";
import { computed, ref, shallowRef, useId, watch } from "vue";
import { PRESETS } from "../presets.js";
import { toFragment } from "../study/link.js";
import { filesOf, listSaved, loadSaved } from "../study/storage.js";
import { newId, type Study } from "../study/study.js";

const props = defineProps<{ study: Study; canTravel: { back: boolean; on: boolean } }>();
const emit = defineEmits<{
  open: [study: Study];
  choose: [];
  travel: [by: number];
  say: [message: string];
}>();

const id = useId();
const presets = Object.values(PRESETS).flat();
const preset = computed(() => {
  const [only, other] = props.study.alternatives;
  return presets.find(({ alternatives }) => !other && alternatives[0].text === only.text)?.title ?? "";
});

const saved = shallowRef(listSaved());
const others = computed(() => saved.value.filter((own) => own.id !== props.study.id));
const when = (time: number) =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
/** The link, where it could not be put on the clipboard. */
const link = ref("");
watch(
  () => props.study,
  (now, before) => {
    link.value = "";
    if (now.id !== before.id) saved.value = listSaved();
  },
);

async function choose({ target }: Event) {
  const select = target as HTMLSelectElement;
  const [example, own] = [
    presets.find(({ title }) => title === select.value),
    others.value.find((one) => one.id === select.value),
  ];
  select.value = preset.value;
  try {
    if (example) emit("open", { ...example, id: newId() });
    if (own) emit("open", await loadSaved(own));
  } catch (error) {
    emit("say", (error as Error).message);
  }
}

async function share() {
  const names = [...new Set(filesOf(props.study).map(({ name }) => name))];
  const holds =
    names.length > 0
      ? `It lacks ${names.join(" and ")}. The study file, under Download, has the data too.`
      : "It holds the whole study.";
  const fragment = await toFragment(props.study).catch((error: Error) => emit("say", error.message));
  if (!fragment) return;
  const address = new URL(fragment, location.href).href;
  try {
    await navigator.clipboard.writeText(address);
    emit("say", `Link copied. ${holds}`);
  } catch {
    link.value = address;
    emit("say", `Copy the link from the top of the page. ${holds}`);
  }
}
</script>

<template>
  <header class="pg-toolbar">
    <h1 class="visually-hidden">Playground</h1>
    <label :for="id">Start from</label>
    <select :id="id" :value="preset" @change="choose">
      <option v-if="preset === ''" value="" disabled>{{ study.title || "Your study" }} (yours)</option>
      <optgroup v-for="(group, label) in PRESETS" :key="label" :label="label">
        <option v-for="{ title } in group" :key="title" :value="title">{{ title }}</option>
      </optgroup>
      <optgroup v-if="others.length > 0" label="Saved in this browser">
        <option v-for="own in others" :key="own.id" :value="own.id">
          {{ own.study.title || "Untitled" }}, {{ when(own.time) }}
        </option>
      </optgroup>
    </select>
    <a class="pg-help" :href="withBase('/guides/in-the-browser.html')" target="_blank" rel="noopener">Help</a>
    <div class="pg-row">
      <button
        type="button"
        title="Measurements in a CSV or a workbook, a model or a study file"
        @click="emit('choose')"
      >
        Open a file
      </button>
      <button type="button" :aria-disabled="!canTravel.back" @click="emit('travel', -1)">Undo</button>
      <button type="button" :aria-disabled="!canTravel.on" @click="emit('travel', 1)">Redo</button>
      <button type="button" @click="share">Copy link</button>
    </div>
    <input
      v-if="link"
      type="text"
      aria-label="Link"
      readonly
      :value="link"
      @focus="($event.target as HTMLInputElement).select()"
    >
  </header>
</template>
