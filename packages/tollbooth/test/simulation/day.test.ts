import { describe, expect, test } from "vitest";
import {
  createDayWorker,
  InputError,
  LimitError,
  measure,
  simulate,
  simulateDay,
  simulateDayAsync,
  solve,
} from "../../src/index.js";
// From bench/oracle/peak.py and plaza.py.
import cases from "../fixtures/days.json";

const [rush, , twoLanes] = cases;
const exponential = { type: "exponential", mean: 1 };
const dayOf = (periods, rest = {}) => ({
  arrivals: { type: "schedule", periods },
  booths: [exponential],
  ...rest,
});
const leaves = (value, path = []) =>
  typeof value === "number"
    ? [[path.join("."), value]]
    : Object.entries(value).flatMap(([key, item]) => leaves(item, [...path, key]));

/** Expects that 95% of the intervals cover, to three standard errors. Those of one run are correlated, so runs are counted. */
function expectCoverage(runs) {
  const shares = runs.map((hits) => hits.filter(Boolean).length / hits.length);
  const share = shares.reduce((sum, one) => sum + one) / runs.length;
  const error = Math.sqrt(shares.reduce((sum, one) => sum + (one - share) ** 2, 0)) / runs.length;
  expect(error).toBeLessThan(0.03);
  expect(Math.abs(share - 0.95)).toBeLessThan(3 * error);
}

test.each(cases.slice(0, 2))(
  "$id: the intervals cover the exact figures at their stated rate",
  ({ model, expected }) => {
    const hits = Array.from({ length: 40 }, (_, seed) =>
      simulateDay(model, { days: 100, seed }).periods.flatMap(({ intervals, arrivalRate }, i) =>
        leaves(expected[i])
          // Nobody waits where nobody comes, and a hundred days cannot see a queue of one in a million.
          .filter(
            ([path, value]) =>
              value > 1e-3 && (path !== "probability.wait" || (arrivalRate > 0 && value < 0.999)),
          )
          .map(([path, value]) => intervals[path][0] <= value && value <= intervals[path][1]),
      ),
    );
    expectCoverage(hits);
  },
);

test("two lanes whose drivers join the shorter: so do those of a steady run", () => {
  const hits = Array.from({ length: 80 }, (_, seed) => {
    const { intervals } = simulate(twoLanes.model, { vehicles: 30_000, seed });
    return leaves(twoLanes.expected).map(
      ([path, value]) => intervals[path][0] <= value && value <= intervals[path][1],
    );
  });
  expectCoverage(hits);
});

test("a long constant schedule approaches solve, percentiles and an atom included", () => {
  const lane = {
    moveUp: 0.2,
    room: 6,
    booths: [
      { type: "deterministic", value: 1.3 },
      { type: "gamma", mean: 1, sd: 1.5 },
    ],
  };
  const exact = solve({ ...lane, arrivals: { type: "poisson", rate: 0.3 } });
  const [, period] = simulateDay(
    dayOf(
      [200, 20_000].map((duration) => ({ duration, rate: 0.3 })),
      lane,
    ),
    { days: 100 },
  ).periods;
  const paths = Object.keys(period.intervals).filter((path) => !/End|(atBooths|total)\.p/.test(path));
  expect(paths.length).toBeGreaterThan(50);
  for (const path of paths) {
    const [low, high] = period.intervals[path];
    expect(Math.abs(measure(exact, path) - (low + high) / 2), path).toBeLessThan(high - low + 1e-7);
  }
  expect(period.time.sojourn.p50).toBe(1.3);
});

test("behind a shut gate the queue is Poisson, and each waits until it opens", () => {
  const periods = [
    { duration: 100, rate: 0.05, booths: 0 },
    { duration: 50, rate: 0, booths: 40 },
  ];
  const day = simulateDay(dayOf(periods), { days: 4000 });
  const [shut, open] = day.periods;
  expect(shut).toMatchObject({ capacity: 0, load: null, probability: { wait: 1, empty: 0 } });
  expect(shut.queueAtEnd.pmf(5)).toBeCloseTo((Math.exp(-5) * 5 ** 5) / 120, 1.7);
  expect(Math.abs(shut.time.waiting.mean - 50)).toBeLessThan(2 * shut.time.waiting.halfWidth);
  expect(shut.time.waiting.p95).toBeCloseTo(95, 0);
  expect(day.overall.longestQueue.mean).toBe(shut.queueAtEnd.mean);
  expect(open).toMatchObject({ time: { waiting: { mean: null, p95: null } }, probability: { wait: null } });
  expect(open.queue.waiting.mean).toBe(0);
});

test("without days, it stops once the mean wait is known to 1%", () => {
  const seen = [];
  const { overall, days, warnings } = simulateDay(dayOf([{ duration: 20, rate: 3 }]), {
    onProgress: (progress) => seen.push(progress),
  });
  expect(overall.time.waiting.halfWidth).toBeLessThan(0.01 * overall.time.waiting.mean);
  expect([seen.at(-1), warnings]).toEqual([{ done: days, total: days }, []]);
});

test("workers that answer in any order give the figures of one thread", async () => {
  const answer = createDayWorker(rush.model);
  let turn = 0;
  const run = (task) =>
    new Promise((done) =>
      setTimeout(() => done(structuredClone(answer(structuredClone(task)))), turn++ % 3 ? 0 : 5),
    );
  const shared = await simulateDayAsync(rush.model, { days: 50, seed: 5, workers: { count: 3, run } });
  expect(shared.toJSON({ pmf: 3, at: [60] })).toEqual(
    simulateDay(rush.model, { days: 50, seed: 5 }).toJSON({ pmf: 3, at: [60] }),
  );
});

test("a signal stops a run", async () => {
  await expect(simulateDayAsync(rush.model, { days: 1e6, signal: AbortSignal.timeout(10) })).rejects.toThrow(
    /timeout/i,
  );
});

test("labels run on across midnight", () => {
  const periods = Array(3).fill({ duration: "45 min", rate: "1/h" });
  const model = {
    unit: "min",
    arrivals: { type: "schedule", start: "23:00", periods },
    booths: [exponential],
  };
  expect(simulateDay(model, { days: 2 }).periods.map(({ label }) => label)).toEqual([
    "23:00",
    "23:45",
    "00:30",
  ]);
});

test.each([
  [dayOf([{ duration: -1, rate: 1 }]), InputError, /periods\[0\].duration is -1/],
  [dayOf([{ duration: 1, rate: -1 }]), InputError, /cannot be negative/],
  [dayOf([{ duration: 1, rate: 0 }]), InputError, /no vehicle ever arrives/],
  [dayOf([{ duration: 1, rate: 1, booths: 0 }]), InputError, /never open a booth/],
  [dayOf([{ duration: 1, rate: 1, booths: 1.5 }]), InputError, /whole number of open booths/],
  [dayOf([{ duration: 1, rate: 1, lanes: 0 }]), InputError, /need a lane/],
  [dayOf([{ duration: 1e9, rate: 1 }]), LimitError, /vehicles, and the limit/],
  [twoLanes.model, InputError, /demand by period/],
])("a faulty day is refused (%#)", (model, type, message) => {
  expect(() => simulateDay(model)).toThrow(type);
  expect(() => simulateDay(model)).toThrow(message);
});

describe("solve", () => {
  test("takes lanes chosen at random as thinned lanes: three M/M/1 queues at load 1/2", () => {
    const result = solve({
      arrivals: { type: "poisson", rate: 1.5 },
      lanes: 3,
      choice: "random",
      booths: [exponential],
    });
    const exact = {
      arrivalRate: 1.5,
      throughput: 1.5,
      capacity: 3,
      load: 0.5,
      probability: { wait: 0.5 },
      time: { waiting: { mean: 1 } },
      queue: { total: { mean: 3 }, waitingPerLane: { mean: 0.5, p95: 3 } },
      booths: [{ utilization: 0.5 }],
    };
    for (const [path, value] of leaves(exact)) expect(measure(result, path), path).toBeCloseTo(value, 10);
    expect(result.toJSON().queue.waiting.p95).toBeNull();
  });

  test("thins bursts to D₀ + (1 − 1/L)·D₁ and D₁/L, and a run agrees", () => {
    const lane = { moveUp: 0.1, room: 3, booths: [{ type: "lognormal", mean: 1, sd: 1, count: 2 }] };
    const mmpp = (rates) => ({
      type: "mmpp",
      generator: [
        [-0.1, 0.1],
        [0.2, -0.2],
      ],
      rates,
    });
    const model = { ...lane, arrivals: mmpp([1, 4]), lanes: 2, choice: "random" };
    const [both, one] = [solve(model), solve({ ...lane, arrivals: mmpp([0.5, 2]) })];
    const { intervals } = simulate(model, { vehicles: 200_000 });
    const factors = {
      "time.waiting.mean": 1,
      "probability.lost": 1,
      "probability.empty": 1,
      "queueAtArrival.batchesAhead.mean": 1,
      "queueAtArrival.total.mean": 2,
      "queue.waiting.mean": 2,
      throughput: 2,
    };
    for (const [path, factor] of Object.entries(factors)) {
      const [low, high] = intervals[path];
      expect(measure(both, path) / measure(one, path), path).toBeCloseTo(factor, 9);
      expect(Math.abs(measure(both, path) - (low + high) / 2), path).toBeLessThan(high - low);
    }
  });

  test.each([
    [twoLanes.model, /Use simulate/],
    [
      { arrivals: { type: "renewal", headway: { type: "uniform", min: 1, max: 3 } }, booths: [exponential] },
      /Use simulate/,
    ],
    [rush.model, /simulateDay/],
  ])("names what takes a model that it cannot (%#)", (model, message) => {
    expect(() => solve(model)).toThrow(message);
  });
});

test.each([1, 3])("a brief day of %d lanes has the full day's figures, or null", (lanes) => {
  const periods = [0.5, 2.5, 0.2].map((rate) => ({ duration: 40, rate: rate * lanes }));
  const model = dayOf(periods, { lanes, moveUp: 0.1, room: 20, booths: [{ ...exponential, count: 2 }] });
  const [full, brief] = [false, true].map((brief) => simulateDay(model, { days: 50, brief }).toJSON());
  const given = (day) =>
    new Map(
      leaves(JSON.parse(JSON.stringify(day), (_, x) => (x === null || typeof x === "string" ? {} : x))),
    );
  const [all, some] = [full, brief].map(given);
  for (const [path, value] of some) expect(value, path).toBeCloseTo(all.get(path), 8);
  const kept =
    /^overall|^periods\.\d\.(time\.waiting|time\.sojourn|queue\.waiting|queue\.reach|queueAtEnd)\./;
  expect([...all.keys()].filter((path) => kept.test(path) && !some.has(path))).toEqual([]);
  expect(brief.periods[1].queue.total.mean).toBeNull();
});
