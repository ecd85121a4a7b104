import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  describeMeasure,
  evaluate,
  measure,
  simulate,
  simulateVehicles,
  size,
  sizeLane,
  sizePlaza,
  solve,
  sweep,
} from "../../src/index.js";

const constant = (value) => ({ type: "deterministic", value });
const mm1 = {
  unit: "s",
  arrivals: { type: "poisson", rate: 0.05 },
  booths: [{ type: "exponential", rate: 0.1 }],
};

test("the share who wait over a time is ρ·exp(−(μ − λ)t) in M/M/1, solved, swept and simulated", async () => {
  const [path, expected] = ["probability.waitOver(0.5min)", 0.5 * Math.exp(-0.05 * 30)];
  expect(measure(solve(mm1), path)).toBeCloseTo(expected, 12);
  expect((await sweep(mm1, { booths: [1], measures: [path] })).rows[0].values[path]).toBeCloseTo(
    expected,
    12,
  );
  const [low, high] = simulate(mm1, { vehicles: 200_000 }).interval(path);
  expect(Math.abs((low + high) / 2 - expected)).toBeLessThan(high - low);
  expect(describeMeasure(path).label).toBe("share who wait over 0.5 min");
});

test("evaluate says which figures it had to simulate, and keeps the others exact", async () => {
  const model = { ...mm1, moveUp: 2 };
  const [result, run] = [await evaluate(model), simulate(model)];
  expect(result.queue.total.mean).toBe(solve(model).queue.total.mean);
  expect([result.queue.total.p95, result.toJSON().queue.total.p95]).toEqual([
    run.queue.total.p95,
    run.queue.total.p95,
  ]);
  expect(Object.keys(result.simulation.intervals)).toContain("queue.total.p95");
  expect((await evaluate(mm1)).simulation).toBeUndefined();
  expect((await evaluate({ ...mm1, lanes: 2 }, { vehicles: 1000 })).method).toBe("simulation");
});

test("a search uses its seed, and no option is ignored in silence", async () => {
  const found = await Promise.all(
    [1, 2].map((seed) =>
      sizePlaza({ ...mm1, lanes: 2 }, { targets: ["time.waiting.mean<=2"], seed, vehicles: 20_000 }),
    ),
  );
  expect(found[0].rows[1].values).not.toEqual(found[1].rows[1].values);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  solve(mm1, { lanes: 3 });
  await sizeLane(mm1, { targets: ["load<=90%"], vary: "lanes" });
  expect(warn.mock.calls.join()).toMatch(/"lanes" is not an option.*"vary" is not an option/);
  warn.mockRestore();
  await expect(size(mm1, { targets: ["load<=90%"], maxRoom: 3 })).rejects.toThrow("maxRoom has no effect");
});

test("a model with round times gives the same figures in s, min and h", () => {
  const tenths = (most) => fc.integer({ min: 1, max: most }).map((n) => `${n / 10} min`);
  const layout = fc.record({
    arrivals: tenths(12).map((value) => ({ type: "renewal", headway: constant(value) })),
    booths: fc.array(
      fc.array(tenths(12), { minLength: 1, maxLength: 2 }).map((values) => ({ type: "empirical", values })),
      { minLength: 1, maxLength: 3 },
    ),
    moveUp: fc.constantFrom(undefined, "6 s", "12 s"),
    room: fc.constantFrom(0, 1, 5),
    lanes: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.property(layout, (model) => {
    const [first, ...others] = Object.entries({ s: 1, min: 60, h: 3600 }).map(([unit, seconds]) => {
      const { probability, time, queue, queueAtArrival } = simulate({ ...model, unit }, { vehicles: 3000 });
      const times = [time.waiting.mean, time.sojourn.p95, time.departureDelay.mean].map(
        (value) => value * seconds,
      );
      return [...Object.values(probability), ...times, queue.total.mean, queueAtArrival.total.mean];
    });
    for (const other of others)
      for (const [i, value] of other.entries()) expect(value).toBeCloseTo(first[i], 6);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});

test("lanes of one booth with no room lose what Erlang's B gives for service plus move-up time", () => {
  const property = fc.property(
    fc.integer({ min: 2, max: 9 }),
    fc.constantFrom(0, 0.3, 2),
    fc.constantFrom(0, 0.5, 2),
    (lanes, moveUp, sd) => {
      const model = {
        arrivals: { type: "poisson", rate: lanes / (1 + moveUp) },
        lanes,
        moveUp,
        room: 0,
        booths: [{ type: "lognormal", mean: 1, sd }],
      };
      let lost = 1;
      for (let n = 1; n <= lanes; n++) lost = (lanes * lost) / (n + lanes * lost);
      const [low, high] = simulate(model, { vehicles: 50_000 }).interval("probability.lost");
      expect(Math.abs((low + high) / 2 - lost)).toBeLessThan(high - low);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 12 });
});

test("a short log is replayed until its interval covers the mean over all replays", () => {
  const arrivalTimes = [];
  for (const { arrival } of simulateVehicles({ ...mm1, arrivals: { type: "poisson", rate: 0.08 } }))
    if (arrivalTimes.push(arrival) === 43) break;
  const truth = simulate(mm1, { arrivalTimes, replays: 40_000, seed: 999 }).time.waiting.mean;
  const runs = Array.from(
    { length: 40 },
    (_, seed) => simulate(mm1, { arrivalTimes, seed, replays: 200 }).time.waiting,
  );
  expect(
    runs.filter(({ mean, halfWidth }) => Math.abs(mean - truth) <= halfWidth).length,
  ).toBeGreaterThanOrEqual(35);
  expect(simulate(mm1, { arrivalTimes }).replays).toBeGreaterThan(200);
});
