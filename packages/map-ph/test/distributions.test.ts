import { expect, test } from "vitest";
import { queueDistribution, timeDistribution } from "../src/index.js";

test("the moments of a time follow from its tail alone, with atoms too", () => {
  const tail = (t) => 0.5 * Math.exp(-t / 300) + 0.2 * Number(t < 700.1);
  const exact = (k) => 0.5 * [1, 1, 2, 6, 24, 120][k] * 300 ** k + 0.2 * 700.1 ** k;
  const law = timeDistribution(() => ({
    mean: exact(1),
    variance: exact(2) - exact(1) ** 2,
    tail,
    density: () => 0,
  }));
  for (const k of [1, 2, 3, 5]) expect(law.moment(k) / exact(k)).toBeCloseTo(1, 7);
  expect([law.moment(0), law.cdf(-1), law.cdf(0)]).toEqual([1, 0, expect.closeTo(0.3, 14)]);
  expect(() => law.moment(1.5)).toThrow(/k is 1.5/);
});

test("the moments of a count follow from its probabilities", () => {
  const r = 0.99;
  const law = queueDistribution(
    () => r / (1 - r),
    () => ({
      variance: r / (1 - r) ** 2,
      pmf: (count) => Array.from({ length: count }, (_, n) => (1 - r) * r ** n),
      tail: (n) => r ** (n + 1),
    }),
  );
  expect((law.moment(3) * (1 - r) ** 3) / (r * (1 + 4 * r + r * r))).toBeCloseTo(1, 12);
  expect(law.cdf(1.5)).toBeCloseTo(1 - r * r, 14);
});

test("a moment that rests on a tail which its solver may have cut off is refused", () => {
  const tail = (t) => (t < 3000 ? (1 + t) ** -4.5 : 0);
  const law = timeDistribution(() => ({
    mean: 1 / 3.5,
    variance: 2 / 8.75 - 1 / 3.5 ** 2,
    tail,
    density: () => 0,
  }));
  expect(() => law.moment(4)).toThrow(/too far out/);
});
