import type { Findings } from "@phasetype/tollbooth/plots";
import { boothChart, queueChart, serviceChart, timeChart } from "@phasetype/tollbooth/plots";
import { PLUS_MINUS } from "../notes.js";
import { lawSections } from "../result.js";
import { boothSection } from "../site.js";
import type { Figure } from "./figure.js";
import { html, type Markup, tableOf } from "./html.js";
import { duration, share } from "./words.js";

export function waitsAndQueues({ lane, result }: Findings, figure: Figure): Markup {
  const { unit, time, queue, probability } = result;
  const json = result.toJSON();
  const noise =
    (json.method === "simulation" || json.simulation !== undefined) &&
    ` Figures with ± are simulated. ${PLUS_MINUS}`;
  return html`<section>
<h2>Waits and queues</h2>
${lawSections(json, lane).map((section) => tableOf({ ...section, head: section.head?.with(0, section.heading ?? "") }))}
<p class="note">Read the 95% column as: 95% of vehicles take no longer than this, or for 95% of the time there are no more vehicles than this.${noise}</p>
</section>
<div class="charts">
${figure(timeChart(result), `Each grid line down is ten times rarer. At most one vehicle in a hundred is in the lane for longer than ${duration(time.sojourn.p99, unit)}.`)}
${figure(queueChart(result), `${lane.lanes ? "In one lane there" : "There"} is no queue for ${share(queue.waitingPerLane.pmf(0))} of the time, and the whole lane is empty for ${share(probability.empty)}.`)}
</div>`;
}

export function booths({ model, lane, result }: Findings, figure: Figure): Markup {
  const use =
    lane.booths.length > 1
      ? "A booth is blocked while it holds a served vehicle that cannot leave. It can be idle with a queue behind it, since nobody can pass to reach it."
      : "A single booth is never blocked.";
  return html`<section class="booths">
<h2>Booths</h2>
${tableOf(boothSection(result.toJSON(), lane), 1)}
</section>
<div class="charts">
${figure(boothChart(result), use)}
${figure(serviceChart(model), "The service times that the model assumes. One long service holds up every vehicle behind it, so their spread matters as well as their mean.")}
</div>`;
}
