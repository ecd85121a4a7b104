import type { Model, ModelDescription } from "@phasetype/tollbooth";
import type { Findings } from "@phasetype/tollbooth/plots";
import { toYamlField } from "../../read/document/yaml.js";
import { type Content, html, type Markup } from "./html.js";
import { duration } from "./words.js";

/** A model of more characters than this would fill pages, so it is folded away and is not printed. */
const LONGEST_SHOWN = 3000;

const ARRIVALS: Record<string, string> = {
  poisson:
    "Vehicles arrive at random and independently of each other. Platoons, as from a signal upstream, make waits longer.",
  renewal: "The gaps between vehicles are independent of each other, and follow the law in the model.",
  schedule: "Within each period, vehicles arrive at random and independently of each other.",
  mmpp: "Vehicles arrive at random, at a rate that switches between the levels in the model.",
  map: "Vehicles arrive by the Markovian arrival process in the model, which allows for bursts.",
};

type Basis = Pick<Findings, "model" | "lane">;

/** The line that a report carries where vehicles move in no time. */
export function optimism({ moveUp }: ModelDescription): Content {
  return (
    moveUp === undefined &&
    html`Vehicles move up in no time here, so the capacity is optimistic. For a real lane, set <code>moveUp</code>.`
  );
}

export function assumptions({ model, lane }: Basis): Markup {
  const { moveUp, room, lanes, choice, unit } = lane;
  const moving =
    moveUp === undefined
      ? html`<b>Moving takes no time.</b> When the booths clear, the next vehicles reach them at once. Unless the service times include the time to move up, the real capacity is lower and the real waits are longer.`
      : html`<b>Moving up takes ${duration(moveUp, unit)}.</b> That is from one vehicle starting to move until the next can be in its place, into a booth or out of it.`;
  const demand =
    lane.needs === "simulateDay"
      ? html`<b>The day starts empty,</b> and carries its queue from each period into the next. Those still there at the end are served by the booths last open.`
      : html`<b>Steady demand.</b> The figures are long-run averages at this demand. A peak too short for the queue to build up has shorter waits.`;
  const leaving =
    room === undefined
      ? html`<b>Nobody gives up</b> or changes lane, and the queue has all the room it needs.`
      : html`<b>There is room for ${room} to wait</b> in a lane. A vehicle that finds none drives on. Nobody else gives up or changes lane.`;
  return html`<section>
<h2>Assumptions</h2>
<ul class="findings">
<li><b>${lanes ? "No" : "One lane, no"} passing.</b> Each vehicle is served once. It drives to booth 1 if the lane is empty, or else to the booth just behind the last occupied one, and it queues if the last booth is occupied. It leaves only after every vehicle ahead of it.</li>
${(lanes !== undefined || lane.needs === "simulateDay") && html`<li><b>Where several lanes are open,</b> a driver joins ${choice === "random" || model.choice === "random" ? "one at random" : "the one whose last vehicle is furthest forward"}.</li>`}
<li>${moving}</li>
<li>${demand}</li>
<li><b>Arrivals.</b> ${ARRIVALS[model.arrivals.type.trim().toLowerCase()]}</li>
<li><b>Service times</b> depend on the booth alone: not on each other, on the driver's choice of payment, or on the length of the queue.</li>
<li>${leaving}</li>
</ul>
</section>`;
}

export function listing({ model }: Basis, command = "solve"): Markup {
  const yaml = toYaml(model);
  const block = html`<pre>${yaml}</pre>`;
  const folded = html`<details><summary>Show the model, which is too long to print</summary>${block}</details>`;
  return html`<section>
<h2>The model</h2>
<p>Saved as a file, this gives the same figures with <code>tollbooth ${command}</code>.</p>
${yaml.length > LONGEST_SHOWN ? folded : block}
</section>`;
}

function toYaml({ arrivals, booths, unit, ...others }: Model): string {
  return Object.entries({ unit, arrivals, ...others, booths })
    .flatMap(([key, value]) => (value === undefined || value === null ? [] : toYamlField(key, value)))
    .join("\n");
}
