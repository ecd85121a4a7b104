import type { Findings } from "@phasetype/tollbooth/plots";
import { formatPercent, formatRate } from "../../format.js";
import { optimism } from "./basis.js";
import { drawing } from "./drawing.js";
import { html, type Markup, tilesOf } from "./html.js";
import { amount, capitalized, counted, duration, flow, share } from "./words.js";

/** From this load on, the reader is warned that the figures are sensitive to the inputs. */
const HEAVY_LOAD = 0.9;

/** The first page: what a reader who goes no further should know. */
export function summary({ lane, result }: Findings): Markup {
  const { unit, load, capacity, arrivalRate, probability, time, queue } = result;
  const run = result.method === "simulation" ? result : null;
  const wait = (key: "mean" | "p95", note: string) => {
    const [low, high] = run?.interval(`time.waiting.${key}`) ?? [];
    const range =
      low !== undefined && high !== undefined && `simulated: ${amount(low)} to ${duration(high, unit)}`;
    return [duration(time.waiting[key], unit), range || note];
  };
  const longest = queue.waitingPerLane.p95;
  const tiles = [
    ["Load", formatPercent(load), `of a capacity of ${formatRate(capacity, unit)}`],
    ["Mean wait", ...wait("mean", "before reaching a booth")],
    ["95th percentile wait", ...wait("p95", "1 in 20 may wait longer")],
    ["95th percentile queue", amount(longest), `vehicles behind the booths${lane.lanes ? " of a lane" : ""}`],
  ];
  const longWait =
    time.waiting.p95 > 0 ? `, and 19 in 20 wait no longer than ${duration(time.waiting.p95, unit)}` : "";
  const longQueue = longest > 0 ? `it is no longer than ${counted(longest, "vehicle")}` : "there is no queue";
  const blocking =
    lane.booths.length > 1 &&
    html`, of which ${duration(time.departureDelay.mean, unit)} is spent blocked:
${share(1 - probability.noDepartureDelay)} of vehicles are served before one ahead has left`;

  return html`<section>
${tilesOf(tiles)}
${drawing(lane)}
<h2>Summary</h2>
<ul class="findings">
<li><b>Capacity.</b> The ${lane.lanes ? "plaza" : "lane"} can serve up to ${flow(capacity, unit)}. The demand, ${flow(arrivalRate, unit)}, uses ${share(load)} of that.
${load >= HEAVY_LOAD && lane.room === undefined && "So near to capacity, a small error in the demand or the service times makes a large one in the waits."}
${optimism(lane)}</li>
${run !== null && html`<li><b>Simulated.</b> No exact method takes this model, so all figures but the capacity come from a run of ${counted(run.vehicles, "vehicle")}. ${run.warnings.join(" ")}</li>`}
${lane.room !== undefined && html`<li><b>Room.</b> With ${counted(lane.room, "place")} to wait, ${share(probability.lost)} of vehicles find none and drive on, and ${flow(result.throughput, unit)} are served. The times below are of those that stay.</li>`}
<li><b>Waiting.</b> ${capitalized(share(probability.wait))} of vehicles have to queue. Over all vehicles the mean wait is ${duration(time.waiting.mean, unit)}${longWait}.</li>
<li><b>The queue.</b> Its mean length is ${amount(queue.waiting.mean)} vehicles. For at least 95% of the time ${longQueue}${lane.lanes !== undefined && " in a given lane"}.</li>
<li><b>Time in the lane.</b> From arriving to leaving takes ${duration(time.sojourn.mean, unit)} on average${blocking}.</li>
</ul>
</section>`;
}
