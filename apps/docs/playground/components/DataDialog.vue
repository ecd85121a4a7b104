<script setup lang="ts">
import type { DataOptions, SheetPreview } from "@phasetype/files";
import { computed, onMounted, ref, shallowRef, useId, useTemplateRef, watch } from "vue";
import { type Draft, type Files, freePath } from "../data-files.js";
import { forControls, OPTION_LABELS } from "../data-options.js";
import { boothListsOf, type Entry, type Path, titlesOf } from "../entries.js";
import { unitsOf } from "../form/values.js";
import type { Holding, Offer } from "../jobs/findings.js";
import type { Edit } from "../model-text.js";
import { storeFile } from "../study/storage.js";
import { takeArrivals, takeLaw } from "../take.js";
import { useJob } from "../use-job.js";
import DataPreview from "./DataPreview.vue";
import DataTable from "./DataTable.vue";
import OfferList from "./OfferList.vue";
import ProgressLine from "./ProgressLine.vue";
import ReadingOptions from "./ReadingOptions.vue";
import RemarkList from "./RemarkList.vue";
import SwitchButtons from "./SwitchButtons.vue";

const props = defineProps<{ file: File; holding: Holding; isOpen: boolean; draft: Draft }>();
const emit = defineEmits<{
  take: [edit: Edit, files: Files];
  survey: [text: string, isOwnLayout: boolean];
  close: [];
}>();

const id = useId();
const dialog = useTemplateRef("dialog");
onMounted(() => dialog.value?.showModal());

const holds = ref(props.holding);
/** Each kind has its own, since a column of service times is not one of arrivals. */
const settings = shallowRef<Record<Holding, DataOptions>>({ service: {}, demand: {}, lane: {} });
const options = computed({
  get: () => settings.value[holds.value],
  set: (chosen) => {
    settings.value = { ...settings.value, [holds.value]: chosen };
  },
});

const job = useJob("data");
const found = computed(() => job.output);
/** The preview stays while the file is read again. */
const sheets = shallowRef<SheetPreview[]>([]);
watch(found, (now) => {
  sheets.value = now.sheets ?? sheets.value;
});
const sheet = computed(
  () =>
    sheets.value.find(({ name }) => name === options.value.sheet) ??
    sheets.value.find(({ isHidden }) => !isHidden),
);

const isOwnLayout = ref(false);
const read = () =>
  job.run({
    file: props.file,
    holding: holds.value,
    options: options.value,
    draft: props.draft,
    isOwnLayout: isOwnLayout.value,
  });
watch([options, isOwnLayout], read, { immediate: true });

/** The preview then stands beside the choice, in the place of the fits. */
const isAsking = computed(() => job.problem !== undefined && !found.value.offers);

const tick = (key: "dropSuspect" | "average") =>
  computed({
    get: () => options.value[key],
    set(isTicked) {
      options.value = { ...options.value, [key]: isTicked || undefined };
    },
  });
const [dropsSuspects, averages] = [tick("dropSuspect"), tick("average")];
const hasDays = computed(
  () =>
    "average" in options.value ||
    JSON.stringify([found.value.warnings, found.value.offers?.[0]?.warnings]).includes(OPTION_LABELS.average),
);
/** The box stays through the reading that follows a tick, so that it keeps the focus. */
const hasSuspects = computed(
  () =>
    "dropSuspect" in options.value ||
    found.value.hasSuspects ||
    job.problem?.question?.option === "dropSuspect",
);

/** A schedule is the same choice whatever the number of its periods. */
const kindOf = (name?: string) => name?.replace(/ of [\d,]+ periods?$/, "");
const picked = ref<string>();
watch(holds, () => {
  picked.value = undefined;
});
const offer = computed(() => {
  const { offers = [], advised } = found.value;
  const named = (wanted?: string) => offers.find(({ name }) => kindOf(name) === kindOf(wanted));
  // While fits are on their way, only a choice that the user has made can be taken.
  return named(picked.value) ?? named(advised) ?? (job.busy ? undefined : offers[0]);
});

const lists = computed(() => boothListsOf(props.draft.value));
const places = computed(() =>
  lists.value.flatMap(({ path, booths, owner }): { label: string; list: Path; place: number | "all" }[] =>
    ["all booths", ...titlesOf(booths), "a new booth"].map((title, i) => ({
      label: `For ${title.toLowerCase()}${owner ? ` at ${owner}` : ""}`,
      list: path,
      place: i === 0 ? "all" : i - 1,
    })),
  ),
);
const place = ref(0);
const canTake = computed(() =>
  holds.value === "lane" ? found.value.checked : offer.value && lists.value.length > 0,
);

async function take() {
  const { checked } = found.value;
  if (offer.value?.fromFile) await storeFile(props.file);
  if (checked) emit("survey", checked.text, isOwnLayout.value);
  else if (offer.value) takeOffer(offer.value);
  dialog.value?.close();
}

function takeOffer({ fromFile, entry: own }: Offer) {
  const { files } = props.draft;
  const file = freePath(props.file, files);
  const entry = { ...own, ...(fromFile ? { file, ...fromFile } : { source: props.file.name }) };
  const edit =
    holds.value === "service"
      ? takeLaw(entry, places.value[place.value].place, places.value[place.value].list)
      : takeArrivals(entry);
  emit("take", edit, fromFile ? new Map([...files, [file, props.file]]) : files);
}
</script>

<template>
  <dialog ref="dialog" class="pg-dialog" :aria-labelledby="id" @close="emit('close')">
    <header>
      <h2 :id="id">{{ file.name }}</h2>
      <SwitchButtons
        v-model="holds"
        label="The file holds"
        :choices="{ service: 'Service times', demand: 'Arrivals or counts', lane: 'Three times' }"
      />
    </header>
    <div class="pg-dialog-body">
      <section class="pg-stack" aria-label="What the file holds" :aria-busy="job.busy">
        <p v-if="isOpen" class="pg-notice" role="status">
          Does it hold service times, or arrivals? Its headings do not tell, so check the choice above.
        </p>
        <label v-if="holds === 'lane'">
          <input v-model="isOwnLayout" type="checkbox">
          It was kept at the layout of my model, and not at one booth
        </label>
        <label v-if="hasDays">
          <input v-model="averages" type="checkbox">
          {{ OPTION_LABELS.average }}
        </label>
        <label v-if="hasSuspects">
          <input v-model="dropsSuspects" type="checkbox">
          {{ OPTION_LABELS.dropSuspect }}
        </label>
        <div v-if="job.problem" :class="job.problem.question ? 'pg-notice' : 'pg-problem'" role="alert">
          <h3 v-if="!found.offers">
            {{ job.problem.question ? "How should it be read?" : "The file cannot be read" }}
          </h3>
          <p>{{ forControls(job.problem.message) }}</p>
        </div>
        <h3 v-if="found.summary">{{ found.summary }}</h3>
        <DataPreview v-if="sheet && isAsking" :sheet="sheet" />
        <RemarkList :warnings="found.warnings?.map(forControls)" />
        <template v-if="found.checked">
          <p class="pg-answer">{{ found.checked.verdict }}</p>
          <DataTable label="The check" :head="['Mean wait', '']" :rows="found.checked.waits" />
          <pre class="pg-listing">{{ found.checked.text }}</pre>
        </template>
        <OfferList v-if="found.offers" :found="found" :chosen="offer?.name" @choose="picked = $event" />
        <RemarkList :warnings="offer?.warnings?.map(forControls)" />
        <ProgressLine v-if="job.busy" :label="found.offers ? 'Fitting' : 'Reading'" @cancel="job.cancel" />
        <div v-else-if="!found.advised && !found.checked && !job.problem" class="pg-row">
          <button type="button" @click="read">Read it again</button>
        </div>
      </section>
      <section class="pg-stack" aria-label="How it is read">
        <ReadingOptions
          :key="holds"
          v-model="options"
          :holding="holds"
          :sheets="sheets"
          :sheet="sheet"
          :question="job.problem?.question"
        />
        <RemarkList :notes="found.notes?.map(forControls)" />
        <DataPreview v-if="sheet && !isAsking" :sheet="sheet" />
      </section>
    </div>
    <footer class="pg-row">
      <p class="pg-hint pg-grow">
        <template v-if="holds === 'lane'">The fitted model takes the place of the one on show.</template>
        <template v-else-if="lists.length === 0"
          >The model's YAML must be mended before it can take this.</template
        >
        <template v-else-if="!unitsOf(draft.value as Entry).unit"
          >The model has no unit, so its numbers will be taken as seconds.</template
        >
        <template v-else-if="offer?.fromFile"
          >This is too much to write into the model, which will name the file.</template
        >
        <template v-else>The file stays on this machine.</template>
      </p>
      <select v-if="holds === 'service' && lists.length > 0" v-model="place" aria-label="Use for">
        <option v-for="({ label }, i) in places" :key="i" :value="i">{{ label }}</option>
      </select>
      <button type="button" @click="dialog?.close()">Close</button>
      <button type="button" class="pg-primary" :disabled="!canTake" @click="take">Use it</button>
    </footer>
  </dialog>
</template>
