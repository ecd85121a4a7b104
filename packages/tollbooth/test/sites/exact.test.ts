import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, measure, simulate, solve } from "../../src/index.js";

const gamma = (mean, sd) => ({ type: "gamma", mean, sd });
const poisson = (rate) => ({ type: "poisson", rate });
const PATHS = [
  "capacity",
  "time.waiting.mean",
  "time.waiting.p95",
  "time.sojourn.p95",
  "time.departureDelay.mean",
  "probability.noDepartureDelay",
];

function expectSame(result, other, paths = PATHS) {
  for (const path of paths)
    expect(Math.abs(measure(result, path) - measure(other, path)), path).toBeLessThanOrEqual(
      1e-9 * measure(other, path),
    );
}

function expectWithinNoise(result, run, paths) {
  for (const path of paths) {
    const [low, high] = run.interval(path);
    expect(Math.abs(measure(result, path) - (low + high) / 2), path).toBeLessThan(1.2 * (high - low) + 1e-6);
  }
}

test("one class and one group give the plain lane's results, solved and simulated", () => {
  const plain = { arrivals: poisson(0.5), moveUp: 0.2, room: 4, booths: [gamma(1, 0.5), gamma(2, 2)] };
  const site = { ...plain, classes: [{ name: "car", share: "100%" }], lanes: [{ name: "only" }] };
  expectSame(solve(site), solve(plain));
  expect(measure(solve(site), "classes.car.time.sojourn.p95")).toBe(solve(plain).time.sojourn.p95);
  const [run, own] = [plain, site].map((model) => simulate(model, { vehicles: 5000 }).toJSON());
  expect(own).toMatchObject(run);
  expect([own.groups[0].queue.total, own.classes[0].time, own.groups[0].share]).toEqual([
    run.queue.total,
    run.time,
    1,
  ]);
});

test("classes in one lane are the mixture, and behind is a shift", () => {
  const rates = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 5, max: 9 }));
  const property = fc.property(
    rates,
    fc.constantFrom(0.1, 0.5),
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom(0, 0.1),
    ([slow, quick], share, count, moveUp) => {
      const common = { arrivals: poisson(0.5), moveUp };
      const classes = [
        { name: "a", share },
        { name: "b", share: 1 - share },
      ];
      const [a, b] = [slow, quick].map((rate) => ({ type: "exponential", rate }));
      const mixed = { type: "hyperexponential", probabilities: [share, 1 - share], rates: [slow, quick] };
      const byClass = solve({ ...common, classes, behind: 0.3, booths: [{ ...a, count, byClass: { b } }] });
      const shifted = [mixed, ...(count > 1 ? [{ ...mixed, shift: 0.3, count: count - 1 }] : [])];
      expectSame(byClass, solve({ ...common, booths: shifted }));
      expectSame(
        solve({
          ...common,
          behind: 0.3,
          booths: [{ type: "mixture", probabilities: [share, 1 - share], laws: [a, b], count }],
        }),
        byClass,
      );
      expect(byClass.classes[1].time.waiting.p95).toBe(byClass.time.waiting.p95);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 6 });
});

test.each([0, 0.4])(
  "a constant for one class and a density for another is solved as it is simulated, with move-up time %d",
  (moveUp) => {
    const model = {
      arrivals: poisson(0.3),
      moveUp,
      classes: [
        { name: "tag", share: 0.6 },
        { name: "cash", share: 0.4 },
      ],
      booths: [{ ...gamma(3, 1.5), count: 3, byClass: { tag: { type: "deterministic", value: 1.5 } } }],
    };
    const paths = [
      ...PATHS.slice(1),
      "time.departureDelay.p85",
      "time.sojourn.p50",
      "queue.total.mean",
      "probability.empty",
      "booths.2.blocked",
      "queueAtArrival.batchesAhead.mean",
    ];
    expectWithinNoise(solve(model), simulate(model, { vehicles: 300_000 }), paths);
  },
);

test("lanes whose arrivals can be split beforehand are exact, and what is not is simulated and listed", async () => {
  const model = {
    unit: "s",
    arrivals: {
      type: "mmpp",
      generator: [
        [-0.1, 0.1],
        [0.2, -0.2],
      ],
      rates: [0.4, 1.3],
    },
    moveUp: 0.2,
    choice: "random",
    storage: "15 m",
    classes: [
      { name: "tag", share: 0.6 },
      { name: "cash", share: 0.4 },
    ],
    lanes: [
      { name: "express", accepts: ["tag"], booths: [gamma(1, 0.3)] },
      {
        name: "staffed",
        count: 2,
        room: 2,
        booths: [{ ...gamma(4, 2), count: 2, byClass: { tag: gamma(1, 0.3) } }],
      },
    ],
  };
  const [result, run] = [
    await evaluate(model, { vehicles: 300_000 }),
    simulate(model, { vehicles: 300_000 }),
  ];
  const listed = Object.keys(result.simulation.intervals);
  const exact = Object.keys(run.intervals).filter(
    (path) => !listed.includes(path) && !/queue.*\.p\d/.test(path),
  );
  expect(exact).toEqual(
    expect.arrayContaining(["classes.0.time.waiting.p95", "groups.1.time.sojourn.p95", "queue.total.mean"]),
  );
  expect(listed).toEqual(
    expect.arrayContaining(["classes.1.time.sojourn.mean", "queue.reach.p95", "probability.spill"]),
  );
  expectWithinNoise(solve(model), run, exact);
  expect([result.toJSON().probability.spill, solve(model).toJSON().probability.spill]).toEqual([
    run.probability.spill,
    null,
  ]);
  expect(result.bottleneck).toBe("staffed");
});

test("the reach and the spill of M/M/1 follow from its geometric queue", () => {
  const model = {
    arrivals: poisson("0.5/s"),
    length: "25 ft",
    storage: "50 ft",
    booths: [{ type: "exponential", mean: "1 s" }],
  };
  const { queue, probability } = solve(model);
  expect(
    [queue.reach.mean, queue.reach.p99, probability.spill].map((value) => Number(value.toFixed(9))),
  ).toEqual([3.81, 38.1, 0.0625]);
  expectWithinNoise(solve(model), simulate(model, { vehicles: 100_000 }), [
    "queue.reach.mean",
    "probability.spill",
  ]);
});

test("plain lanes side by side reach as far as the event engine finds", () => {
  const plain = { arrivals: poisson(2.4), lanes: 3, moveUp: 0.1, booths: [gamma(1, 1)] };
  const twins = { ...plain, classes: ["a", "b"].map((name) => ({ name, share: 0.5 })) };
  const paths = [
    "queue.reach.mean",
    "queue.waitingPerLane.mean",
    "probability.empty",
    "queueAtArrival.total.mean",
  ];
  const [run, other] = [plain, twins].map((model) => simulate(model, { vehicles: 200_000 }));
  for (const path of paths)
    expect(Math.abs(measure(run, path) - measure(other, path)), path).toBeLessThan(
      run.interval(path)[1] - run.interval(path)[0],
    );
});

test("with everybody passing and no move-up time, a lane is M/M/c", () => {
  const run = simulate(
    { arrivals: poisson(2.4), passing: "100%", booths: [{ type: "exponential", mean: 1, count: 3 }] },
    { vehicles: 300_000 },
  );
  const queueing = 2.4 ** 3 / 6 / (1 - 0.8);
  const erlangC = queueing / (1 + 2.4 + 2.4 ** 2 / 2 + queueing);
  for (const [path, value] of Object.entries({
    "probability.wait": erlangC,
    "time.waiting.mean": erlangC / 0.6,
    capacity: 3,
  })) {
    const [low, high] = run.interval(path);
    expect(Math.abs(value - (low + high) / 2), path).toBeLessThan(high - low);
  }
  expect(run.time.departureDelay.mean).toBe(0);
});
