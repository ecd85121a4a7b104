import { expect, test } from "vitest";
import { simulateVehicles, sizeByPeriod } from "../../src/index.js";
import { exponential, poissonLane, table2 } from "./support.js";

const targets = ["time.waiting.mean<=2.1"];

test("each period is sized at its own rate, and one with no demand needs no booth", async () => {
  const periods = [0, 0.5, 2, 0.5].map((rate) => ({ rate, duration: 1000 }));
  const { booths, rows } = await sizeByPeriod(table2, { targets, periods });
  expect(rows.map((row) => [row.label, row.booths])).toEqual([
    ["1", 0],
    ["2", 1],
    ["3", 6],
    ["4", 1],
  ]);
  expect(booths).toBe(6);
  expect(rows.map((row) => row.values["time.waiting.mean"])).toEqual([
    null,
    expect.closeTo(1, 8),
    expect.closeTo(2.0154, 4),
    expect.closeTo(1, 8),
  ]);
});

test("a period with no answer does not hide the others", async () => {
  const periods = [0.5, 2].map((rate) => ({ rate, duration: 1000 }));
  const { booths, rows } = await sizeByPeriod(table2, { targets, periods, maxBooths: 3 });
  expect([booths, rows[0].booths, rows[1].booths, rows[1].unmet.reason]).toEqual([
    null,
    1,
    null,
    "maxBooths",
  ]);
});

test("a period that is just long enough averages near the steady wait, and one a tenth as long does not", async () => {
  const model = poissonLane(1.3, exponential(1, 3));
  const size = async (duration) =>
    (await sizeByPeriod(model, { targets: ["time.waiting.mean<=9"], periods: [{ rate: 1.3, duration }] }))
      .rows[0];
  const { booths, settlingTime, values } = await size(1);
  expect(booths).toBe(3);
  const shareOfSteady = (duration) => {
    let [waits, vehicles] = [0, 0];
    for (let seed = 0; seed < 3000; seed++) {
      for (const { arrival, start } of simulateVehicles(model, { seed })) {
        if (arrival > duration) break;
        waits += start - arrival;
        vehicles++;
      }
    }
    return waits / vehicles / values["time.waiting.mean"];
  };
  const [long, short] = [3.01 * settlingTime, 0.3 * settlingTime];
  expect([(await size(long)).tooShort, (await size(short)).tooShort]).toEqual([false, true]);
  expect(shareOfSteady(long)).toBeGreaterThan(0.88);
  expect(shareOfSteady(short)).toBeLessThan(0.7);
});

test.each([
  [[], /at least one period/],
  [[{ rate: -1, duration: 1 }], /periods\[0\].rate/],
  [[{ rate: 1, duration: 0 }], /periods\[0\].duration/],
  [[{ rate: 1 }], /periods\[0\].duration/],
])("periods %j are refused", async (periods, message) => {
  await expect(sizeByPeriod(table2, { targets, periods })).rejects.toThrow(message);
});
