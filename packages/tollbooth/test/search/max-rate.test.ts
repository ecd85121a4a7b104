import { expect, test } from "vitest";
import { maxRate } from "../../src/index.js";
import { exponential, poissonLane } from "./support.js";

/** M/M/1 with μ = 1, so the rate is the load. The model's own demand, which is too much, plays no part. */
const search = (...targets) => maxRate(poissonLane(3, exponential(1)), { targets });

test.each([
  ["time.waiting.mean<=4", 4 / 5],
  ["time.waiting.mean<=9999", 0.9999],
  ["time.waiting.mean<=0.0005", 0.0005 / 1.0005],
  ["time.sojourn.p95<=10", 1 - Math.log(20) / 10],
  ["queue.total.p95<=8", 0.05 ** (1 / 9)],
  ["probability.empty>=30%", 0.7],
  ["load<=0.85", 0.85],
])("M/M/1 meets %s up to %f", async (target, expected) => {
  const result = await search(target);
  expect(Math.abs(result.maxRate / expected - 1)).toBeLessThan(2e-7);
  expect(result).toMatchObject({ limitedBy: target, given: { stable: false }, found: { stable: true } });
});

test("the tightest target limits the rate", async () => {
  const result = await search("time.waiting.mean<=4", "probability.wait<=0.6", "queue.total.mean<=9");
  expect(result).toMatchObject({ maxRate: expect.closeTo(0.6, 6), limitedBy: "probability.wait<=0.6" });
});

test("opposed targets leave a narrow window, or none", async () => {
  const busy = "booths.0.utilization>=0.612";
  expect((await search(busy, "probability.wait<=0.613")).maxRate).toBeCloseTo(0.613, 6);
  expect((await search(busy, "probability.wait<=0.611")).maxRate).toBeNull();
});

test("no demand brings the sojourn below the service time", async () => {
  const result = await search("time.sojourn.mean<=0.9");
  expect(result).toMatchObject({ maxRate: null, limitedBy: "time.sojourn.mean<=0.9" });
  expect(result.found.values["time.sojourn.mean"]).toBeCloseTo(1, 5);
});

test("a target that always holds leaves the capacity as the limit", async () => {
  const result = await search("time.departureDelay.mean<=1");
  expect(result).toMatchObject({ maxRate: expect.closeTo(0.999999, 9), limitedBy: null });
});

test("it stops when aborted", async () => {
  const options = { targets: ["load<=0.5"], signal: AbortSignal.abort(new Error("enough")) };
  await expect(maxRate(poissonLane(3, exponential(1)), options)).rejects.toThrow("enough");
});
