import { seededRandom } from "@phasetype/map-ph";
import { expect, test } from "vitest";
import { evaluate, planDay, size, uncertainty } from "../../src/index.js";

const WAIT = "time.waiting.mean";
const lane = (arrivals = {}, observed = 31) => ({
  arrivals: { type: "poisson", rate: "180/h", ...arrivals },
  moveUp: "3 s",
  booths: [{ type: "lognormal", mean: "24.03 s", sd: "6.5 s", observed, count: 2 }],
});

test("31 times support a wait of about 26 to 98 s, and with an hour's count far more", async () => {
  const { ranges, sources, unstable } = await uncertainty(lane(), { draws: 400, measures: [WAIT] });
  expect([ranges[WAIT][0] / 26, ranges[WAIT][1] / 98].map((ratio) => Math.abs(ratio - 1) < 0.25)).toEqual([
    true,
    true,
  ]);
  expect([sources.map(({ input, share }) => [input, share]), sources[0].more, unstable < 0.01]).toEqual([
    [["booths[0]", 1]],
    93,
    true,
  ]);
  const counted = await uncertainty(lane({ observed: 180 }));
  expect(counted.ranges[WAIT][1] ?? Infinity).toBeGreaterThan(180);
  // A count of 180 is off by 7.5%, and the mean of these times by 4.9%.
  expect(counted.sources.map(({ input }) => input)).toEqual(["arrivals", "booths[0]"]);
});

test("ranges narrow as the square root of the sample", async () => {
  const [wide, narrow] = await Promise.all(
    [400, 6400].map(
      async (n) => (await uncertainty(lane({}, n), { measures: ["capacity"] })).ranges.capacity,
    ),
  );
  expect((wide[1] - wide[0]) / (narrow[1] - narrow[0]) / 4).toBeCloseTo(1, 0);
});

test("the range covers the Pollaczek–Khinchine wait of the law that gave the sample", async () => {
  const random = seededRandom(5);
  let covered = 0;
  for (let trial = 0; trial < 60; trial++) {
    // Erlang with four phases and a mean of 1.
    const times = Array.from({ length: 30 }, () => -Math.log(random() * random() * random() * random()) / 4);
    const mean = times.reduce((sum, time) => sum + time) / 30;
    const sd = Math.sqrt(times.reduce((sum, time) => sum + (time - mean) ** 2, 0) / 29);
    const model = {
      arrivals: { type: "poisson", rate: 0.5 },
      booths: [{ type: "gamma", mean, sd, observed: 30 }],
    };
    const [low, high] = (await uncertainty(model, { measures: [WAIT], draws: 39, seed: trial })).ranges[WAIT];
    covered += Number(low <= 0.625 && 0.625 <= (high ?? Infinity));
  }
  expect(covered).toBeGreaterThanOrEqual(53);
});

test("a simulated site has the range of the exact lane that it is", async () => {
  const model = lane({ rate: "150/h" });
  const same = {
    ...model,
    classes: [
      { name: "a", share: 0.5 },
      { name: "b", share: 0.5, moveUp: "3.0001 s" },
    ],
  };
  const [exact, run] = await Promise.all(
    [model, same].map((own) =>
      uncertainty(own, { draws: 39, measures: [WAIT, "time.waiting.p95", "capacity"] }),
    ),
  );
  for (const [path, ends] of Object.entries(exact.ranges))
    for (const side of [0, 1]) expect(run.ranges[path][side] / ends[side], path).toBeCloseTo(1, 1);
});

test("confidence in a counted demand alone is the chance that the rate is low enough", async () => {
  // M/M/1 has a 95% sojourn of ln 20 / (1 − λ). A count of 400 at λ = 0.5 has a standard error of 0.025.
  const model = {
    arrivals: { type: "poisson", rate: 0.5, observed: 400 },
    choice: "random",
    booths: [{ type: "exponential", mean: 1 }],
  };
  const options = { vary: "lanes", targets: [`time.sojourn.p95<=${Math.log(20) / (1 - 0.525)}`] };
  const { lanes, rows } = await size(model, options);
  expect([lanes, rows[0].confidence]).toEqual([1, expect.closeTo(0.84, 1)]);
  expect((await size(model, { ...options, confidence: "90%" })).lanes).toBe(2);
  expect((await size(model, { ...options, ranges: false })).rows[0].confidence).toBeUndefined();
});

test("a plan opens more for more confidence, and few measurements are warned of", async () => {
  const model = {
    arrivals: { type: "schedule", periods: [{ duration: 600, rate: 0.65 }] },
    booths: [{ type: "gamma", mean: 1, sd: 0.5, observed: 9 }],
  };
  const options = { targets: ["time.waiting.mean<=1.4"], vary: "lanes", days: 50, draws: 20 };
  const [usual, sure] = [
    await planDay(model, options),
    await planDay(model, { ...options, confidence: 0.9 }),
  ];
  expect([
    usual.periods[0].lanes,
    usual.plan.confidence < 0.9,
    sure.periods[0].lanes,
    sure.plan.confidence >= 0.9,
  ]).toEqual([1, true, 2, true]);
  expect((await uncertainty(model, { draws: 4, vehicles: 10_000 })).warnings).toEqual([
    expect.stringContaining("only 9 measurements"),
  ]);
});

test("the range of the days that spill back is that of days at the ends of the count's own range", async () => {
  const morning = (scale, observed) => ({
    arrivals: { type: "schedule", observed, periods: [{ duration: "1 h", rate: `${180 * scale}/h` }] },
    storage: "60 m",
    booths: [{ type: "gamma", mean: "20 s", sd: "8 s" }],
  });
  const path = "overall.probability.spillDay";
  const { ranges } = await uncertainty(morning(1, 180), { measures: [path], draws: 119, vehicles: 600_000 });
  for (const [end, sign] of [-1, 1].entries()) {
    const day = await evaluate(morning(1 + (sign * 1.96) / Math.sqrt(180)), { days: 2000 });
    expect(Math.abs(ranges[path][end] - day.overall.probability.spillDay)).toBeLessThan(0.1);
  }
});
