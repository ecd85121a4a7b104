<script setup lang="ts">
import type { ModelDescription, Vehicle } from "@phasetype/tollbooth";
import { computed, onUnmounted, ref, useTemplateRef, watch, watchEffect } from "vue";
import {
  type Car,
  formatElapsed,
  MOST_LANES,
  openingTime,
  planOf,
  type Stretch,
  sceneAt,
} from "../traffic.js";
import { useWidth } from "../use-width.js";

const props = defineProps<{ lane: ModelDescription; vehicles: Vehicle[] }>();

/** Seconds on screen that a mean service takes at normal speed. */
const SERVICE_SECONDS = 2.5;
const TICKS_PER_SECOND = 20;
/** Pixels above the first lane, for names. */
const TOP = 18;
const COLOURS = ["#3b7dd8", "#2a9d78", "#8a63d2", "#c9518f", "#7a8699", "#9a8a22"];

const playing = ref(!matchMedia("(prefers-reduced-motion: reduce)").matches);
const speed = ref(1);
const time = ref(0);
const meanService = computed(
  () => props.lane.booths.reduce((sum, { mean }) => sum + mean, 0) / props.lane.booths.length,
);

const frame = useTemplateRef("frame");
const frameWidth = useWidth(frame);
const plan = computed(() =>
  planOf(props.lane, Math.max(10, frameWidth.value / (props.lane.later || props.lane.groups ? 52 : 72))),
);
/** Pixels to a metre. A long site scrolls, so that its vehicles can still be seen. */
const scale = computed(() => Math.max(frameWidth.value / plan.value.width, 16 / plan.value.slot));
const pitch = computed(() => (plan.value.rows > 3 || frameWidth.value < 500 ? 26 : 36));
const rows = computed(() => plan.value.rows + Number(props.lane.room !== undefined));
const stretches = computed(() => [...plan.value.first, ...plan.value.later]);
const topOf = (row: number) => TOP + row * pitch.value;

const scene = computed(() =>
  sceneAt(props.lane, plan.value, props.vehicles, time.value, 0.6 * meanService.value),
);
const colourOf = (kind: number) => props.lane.classes && COLOURS[kind % COLOURS.length];
const widthOf = ({ length }: Car) => Math.max(4, (length - 0.2 * plan.value.slot) * scale.value);
const isGreen = ({ signal }: Stretch) => signal && time.value % signal.cycle < signal.green;

function shorten(name: string, metres: number): string {
  const [most, characters] = [Math.floor((metres * scale.value) / 6.4), Array.from(name)];
  return characters.length > most ? `${characters.slice(0, Math.max(1, most - 1)).join("")}…` : name;
}

/** Like lanes have their booths' names above the first. A later stop has its own name. */
const names = computed(() => {
  const { first, later, slot } = plan.value;
  const booths = props.lane.groups
    ? []
    : first[0].booths.filter(({ name }, k, all) => !/^booth \d+$/.test(name) && name !== all[k - 1]?.name);
  const spill = first[0].head - (props.lane.storage ?? Infinity);
  return [
    ...(spill * scale.value > 70 ? [{ text: "spills back", end: spill, row: 0 }] : []),
    ...booths.map(({ name, front }) => ({
      text: shorten(name, booths.length > 1 ? 1.1 * slot : 4 * slot),
      end: front,
      row: 0,
    })),
    ...later.map(({ name, from, to, row }) => ({ text: shorten(name, to - from), end: to, row })),
  ];
});

function tick() {
  time.value += (speed.value * meanService.value) / (SERVICE_SECONDS * TICKS_PER_SECOND);
  if (time.value > props.vehicles[props.vehicles.length - 1].arrival) time.value = 0;
}

let timer: ReturnType<typeof setInterval> | undefined;
watchEffect(() => {
  clearInterval(timer);
  if (playing.value) timer = setInterval(tick, 1000 / TICKS_PER_SECOND);
});
onUnmounted(() => clearInterval(timer));
watch(
  () => props.vehicles,
  () => {
    time.value = openingTime(props.vehicles);
  },
  { immediate: true },
);
</script>

<template>
  <section class="pg-panel pg-lane" aria-label="Simulated site">
    <header>
      <h2>
        One simulated run{{
          (lane.lanes ?? 1) > MOST_LANES ? `, in ${MOST_LANES} of ${lane.lanes} lanes` : ""
        }}
      </h2>
      <span class="pg-hint pg-clock"
        >{{ scene.counts.gone }} served by {{ formatElapsed(time, lane.unit) }}</span
      >
      <select v-model="speed" aria-label="Speed">
        <option v-for="factor in [0.5, 1, 3, 10]" :key="factor" :value="factor">{{ factor }}×</option>
      </select>
      <button type="button" @click="playing = !playing">{{ playing ? "Pause" : "Play" }}</button>
    </header>
    <div ref="frame" class="pg-scroll">
      <svg
        :width="Math.floor(plan.width * scale)"
        :height="topOf(rows)"
        role="img"
        aria-label="The site from above. Vehicles drive from left to right."
      >
        <rect
          v-if="rows > plan.rows"
          class="pg-road pg-street"
          :y="topOf(plan.rows)"
          width="100%"
          :height="pitch - 3"
        />
        <rect
          v-for="({ from, to, row }, i) in stretches"
          :key="i"
          class="pg-road"
          :x="from * scale"
          :y="topOf(row)"
          :width="(to + 0.5 * plan.slot - from) * scale"
          :height="pitch - 3"
        />
        <g v-for="(own, i) in stretches" :key="i" :transform="`translate(0, ${topOf(own.row)})`">
          <path
            v-if="lane.storage && own.from === 0"
            class="pg-storage"
            :d="`M${(own.head - lane.storage) * scale},0v${pitch - 3}`"
          />
          <text v-if="own.from === 0" class="pg-group" x="5" :y="pitch / 2 + 2">{{ own.name }}</text>
          <path
            v-if="own.signal"
            :class="isGreen(own) ? 'pg-green' : 'pg-red'"
            :d="`M${own.to * scale + 3},0v${pitch - 3}`"
          />
          <rect
            v-for="{ name, front } in own.signal ? [] : own.booths"
            :key="front"
            class="pg-booth"
            :x="(front - 0.9 * plan.slot) * scale"
            y="1"
            :width="plan.slot * scale"
            :height="pitch - 5"
            rx="4"
          >
            <title>{{ name }}</title>
          </rect>
        </g>
        <text
          v-for="{ text, end, row } in names"
          :key="end"
          class="pg-name"
          :x="end * scale + 4"
          :y="topOf(row) - 5"
        >
          {{ text }}
        </text>
        <g
          v-for="car in scene.cars"
          :key="car.id"
          class="pg-car"
          :class="`pg-${car.state}`"
          :style="{
            fill: car.state === 'lost' ? undefined : colourOf(car.kind),
            transform: `translate(${car.front * scale}px, ${topOf(car.row) + 5}px)`,
            transitionDuration: `${car.state === 'lost' ? 1 / TICKS_PER_SECOND : 0.5 / speed}s`,
          }"
        >
          <rect class="pg-body" :x="-widthOf(car)" :width="widthOf(car)" :height="pitch - 13" rx="4" />
          <rect
            class="pg-glass"
            :x="-0.26 * plan.slot * scale"
            y="2"
            :width="0.09 * plan.slot * scale"
            :height="pitch - 17"
            rx="1"
          />
          <rect
            v-if="car.state === 'serving'"
            :x="-widthOf(car)"
            :y="pitch - 12"
            :width="car.progress * widthOf(car)"
            height="2"
          />
        </g>
        <text
          v-for="[ own, count ] in scene.hidden"
          :key="`${own.row} ${own.from}`"
          class="pg-more"
          :x="own.from * scale + 3"
          :y="topOf(own.row) + pitch / 2 + 2"
        >
          +{{ count }}
        </text>
      </svg>
    </div>
    <ul class="pg-key" :class="{ 'pg-by-class': lane.classes }">
      <li
        v-for="({ name }, kind) in lane.classes"
        :key="name"
        class="pg-class"
        :style="{ '--pg-state': colourOf(kind) }"
      >
        {{ name }}
      </li>
      <li class="pg-queueing">{{ scene.counts.queueing }} queueing</li>
      <li class="pg-serving">{{ scene.counts.serving }} being served</li>
      <li class="pg-blocked">{{ scene.counts.blocked }} served but blocked</li>
      <li v-if="lane.room !== undefined" class="pg-lost">{{ scene.counts.lost }} drove on</li>
    </ul>
  </section>
</template>
