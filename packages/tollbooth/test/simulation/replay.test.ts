import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { simulate, simulateVehicles } from "../../src/index.js";

const constant = (value) => ({ type: "deterministic", value });
const poisson = (rate) => ({ type: "poisson", rate });
const sum = (values) => values.reduce((total, value) => total + value, 0);

function take(model, count, options) {
  const vehicles = [];
  for (const vehicle of simulateVehicles(model, options)) if (vehicles.push(vehicle) === count) break;
  return vehicles;
}

describe("six vehicles at booths of 10 and 4, worked out on paper", () => {
  const model = { arrivals: poisson(0.01), booths: [constant(10), constant(4)] };
  const arrivalTimes = [100, 101, 102, 103, 104, 130];

  test("a served vehicle is held by the one ahead, and the queue waits until the lane clears", () => {
    const rows = [...simulateVehicles(model, { arrivalTimes })].map(Object.values);
    expect(rows).toEqual([
      [100, 0, 100, 110, 110],
      [101, 1, 101, 105, 110],
      [102, 0, 110, 120, 120],
      [103, 1, 110, 114, 120],
      [104, 0, 120, 130, 130],
      [130, 0, 130, 140, 140],
    ]);
  });

  test("every vehicle is measured, from the first arrival to the last departure", () => {
    const run = simulate(model, { arrivalTimes });
    expect(run).toMatchObject({ vehicles: 6, warmUp: 0, duration: 40, arrivalRate: 5 / 30, stable: true });
    expect(run.time.waiting).toMatchObject({ mean: 31 / 6, p50: 0, p85: 16, halfWidth: null });
    expect(run.time.departureDelay.mean).toBe(11 / 6);
    expect(run.time.sojourn.tail(10)).toBe(3 / 6);
    expect(run.queue.waiting.mean).toBe(31 / 40);
    expect([0, 1, 2, 3].map(run.queue.atBooths.pmf)).toEqual([0, 21 / 40, 19 / 40, 0]);
    expect([0, 1, 2, 3, 4].map(run.queueAtArrival.total.pmf)).toEqual([2 / 6, 1 / 6, 1 / 6, 1 / 6, 1 / 6]);
    expect(run.queueAtArrival.batchesAhead.mean).toBe(1 / 6);
    expect(run.booths).toEqual([
      { name: "booth 1", share: 4 / 6, utilization: 1, blocked: 0, meanDepartureDelay: 0 },
      { name: "booth 2", share: 2 / 6, utilization: 0.2, blocked: 11 / 40, meanDepartureDelay: 5.5 },
    ]);
  });

  test("the warm-up is run and not measured", () => {
    const run = simulate(model, { arrivalTimes, warmUp: 3 });
    expect([run.vehicles, run.time.waiting.mean]).toEqual([3, 23 / 3]);
  });
});

/** The figures of a list of vehicles, from their definitions. */
function expectFiguresOf(run, vehicles, percentileError = 1e-8) {
  const end = vehicles.at(-1).departure - vehicles[0].arrival;
  const times = {
    waiting: vehicles.map((v) => v.start - v.arrival),
    sojourn: vehicles.map((v) => v.departure - v.arrival),
    departureDelay: vehicles.map((v) => v.departure - v.finish),
  };
  const near = (actual, expected) =>
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-8 * (1 + expected));
  for (const [name, values] of Object.entries(times)) {
    const mean = sum(values) / values.length;
    near(run.time[name].mean, mean);
    near(run.time[name].variance, sum(values.map((x) => (x - mean) ** 2)) / values.length);
    const sorted = Float64Array.from(values).sort();
    for (const percent of [50, 85, 95, 99]) {
      const exact = sorted[Math.ceil((percent * sorted.length) / 100) - 1];
      expect(Math.abs(run.time[name][`p${percent}`] - exact)).toBeLessThanOrEqual(
        percentileError * (1 + exact),
      );
    }
  }
  near(run.queue.waiting.mean, sum(times.waiting) / end);
  near(run.queue.total.mean, sum(times.sojourn) / end);
  near(run.probability.wait, times.waiting.filter((t) => t > 0).length / vehicles.length);
  let left = 0;
  const found = vehicles.map((vehicle, i) => {
    while (left < i && vehicles[left].departure <= vehicle.arrival) left++;
    return i - left;
  });
  near(run.queueAtArrival.total.mean, sum(found) / found.length);
  const median = Float64Array.from(found).sort()[Math.ceil(found.length / 2) - 1];
  expect(Math.abs(run.queueAtArrival.total.p50 - median)).toBeLessThanOrEqual(Math.floor(median / 4096));
  run.booths.forEach(({ share, utilization }, k) => {
    const served = vehicles.filter((v) => v.booth === k);
    near(share, served.length / vehicles.length);
    near(utilization, sum(served.map((v) => v.finish - v.start)) / end);
  });
}

describe("a run's figures are those of its vehicles", () => {
  const booth = fc.constantFrom(
    constant(2),
    { type: "exponential", mean: 1.5 },
    { type: "lognormal", mean: 2, sd: 3 },
    { type: "empirical", values: [1, 2, 2, 5] },
  );
  const booths = fc.array(booth, { minLength: 1, maxLength: 6 });

  test("on random lanes, light or overloaded, with exact order statistics", () => {
    const rate = fc.constantFrom(0.05, 0.4, 1, 5);
    const property = fc.property(
      booths,
      rate,
      fc.integer({ min: 1, max: 3000 }),
      (booths, rate, vehicles) => {
        const model = { arrivals: poisson(rate), booths };
        expectFiguresOf(
          simulate(model, { vehicles, warmUp: 0, seed: 7 }),
          take(model, vehicles, { seed: 7 }),
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test("on logs from a coarse clock, where arrivals tie with each other and with departures", () => {
    const log = fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 1, maxLength: 100, size: "max" });
    const property = fc.property(booths, log, (booths, log) => {
      const model = { arrivals: poisson(1), booths };
      const arrivalTimes = [0, ...log.sort((a, b) => a - b)];
      expectFiguresOf(simulate(model, { arrivalTimes, replays: 1 }), [
        ...simulateVehicles(model, { arrivalTimes }),
      ]);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test("on a queue too long to keep, whose vehicles are run a second time", () => {
    const model = { arrivals: poisson(10), booths: [{ type: "exponential", mean: 1, count: 2 }] };
    const run = simulate(model, { vehicles: 400_000 });
    expect(run.queue.waiting.quantile(1)).toBeGreaterThan(300_000);
    // Past 65,536 vehicles a percentile is known to within its bin.
    expectFiguresOf(run, take(model, 400_000), 1 / 256);
  });
});

test.each([
  [[], /at least one time/],
  [[0, 5, 3], /arrivalTimes\[2\] is 3, but the time before it is 5/],
  [[0, Number.NaN], /arrivalTimes\[1\] is not a number/],
  [[4, 4], /two different times/],
])("arrival times %j are refused", (arrivalTimes, message) => {
  expect(() => simulate({ arrivals: poisson(1), booths: [constant(1)] }, { arrivalTimes })).toThrow(message);
});
