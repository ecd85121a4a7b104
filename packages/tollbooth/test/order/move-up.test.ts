import { measure, rankOrders, solve, UnstableError } from "@phasetype/tollbooth";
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

const ordersOf = (list) =>
  list.length < 2
    ? [list]
    : list.flatMap((x, i) => ordersOf(list.toSpliced(i, 1)).map((rest) => [x, ...rest]));
const SLOW = { type: "lognormal", mean: 20, sd: 2 };

test.each([
  ["unlike booths", { booths: BOOTHS, moveUp: 3 }, 0.11, 24],
  ["two alike, and no move-up time", { booths: [BOOTHS[1], BOOTHS[0], BOOTHS[1]] }, 0.11, 3],
  ["limited room", { booths: BOOTHS.slice(0, 3), moveUp: 3, room: 2 }, 0.11, 6],
  ["two booths", { booths: BOOTHS.slice(0, 2), moveUp: 3 }, 0.05, 2],
  [
    "a booth that keeps up only in the first place",
    { booths: [SLOW, BOOTHS[0], BOOTHS[2]], moveUp: 1 },
    0.125,
    6,
  ],
])("with `behind` and %s, every order has the value that solve gives it", async (_, lane, rate, count) => {
  const model = { ...lane, behind: 2, arrivals: { type: "poisson", rate } };
  const sojournOf = (booths) => {
    try {
      return solve({ ...model, booths }).time.sojourn.mean;
    } catch (error) {
      if (error instanceof UnstableError) return Infinity;
      throw error;
    }
  };
  const { best, exhaustive } = await rankOrders(model, { top: 24 });
  expect([exhaustive, best.length]).toEqual([true, count]);
  expectClose(best[0].value, Math.min(...ordersOf(lane.booths).map(sojournOf)), 1e-9);
  for (const { order, value } of best) {
    const own = sojournOf(order.map((number) => lane.booths[number - 1]));
    if (own === Infinity) expect(value).toBe(Infinity);
    else expectClose(value, own, 1e-9);
  }
  expect(best.some(({ value }) => value === Infinity)).toBe(lane.booths.includes(SLOW));
});
