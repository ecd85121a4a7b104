// A model that was fitted to a survey, and its check, in words.
import type { LaneFit } from "@phasetype/tollbooth";
import { counted, formatTime } from "../../format.js";
import { toYamlField } from "../../read/document/yaml.js";

/** What was seen as a sentence, the model as the text of its file, and the mean waits as rows of a label and a figure. */
export function describeLaneFit({ model, observed, check }: LaneFit) {
  const seconds = (value: number) => formatTime(value, "s", 3);
  const { vehicles, days, meanService, moveUp } = observed;
  const { replayed, range, steady, steadyHalfWidth } = check;
  const pause = moveUp === null ? "" : `, and the next started ${seconds(moveUp)} later behind a queue`;
  const longRun = steadyHalfWidth === undefined ? "" : ` ± ${seconds(steadyHalfWidth)}`;
  return {
    seen: `${counted(vehicles, "vehicle")} on ${counted(days, "day")}. A service took ${seconds(meanService)} on average${pause}.`,
    model: Object.entries(model)
      .map(([key, value]) => toYamlField(key, value))
      .join("\n"),
    waits: [
      ["seen", seconds(observed.meanWait)],
      [`replayed with their own service times${model.lanes ? " (simulated)" : ""}`, seconds(replayed)],
      ["with services drawn afresh (95%, simulated)", range.map(seconds).join(" to ")],
      [
        `in the steady state${longRun && " (simulated)"}`,
        steady === null ? "unstable" : seconds(steady) + longRun,
      ],
    ],
  };
}
