import { measure, solve } from "@phasetype/tollbooth";
import { expect, test } from "vitest";
import { parseMeasure } from "../../src/evaluate/paths.js";
import { parsePlaza } from "../../src/model/parse.js";
import { laneOf, steady } from "../../src/model/plaza.js";
import { everyOrder } from "../../src/search/order/exhaustive.js";
import { Scorer } from "../../src/search/order/scorer.js";
import { expectClose } from "../support/compare.js";

const BOOTHS = [
  { type: "deterministic", value: 8 },
  { type: "lognormal", mean: 12, sd: 7 },
  { type: "uniform", min: 5, max: 15 },
  { type: "exponential", mean: 9 },
];
const PATHS = [
  ...["waiting", "sojourn", "departureDelay"].map((time) => `time.${time}.mean`),
  ...["queue.total.mean", "queueAtArrival.waiting.mean", "probability.empty", "probability.wait"],
  ...["0.utilization", "1.share", "2.blocked", "3.meanDepartureDelay"].map((path) => `booths.${path}`),
];
const generator = [
  [-0.01, 0.01],
  [0.02, -0.02],
];

// `solve` follows the lane forward from its clearings, and is itself held to an independent solver.
test.each([
  ["Poisson", { type: "poisson", rate: 0.11 }],
  ["Erlang", { type: "renewal", headway: { type: "erlang", phases: 3, mean: 9 } }],
  ["bursty", { type: "mmpp", generator, rates: [0.05, 0.2] }],
])("with a move-up time and %s arrivals, joined halves give each order's own value", (_, arrivals) => {
  const model = { arrivals, booths: BOOTHS, moveUp: 3 };
  const lane = laneOf(steady(parsePlaza(model)));
  const solved = new Map();
  for (const path of PATHS) {
    const scorer = new Scorer(lane, parseMeasure(path, { unit: null, booths: 4 }));
    const scored = [...everyOrder(scorer, true, 24)].flatMap((work) => scorer.score(work).scored);
    expect(new Set(scored.map(({ sequence }) => sequence.join())).size).toBe(24);
    for (const { sequence, value } of scored) {
      const key = sequence.join();
      if (!solved.has(key))
        solved.set(key, solve({ ...model, booths: sequence.map((kind) => BOOTHS[kind]) }));
      expectClose(value, measure(solved.get(key), path), 1e-9, 1e-12, `${path} ${key}`);
    }
  }
});
