import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sizeLane, sweep } from "../../src/index.js";
import { exponential, harmonic, poissonLane, singleBooth, table2 } from "./support.js";

const size = (model, ...targets) => sizeLane(model, { targets });

test("Table 2 needs six booths for a mean wait under 2.1; fewer than five are unstable rows", async () => {
  const { booths, rows, unmet } = await size(table2, "time.waiting.mean<=2.1");
  expect([booths, unmet]).toEqual([6, null]);
  expect(rows.map(({ stable, meets }) => Number(stable) + Number(meets))).toEqual([0, 0, 0, 0, 1, 2]);
  expect(rows[5].values["time.waiting.mean"]).toBeCloseTo(2.0154, 4);
  for (const row of rows) expect(row.gain).toBeCloseTo(row.booths / harmonic(row.booths), 9);
});

test("a measure that rises and then falls is not bisected", async () => {
  // Table 2's departure delay is 0.6866 at five booths, 0.7585 at ten and 0.7516 in the limit.
  expect((await size(table2, "time.departureDelay.mean<=0.7")).booths).toBe(5);
  expect((await size(table2, "time.departureDelay.mean>=0.7584")).booths).toBe(10);
  const { booths } = await size(table2, "time.departureDelay.mean<=0.7535", "time.waiting.mean<=0.44");
  expect(booths).toBeGreaterThan(25);
  expect(booths).toBeLessThanOrEqual(30);
});

test("a target on capacity counts only where the lane is stable", async () => {
  expect((await size(table2, "capacity>=1")).booths).toBe(5);
  // 8 / H₈ = 2.94 and 9 / H₉ = 3.18.
  expect((await size(table2, "capacity>=3")).booths).toBe(9);
});

test("a target on a booth needs a lane that has it", async () => {
  expect((await size(poissonLane(0.5, exponential(1)), "booths.2.utilization<=90%")).booths).toBe(3);
});

test("a slow second booth lowers the capacity, and the first alone may be the answer", async () => {
  const lane = poissonLane(0.8, exponential(1), exponential(0.1));
  expect((await size(lane, "time.sojourn.mean<=5")).booths).toBe(1);
  const { rows } = await sizeLane(lane, { targets: ["time.sojourn.mean<=4"], maxBooths: 2 });
  expect(rows.map((row) => row.stable)).toEqual([true, false]);
  expect(rows[1].gain).toBeCloseTo(2 / (1 + 10 - 1 / 1.1), 9);
});

test("a percentile that lies on an atom meets a bound at that atom", async () => {
  const lane = poissonLane(3, { type: "deterministic", value: 0.1 });
  expect((await size(lane, "time.sojourn.p50<=0.1")).booths).toBe(1);
});

describe("where no count meets the targets", () => {
  test("a sojourn below the infinite lane's is refused at the first stable lane", async () => {
    const { booths, unmet, rows } = await size(table2, "time.waiting.mean<=9", "time.sojourn.mean<=1.75");
    expect([booths, rows.length]).toEqual([null, 5]);
    expect(unmet).toEqual({
      reason: "bound",
      targets: ["time.sojourn.mean<=1.75"],
      infiniteLane: { "time.waiting.mean": 0, "time.sojourn.mean": expect.closeTo(1.7515957146, 9) },
    });
  });

  test("unlike booths are bounded by the quickest, not by the last", async () => {
    const lane = poissonLane(0.5, exponential(2), exponential(1));
    expect((await size(lane, "time.sojourn.mean<=0.5")).unmet.reason).toBe("bound");
  });

  test("a wait of exactly zero is out of reach on average, but not as a percentile", async () => {
    expect((await size(table2, "time.waiting.mean<=0")).unmet.reason).toBe("bound");
    expect((await size(table2, "time.waiting.p50<=0")).booths).toBeGreaterThan(5);
  });

  test.each([
    "time.departureDelay.mean<=0.5",
    "time.departureDelay.p95<=2",
    "probability.noDepartureDelay>=70%",
    "queue.atBooths.mean<=3",
  ])("%s is proven out of reach after a few lanes", async (target) => {
    const { unmet, rows } = await size(table2, target);
    expect(unmet.reason).toBe("bound");
    expect(rows.length).toBeLessThan(25);
  });

  test("a measure with no bound is given up once it has settled", async () => {
    const { unmet, rows } = await size(table2, "time.departureDelay.mean>=1");
    expect(unmet.reason).toBe("settled");
    expect(unmet.infiniteLane["time.departureDelay.mean"]).toBeCloseTo(0.7516, 4);
    expect(rows.length).toBeLessThan(50);
  });

  test("a capacity beyond the longest lane needs no solving", async () => {
    const { unmet, rows } = await size(table2, "capacity>=100");
    expect([unmet.reason, rows.length]).toEqual(["maxBooths", 5]);
  });

  test("targets that are each met, but never together, blame none", async () => {
    const targets = ["time.departureDelay.mean<=0.7", "time.waiting.mean<=1"];
    const { unmet } = await sizeLane(table2, { targets, maxBooths: 9 });
    expect(unmet).toMatchObject({ reason: "maxBooths", targets: [] });
  });
});

test("on random lanes the answer is that of solving every count", async () => {
  const MOST = 20;
  const booth = fc.oneof(
    fc.constantFrom(0.7, 1, 3).map((rate) => exponential(rate)),
    fc.constant({ type: "uniform", min: 0.5, max: 2 }),
    fc.constant({ type: "deterministic", value: 1 }),
  );
  const path = fc.constantFrom(
    "time.sojourn.mean",
    "time.departureDelay.mean",
    "probability.empty",
    "booths.0.share",
  );
  const lanes = fc.tuple(
    fc.constantFrom(0.3, 0.8, 1.3),
    fc.array(booth, { minLength: 1, maxLength: 3 }),
    path,
  );
  const reasons = new Set();
  for (const [rate, booths, path] of fc.sample(lanes, { seed: 3, numRuns: 8 })) {
    const model = poissonLane(rate, ...booths);
    const counts = Array.from({ length: MOST }, (_, i) => i + 1);
    const values = (await sweep(model, { booths: counts, measures: [path] })).rows.map(
      (row) => row.values[path],
    );
    const known = values.filter((value) => value !== null);
    for (const [sign, extreme] of [
      [1, Math.min(...known)],
      [-1, Math.max(...known)],
    ]) {
      for (const ease of [0.001, -0.2]) {
        const bound = Math.min(extreme * (1 + sign * ease), path.startsWith("time") ? Infinity : 1);
        const targets = [`${path}${sign > 0 ? "<=" : ">="}${bound}`];
        const { booths: fewest, unmet } = await sizeLane(model, { targets, maxBooths: MOST });
        expect(fewest ?? 0).toBe(
          1 + values.findIndex((value) => value !== null && sign * (value - bound) <= 1e-9 * bound),
        );
        reasons.add(unmet?.reason);
      }
    }
  }
  expect(reasons).toEqual(new Set([undefined, "bound", "settled", "maxBooths"]));
});

describe("targets", () => {
  test.each([
    ["time.waiting.p95<=1.5min", "<=", 90],
    [" time.waiting.p90 ≤ 60 s ", "<=", 60],
    ["capacity>=90/h", ">=", 0.025],
    ["booths[0].utilization>=25%", ">=", 0.25],
    ["queue.waiting.p95<=8 vehicles", "<=", 8],
    ["time.sojourn.variance<=2 min^2", "<=", 7200],
  ])("%s is read in the model's unit", async (text, relation, bound) => {
    expect((await size(singleBooth, text)).targets).toMatchObject([{ relation, bound }]);
  });

  test.each([
    ["time.wating.p95<=60s", 'Did you mean "time.waiting.p95"?'],
    ["time.waiting.p95<60s", 'Did you mean "time.waiting.p95<=60s"?'],
    ["capacity=>300/h", 'Did you mean "capacity>=300/h"?'],
    ["time.waiting.p95", 'Did you mean "time.waiting.p95<=60s"? In a shell, put it in quotes.'],
    ["probability.wait<=20", 'Did you mean "probability.wait<=20%"?'],
    ["queue.waiting.p95<=8s", 'Did you mean "queue.waiting.p95<=8"?'],
    ["time.waiting.mean<=60/h", "What is given is a rate."],
    ["time.waiting.mean<=-1", "cannot be negative"],
  ])("%s is refused with: %s", async (text, message) => {
    await expect(size(singleBooth, text)).rejects.toThrow(message);
  });

  test("there must be one", async () => {
    await expect(size(singleBooth)).rejects.toThrow("at least one target");
  });
});
