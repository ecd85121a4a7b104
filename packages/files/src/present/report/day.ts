import type { Day, DayPeriod, DayPlan, ModelDescription } from "@phasetype/tollbooth";
import type { Chart } from "@phasetype/tollbooth/plots";
import { formatPercent, formatRate } from "../../format.js";
import { cellsOf, formatEstimate } from "../columns.js";
import { type DayResult, dayTable } from "../day.js";
import { siteSections } from "../site.js";
import { optimism } from "./basis.js";
import type { Figure } from "./figure.js";
import { html, type Markup, tableOf, tilesOf, titledTable } from "./html.js";
import { amount, counted, duration, forReader, metres, share } from "./words.js";

/** A longer table would fill pages, so it is folded away and is not printed. */
const MOST_ROWS = 100;

const most = ({ periods }: Day, value: (period: DayPeriod) => number | null) =>
  periods.reduce((best, period) => ((value(period) ?? 0) > (value(best) ?? 0) ? period : best));

const worstOf = (day: Day) => most(day, ({ time }) => time.waiting.mean);

/** The site with the most of each thing that is open at any time. */
export function atLargest(lane: ModelDescription, day: Day): ModelDescription {
  const [{ booths }, { lanes }] = [most(day, (period) => period.booths), most(day, (period) => period.lanes)];
  const groups = lane.groups?.map((group, g) => {
    const countIn = (period: DayPeriod) => period.groups?.[g].count ?? 0;
    return { ...group, count: countIn(most(day, countIn)) };
  });
  return {
    ...lane,
    groups,
    lanes: lanes > 1 ? lanes : undefined,
    booths: groups
      ? lane.booths
      : Array.from({ length: booths }, (_, k) => lane.booths[k] ?? lane.booths[lane.booths.length - 1]),
  };
}

export function dayHeadline({ room, unit }: ModelDescription, day: Day): Markup {
  const { overall } = day;
  const [worst, busiest] = [worstOf(day), most(day, ({ arrivalRate }) => arrivalRate)];
  return tilesOf([
    ["Peak demand", formatRate(busiest.arrivalRate, unit), `in period ${busiest.label}`],
    ["Mean wait", duration(overall.time.waiting.mean ?? 0, unit), "over the whole day, simulated"],
    ["Worst mean wait", duration(worst.time.waiting.mean ?? 0, unit), `in period ${worst.label}`],
    room === undefined
      ? ["Longest queue", amount(overall.longestQueue.p95), "vehicles; longer on 1 day in 20"]
      : ["Lost", formatPercent(overall.probability.lost), "of vehicles find no room"],
  ]);
}

export function daySummary(lane: ModelDescription, day: Day | DayPlan): Markup {
  const { unit, overall, periods, warnings } = day;
  const waitIn = (part: DayPeriod | typeof overall) =>
    formatEstimate(part.time.waiting.mean, part.intervals["time.waiting.mean"], "time", unit);
  const worst = worstOf(day);
  const overloaded = periods.filter(({ arrivalRate, capacity }) => arrivalRate > capacity).length;
  const close =
    "plan" in day ? day.plan.verdicts.filter(({ meets, withinNoise }) => meets && withinNoise).length : 0;
  return html`<ul class="findings">
<li><b>Capacity.</b> Demand is ${overloaded > 0 ? `above the capacity of what is open in ${overloaded} of ${counted(periods.length, "period")}` : "within the capacity of what is open in every period"}. ${optimism(lane)}</li>
<li><b>Waiting.</b> Over the day ${share(overall.probability.wait ?? 0)} of vehicles have to queue, and the mean wait is ${waitIn(overall)}. For those who arrive in period ${worst.label} it is ${waitIn(worst)}.</li>
<li><b>The queue.</b> The day's longest in any lane is ${formatEstimate(overall.longestQueue.mean, overall.intervals["longestQueue.mean"], "count", unit)} vehicles on average. As the last period ends, ${amount(periods[periods.length - 1].queueAtEnd.mean)} still wait.
${lane.storage !== undefined && `It spills back beyond ${metres(lane.storage)} on ${share(overall.probability.spillDay ?? 0)} of days.`}</li>
${lane.room !== undefined && html`<li><b>Room.</b> ${formatPercent(overall.probability.lost)} of vehicles find no place to wait, and drive on.</li>`}
${close > 0 && html`<li><b>Close calls.</b> In ${counted(close, "period")} one more may be needed, or one fewer may do.</li>`}
<li><b>Simulated.</b> The figures come from ${counted(day.days, "day")}. ± is half the width of a 95% interval. ${forReader(warnings.join(" "))}</li>
</ul>`;
}

const BANDS = "Each band is a 95% interval.";

const CAPTIONS = [
  "The queue grows while demand is above capacity, and is worked off only afterwards.",
  "Booths open from the front of the lane.",
  `Of the vehicles that arrive in each period. ${BANDS}`,
  `Vehicles waiting, in all lanes. ${BANDS}`,
];

export function throughTheDay(
  lane: ModelDescription,
  json: DayResult,
  charts: readonly Chart[],
  figure: Figure,
): Markup {
  const { columns, rows, total } = dayTable(json, lane);
  const [head, ...body] = cellsOf(columns, [...rows, total]);
  const all = tableOf({ head, rows: body });
  const parts = siteSections({ ...json.overall, unit: json.unit }, lane);
  return html`<section class="long">
<h2>Through the day</h2>
<div class="charts">
${charts.map((chart, i) => figure(chart, CAPTIONS[i] ?? "In each period."))}
</div>
</section>
<section class="long periods">
<h2>${json.plan ? "The plan by" : "By"} period</h2>
${rows.length > MOST_ROWS ? html`<details><summary>Show all ${rows.length} periods</summary>${all}</details>` : all}
</section>
${parts.length > 0 && html`<section class="long"><h2>Over the whole day</h2>${parts.map((section) => titledTable(section))}</section>`}`;
}
