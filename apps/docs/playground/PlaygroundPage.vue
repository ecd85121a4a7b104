<script setup lang="ts">
import { PRESETS } from "./presets.js";
import StudyView from "./StudyView.vue";
import { useStudy } from "./study/use-study.js";
import "./styles/controls.css";
import "./styles/dialog.css";
import "./styles/form.css";
import "./styles/layout.css";
import "./styles/results.css";

const history = useStudy(Object.values(PRESETS)[0][0]);
</script>

<template>
  <StudyView v-if="history.ready.value" :history="history" />
</template>
