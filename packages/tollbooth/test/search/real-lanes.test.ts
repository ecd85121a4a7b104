import fc from "fast-check";
import { expect, test } from "vitest";
import {
  findLayouts,
  maxRate,
  measure,
  sizeLane,
  sizePlaza,
  sizeRoom,
  solve,
  sweep,
} from "../../src/index.js";
import { exponential, poissonLane } from "./support.js";

const withBooths = (model, count) => ({
  ...model,
  booths: Array.from({ length: count }, (_, k) => model.booths[Math.min(k, model.booths.length - 1)]),
});

function meets(model, targets) {
  try {
    const result = solve(model);
    return targets.every((target) => measure(result, target.split("<=")[0]) <= Number(target.split("<=")[1]));
  } catch (error) {
    if (error.code === "unstable") return false;
    throw error;
  }
}

function firstOf(from, to, holds) {
  for (let count = from; count <= to; count++) if (holds(count)) return count;
  return null;
}

const lanes = fc.record({
  arrivals: fc.constantFrom(0.3, 0.8, 1.6).map((rate) => ({ type: "poisson", rate })),
  booths: fc.array(fc.constantFrom(exponential(1), exponential(2), { type: "gamma", mean: 1.5, sd: 0.7 }), {
    minLength: 1,
    maxLength: 2,
  }),
  moveUp: fc.constantFrom(0, 0.1, 0.4),
  room: fc.constantFrom(undefined, 0, 3),
});
const targets = fc.subarray(
  [
    "time.waiting.mean<=0.3",
    "time.waiting.mean<=0.02",
    "time.sojourn.mean<=1.9",
    "probability.lost<=0.04",
    "probability.wait<=0.3",
    "time.departureDelay.mean<=0.35",
    "queue.total.mean<=2",
  ],
  { minLength: 1, maxLength: 2 },
);

test("the fewest booths and the fewest places are those of brute force, with a move-up time and room", async () => {
  for (const [model, wanted] of fc.sample(fc.tuple(lanes, targets), { seed: 3, numRuns: 25 })) {
    const { booths } = await sizeLane(model, { targets: wanted, maxBooths: 10 });
    expect(booths, JSON.stringify([model, wanted])).toBe(
      firstOf(1, 10, (count) => meets(withBooths(model, count), wanted)),
    );
    const { room } = await sizeRoom(model, { targets: wanted, maxRoom: 14 });
    expect(room, JSON.stringify([model, wanted])).toBe(
      firstOf(0, 14, (room) => meets({ ...model, room }, wanted)),
    );
  }
});

test("M/M/1 with N places loses (1 − ρ)·ρᴺ⁺¹ / (1 − ρᴺ⁺²)", async () => {
  const lost = (load, room) => ((1 - load) * load ** (room + 1)) / (1 - load ** (room + 2));
  const { room } = await sizeRoom(poissonLane(0.8, exponential(1)), { targets: ["probability.lost<=1%"] });
  expect(room).toBe(firstOf(0, 99, (room) => lost(0.8, room) <= 0.01));
  const found = await maxRate(
    { ...poissonLane(1, exponential(1)), room: 2 },
    { targets: [`probability.lost<=${lost(1.7, 2)}`] },
  );
  expect(found.maxRate).toBeCloseTo(1.7, 5);
  const overloaded = await sizeRoom(poissonLane(2, exponential(1)), { targets: ["probability.lost<=10%"] });
  expect([overloaded.room, overloaded.unmet.reason]).toEqual([null, "settled"]);
});

test("with little room, more get through than the capacity, so that is no bound on the loss", async () => {
  const model = poissonLane(1, exponential(50), exponential(0.1));
  const { room, rows } = await sizeRoom(model, { targets: ["probability.lost<=30%"] });
  expect(room).toBe(0);
  expect(1 - 1 / rows[0].load).toBeGreaterThan(0.75);
});

test("no number of booths cuts the wait below that of M/D/1 with the move-up time, nor the loss below 1 − 1/(λc)", async () => {
  const model = { ...poissonLane(1, exponential(10)), moveUp: 0.5 };
  const reasonFor = async (model, target) =>
    (await sizeLane(model, { targets: [target], maxBooths: 4 })).unmet?.reason;
  expect(await reasonFor(model, "time.waiting.mean<=0.249")).toBe("bound");
  expect(await reasonFor(model, "time.waiting.mean<=0.251")).toBe("maxBooths");
  expect(await reasonFor({ ...model, moveUp: 2, room: 1 }, "probability.lost<=49%")).toBe("bound");
  expect(await reasonFor({ ...model, moveUp: 2 }, "time.waiting.mean<=99")).toBe("bound");
});

test("a wait of 0 can be had with no room", async () => {
  expect(
    (await sizeLane({ ...poissonLane(1, exponential(1)), room: 0 }, { targets: ["time.waiting.mean<=0"] }))
      .booths,
  ).toBe(1);
});

test("layouts are those of brute force that no smaller one beats", async () => {
  const model = { ...poissonLane(2.5, exponential(1)), moveUp: 0.2, choice: "random" };
  const wanted = ["time.waiting.mean<=1.1"];
  const grid = Array.from({ length: 36 }, (_, i) => [1 + Math.floor(i / 4), 1 + (i % 4)]);
  const good = grid.filter(([lanes, booths]) => meets({ ...withBooths(model, booths), lanes }, wanted));
  const best = good.filter(
    (one) => !good.some((other) => other !== one && other[0] <= one[0] && other[1] <= one[1]),
  );
  const found = await findLayouts(model, { targets: wanted, maxLanes: 9, maxBooths: 4 });
  expect(best.length).toBeGreaterThan(1);
  expect(found.layouts.map(({ lanes, booths }) => [lanes, booths])).toEqual(best);
  expect(found.method).toBeUndefined();
});

test("a search on simulated figures says so, and says when it is within the noise", async () => {
  // Two such lanes have a mean wait of 0.875678, by bench/oracle/plaza.py.
  const model = poissonLane(1.7, exponential(1), exponential(0.8));
  const close = await sizePlaza(model, { targets: ["time.waiting.mean<=0.8757"] });
  expect(close).toMatchObject({ method: "simulation", withinNoise: true });
  const clear = await sizePlaza(model, { targets: ["time.waiting.mean<=1"] });
  expect(clear).toMatchObject({ lanes: 2, method: "simulation", withinNoise: false });
  expect((await sizePlaza(model, { targets: ["time.sojourn.mean<=0.9"] })).unmet.reason).toBe("bound");
});

test("a sweep simulates only what no exact method gives", async () => {
  const model = { ...poissonLane(0.5, exponential(1)), moveUp: 0.1 };
  const { rows } = await sweep(model, { room: [2], measures: ["probability.lost", "queue.total.p90"] });
  expect(Object.keys(rows[0].simulation.intervals)).toEqual(["queue.total.p90"]);
  await expect(sweep(model, { booths: [Infinity] })).rejects.toThrow(/moveUp/);
});

test("a loss too rare for a run to see does not settle a target below what the run can show", async () => {
  const model = { ...poissonLane(0.2, exponential(1)), room: 6 };
  const plazaFor = (bound) =>
    sizeLane({ ...model, lanes: 2 }, { targets: [`probability.lost<=${bound}`], maxBooths: 1 });
  expect(await plazaFor(1e-15)).toMatchObject({ booths: 1, withinNoise: true });
  expect(await plazaFor(1e-3)).toMatchObject({ booths: 1, withinNoise: false });
});
