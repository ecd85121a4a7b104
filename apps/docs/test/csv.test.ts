import { expect, test } from "vitest";
import { csvOf } from "../playground/jobs/csv.js";

const SITE = { unit: "min", currency: "EUR", words: { booth: "pump" } };

test.each([
  ["time.waiting.p95", "95% wait (min)"],
  ["time.waiting.mean.low", '"mean wait, low (min)"'],
  ["cost.total.difference.high", '"total cost, difference, high (EUR per min)"'],
  ["capacity", "capacity (per min)"],
  ["capacityPerHour", "capacity (per h)"],
  ["queue.reach.p95", "95% reach of the queue (m)"],
  ["queue.waiting.mean", "mean queue"],
  ["probability.lost", "share lost (fraction)"],
  ["duration", "duration (min)"],
  ["meets", "meets"],
])("the column %s is headed %s", (key, title) => {
  expect(csvOf([[key], [0.5]], SITE)).toBe(`${title}\n0.5\n`);
});

test("a list keeps its paths, beside their units and their words", () => {
  const paths = ["seed", "booths[1].blocked", "time.waiting.halfWidth", "uncertainty.ranges.capacity[1]"];
  expect(csvOf([["measure", "value"], ...paths.map((path) => [path, 1])], SITE).split("\n")).toEqual([
    "measure,value,unit,in words",
    "seed,1,,",
    "booths[1].blocked,1,fraction,time blocked at pump 2",
    'time.waiting.halfWidth,1,min,"mean wait, ±"',
    'uncertainty.ranges.capacity[1],1,per min,"capacity, range from the data, high"',
    "",
  ]);
});
