import { describeModel } from "@phasetype/tollbooth";
import { expect, test } from "vitest";
import { freePath, pathFor } from "../playground/data-files.js";
import { thinned } from "../playground/jobs/thinned.js";
import { readYaml } from "../playground/model-text.js";
import { takeCounts, takeLaw } from "../playground/take.js";

const lane = (unit, suffix = "") =>
  `${unit}\narrivals: { type: poisson, rate: ${suffix ? "1/h" : 0.01} }\nbooths:
  - { name: a, type: exponential, mean: 1${suffix}, count: 2 }
  - { name: b, type: exponential, mean: 2${suffix}, shift: 1${suffix} }\n`;
const after = (edit, text = lane("unit: s")) => describeModel(readYaml(edit(text)).value);
const means = ({ booths }) => booths.map(({ mean }) => mean);
const TIMES = { type: "empirical", values: [20, 40] };

test.each([
  [lane("unit: s"), "s", 30],
  [lane("unit: min"), "min", 0.5],
  [lane("", " min"), "s", 30],
  [lane(""), "s", 30],
])("measured seconds keep their length in %j", (text, unit, mean) => {
  const taken = after(takeLaw(TIMES, 1), text);
  expect([taken.unit, taken.booths[2].name]).toEqual([unit, "b"]);
  expect(taken.booths[2].mean).toBeCloseTo(mean, 12);
});

test("a law is for one entry, for a new booth, or for all", () => {
  expect(means(after(takeLaw(TIMES, 0)))).toEqual([30, 30, 3]);
  expect(means(after(takeLaw(TIMES, 2)))).toEqual([1, 1, 3, 30]);
  expect(means(after(takeLaw(TIMES, "all")))).toEqual([30, 30, 30]);
});

test.each([[[1]], [[1, 1]], [[1, 1, 3]], [[1, 1, 3, 3, 3]]])("a sized lane has the booths %j", (booths) => {
  expect(means(after(takeCounts({ booths: booths.length })))).toEqual(booths);
});

test("two files of one name are kept apart", () => {
  const [one, other] = ["1", "22"].map((text) => new File([text], "times.csv"));
  expect(pathFor(one, ["all-times.csv", "north/Times.csv", "south/times.csv"])).toBe("north/Times.csv");
  expect([one, other].map((file) => freePath(file, new Map([["times.csv", one]])))).toEqual([
    "times.csv",
    "2/times.csv",
  ]);
});

test("a thinned line keeps its peak and its trough, in order", () => {
  const points = Array.from({ length: 50_000 }, (_, x) => ({ x, y: x === 777 ? 9 : x === 40_001 ? 0 : 1 }));
  const [{ points: kept }] = thinned({ kind: "curves", series: [{ points }] }).series;
  expect(kept.length).toBeLessThanOrEqual(1000);
  expect(kept.filter(({ y }) => y !== 1)).toEqual([points[777], points[40_001]]);
  expect(kept).toEqual(kept.toSorted((a, b) => a.x - b.x));
});
