import type { ModelDescription, OrderRanking } from "@phasetype/tollbooth";
import { type Chart, type Findings, type Optional, orderChart } from "@phasetype/tollbooth/plots";
import { formatTime } from "../../format.js";
import { orderPage } from "../order.js";
import type { Figure } from "./figure.js";
import { type Content, html, type Markup, tableOf } from "./html.js";
import { counted, duration, flow, forReader, placeOf, share } from "./words.js";

/** A gain smaller than this is rounding. */
const NEGLIGIBLE = 1e-9;

function either<T>(part: Optional<T>, show: (found: T) => Content): Content {
  return "found" in part ? show(part.found) : html`<p class="note">${forReader(part.missing)}</p>`;
}

/** What more demand, another booth or another order would do. */
export function changes(lane: ModelDescription, findings: Findings, figure: Figure): Markup {
  const { result, demand, boothCount, orders } = findings;
  const capacity = flow(result.capacity, result.unit, result.method === "simulation" ? 3 : undefined);
  const band =
    lane.observed &&
    "found" in demand &&
    demand.found[0].series[0].points.some(({ low }) => low !== undefined) &&
    " Each band is the range that the data support.";
  const limit =
    lane.room === undefined
      ? `Waits grow ever faster as demand nears the capacity of ${capacity}. Beyond it the queue never stops growing.`
      : `Beyond the capacity of ${capacity} waits level off, since the queue cannot outgrow its room.`;
  return html`<section class="long">
<h2>If the demand or the ${placeOf(lane)} changes</h2>
<div class="charts">
${either(demand, (charts) => charts.map((chart, i) => figure(chart, i === 0 ? html`${limit}${band}` : "The upright lines are the demand and the capacity.")))}
${boothCount && either(boothCount, (chart) => figure(chart, neighbours(chart, lane)))}
</div>
</section>
${orders && html`<section><h2>Order of the booths</h2>${either(orders, (found) => ranking(found, lane, figure))}</section>`}`;
}

/** The first series of the chart is the mean wait. */
function neighbours({ series: [{ points }], rules }: Chart, lane: ModelDescription): string {
  const [fewer, more] = [-1, 1].map((step) => points.find(({ x }) => x === lane.booths.length + step)?.y);
  const isUnstable = rules?.some(({ x }) => x === lane.booths.length - 0.5);
  const each = lane.lanes ? " in each lane" : "";
  const sentences = [
    typeof more === "number" &&
      `One more booth${each}, behind the last and like it, makes the mean wait ${duration(more, lane.unit)}.`,
    typeof fewer === "number" && `Without the last booth it is ${duration(fewer, lane.unit)}.`,
    isUnstable && `Without the last booth the ${placeOf(lane)} cannot carry the demand.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function ranking(orders: OrderRanking, lane: ModelDescription, figure: Figure): Markup {
  const { unit, best, given, evaluated } = orders;
  const gain = 1 - best[0].value / given.value;
  const verdict =
    gain > NEGLIGIBLE
      ? `The best cuts the mean time in the lane by ${share(gain)}, from ${formatTime(given.value, unit)} to ${formatTime(best[0].value, unit)}.`
      : "None has a shorter mean time in the lane than the present one.";
  return html`<div class="charts"><div>
<p>The same booths can stand in ${counted(evaluated, "different order")}, all with the same capacity. ${verdict}</p>
${tableOf(orderPage(orders, lane).sections[1], 1)}
</div>
${figure(orderChart(orders), "Booths keep their present numbers. The axis does not start at zero.")}</div>`;
}
