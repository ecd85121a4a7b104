import { solve, solveInfiniteLane } from "@phasetype/tollbooth";
import { describe, expect, test } from "vitest";
import { expectAllClose, expectClose, range, total } from "../support/compare.js";

const poisson = (rate) => ({ type: "poisson", rate });
const clearing = (rate, ...booths) => solve({ arrivals: poisson(rate), booths }, { method: "clearing" });
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const powers = (moment) => [1, 2, 3].map(moment);
const lognormal = (mean, sd) => powers((k) => mean ** k * (1 + (sd / mean) ** 2) ** ((k * (k - 1)) / 2));
const sampled = (values) => powers((k) => total(values.map((x) => x ** k)) / values.length);
const scattered = (count) => range(count).map((i) => 1 + 40 * ((i * 0.6180339887) % 1) ** 3);

describe("one booth with Poisson arrivals, by Pollaczek-Khinchine and Takács", () => {
  const laws = [
    ["deterministic", { type: "deterministic", value: 3 }, [3, 9, 27]],
    ["uniform", { type: "uniform", min: 1, max: 3 }, powers((k) => (3 ** (k + 1) - 1) / (2 * (k + 1)))],
    ["lognormal, sd 1% of the mean", { type: "lognormal", mean: 24, sd: 0.24 }, lognormal(24, 0.24)],
    ["lognormal, sd 1.5 × the mean", { type: "lognormal", mean: 8, sd: 12 }, lognormal(8, 12)],
    ["gamma of shape 1/4", { type: "gamma", mean: 1, sd: 2 }, [1, 5, 45]],
    ["Weibull of shape 1/2", { type: "weibull", shape: 0.5, scale: 1 }, powers((k) => factorial(2 * k))],
    ["shifted exponential", { type: "exponential", mean: 1, shift: 2 }, [3, 10, 38]],
    ["31 measured times", { type: "empirical", values: scattered(31) }, sampled(scattered(31))],
    ["5,000 measured times", { type: "empirical", values: scattered(5000) }, sampled(scattered(5000))],
  ];

  test.each(laws.flatMap((law) => [0.3, 0.999].map((load) => [law[0], load, ...law.slice(1)])))(
    "%s at load %f",
    (_, load, booth, [first, second, third]) => {
      const rate = load / first;
      const wait = (rate * second) / (2 * (1 - load));
      const variance = wait ** 2 + (rate * third) / (3 * (1 - load));
      const expected = {
        load,
        probability: { empty: 1 - load, wait: load, noDepartureDelay: 1 },
        queue: { waiting: { mean: rate * wait, variance: rate ** 2 * variance + rate * wait } },
        time: {
          waiting: { mean: wait, variance },
          sojourn: { mean: wait + first, variance: variance + second - first ** 2 },
        },
      };
      expectAllClose(clearing(rate, booth), expected, 1e-10);
    },
  );
});

describe("M/D/1", () => {
  /** Erlang's formula, for a service of 1: P(W ≤ t) = (1 − λ)·Σ_{k ≤ t} (λ(k − t))^k·exp(λ(t − k)) / k!. */
  const erlang = (rate, t) =>
    1 -
    (1 - rate) *
      total(
        range(Math.floor(t) + 1).map(
          (k) => ((rate * (k - t)) ** k * Math.exp(rate * (t - k))) / factorial(k),
        ),
      );
  const times = range(8).flatMap((kink) => [-1e-2, -1e-6, 0, 1e-6, 1e-2, 0.5].map((step) => kink + step));

  test.each([0.2, 0.7, 0.95])("the wait and the sojourn follow Erlang's formula at load %f", (rate) => {
    const { waiting, sojourn } = clearing(rate, { type: "deterministic", value: 1 }).time;
    for (const t of times) {
      expectClose(waiting.tail(t), t < 0 ? 1 : erlang(rate, t), 0, 1e-9, `wait at ${t}`);
      expectClose(sojourn.tail(t), t < 1 ? 1 : erlang(rate, t - 1), 0, 1e-9, `sojourn at ${t}`);
    }
    expectClose(waiting.quantile(1 - erlang(rate, 1.5)), 1.5, 1e-7);
  });

  test("a percentile that lies at the jump is the service time itself", () => {
    expect(clearing(0.2, { type: "deterministic", value: 1 }).time.sojourn.p50).toBe(1);
  });

  test("the decay rate s solves λ(e^s − 1) = s", () => {
    const { queue, time } = clearing(0.7, { type: "deterministic", value: 1 }).decay;
    expect(time).toBeGreaterThan(0.1);
    expectClose(0.7 * Math.expm1(time), time, 1e-12);
    expectClose(queue, 0.7 / (0.7 + time), 1e-12);
  });
});

describe("decay rates", () => {
  test("for a gamma law of shape k and rate b, s solves (1 − s/b)^−k = 1 + s/λ", () => {
    const { time } = clearing(0.5, { type: "gamma", mean: 1, sd: 2 }).decay;
    expect(time).toBeGreaterThan(0.01);
    expectClose((1 - 4 * time) ** -0.25, 1 + time / 0.5, 1e-11);
  });

  test.each([
    { type: "lognormal", mean: 1, sd: 0.3 },
    { type: "weibull", shape: 0.9, scale: 1 },
  ])("a $type tail that is heavier than exponential has none", (booth) => {
    expect(clearing(0.5, { type: "exponential", mean: 1 }, booth).decay).toEqual({ queue: null, time: null });
  });
});

describe("departure delay", () => {
  test("equal fixed times never block", () => {
    const { probability, time } = clearing(0.25, { type: "deterministic", value: 10, count: 3 });
    expectClose(probability.noDepartureDelay, 1, 0, 1e-12);
    expectClose(time.departureDelay.mean, 0, 0, 1e-11);
  });

  test("in a saturated lane, a fixed 4 behind a fixed 10 is held for 6", () => {
    const booths = [10, 4].map((value) => ({ type: "deterministic", value }));
    const { departureDelay } = clearing(0.2 * (1 - 1e-6), ...booths).time;
    expectClose(departureDelay.tail(5.999), 0.5, 1e-5);
    expectClose(departureDelay.tail(6), 0, 0, 1e-12);
    expect(departureDelay.p85).toBe(6);
  });
});

describe("the infinite lane", () => {
  test.each([0.1, 2, 300])("P(W_s ≤ t) = (1 − S(t))·exp(−λ∫ₜ^∞ S) for a uniform law at λ = %f", (rate) => {
    const booths = [{ type: "uniform", min: 1, max: 3 }];
    const { time, probability } = solveInfiniteLane({ arrivals: poisson(rate), booths });
    for (const t of [1, 1.5, 2.2, 2.9, 2.99, 3]) {
      const below = ((t - 1) / 2) * Math.exp((-rate * (3 - t) ** 2) / 4);
      expectClose(time.sojourn.tail(t), 1 - below, 0, 1e-9, `tail at ${t}`);
    }
    expectClose(probability.empty, Math.exp(-2 * rate), 0, 1e-10);
  });

  test("with a fixed time, the number in the lane is Poisson", () => {
    const booths = [{ type: "deterministic", value: 1.5 }];
    const { total: present } = solveInfiniteLane({ arrivals: poisson(2), booths }).queue;
    for (const n of range(12)) expectClose(present.pmf(n), (Math.exp(-3) * 3 ** n) / factorial(n), 0, 1e-11);
  });

  test("is the limit of long lanes, with bursty arrivals and an unlike first booth", () => {
    const generator = [
      [-0.1, 0.1],
      [0.2, -0.2],
    ];
    const model = (count) => ({
      arrivals: { type: "mmpp", generator, rates: [0.1, 0.5] },
      booths: [
        { type: "deterministic", value: 3 },
        { type: "gamma", mean: 1, sd: 0.5, count },
      ],
    });
    const options = { pmf: 6, at: [0.5, 2, 3.5] };
    const { probability, queue: all, time } = solve(model(45)).toJSON(options);
    // Nobody queues before an infinite lane, so it has no reach.
    const { reach, ...queue } = all;
    expectAllClose(solveInfiniteLane(model(1)).toJSON(options), { probability, queue, time }, 1e-8, 1e-9);
  });
});
