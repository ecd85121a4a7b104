import { InputError, LimitError } from "@phasetype/linalg";
import { expect, test } from "vitest";
import { solve, sweep } from "../../src/index.js";
import { exponential, harmonic, poissonLane, singleBooth, table2 } from "./support.js";

test("over demand it gives M/M/1's ρ/(μ − λ), and marks no demand, the capacity itself and beyond", async () => {
  const rates = [0, "30/h", "1.5/min", "120/h", "200/h"];
  const { rows, kinds, unit } = await sweep(singleBooth, { rates, measures: ["Time.Waiting.Mean"] });
  expect([unit, kinds]).toEqual(["s", { "time.waiting.mean": "time" }]);
  expect(rows.map((row) => row.stable)).toEqual([true, true, true, false, false]);
  expect(rows.map((row) => row.values["time.waiting.mean"])).toEqual([
    null,
    expect.closeTo(10, 8),
    expect.closeTo(90, 7),
    null,
    null,
  ]);
  for (const row of rows) expect(row.capacity).toBeCloseTo(1 / 30, 12);
});

test("over booths it gives the load λ·H_K / K, stable or not, and the infinite lane", async () => {
  const { rows } = await sweep(table2, { booths: [1, 4, 5, Infinity] });
  expect(rows.map((row) => [row.booths, row.stable])).toEqual([
    [1, false],
    [4, false],
    [5, true],
    [null, true],
  ]);
  for (const { booths, load } of rows)
    expect(load).toBeCloseTo(booths ? (2 * harmonic(booths)) / booths : 0, 10);
  expect(rows[3].values["time.sojourn.mean"]).toBeCloseTo(1.7515957146, 9);
});

test("unlike booths are taken from the first, and the last is repeated", async () => {
  const measures = ["time.sojourn.mean", "booths.2.share"];
  const { rows } = await sweep(poissonLane(0.5, exponential(2), exponential(1)), {
    booths: [1, 3],
    measures,
  });
  expect(rows[0].values).toEqual({ "time.sojourn.mean": expect.closeTo(1 / 1.5, 9), "booths.2.share": null });
  const three = solve(poissonLane(0.5, exponential(2), exponential(1, 2)), { method: "matrix" });
  expect(rows[1].values["booths.2.share"]).toBeCloseTo(three.booths[2].share, 9);
});

test("unlike booths keep their front in the infinite lane, which a lane too long to fill agrees with", async () => {
  const arrivals = { type: "renewal", headway: { type: "erlang", phases: 2, mean: 2.5 } };
  const booths = [
    { type: "deterministic", value: 3 },
    exponential(2),
    { type: "lognormal", mean: 1, sd: 0.5 },
  ];
  const measures = [
    "time.sojourn.mean",
    "time.departureDelay.p95",
    "queue.total.variance",
    "probability.empty",
  ];
  const [long, infinite] = (await sweep({ arrivals, booths }, { booths: [30, Infinity], measures })).rows;
  for (const path of measures) expect(infinite.values[path]).toBeCloseTo(long.values[path], 8);
});

test("a rate that is the capacity to nine digits is marked, and does not stop the sweep", async () => {
  const model = { arrivals: { type: "poisson", rate: 1 }, booths: [{ ...exponential(1), count: 3 }] };
  const { rows } = await sweep(model, { rates: [1.636363636, 1.636363] });
  expect(rows.map((row) => row.stable)).toEqual([false, true]);
});

test("a MAP at half its rate is the same MAP on a clock at half speed", async () => {
  const mmpp = (speed) => ({
    arrivals: {
      type: "mmpp",
      generator: [
        [-0.1 * speed, 0.1 * speed],
        [0.1 * speed, -0.1 * speed],
      ],
      rates: [0.2 * speed, 1.8 * speed],
    },
    booths: [exponential(1, 2)],
  });
  const { rows } = await sweep(mmpp(1), { rates: [0.5] });
  const expected = solve(mmpp(0.5), { method: "matrix" }).time.waiting.mean;
  expect(rows[0].values["time.waiting.mean"]).toBeCloseTo(expected, 8);
});

test("both lists give every pair, and a heavy tail's decay is null", async () => {
  const model = poissonLane(0.1, { type: "lognormal", mean: 1, sd: 0.5 });
  const { rows } = await sweep(model, { booths: [1, 2], rates: [0.1, 0.2], measures: ["decay.time"] });
  expect(rows.map((row) => [row.booths, row.arrivalRate, row.values["decay.time"]])).toEqual([
    [1, 0.1, null],
    [1, 0.2, null],
    [2, 0.1, null],
    [2, 0.2, null],
  ]);
});

test("it reports progress, and stops when aborted", async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ done, total }) =>
    seen.push([done, total]) === 2 && controller.abort(new Error("enough"));
  await expect(sweep(table2, { booths: [5, 6, 7], onProgress, signal: controller.signal })).rejects.toThrow(
    "enough",
  );
  expect(seen).toEqual([
    [0, 3],
    [1, 3],
  ]);
});

test.each([
  [{}, InputError, /rates, booths, lanes or room/],
  [{ booths: [] }, InputError, /at least one entry/],
  [{ booths: [2.5] }, InputError, /whole number/],
  [{ booths: [5, 201] }, LimitError, /limit is 200/],
  [{ rates: [-1] }, InputError, /negative/],
  [{ rates: ["100/h"] }, InputError, /no units/],
  [{ booths: [5], measures: ["time.wating.mean"] }, InputError, /Did you mean "time.waiting.mean"/],
])("%j is refused", async (options, type, message) => {
  await expect(sweep(table2, options)).rejects.toThrow(type);
  await expect(sweep(table2, options)).rejects.toThrow(message);
});
