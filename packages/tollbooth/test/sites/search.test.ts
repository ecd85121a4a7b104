import { expect, test } from "vitest";
import {
  compare,
  createWorker,
  evaluate,
  maxRate,
  measure,
  planDay,
  rankOrders,
  simulateDay,
  size,
  solve,
} from "../../src/index.js";

const gamma = (mean, sd) => ({ type: "gamma", mean, sd });
const poisson = (rate) => ({ type: "poisson", rate });
const range = (to) => Array.from({ length: to }, (_, i) => i + 1);
const THEN = "then";

const plazaWith = (express, staffed) => ({
  arrivals: poisson(1.5),
  choice: "random",
  classes: [
    { name: "tag", share: 0.6 },
    { name: "cash", share: 0.4 },
  ],
  costs: { booth: 1, time: 1.5 },
  lanes: [
    { name: "express", count: express, accepts: ["tag"], booths: [{ ...gamma(1, 0.5), cost: 0.3 }] },
    { name: "staffed", count: staffed, booths: [{ ...gamma(3, 2), byClass: { tag: gamma(1, 0.5) } }] },
  ],
});

function valueOrNull(model, path) {
  try {
    return measure(solve(model), path);
  } catch (error) {
    if (error.code === "unstable") return null;
    throw error;
  }
}

const mixes = range(9).flatMap((express) => range(9).map((staffed) => [express, staffed]));
const vary = "express.lanes,staffed.lanes";

test("the mixes that no smaller one beats are those of brute force", async () => {
  const meeting = mixes.filter(
    (mix) => (valueOrNull(plazaWith(...mix), "time.waiting.mean") ?? Infinity) <= 1.2,
  );
  const front = meeting.filter(
    (mix) => !meeting.some((other) => other !== mix && other[0] <= mix[0] && other[1] <= mix[1]),
  );
  const { layouts } = await size(plazaWith(1, 1), { vary, maxLanes: 9, targets: ["time.waiting.mean<=1.2"] });
  expect(layouts.map(({ counts }) => Object.values(counts))).toEqual(front);
  expect(front.length).toBeGreaterThan(1);
});

test("the least cost is that of brute force, with and without a target", async () => {
  for (const bound of [undefined, 0.6]) {
    const costs = mixes.map((mix) =>
      (valueOrNull(plazaWith(...mix), "time.waiting.mean") ?? Infinity) <= (bound ?? 1e9)
        ? valueOrNull(plazaWith(...mix), "cost.total")
        : Infinity,
    );
    const { layouts } = await size(plazaWith(1, 1), {
      vary,
      maxLanes: 9,
      minimize: "cost.total",
      targets: bound && [`time.waiting.mean<=${bound}`],
    });
    expect(layouts.map(({ counts }) => Object.values(counts))).toEqual([
      mixes[costs.indexOf(Math.min(...costs))],
    ]);
  }
});

test("costs are those of a hand calculation for M/M/1 with two places in all", async () => {
  const model = {
    unit: "h",
    arrivals: poisson("20/h"),
    room: 1,
    booths: [{ type: "exponential", mean: "6 min" }],
    costs: { booth: "25/h", lane: "10/h", time: "18/h", lost: 6 },
  };
  const [time, lost] = [(18 * 10) / 7, (6 * 20 * 4) / 7];
  const near = (value) => expect.closeTo(value, 8);
  expect(solve(model).toJSON().cost).toEqual({
    open: 35,
    time: near(time),
    lost: near(lost),
    total: near(35 + time + lost),
  });
  const day = simulateDay(
    {
      ...model,
      arrivals: {
        type: "schedule",
        periods: [
          { duration: 500, rate: 20 },
          { duration: 500, rate: 0, lanes: 0 },
        ],
      },
    },
    { days: 20 },
  );
  const [low, high] = day.overall.intervals["cost.total"];
  expect(Math.abs((low + high) / 2 - (35 + time + lost) / 2)).toBeLessThan(high - low);
});

test("the places between two windows are the fewest that evaluating each finds", async () => {
  const withRoom = (room) => ({
    arrivals: poisson(0.6),
    moveUp: 0.1,
    booths: [gamma(1, 1)],
    [THEN]: [{ name: "pay", room, booths: [gamma(1, 1)] }],
  });
  const { room } = await size(withRoom(0), {
    vary: "pay.room",
    targets: ["stops.0.time.departureDelay.mean<=0.1"],
    vehicles: 40_000,
  });
  const delays = await Promise.all(
    [room - 1, room].map(
      async (own) => (await evaluate(withRoom(own), { vehicles: 40_000 })).stops[0].time.departureDelay.mean,
    ),
  );
  expect(delays.map((delay) => delay <= 0.1)).toEqual([false, true]);
  expect(
    (await size(withRoom(0), { vary: "pay.room", targets: ["time.sojourn.mean<=2"], vehicles: 10_000 })).unmet
      .reason,
  ).toBe("settled");
});

test("with behind, the best order is that of solving each", async () => {
  const booths = [gamma(1, 1), gamma(2, 0.5), gamma(0.5, 0.2)];
  const model = { arrivals: poisson(0.6), behind: 0.4, booths };
  const { best } = await rankOrders(model, { top: 6 });
  for (const { order, value } of best)
    expect(value).toBeCloseTo(
      solve({ ...model, booths: order.map((k) => booths[k - 1]) }).time.sojourn.mean,
      8,
    );
  expect(best).toHaveLength(6);
});

const dayOf = (rates, rest, counts) => ({
  unit: "s",
  arrivals: {
    type: "schedule",
    periods: rates.map((rate, i) => ({ duration: 200, rate, ...(counts && { lanes: counts[i] }) })),
  },
  booths: [gamma(2, 1)],
  ...rest,
});

test("a plan by blocks meets its targets in every period, and no block can do with one fewer", async () => {
  const rates = [0.3, 0.9, 1.6, 0.6, 0.2, 0.3];
  const { periods, plan } = await planDay(dayOf(rates), {
    targets: ["time.waiting.mean<=1"],
    vary: "lanes",
    block: "400 s",
    days: 100,
  });
  const counts = periods.map(({ lanes }) => lanes);
  expect([counts[0], counts[2], counts[4], plan.meets]).toEqual([counts[1], counts[3], counts[5], true]);
  const worst = (own) =>
    Math.max(
      ...simulateDay(dayOf(rates, {}, own), { days: 200 }).periods.map(({ time }) => time.waiting.mean),
    );
  expect(worst(counts)).toBeLessThan(1);
  for (const block of [0, 1, 2].filter((b) => counts[2 * b] > 1))
    expect(worst(counts.map((count, i) => count - Number(i >> 1 === block)))).toBeGreaterThan(1);
});

test("a plan at the least cost is not improved by one more or one fewer, and one can be held to the whole day's spill", async () => {
  const [rates, rest] = [[0.4, 1.4], { costs: { lane: 1, time: 1.2 }, storage: "15 m" }];
  const counts = (
    await planDay(dayOf(rates, rest), { minimize: "cost.total", vary: "lanes", days: 100 })
  ).periods.map(({ lanes }) => lanes);
  const costOf = (own) => simulateDay(dayOf(rates, rest, own), { days: 300 }).overall.cost.total;
  for (const i of [0, 1])
    for (const step of counts[i] > 1 ? [-1, 1] : [1])
      expect(costOf(counts.with(i, counts[i] + step))).toBeGreaterThan(costOf(counts));
  const held = await planDay(dayOf(rates, rest), {
    targets: ["overall.probability.spillDay<=10%"],
    vary: "lanes",
    days: 200,
  });
  expect([held.plan.meets, held.overall.probability.spillDay < 0.14]).toEqual([true, true]);
});

test("a long constant schedule with bursts approaches solve, at another rate than the bursts' own", () => {
  const bursts = (factor) => ({
    type: "mmpp",
    generator: [
      [-0.05, 0.05],
      [0.1, -0.1],
    ].map((row) => row.map((rate) => factor * rate)),
    rates: [0.2 * factor, 1.1 * factor],
  });
  const booths = [gamma(1, 0.5)];
  const periods = [500, 3000, 3000].map((duration) => ({ duration, rate: 0.5 }));
  const day = simulateDay(
    { booths, arrivals: { type: "schedule", bursts: bursts(7), periods } },
    { days: 150 },
  );
  const { mean, halfWidth } = day.periods[2].time.waiting;
  expect(Math.abs(mean - solve({ booths, arrivals: bursts(1) }).time.waiting.mean)).toBeLessThan(
    2 * halfWidth,
  );
});

test("a day can grow until its worst period misses, which gives the design year", async () => {
  // In M/M/1 with a mean service of 2, the mean wait is 2 at a rate of 1/4.
  const model = {
    arrivals: { type: "schedule", periods: [0.05, 0.125].map((rate) => ({ duration: 20_000, rate })) },
    booths: [{ type: "exponential", mean: 2 }],
  };
  const { scale, years } = await maxRate(model, {
    targets: ["time.waiting.mean<=2"],
    growth: "3%",
    vehicles: 200_000,
  });
  expect(scale).toBeCloseTo(2, 1);
  expect(1.03 ** years).toBeCloseTo(scale, 9);
});

test("a model differs from itself by exactly 0, and a small change by less noise than two runs have", async () => {
  const model = (mean) => ({ arrivals: poisson(1.6), lanes: 2, booths: [gamma(mean, mean / 2)] });
  const {
    alternatives: [first, same, other],
  } = await compare([model(1), model(1), model(1.01)], { vehicles: 100_000 });
  for (const difference of Object.values(same.differences))
    expect(difference).toEqual({ value: 0, interval: [0, 0] });
  const width = ([low, high]) => high - low;
  const path = "time.waiting.mean";
  expect(width(other.differences[path].interval)).toBeLessThan(width(first.intervals[path]) / 2);
  expect(other.differences[path].interval[0]).toBeGreaterThan(0);
});

test("alternatives share the draws of the data and may have other units, and threads change nothing", async () => {
  const model = {
    arrivals: { ...poisson("90/h"), observed: 90 },
    booths: [{ ...gamma("20 s", "8 s"), observed: 30 }],
  };
  const models = [model, { ...model, unit: "min" }, { ...model, moveUp: "1 s" }];
  const options = { measures: ["time.waiting.mean"], draws: 40 };
  const found = await compare(models, options);
  const [first, inMinutes, slower] = found.alternatives;
  expect(inMinutes.values["time.waiting.mean"]).toBeCloseTo(first.values["time.waiting.mean"], 8);
  expect(slower.differences["time.waiting.mean"].interval[0]).toBeGreaterThan(0);
  const workers = models
    .map(createWorker)
    .map((answer) => ({ count: 2, run: async (task) => answer(structuredClone(task)) }));
  expect(await compare(models, { ...options, workers })).toEqual(found);
});
