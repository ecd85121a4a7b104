import { seededRandom } from "@phasetype/map-ph";
import { expect } from "vitest";
import { MarkovianArrivalProcess, PhaseType } from "../src/index.js";

/** M/M/c with a service rate of 1. */
export const markovian = (rate, servers, rest = {}) => ({
  arrivals: MarkovianArrivalProcess.poisson(rate),
  service: PhaseType.exponential(1),
  servers,
  ...rest,
});

/** Asserts that every number in `expected`, at any depth, is met to a relative tolerance. */
export function expectNear(actual, expected, tolerance, floor = 0, path = "") {
  if (typeof expected !== "number") {
    for (const key of Object.keys(expected))
      expectNear(actual[key], expected[key], tolerance, floor, `${path}.${key}`);
    return;
  }
  expect(Math.abs(actual - expected), `${path}: ${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected) + floor,
  );
}

/** Arrivals whose phase may change as they come, and a service whose phases form a cycle. */
export function randomQueue(seed, load, servers = 1 + (seed % 4)) {
  const random = seededRandom(seed);
  const rate = () => 0.2 + 2 * random();
  const [a, b, c, d, e] = Array.from({ length: 5 }, rate);
  const service = [
    PhaseType.erlang(3, rate()),
    PhaseType.hyperexponential([0.7, 0.3], [rate(), rate()]),
    new PhaseType(
      [0.4, 0.6],
      [
        [-a - b, a],
        [c, -c],
      ],
    ),
  ][seed % 3];
  const process = new MarkovianArrivalProcess(
    [
      [-a - b - c, a],
      [0, -d - e],
    ],
    [
      [b, c],
      [d, e],
    ],
  );
  const factor = (load * servers) / service.mean / process.rate;
  return {
    arrivals: { D0: process.D0.clone().mul(factor), D1: process.D1.clone().mul(factor) },
    service,
    servers,
  };
}

/** ∫ f over [0, end], by Simpson's rule. */
export function integral(f, end, steps = 4000) {
  let total = f(0) + f(end);
  for (let k = 1; k < steps; k++) total += (k % 2 ? 4 : 2) * f((k * end) / steps);
  return (total * end) / steps / 3;
}
