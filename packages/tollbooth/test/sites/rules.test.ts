import fc from "fast-check";
import { expect, test } from "vitest";
import { describeModel, simulate, simulateDay, simulateVehicles } from "../../src/index.js";

const gamma = (mean, sd) => ({ type: "gamma", mean, sd });
const constant = (value) => ({ type: "deterministic", value });
const poisson = (rate) => ({ type: "poisson", rate });
const twins = ["a", "b"].map((name) => ({ name, share: 0.5 }));
// "then" is the model's own word for later stops.
const THEN = "then";

function take(model, count, options) {
  const vehicles = [];
  for (const vehicle of simulateVehicles(model, { includeLost: true, ...options }))
    if (vehicles.push(vehicle) === count) break;
  return vehicles;
}

test("the event engine follows the plain lane's rule, vehicle for vehicle, with ties and services of 0", () => {
  const lane = fc.record({
    booths: fc.array(fc.constantFrom(constant(2), constant(0.7), constant(3.1)), {
      minLength: 1,
      maxLength: 3,
    }),
    moveUp: fc.constantFrom(0, 0.3, 1),
    behind: fc.constantFrom(0, 0.2),
    room: fc.constantFrom(undefined, 0, 2),
  });
  const property = fc.property(
    lane,
    fc.array(fc.integer({ min: 0, max: 25 }), { minLength: 40, maxLength: 80 }),
    (layout, gaps) => {
      const arrivalTimes = gaps.map((_, i) => gaps.slice(0, i + 1).reduce((sum, gap) => sum + gap) / 10);
      const [plain, events] = [undefined, twins].map((classes) =>
        take({ ...layout, arrivals: poisson(1), classes }, Infinity, { arrivalTimes }).map(
          ({ booth, start, departure }) => [booth, start.toFixed(4), departure.toFixed(4)],
        ),
      );
      expect(events).toEqual(plain);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
  const zero = {
    arrivals: poisson(0.05),
    moveUp: 5,
    booths: [{ type: "empirical", values: [0, 10] }, constant(10)],
  };
  const { mean, halfWidth } = simulate({ ...zero, classes: twins }, { vehicles: 200_000 }).time.waiting;
  expect(Math.abs(mean - 3.91)).toBeLessThan(2 * halfWidth);
});

test("windows in series follow Newell's rule, place by place", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 3 }),
    fc.constantFrom(0, 0.3),
    (rooms, c) => {
      const model = {
        arrivals: poisson(0.6),
        moveUp: c,
        booths: [gamma(1, 0.8)],
        [THEN]: rooms.map((room) => ({ room, booths: [gamma(1, 0.8)] })),
      };
      // A vehicle reaches a place once it is served at the one before, and c after the one in front has moved on from it.
      const windows = [0];
      for (const room of rooms) windows.push(windows.at(-1) + room + 1);
      let front = [];
      for (const vehicle of take(model, 200)) {
        const [visits, own] = [[vehicle, ...vehicle.later], []];
        for (let place = 0; place <= windows.at(-1) + 1; place++) {
          const served = visits[windows.indexOf(place - 1)];
          const ready =
            place === 0 ? vehicle.arrival : own[place - 1] + (served ? served.finish - served.start : 0);
          own[place] = Math.max(ready, (front[place + 1] ?? -Infinity) + c);
        }
        for (const [j, { start, departure }] of visits.entries())
          expect([start, departure]).toEqual(
            [own[windows[j]], own[windows[j] + 1]].map((time) => expect.closeTo(time, 5)),
          );
        front = own;
      }
    },
  );
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test("a signal lets one vehicle by in each move-up time of its green", () => {
  const model = {
    arrivals: poisson(1),
    moveUp: 4,
    booths: [constant(0.5)],
    [THEN]: [{ name: "light", signal: { cycle: 30, green: 10 } }],
  };
  expect(
    take(model, 5, { arrivalTimes: [10, 11, 12, 13, 14] }).map(({ later }) => later[0].departure),
  ).toEqual([30, 34, 38, 60, 64]);
  const { capacity, bottleneck } = simulate({ ...model, arrivals: poisson(0.01) }, { vehicles: 100 });
  expect([capacity, bottleneck]).toEqual([expect.closeTo(0.1, 3), "light"]);
});

const booths = fc.array(fc.constantFrom(constant(1), gamma(1, 1.2)), { minLength: 1, maxLength: 3 });
const room = fc.constantFrom(undefined, 0, 2);
const sites = fc.record({
  unit: fc.constant("s"),
  moveUp: fc.constantFrom(0, 0.2),
  passing: fc.constantFrom(0, 0.5, { out: 1 }, { in: 1 }),
  choice: fc.constantFrom("shortest", "random"),
  classes: fc.constant([
    { name: "car", share: 0.7 },
    { name: "truck", share: 0.3, places: 2, moveUp: 0.5, length: 18 },
  ]),
  lanes: fc.tuple(
    fc.record({ name: fc.constant("cars"), accepts: fc.constant(["car"]), booths, room }),
    fc.record({ name: fc.constant("all"), count: fc.constant(2), booths, room }),
  ),
  [THEN]: fc.array(
    fc.oneof(fc.record({ booths, room }), fc.record({ signal: fc.constant({ cycle: 6, green: 4 }), room })),
    { minLength: 1, maxLength: 2 },
  ),
});

test("Little's law holds for each stop and group", () => {
  const property = fc.property(sites, (site) => {
    const run = simulate({ ...site, arrivals: poisson(0.4) }, { vehicles: 1500, warmUp: 0 });
    const served = (1500 * (1 - run.probability.lost)) / run.duration;
    for (const { queue, time, share = 1 } of [run, ...run.stops, ...run.groups]) {
      expect(queue.waiting.mean).toBeCloseTo(served * share * time.waiting.mean, 4);
      expect(queue.total.mean).toBeCloseTo(served * share * time.sojourn.mean, 4);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 12 });
});

test("nobody is lost or stuck between stops, and no booth holds two, also when booths and lanes close", () => {
  const period = fc.record({
    duration: fc.constantFrom(5, 30),
    rate: fc.constantFrom(0, 1.5),
    booths: fc.constantFrom(undefined, 0, 1, 4),
    lanes: fc.record({ cars: fc.nat(1), all: fc.constantFrom(1, 3) }),
  });
  const property = fc.property(sites, fc.array(period, { maxLength: 4 }), (site, later) => {
    const model = { ...site, arrivals: { type: "schedule", periods: [{ duration: 20, rate: 1 }, ...later] } };
    const stayed = take(model, Infinity).filter(({ lost }) => !lost);
    const stays = stayed.flatMap((vehicle) => {
      const visits = [vehicle, ...vehicle.later];
      expect(visits.slice(1).map(({ arrival }) => arrival)).toEqual(
        visits.slice(0, -1).map(({ departure }) => departure),
      );
      expect(vehicle.lane > 0 || vehicle.class === 0).toBe(true);
      return visits.map((visit, j) => ({ ...visit, place: `${j} ${j ? 0 : vehicle.lane} ${visit.booth}` }));
    });
    const free = {};
    for (const { place, start, finish, departure } of stays.sort(
      (a, b) => a.start - b.start || a.departure - b.departure,
    )) {
      expect(start + 1e-5 >= (free[place] ?? 0) && departure + 1e-5 >= finish).toBe(true);
      free[place] = departure + site.moveUp;
    }
    const { overall, periods } = simulateDay(model, { days: 1 });
    const sojourns = stayed.map(({ arrival, later: visits }) => visits.at(-1).departure - arrival);
    expect(overall.time.sojourn.mean).toBeCloseTo(
      sojourns.reduce((sum, time) => sum + time) / stayed.length,
      4,
    );
    const waited = stays.reduce(
      (sum, { arrival, start }) => sum + Math.max(0, Math.min(20, start) - arrival),
      0,
    );
    expect(periods[0].queue.waiting.mean).toBeCloseTo(waited / 20, 4);
  });
  fc.assert(property, { seed: 4, numRuns: 12 });
});

test("the classes of a log are replayed", () => {
  const model = {
    arrivals: poisson(1),
    classes: twins,
    booths: [{ ...constant(1), byClass: { b: constant(5) } }],
  };
  const run = simulate(model, { arrivalTimes: [0, 1, 2, 10], classes: ["B", "a", "a", "a"] });
  expect(run.classes.map(({ share, time }) => [share, time.waiting.mean])).toEqual([
    [0.75, expect.closeTo(8 / 3, 9)],
    [0.25, 0],
  ]);
  expect(() => simulate(model, { arrivalTimes: [0, 1], classes: ["a", "bus"] })).toThrow(
    'has the class "bus"',
  );
});

const site = { arrivals: poisson("60/h"), booths: [constant("20 s")] };

test.each([
  [
    {
      classes: [
        { name: "a", share: "60%" },
        { name: "b", share: "30%" },
      ],
    },
    ["classes"],
    "sum to 90%",
  ],
  [{ classes: twins, lanes: [{ accepts: ["a"] }] }, ["classes", 1, "name"], "no lane accepts"],
  [{ classes: twins, lanes: [{ accepts: ["a", "c"] }] }, ["lanes", 0, "accepts"], "the classes are a and b"],
  [{ classes: [twins[0], { ...twins[1], name: "A" }] }, ["classes", 1, "name"], "already taken"],
  [
    { booths: [{ ...constant("1 s"), byClass: { bus: constant("2 s") } }] },
    ["booths", 0, "byClass", "bus"],
    "has no classes",
  ],
  [
    { [THEN]: [{ signal: { cycle: "1 min", green: "70 s" } }] },
    [THEN, 0, "signal", "green"],
    "longer than its cycle",
  ],
  [{ storage: 30 }, ["storage"], "length with its unit"],
  [{ unit: "s", length: 7 }, ["length"], "length with its unit"],
  [{ passing: 50 }, ["passing"], "Did you mean 50%"],
  [{ costs: { booth: "-1/h" } }, ["costs", "booth"], "cannot be negative"],
  [{ booths: [{ ...constant("1 s"), observed: 1.5 }] }, ["booths", 0, "observed"], "whole number"],
])("%j is refused at its field", (fields, path, words) => {
  expect(() => describeModel({ ...site, ...fields })).toThrow(
    expect.objectContaining({ code: "input", path, message: expect.stringContaining(words) }),
  );
});

test("past the limits a site is refused at once, and a stop that cannot keep up is named", () => {
  for (const key of ["classes", "lanes", THEN])
    expect(() => describeModel({ ...site, [key]: new Array(101).fill({}) })).toThrow(
      expect.objectContaining({ code: "limit" }),
    );
  for (const room of [undefined, 5]) {
    const slow = { ...site, room, [THEN]: [{ name: "pay", booths: [gamma("70 s", "20 s")] }] };
    expect(() => simulate(slow, { requireSteady: true })).toThrow('"pay" cannot keep up');
  }
});
