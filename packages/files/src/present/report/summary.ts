import type { ModelDescription } from "@phasetype/tollbooth";
import type { Findings } from "@phasetype/tollbooth/plots";
import { formatPercent, formatRate } from "../../format.js";
import { type Figures, figureAt } from "../figures.js";
import { valueAt } from "../flatten.js";
import { isSite } from "../site.js";
import { optimism } from "./basis.js";
import { html, type Markup, own, tilesOf } from "./html.js";
import { amount, capitalized, counted, duration, flow, forReader, metres, placeOf, share } from "./words.js";

/** From this load on, the reader is warned that the figures are sensitive to the inputs. */
const HEAVY_LOAD = 0.9;

/** A time, to no more digits than the data support. */
const timeAt = (figures: Figures, path: string) =>
  figures.uncertainty ? figureAt(figures, path) : duration(valueAt(figures, path) ?? 0, figures.unit);

export function headline(lane: ModelDescription, { result }: Findings, figures: Figures): Markup {
  const { unit, load, capacity, probability, queue } = result;
  const run = result.method === "simulation" ? result : null;
  const wait = (key: "mean" | "p95", note: string) => {
    const [low, high] = run?.interval(`time.waiting.${key}`) ?? [];
    const range =
      !figures.uncertainty &&
      low !== undefined &&
      high !== undefined &&
      `simulated: ${amount(low)} to ${duration(high, unit)}`;
    return [timeAt(figures, `time.waiting.${key}`), range || (run ? `${note}; simulated` : note)];
  };
  return tilesOf([
    ["Load", formatPercent(load), `of a capacity of ${formatRate(capacity, unit)}`],
    ["Mean wait", ...wait("mean", "before reaching a booth")],
    ["95th percentile wait", ...wait("p95", "1 in 20 may wait longer")],
    lane.room !== undefined
      ? ["Lost", formatPercent(probability.lost), "of vehicles find no room"]
      : isSite(lane) && queue.reach
        ? ["95th percentile queue", metres(queue.reach.p95), "back from the first booths"]
        : [
            "95th percentile queue",
            amount(queue.waitingPerLane.p95),
            `vehicles behind the booths${lane.lanes ? " of a lane" : ""}`,
          ],
  ]);
}

export function summary(lane: ModelDescription, { result }: Findings, figures: Figures): Markup {
  const { unit, load, capacity, arrivalRate, probability, time, queue, bottleneck } = result;
  const run = result.method === "simulation" ? result : null;
  const longest = queue.waitingPerLane.p95;
  const longWait =
    time.waiting.p95 > 0 ? `, and 19 in 20 wait no longer than ${timeAt(figures, "time.waiting.p95")}` : "";
  const longQueue = longest > 0 ? `it is no longer than ${counted(longest, "vehicle")}` : "there is no queue";
  const blocking =
    time.departureDelay.mean > 0 &&
    `, of which ${timeAt(figures, "time.departureDelay.mean")} is spent blocked: ${share(1 - probability.noDepartureDelay)} of vehicles cannot move on as soon as they are served`;

  return html`<ul class="findings">
<li><b>Capacity.</b> The ${placeOf(lane)} can serve up to ${flow(capacity, unit, run ? 3 : undefined)}. The demand, ${flow(arrivalRate, unit)}, uses ${share(load)} of that.
${bottleneck !== undefined && html`The bottleneck is ${bottleneck === "first" ? "the first stop" : own(bottleneck)}.`}
${load >= HEAVY_LOAD && lane.room === undefined && "So near to capacity, a small error in the demand or the service times makes a large one in the waits."}
${optimism(lane)}</li>
${lane.room !== undefined && html`<li><b>Room.</b> ${lane.groups ? "With the room that there is" : `With ${counted(lane.room, "place")} to wait`}, ${share(probability.lost)} of vehicles find none and drive on, and ${flow(result.throughput, unit, 3)} are served. The times below are of those that stay.</li>`}
<li><b>Waiting.</b> ${capitalized(share(probability.wait))} of vehicles have to queue. Over all vehicles the mean wait is ${timeAt(figures, "time.waiting.mean")}${longWait}.</li>
<li><b>The queue.</b> Its mean length is ${amount(queue.waiting.mean)} vehicles${(lane.lanes ?? lane.later) !== undefined && " in all"}. For at least 95% of the time ${longQueue}${lane.lanes !== undefined && " in a given lane"}.
${lane.storage !== undefined && `It spills back beyond ${metres(lane.storage)} for ${figureAt(figures, "probability.spill")} of the time.`}</li>
<li><b>Time in the lane.</b> From arriving to leaving takes ${timeAt(figures, "time.sojourn.mean")} on average${blocking}.</li>
${run !== null && html`<li><b>Simulated.</b> No exact method takes this model, so the figures come from a run of ${counted(run.vehicles, "vehicle")}. ${forReader(run.warnings.join(" "))}</li>`}
</ul>`;
}
