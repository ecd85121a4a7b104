import type { Model, ModelDescription } from "@phasetype/tollbooth";
import { boothChart, type Findings, queueChart, serviceChart, timeChart } from "@phasetype/tollbooth/plots";
import { PLUS_MINUS } from "../notes.js";
import { lawSections, type SteadyResult } from "../result.js";
import { boothSection, siteSections } from "../site.js";
import type { Figure } from "./figure.js";
import { html, type Markup, tableOf, titledTable } from "./html.js";
import { duration, share } from "./words.js";

export function waitsAndQueues(
  lane: ModelDescription,
  { result }: Findings,
  json: SteadyResult,
  figure: Figure,
): Markup {
  const { unit, time, queue, probability } = result;
  const noise =
    (json.method === "simulation" || json.simulation !== undefined) &&
    ` Figures with ± are simulated. ${PLUS_MINUS}`;
  return html`<section class="long">
<h2>Waits and queues</h2>
${[...lawSections(json, lane), ...siteSections(json, lane)].map((section) => titledTable(section))}
<p class="note">Read 95% as: 95% of vehicles take no longer than this, or for 95% of the time there are no more vehicles than this.${noise}</p>
</section>
<div class="charts">
${figure(timeChart(result), `Each grid line down is ten times rarer. At most one vehicle in a hundred is in the lane for longer than ${duration(time.sojourn.p99, unit)}.`)}
${figure(queueChart(result), `${lane.lanes ? "In one lane there" : "There"} is no queue for ${share(queue.waitingPerLane.pmf(0))} of the time, and the whole lane is empty for ${share(probability.empty)}.`)}
</div>`;
}

export function booths(
  model: Model,
  lane: ModelDescription,
  { result }: Findings,
  json: SteadyResult,
  figure: Figure,
): Markup {
  const use =
    lane.booths.length > 1 || lane.later
      ? "A booth is blocked while it holds a served vehicle that cannot leave."
      : "A single booth is never blocked.";
  return html`<section class="booths">
<h2>Booths</h2>
${tableOf(boothSection(json, lane), 1)}
</section>
<div class="charts">
${figure(boothChart(result), use)}
${figure(serviceChart(model), "The service times that the model assumes. One long service holds up the vehicles behind it, so their spread matters as well as their mean.")}
</div>`;
}
