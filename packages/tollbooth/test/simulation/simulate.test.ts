import { InputError, LimitError } from "@phasetype/linalg";
import { describe, expect, test } from "vitest";
import { simulate, simulateVehicles } from "../../src/index.js";
import { parseModel } from "../../src/model/parse.js";
import { laneCapacity } from "../../src/simulation/lane-capacity.js";
import lanes from "../fixtures/lanes.json";

const lane = (rate, ...booths) => ({ arrivals: { type: "poisson", rate }, booths });
const exponential = { type: "exponential", rate: 1 };

describe("the reference lanes", () => {
  test.each(lanes)("$id has its capacity", ({ model, expected }) => {
    expect(laneCapacity(parseModel(model)) / expected.capacity).toBeCloseTo(1, 9);
  });

  const moderate = lanes.filter(({ expected }) => expected.load > 0.1 && expected.load < 0.9);
  test.each(moderate)("$id has its means, laws and tails", ({ model, at, expected }) => {
    const run = simulate(model, { vehicles: 400_000 }).toJSON({ pmf: 12, at });
    for (const group of ["queue", "queueAtArrival", "time"]) {
      for (const [name, law] of Object.entries(expected[group])) {
        const found = run[group][name];
        // Two half-widths are over four standard errors. A run cannot see what is rarer than one in 100,000.
        if ("mean" in law) expect(Math.abs(found.mean - law.mean)).toBeLessThan(2 * found.halfWidth + 1e-5);
        const [ours, theirs] = [found.pmf ?? found.tail, law.pmf ?? law.tail ?? []];
        for (const [i, value] of theirs.entries()) expect(Math.abs(ours[i] - value)).toBeLessThan(0.015);
        if (law.pmf) expect(ours).toHaveLength(law.pmf.length);
      }
    }
  });
});

test("a seed fixes the result, and another seed changes it", () => {
  const run = (seed) => JSON.stringify(simulate(lane(0.5, exponential), { vehicles: 5000, seed }).time);
  expect(run(3)).toBe(run(3));
  expect(run(3)).not.toBe(run(4));
});

test("two lanes with one seed meet the same arrivals", () => {
  const arrivals = (model) => {
    const [, second, third] = simulateVehicles(model, { seed: 9 });
    return [second.arrival, third.arrival];
  };
  expect(arrivals(lane(0.5, exponential))).toEqual(
    arrivals(lane(0.5, { type: "gamma", mean: 1, sd: 2, count: 3 })),
  );
});

test("an atom is hit exactly in a long run: M/D/1 at load 0.3 has P(W_s > d) = 0.3", () => {
  const { time } = simulate(lane(3, { type: "deterministic", value: 0.1 }), { vehicles: 300_000 });
  expect(time.sojourn.p50).toBe(0.1);
  expect(time.sojourn.tail(0.0999999)).toBeCloseTo(1, 12);
  expect(time.sojourn.tail(0.1)).toBeCloseTo(0.3, 2);
});

test("equal constant booths never block one another", () => {
  const run = simulate(lane(9, { type: "deterministic", value: 0.3, count: 3 }), { vehicles: 100_000 });
  expect(run.probability.noDepartureDelay).toBe(1);
});

test("times keep their digits when the gaps are 1e15 services long", () => {
  const run = simulate(lane(1e-15, { type: "uniform", min: 1, max: 2 }), { vehicles: 100_000 });
  expect(run.time.sojourn.variance).toBeCloseTo(1 / 12, 2);
  expect(run.queue.total.mean / 1.5e-15).toBeCloseTo(1, 1);
  expect(run.warnings).toEqual([expect.stringMatching(/Only 0 of 100000 vehicles waited/)]);
});

test("a booth that no vehicle used has no mean delay", () => {
  const { booths } = simulate(lane(1e-9, { ...exponential, count: 2 }), { vehicles: 100 });
  expect(booths[1]).toMatchObject({ share: 0, utilization: 0, meanDepartureDelay: null });
});

describe("an overloaded lane", () => {
  test("runs, has no intervals, and waits as a fluid does: (ρ − 1)·n / 2λ", () => {
    const run = simulate(lane(2, exponential), { vehicles: 200_000 });
    expect(run).toMatchObject({ stable: false, load: 2, warmUp: 0 });
    expect(run.intervals).toEqual({});
    expect(run.warnings).toEqual([expect.stringMatching(/no steady state/)]);
    expect(run.time.waiting.halfWidth).toBeNull();
    expect(run.time.waiting.mean / 50_000).toBeCloseTo(1, 1);
    expect(run.booths[0].utilization).toBeCloseTo(1, 3);
  });

  test("includes a load of exactly 1: three exponential booths carry 18/11", () => {
    const stable = (rate) => simulate(lane(rate, { ...exponential, count: 3 }), { vehicles: 10 }).stable;
    expect([stable(18 / 11), stable(1.6363)]).toEqual([false, true]);
  });
});

test("a run that is short for its load says so, and a long one does not", () => {
  const warnings = (rate) => simulate(lane(rate, exponential), { vehicles: 100_000 }).warnings;
  expect(warnings(0.98)).toEqual([expect.stringMatching(/intervals may be too narrow/)]);
  expect(warnings(0.7)).toEqual([]);
});

test("a run that stays in one phase of the arrivals says so", () => {
  const switching = (rate) => ({
    arrivals: {
      type: "mmpp",
      generator: [
        [-rate, rate],
        [rate, -rate],
      ],
      rates: [0.3, 0.7],
    },
    booths: [{ type: "exponential", rate: 1 }],
  });
  expect(simulate(switching(1e-9), { vehicles: 50_000 }).warnings.join()).toMatch(
    /at (59|60|61|139|140|141)\b.*every phase/,
  );
  expect(simulate(switching(0.1), { vehicles: 50_000 }).warnings).toEqual([]);
});

test("progress rises to the total, and a signal stops the run", () => {
  const seen = [];
  simulate(lane(2, exponential), { vehicles: 1000, onProgress: (progress) => seen.push(progress) });
  expect(seen.at(-1)).toEqual({ done: 1000, total: 1000 });
  expect(seen.map(({ done }) => done)).toEqual(seen.map(({ done }) => done).sort((a, b) => a - b));

  const controller = new AbortController();
  const options = { vehicles: 1e10, signal: controller.signal, onProgress: () => controller.abort("enough") };
  expect(() => simulate(lane(0.5, exponential), options)).toThrow("enough");
});

test.each([
  [{ vehicles: 0 }, InputError],
  [{ vehicles: 1.5 }, InputError],
  [{ warmUp: -1 }, InputError],
  [{ seed: 0.5 }, InputError],
  [{ vehicles: 4, arrivalTimes: [0, 1, 2] }, InputError],
  [{ vehicles: 1e12 }, LimitError],
])("options %j are refused", (options, type) => {
  expect(() => simulate(lane(0.5, exponential), options)).toThrow(type);
});
