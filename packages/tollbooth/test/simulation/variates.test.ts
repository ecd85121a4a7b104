import { ConvergenceError } from "@phasetype/linalg";
import { seededRandom } from "@phasetype/map-ph";
import erfc from "@stdlib/math-base-special-erfc";
import { expect, test } from "vitest";
import { normalSampler, quickExp, standardExponential } from "../../src/model/laws/variates.js";

const DRAWS = 2_000_000;
const CELLS = 1000;

const random = seededRandom(5);
test.each([
  ["exponential", () => standardExponential(random), (x) => Math.exp(-x)],
  ["normal", normalSampler(random), (x) => erfc(x / Math.SQRT2) / 2],
])("%s variates pass a chi-square test, and reach the far tail at its rate", (_, draw, tail) => {
  const counts = new Float64Array(CELLS);
  let far = 0;
  for (let i = 0; i < DRAWS; i++) {
    const q = tail(draw());
    counts[Math.floor(q * CELLS)]++;
    if (q < 5e-5) far++;
  }
  const chiSquare = counts.reduce((sum, count) => sum + (count - DRAWS / CELLS) ** 2, 0) / (DRAWS / CELLS);
  expect(Math.abs(chiSquare - (CELLS - 1))).toBeLessThan(4 * Math.sqrt(2 * CELLS));
  expect(Math.abs(far - 100)).toBeLessThan(40);
});

test("a source that is stuck throws", () => {
  expect(() => standardExponential(() => 1 - 2 ** -53)).toThrow(ConvergenceError);
});

test("the exponential function of the samplers is exact to rounding, within its table and beyond", () => {
  let worst = 0;
  for (let x = -9; x < 9; x += 0.00037) worst = Math.max(worst, Math.abs(quickExp(x) / Math.exp(x) - 1));
  expect(worst).toBeLessThan(1e-15);
});
