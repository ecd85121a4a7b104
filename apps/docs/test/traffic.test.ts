import { expect, test } from "vitest";
import { formatElapsed, openingTime, planOf, sceneAt } from "../playground/traffic.js";

/** Two booths. The second vehicle is served first, and the third must wait for both. */
const VEHICLES = [
  { arrival: 0, booth: 0, start: 0, finish: 10, departure: 10 },
  { arrival: 1, booth: 1, start: 1, finish: 4, departure: 10 },
  { arrival: 2, booth: 0, start: 10, finish: 12, departure: 12 },
];

const SITE = { length: 10, booths: [{ name: "a" }, { name: "b" }] };
const seen = (site, vehicles, time) =>
  sceneAt(site, planOf(site, 10.5), vehicles, time, 1).cars.map(
    ({ state, row, front }) => `${state} ${row} ${Math.round(front)}`,
  );

// The booths end 100 m along, and are 11 m apart.
test.each([
  [0.5, ["serving 0 100", "coming 0 0"]],
  [3, ["serving 0 100", "serving 0 89", "queueing 0 78"]],
  [5, ["serving 0 100", "blocked 0 89", "queueing 0 78"]],
  [10, ["gone 0 115", "gone 0 115", "serving 0 100"]],
])("at time %d the lane shows %j", (time, cars) => {
  expect(seen(SITE, VEHICLES, time)).toEqual(cars);
});

test("a queue stands behind a long vehicle's tail, each in its own lane", () => {
  const site = { booths: [{ name: "a" }], lanes: 2, classes: [{ length: 10 }, { length: 25 }] };
  const at = (lane, kind, start) => ({
    arrival: 0,
    booth: 0,
    start,
    finish: 9,
    departure: 9,
    lane,
    class: kind,
  });
  expect(seen(site, [at(1, 1, 0), at(0, 0, 0), at(1, 1, 5), at(1, 0, 6)], 1)).toEqual([
    "serving 1 100",
    "serving 0 100",
    "queueing 1 75",
    "queueing 1 50",
  ]);
});

test("a vehicle goes on to queue and be served at a later stop, and one that finds no place passes by", () => {
  const site = { ...SITE, room: 0, later: [{ name: "pay", room: 2, booths: [{ name: "c" }] }] };
  const vehicles = [
    { ...VEHICLES[0], later: [{ arrival: 10, booth: 0, start: 12, finish: 15, departure: 15 }] },
  ];
  expect([5, 11, 13].flatMap((time) => seen(site, vehicles, time))).toEqual([
    "serving 0 66",
    "queueing 0 89",
    "serving 0 100",
  ]);
  const lost = { arrival: 2, booth: -1, start: 2, finish: 2, departure: 2, lost: true };
  expect(seen(site, [lost], 2.2)).toEqual(["lost 1 23"]);
});

test("the picture opens on a queue, and not on a lone vehicle before it", () => {
  expect(openingTime(VEHICLES)).toBe(2);
});

test.each([
  [3920.9, "s", "1:05:20"],
  [61.5, "min", "1:01:30"],
  [26.25, "h", "26:15:00"],
  [140, null, "time 140"],
])("the clock shows %d %s as %s", (time, unit, shown) => {
  expect(formatElapsed(time, unit)).toBe(shown);
});
