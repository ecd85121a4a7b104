import fc from "fast-check";
import { expect, test } from "vitest";
import { simulate, simulateDay, simulateVehicles } from "../../src/index.js";

const constant = (value) => ({ type: "deterministic", value });
const poisson = (rate) => ({ type: "poisson", rate });
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function take(model, count, options) {
  const vehicles = [];
  for (const vehicle of simulateVehicles(model, { includeLost: true, ...options }))
    if (vehicles.push(vehicle) === count) break;
  return vehicles;
}

test("with a move-up time of 2 and one place, worked out on paper", () => {
  const model = { arrivals: poisson(1), moveUp: 2, room: 1, booths: [constant(10), constant(3)] };
  const arrivalTimes = [0, 1, 3, 4, 14, 40];
  expect(take(model, 6, { arrivalTimes }).map(Object.values)).toEqual([
    [0, 0, 0, 10, 10],
    [1, 1, 2, 5, 12],
    [3, 0, 14, 24, 24],
    [4, -1, 4, 4, 4, true],
    [14, 1, 16, 19, 26],
    [40, 0, 40, 50, 50],
  ]);
  expect([...simulateVehicles(model, { arrivalTimes })]).toHaveLength(5);
  const { probability, time } = simulate(model, { arrivalTimes });
  // The lane is free from 26 + 2 until 40.
  expect(probability).toMatchObject({ lost: 1 / 6, wait: 3 / 5, empty: 12 / 50 });
  expect([time.waiting.mean, time.departureDelay.mean]).toEqual([14 / 5, 14 / 5]);
});

/** Checks each record against the rules, from the records before it alone. `open(t)` gives the booths and lanes open. */
function expectRules(vehicles, { moveUp: c, room = Infinity, choice }, open, changes = []) {
  const lanes = new Map();
  for (const vehicle of vehicles) {
    const { arrival, lane = 0 } = vehicle;
    const waiting = (k) => (lanes.get(k) ?? []).filter(({ start }) => start > arrival).length;
    const reach = (k) => {
      const last = (lanes.get(k) ?? []).findLast(({ start }) => start <= arrival);
      return waiting(k) + (last?.departure + c > arrival ? last.booth + 1 : 0);
    };
    const passage = (k) => {
      const front = lanes.get(k)?.at(-1) ?? { start: -Infinity, departure: -Infinity, booth: 0 };
      const [from, free] = [Math.max(arrival, front.start + c), front.departure + c];
      const boothAt = (t) => (t >= free ? 0 : front.booth + 1);
      const start = Math.min(
        ...[from, free, ...changes].filter((t) => t >= from && boothAt(t) < open(t).booths),
      );
      return { start, free, boothAt, isFull: start > arrival && waiting(k) >= room };
    };
    expect(lane).toBeLessThan(open(arrival).lanes);
    const willing = Array.from({ length: open(arrival).lanes }, (_, k) => k).filter(
      (k) => !passage(k).isFull,
    );
    const { start, free, boothAt, isFull } = passage(lane);
    expect(vehicle.lost === true).toBe(isFull);
    if (choice !== "random") expect(isFull ? Infinity : reach(lane)).toBe(Math.min(...willing.map(reach)));
    if (vehicle.lost) continue;
    expect([vehicle.start, vehicle.booth, vehicle.departure]).toEqual([
      start,
      boothAt(start),
      Math.max(vehicle.finish, free),
    ]);
    lanes.set(lane, [...(lanes.get(lane) ?? []), vehicle]);
  }
}

/** The mean over a stretch of time of the number of vehicles between two of their moments. */
const present = (vehicles, from, to, begin, end) =>
  vehicles.reduce((sum, v) => sum + Math.max(0, Math.min(end, v[to]) - Math.max(begin, v[from])), 0) /
  (end - begin);

const booth = fc.constantFrom(
  constant(2),
  { type: "exponential", mean: 1.5 },
  { type: "lognormal", mean: 2, sd: 3 },
);
const layout = fc.record({
  booths: fc.array(booth, { minLength: 1, maxLength: 3 }),
  moveUp: fc.constantFrom(0, 0.25, 1),
  room: fc.constantFrom(undefined, 0, 1, 4),
  lanes: fc.constantFrom(1, 1, 2, 3, 18),
  choice: fc.constantFrom("shortest", "random"),
});

test("on random plazas each vehicle obeys the rules, and the figures are those of the vehicles", () => {
  const property = fc.property(layout, fc.constantFrom(0.2, 1, 3), (layout, rate) => {
    const model = { ...layout, arrivals: poisson(rate) };
    const vehicles = take(model, 150);
    expectRules(vehicles, layout, () => ({ booths: layout.booths.length, lanes: layout.lanes }));
    const run = simulate(model, { vehicles: 150, warmUp: 0 });
    const end = Math.max(...vehicles.map(({ departure }) => departure));
    const found = vehicles.map(
      (v, i) => vehicles.slice(0, i).filter(({ departure }) => departure > v.arrival).length,
    );
    expect(run.queue.waiting.mean).toBeCloseTo(present(vehicles, "arrival", "start", 0, end), 9);
    expect(run.queue.waitingPerLane.mean * layout.lanes).toBeCloseTo(run.queue.waiting.mean, 9);
    expect(run.queue.atBooths.mean).toBeCloseTo(present(vehicles, "start", "departure", 0, end), 9);
    expect(run.queueAtArrival.total.mean).toBeCloseTo(mean(found), 9);
    expect(run.probability.lost).toBeCloseTo(mean(vehicles.map(({ lost }) => Number(lost === true))), 12);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("so too on random days, in which booths and lanes open and close, and demand stops and returns", () => {
  const period = fc.record({
    duration: fc.constantFrom(3, 10, 25),
    rate: fc.constantFrom(0, 0.5, 2),
    booths: fc.integer({ min: 0, max: 4 }),
    lanes: fc.integer({ min: 1, max: 3 }),
  });
  const property = fc.property(
    layout,
    fc.array(period, { minLength: 1, maxLength: 5 }),
    fc.boolean(),
    (layout, later, isSingle) => {
      const periods = [{ duration: 10, rate: 1, booths: 2, lanes: 1 }, ...later].map((one) =>
        isSingle ? { ...one, lanes: 1 } : one,
      );
      const model = { ...layout, arrivals: { type: "schedule", periods } };
      const ends = periods.map((_, i) =>
        periods.slice(0, i + 1).reduce((sum, { duration }) => sum + duration, 0),
      );
      const open = (t) =>
        periods[ends.findIndex((end) => t < end)] ?? periods.findLast(({ booths }) => booths > 0);
      const vehicles = take(model, Infinity);
      expectRules(vehicles, layout, open, ends);

      simulateDay(model, { days: 1 }).periods.forEach((figures, i) => {
        const [begin, end] = [ends[i] - periods[i].duration, ends[i]];
        const own = vehicles.filter(({ arrival, lost }) => !lost && arrival >= begin && arrival < end);
        if (own.length === 0) expect(figures.time.waiting.mean).toBeNull();
        else
          expect(figures.time.waiting.mean).toBeCloseTo(
            mean(own.map(({ start, arrival }) => start - arrival)),
            9,
          );
        expect(figures.queue.waiting.mean).toBeCloseTo(present(vehicles, "arrival", "start", begin, end), 9);
        expect(figures.queue.total.mean).toBeCloseTo(
          present(vehicles, "arrival", "departure", begin, end),
          9,
        );
        const atFirst = vehicles.filter(({ booth }) => booth === 0);
        const serving = present(atFirst, "start", "finish", begin, end) / periods[i].lanes;
        expect(figures.byBooth[0].utilization).toBeCloseTo(Math.min(1, serving), 9);
        const isOpening = (periods[i + 1] ?? open(end)).booths > periods[i].booths;
        const queued = vehicles.filter(
          ({ arrival, start }) => arrival < end && (isOpening ? start >= end : start > end),
        );
        expect(figures.queueAtEnd.mean).toBe(queued.length);
      });
    },
  );
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("buses on a timetable: D/M/1 waits σ/(μ(1 − σ)), where σ = exp(−μ·h·(1 − σ))", () => {
  let sigma = 0;
  for (let i = 0; i < 200; i++) sigma = Math.exp(-1.5 * (1 - sigma));
  const model = {
    arrivals: { type: "renewal", headway: constant(1.5) },
    booths: [{ type: "exponential", rate: 1 }],
  };
  const { mean, halfWidth } = simulate(model, { vehicles: 200_000 }).time.waiting;
  expect(Math.abs(mean - sigma / (1 - sigma))).toBeLessThan(2 * halfWidth);
});

test("a bus that comes just as the berth is free is not lost to rounding", () => {
  const model = {
    unit: "min",
    arrivals: { type: "renewal", headway: constant("30 s") },
    moveUp: "5 s",
    room: 0,
    booths: [constant("25 s")],
  };
  expect(simulate(model, { vehicles: 5000 }).probability.lost).toBe(0);
});
