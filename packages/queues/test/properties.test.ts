import { solve } from "@phasetype/tollbooth";
import { describe, expect, test } from "vitest";
import { PhaseType, solveQueue } from "../src/index.js";
import { expectNear, integral, markovian, randomQueue } from "./support.js";

const SEEDS = Array.from({ length: 12 }, (_, seed) => seed + 1);
const AT = [0.1, 1, 8];

describe.each(SEEDS)("a random queue, seed %d", (seed) => {
  test("with one server is a lane of one booth", () => {
    const queue = { ...randomQueue(seed, 0.8, 1), ...(seed % 2 && { room: seed - 1 }) };
    const { D0, D1 } = queue.arrivals;
    const lane = solve({
      arrivals: { type: "map", D0: D0.to2DArray(), D1: D1.to2DArray() },
      booths: [{ type: "ph", ...queue.service.toJSON() }],
      room: queue.room,
    });
    const { probability, queue: counts, time } = solveQueue(queue).toJSON({ pmf: 6, at: AT });
    const { abandoned: _, ...shares } = probability;
    expectNear(lane.toJSON({ pmf: 6, at: AT }), { probability: shares, queue: counts, time }, 1e-7, 1e-10);
  });

  test("obeys Little's law through the laws of its times, and accounts for every arrival", () => {
    const limits = [{}, { room: seed }, { patience: 2 }, { room: 3, patience: 0.7 }][(seed >> 1) % 4];
    const result = solveQueue({
      ...randomQueue(seed, Object.keys(limits).length ? seed / 6 : 0.7),
      ...limits,
    });
    const { arrivalRate, throughput, probability, queue, time } = result;
    expectNear(throughput + arrivalRate * (probability.lost + probability.abandoned), arrivalRate, 1e-12);
    expectNear(time.waiting.tail(0), probability.wait, 1e-12);
    for (const [law, count] of [
      [time.waiting, queue.waiting],
      [time.sojourn, queue.total],
    ]) {
      const end = law.quantile(1 - 1e-12);
      const mean = integral(law.tail, end);
      expectNear(mean * arrivalRate * (1 - probability.lost), count.mean, 1e-6);
      expectNear(integral((t) => 2 * t * law.tail(t), end) - mean ** 2, law.variance, 1e-5);
      expectNear(integral(law.density, 1, 400), law.tail(0) - law.tail(1), 1e-7);
    }
  });

  test("without room is the limit of much room, and of long patience", () => {
    const queue = randomQueue(seed, 0.85);
    const figures = (limits) => solveQueue({ ...queue, ...limits }).toJSON({ pmf: 6, at: AT });
    const endless = figures({});
    expectNear(figures({ room: 2000 }), endless, 1e-9, 1e-20);
    expectNear(figures({ patience: 1e13 }), endless, 1e-8, 1e-10);
  });
});

describe("refusals", () => {
  const refusal = (name, message, rest = {}) =>
    expect.objectContaining({ name, message: expect.stringMatching(message), ...rest });

  test.each([
    [{ servers: 0 }, /whole number/, ["servers"]],
    [{ room: 1.5 }, /whole number/, ["room"]],
    [{ room: -1 }, /whole number/, ["room"]],
    [{ patience: 0 }, /room: 0/, ["patience"]],
    [{ patience: "2" }, /"2"/, ["patience"]],
    [{ server: 2 }, /"servers"/, ["server"]],
    [{ arrivals: 3 }, /D0, D1/, ["arrivals"]],
    [{ arrivals: { D0: [[-1]], D1: [[2]] } }, /In arrivals/, ["arrivals", "D0", 0]],
    [{ service: { alpha: [0.5], T: [[-1]] } }, /sum to 1/, ["service"]],
  ])("%j names its field", (fields, message, path) => {
    expect(() => solveQueue(markovian(1, 2, fields))).toThrow(refusal("InputError", message, { path }));
  });

  test("load 1 needs room or patience", () => {
    expect(() => solveQueue(markovian(3, 3))).toThrow(
      refusal("UnstableError", /room or patience/, { load: 1, capacity: 3 }),
    );
  });

  test.each([
    [markovian(1, 1000, { service: PhaseType.erlang(10, 10) }), /states in a level.*fewer than 10 phases/],
    [markovian(1, 2000, { service: PhaseType.erlang(2, 2) }), /numbers in memory/],
    [markovian(1, 1e12), /servers/],
    [markovian(2, 1, { room: 1e12 }), /less room/],
    [markovian(2, 1, { patience: 1e12 }), /less room or patience/],
  ])("a chain that is too large is not built: %#", (queue, message) => {
    expect(() => solveQueue(queue)).toThrow(refusal("LimitError", message));
  });
});
