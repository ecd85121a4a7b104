<script setup lang="ts">
import { computed, ref, shallowRef, watch } from "vue";
import type { Draft } from "../data-files.js";
import { isDay } from "../entries.js";
import { rankable } from "../questions.js";
import { type Study, withAnother } from "../study/study.js";
import type { Solution } from "../use-solution.js";
import AskPanel from "./AskPanel.vue";
import ChartsPanel from "./ChartsPanel.vue";
import ComparePanel from "./ComparePanel.vue";
import DownloadPanel from "./DownloadPanel.vue";
import OrderSearch from "./OrderSearch.vue";
import PageView from "./PageView.vue";
import SwitchButtons from "./SwitchButtons.vue";

const props = defineProps<{ study: Study; draft: Draft; solution: Solution }>();
const emit = defineEmits<{ change: [study: Study, burst?: string] }>();

const hasOthers = computed(() => props.study.alternatives.length > 1);
const tab = ref(hasOthers.value ? "compare" : "figures");
const tabs = computed(() => {
  const plans = isDay(props.draft.value);
  const hasOrders = !plans && rankable(props.draft.value).length > 0;
  return {
    figures: "Figures",
    charts: "Charts",
    ask: plans ? "Plan" : "Size",
    ...(hasOrders && { order: "Order" }),
    compare: "Compare",
    download: "Download",
  } as Record<string, string>;
});
const open = computed({
  get: () => (tab.value in tabs.value ? tab.value : "figures"),
  set(chosen) {
    tab.value = chosen;
  },
});

/** That of the last valid model, so that the lists of a question outlast a half-typed edit. */
const lane = shallowRef(props.solution.outcome.lane);
watch(
  () => props.solution.outcome.lane,
  (now) => {
    lane.value = now ?? lane.value;
  },
);
const page = computed(() => props.solution.outcome.page);
const change = (study: Study, burst?: string) => emit("change", study, burst);
</script>

<template>
  <section class="pg-panel pg-tools" aria-label="Tools">
    <SwitchButtons v-model="open" label="Tool" :choices="tabs" />
    <PageView
      v-if="open === 'figures' && page"
      :class="{ 'pg-stale': solution.stale }"
      :page="page"
      label="Figures"
      folds
    />
    <p v-else-if="open === 'figures' && !solution.busy" class="pg-hint">
      The model has no figures as it stands.
    </p>
    <ChartsPanel v-if="open === 'charts'" :key="study.id" :draft="draft" />
    <AskPanel v-show="open === 'ask'" :study="study" :draft="draft" :lane="lane" @change="change" />
    <OrderSearch v-show="open === 'order'" :draft="draft" />
    <ComparePanel v-if="open === 'compare' && hasOthers" :study="study" />
    <div v-else-if="open === 'compare'" class="pg-row">
      <p class="pg-hint pg-grow">Copy this model, then change the copy, to see the two side by side.</p>
      <button type="button" class="pg-primary" @click="change(withAnother(study))">
        Copy it as an alternative
      </button>
    </div>
    <DownloadPanel
      v-show="open === 'download'"
      :study="study"
      :draft="draft"
      :csv="solution.busy ? undefined : page?.csv"
      @change="change"
    />
  </section>
</template>
