import { seededRandom } from "@phasetype/map-ph";
import { expect, test } from "vitest";
import { fitLane, type Model, type SurveyDay, simulateVehicles, solve } from "../../src/index.js";

/** One booth by Lindley's recursion, which shares no code with the product. */
function sheet(
  seed: number,
  {
    count = 120,
    gap = (_: number): number => 40,
    service = (_: number, random: () => number) =>
      -8 * Math.log((1 - random()) * (1 - random()) * (1 - random())),
    pause = (_: number): number => 3,
  } = {},
): SurveyDay & Record<keyof SurveyDay, number[]> {
  const random = seededRandom(seed);
  const day = { arrival: [] as number[], start: [] as number[], end: [] as number[] };
  for (let i = 0, now = 30_000; i < count; i++) {
    now -= gap(i) * Math.log(1 - random());
    day.arrival.push(now);
    day.start.push(Math.max(now, (day.end[i - 1] ?? 0) + pause(i)));
    day.end.push(day.start[i] + service(i, random));
  }
  return day;
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

test("sheets by the lane's rules give back their move-up time and waits, with few false alarms", () => {
  const passed = Array.from({ length: 20 }, (_, seed) => {
    const days = [sheet(seed, { count: 40 }), sheet(100 + seed, { count: 30 })];
    const { model, observed, check } = fitLane(days);
    const waits = days.flatMap(({ arrival, start }) => start.map((time, i) => time - arrival[i]));
    expect(model.moveUp).toBe("3 s");
    expect([model.arrivals.observed, model.booths[0].observed]).toEqual([68, 70]);
    expect(observed.meanWait).toBeCloseTo(mean(waits), 5);
    expect(check.replayed).toBeCloseTo(mean(waits), 4);
    return check.passed;
  });
  expect(passed.filter((ok) => !ok).length).toBeLessThan(2);
});

test("the steady wait is that of Pollaczek and Khinchine", () => {
  const day = sheet(1, { service: () => 20, pause: () => 4 });
  const rate = 119 / (day.arrival[119] - day.arrival[0]);
  const { model, check } = fitLane([day]);
  expect(check.steady).toBeCloseTo((rate * 24 ** 2) / (2 * (1 - rate * 24)), 3);
  expect(solve(model).time.waiting.mean).toBe(check.steady);
});

test("booths in a row are replayed as the simulator runs them, in any unit", () => {
  const model: Model = {
    unit: "min",
    arrivals: { type: "poisson", rate: 3.5 },
    moveUp: 0.05,
    booths: [{ type: "gamma", mean: 0.4, sd: 0.2, count: 3 }],
  };
  const day = { arrival: [] as number[], start: [] as number[], end: [] as number[] };
  for (const { arrival, start, finish } of simulateVehicles(model)) {
    day.arrival.push(60 * arrival);
    day.start.push(60 * start);
    if (day.end.push(60 * finish) === 200) break;
  }
  const fit = fitLane([day], { model });
  expect(fit.observed.meanWait).toBeGreaterThan(5);
  expect(fit.check.replayed).toBeCloseTo(fit.observed.meanWait, 4);
  expect(fit.model).toMatchObject({ moveUp: "3 s", booths: [{ count: 3 }] });
  expect(fitLane([day]).check).toMatchObject({
    passed: false,
    findings: expect.arrayContaining([expect.objectContaining({ type: "overlap" })]),
  });
});

test("a second lane takes the vehicle that would have waited", () => {
  const model: Model = {
    arrivals: { type: "poisson", rate: "1/h" },
    lanes: 2,
    booths: [{ type: "exponential", mean: "1 s" }],
  };
  const day = {
    arrival: [0, 1, 100, 101, 102, 300],
    start: [0, 1, 100, 101, 110, 300],
    end: [10, 11, 110, 110, 120, 310],
  };
  expect(fitLane([day], { model }).check.replayed).toBeCloseTo(8 / 6, 9);
});

test.each([
  [
    "serviceDrifts",
    { count: 240, service: (i: number, random: () => number) => (i < 80 ? 45 : 8) + 4 * random() },
  ],
  [
    "serviceCorrelated",
    { count: 300, service: (i: number, random: () => number) => (i % 50 < 25 ? 48 : 4) + 4 * random() },
  ],
  ["longPause", { gap: () => 33, pause: (i: number) => (i === 20 ? 900 : 3) }],
  ["demandDrifts", { count: 240, gap: (i: number) => (i < 120 ? 15 : 110) }],
])("a survey that is unlike its model is told why: %s", (type, options) => {
  const { check } = fitLane([sheet(3, options)]);
  expect(check.passed).toBe(type === "demandDrifts");
  expect(check.findings.map((finding) => finding.type)).toContain(type);
});

test("times that cannot be are refused", () => {
  expect(() => fitLane([{ arrival: [0, 5], start: [0, 4], end: [3, 9] }])).toThrow(
    /vehicle 1 starts before it arrives/,
  );
  expect(() => fitLane([{ arrival: [0], start: [0], end: [3] }])).toThrow(/at least 2/);
});
