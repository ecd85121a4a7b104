import type { Day, DayPeriod, DayPlan, Model, ModelDescription } from "@phasetype/tollbooth";
import { dayChart } from "@phasetype/tollbooth/plots";
import { formatPercent, formatRate } from "../../format.js";
import { cellsOf, formatEstimate } from "../columns.js";
import { dayTable, withPlan } from "../day.js";
import { assumptions, listing, optimism } from "./basis.js";
import type { Figure } from "./figure.js";
import { html, type Markup, tableOf, tilesOf } from "./html.js";
import type { Body } from "./page.js";
import { amount, counted, duration, share } from "./words.js";

/** A longer table would fill pages, so it is folded away and is not printed. */
const MOST_ROWS = 100;

/** The report on a schedule, or on the plan found for it. */
export function dayBody(model: Model, lane: ModelDescription, day: Day | DayPlan, figure: Figure): Body {
  const { periods, days, seed } = day;
  const table = dayTable(day.toJSON(), lane);
  const planned = "plan" in day ? withPlan(model, day) : model;
  return {
    subject: `Demand, waits and queues through a day of ${counted(periods.length, "period")}`,
    sections: [
      summary(lane, day, [`${table.answer}.`, ...table.caveats].join(" ")),
      charts(day, figure),
      byPeriod(table),
      assumptions({ model, lane }),
      listing({ model: planned, lane }, `day --days ${days} --seed ${seed}`),
    ],
    method: ["Simulated", `over ${counted(days, "day")}, with seed ${seed}`],
  };
}

function summary(lane: ModelDescription, day: Day | DayPlan, verdict: string): Markup {
  const { unit, overall, periods, warnings } = day;
  const span = (value: number) => duration(value, unit);
  const waitIn = (part: DayPeriod | typeof overall) =>
    formatEstimate(part.time.waiting.mean, part.intervals["time.waiting.mean"], "time", unit);
  const most = (value: (period: DayPeriod) => number | null) =>
    periods.reduce((best, period) => ((value(period) ?? 0) > (value(best) ?? 0) ? period : best));
  const [worst, busiest] = [most(({ time }) => time.waiting.mean), most(({ arrivalRate }) => arrivalRate)];
  const overloaded = periods.filter(({ arrivalRate, capacity }) => arrivalRate > capacity).length;
  const tiles = [
    ["Peak demand", formatRate(busiest.arrivalRate, unit), `in period ${busiest.label}`],
    ["Mean wait", span(overall.time.waiting.mean ?? 0), "over the whole day, simulated"],
    ["Worst mean wait", span(worst.time.waiting.mean ?? 0), `in period ${worst.label}`],
    ["Longest queue", amount(overall.longestQueue.p95), "vehicles; longer on 1 day in 20"],
  ];
  return html`<section>
${tilesOf(tiles)}
<h2>Summary</h2>
<ul class="findings">
${"plan" in day && html`<li><b>The plan.</b> ${verdict}</li>`}
<li><b>Capacity.</b> Demand is above the capacity of what is open in ${overloaded} of ${counted(periods.length, "period")}. ${optimism(lane)}</li>
<li><b>Waiting.</b> Over the day ${share(overall.probability.wait ?? 0)} of vehicles have to queue, and the mean wait is ${waitIn(overall)}. For those who arrive in period ${worst.label} it is ${waitIn(worst)}.</li>
<li><b>The queue.</b> The day's longest in any lane is ${formatEstimate(overall.longestQueue.mean, overall.intervals["longestQueue.mean"], "count", unit)} vehicles on average. As the last period ends, ${amount(periods[periods.length - 1].queueAtEnd.mean)} still wait.</li>
${lane.room !== undefined && html`<li><b>Room.</b> ${formatPercent(overall.probability.lost)} of vehicles find no place to wait, and drive on.</li>`}
<li><b>Simulated.</b> The figures come from ${counted(day.days, "day")}. ± is half the width of a 95% interval. ${warnings.join(" ")}</li>
</ul>
</section>`;
}

function charts(day: Day, figure: Figure): Markup {
  const bands = "Each band is a 95% interval.";
  return html`<section>
<h2>Through the day</h2>
<div class="charts">
${figure(dayChart(day, { show: "demand" }), "The queue grows while demand is above capacity, and is worked off only afterwards.")}
${figure(dayChart(day, { show: "plan" }), "Booths open from the front of the lane.")}
${figure(dayChart(day, { show: "wait" }), `Of the vehicles that arrive in each period. ${bands}`)}
${figure(dayChart(day, { show: "queue" }), `Vehicles waiting, in all lanes. ${bands}`)}
</div>
</section>`;
}

function byPeriod({ columns, rows, total }: ReturnType<typeof dayTable>): Markup {
  const [head, ...body] = cellsOf(columns, [...rows, total]);
  const all = tableOf({ head, rows: body });
  return html`<section>
<h2>By period</h2>
${rows.length > MOST_ROWS ? html`<details><summary>Show all ${rows.length} periods</summary>${all}</details>` : all}
</section>`;
}
