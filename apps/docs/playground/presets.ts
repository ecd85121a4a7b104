import busStop from "../../../examples/bus-stop.yaml?raw";
import driveThrough from "../../../examples/drive-through.yaml?raw";
import forecourt from "../../../examples/forecourt.yaml?raw";
import example91 from "../../../examples/paper/example-9-1.yaml?raw";
import example92 from "../../../examples/paper/example-9-2.yaml?raw";
import example93 from "../../../examples/paper/example-9-3.yaml?raw";
import example94 from "../../../examples/paper/example-9-4.yaml?raw";
import example95 from "../../../examples/paper/example-9-5.yaml?raw";
import tollPlaza from "../../../examples/toll-plaza.yaml?raw";
import oneLane from "./one-lane.yaml?raw";
import { type Study, studyOf } from "./study/study.js";

const site = (title: string, text: string, target: string, vary: string) =>
  studyOf(text, { title, targets: [target], vary });
const example = (title: string, text: string) => studyOf(text, { title });

/** Studies to start from, in the groups of the menu. The page opens with the first. */
export const PRESETS: Record<string, Study[]> = {
  "Kinds of site": [
    site("Toll plaza", tollPlaza, "time.waiting.p95<=30s", "staffed.lanes"),
    site("Drive-through", driveThrough, "time.waiting.p95<=3min", "pick-up.booths"),
    site("Bus stop", busStop, "time.waiting.p95<=2min", "booths"),
    site("Forecourt", forecourt, "probability.lost<=5%", "lanes"),
    site("One lane of booths", oneLane, "time.waiting.p95<=60s", "booths"),
  ],
  "He and Chao (2014)": [
    example("Example 9.1 (Table 2)", example91),
    example("Example 9.2 (Table 3)", example92),
    example("Example 9.3 (Table 4)", example93),
    example("Example 9.4 (Table 5)", example94),
    example("Example 9.5 (Table 6)", example95),
  ],
};
