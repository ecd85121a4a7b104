import { fitCounts } from "@phasetype/tollbooth";
import { expect, test } from "vitest";

const quarters = (counts) => counts.map((count) => ({ rate: count / 900, duration: 900 }));

test("the rate is all vehicles over all the time, and the dispersion is Pearson's", () => {
  const { sample, fits, drift } = fitCounts(quarters([90, 110, 100, 100]));
  expect(fits[0].arrivals).toEqual({ type: "poisson", rate: "400/h", observed: 400 });
  expect(sample.count).toBe(400);
  expect(sample.dispersion).toBeCloseTo(2 / 3, 12);
  expect(drift).toBeNull();
});

test("a peak is a drift", () => {
  const { drift, warnings } = fitCounts(quarters([45, 90, 180, 90]));
  expect(drift).toEqual({ window: 900, lowest: 0.05, highest: 0.2 });
  expect(warnings[0]).toContain("from 180/h to 720/h");
});

test.each([[[]], [quarters([0, 0])], [quarters([5, -1])], [[{ rate: 1 }]]])("%j is refused", (periods) => {
  expect(() => fitCounts(periods)).toThrow(expect.objectContaining({ code: "input" }));
});
