import { maximumOfIdentical } from "@phasetype/kron";
import { fitMoments, PhaseType } from "@phasetype/map-ph";
import { solveRateMatrix } from "@phasetype/qbd-gim1";
import {
  fitArrivals,
  InputError,
  maxRate,
  rankOrders,
  simulate,
  simulateVehicles,
  sizeByPeriod,
  sizeLane,
  solve,
  sweep,
} from "@phasetype/tollbooth";
import { timeChart } from "@phasetype/tollbooth/plots";
import { afterEach, expect, test, vi } from "vitest";

const model = { arrivals: { type: "poisson", rate: 1 }, booths: [{ type: "exponential", rate: 2 }] };

test.each([
  ["method", "methd", solve],
  ["minimize", "minimise", rankOrders],
  ["warmUp", "warmup", simulate],
  ["arrivalTimes", "arrivals", simulateVehicles],
  ["maxBooths", "maxbooths", sizeLane],
  ["targets", "target", maxRate],
  ["periods", "period", sizeByPeriod],
  ["measures", "measure", sweep],
])("the option %s is not left at its default when written as %s, or given bare", async (name, typed, run) => {
  const call = async (options) => run(model, options);
  await expect(call({ [typed]: 1 })).rejects.toThrow(`Did you mean "${name}"?`);
  await expect(call("value")).rejects.toThrow(InputError);
});

const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
afterEach(() => warn.mockClear());

test("one object can serve several functions, each of which names what it ignores", async () => {
  const options = {
    method: "clearing",
    vehicles: 10,
    seed: 1,
    maxBooths: 3,
    booths: [1, 2],
    onProgress() {},
  };
  expect(solve(model, options).method).toBe("clearing");
  expect((await sweep(model, options)).rows).toHaveLength(2);
  const ignored = warn.mock.calls.map(([message]) => /"(\w+)" is not an option/.exec(message)[1]);
  expect(ignored).toEqual(["vehicles", "seed", "maxBooths", "booths", "method", "maxBooths"]);
});

const chain = { time: "continuous", up: [[1]], local: [[-3]], down: [[[2]]] };

test.each([
  ["algorithm", '"method"', (options) => solve(model, options)],
  ["onprogress", '"onProgress"', (options) => simulate(model, { vehicles: 10, ...options })],
  ["curves", '"curve"', (options) => timeChart(solve(model), options)],
  ["brakes", '"breaks"', (options) => fitArrivals({ gaps: [1, 4, 2, 8, 5, 7, 1, 3, 9, 2] }, options)],
  ["maxorder", '"maxOrder"', (options) => fitMoments([1, 3], options)],
  ["form", '"representation"', (options) => maximumOfIdentical(PhaseType.exponential(1), 2, options)],
  ["method", '"algorithm"', (options) => solveRateMatrix(chain, options)],
])("the key %s is named once in a warning, with %s, and the call goes on", (key, meant, call) => {
  for (let i = 0; i < 2; i++) expect(call({ [key]: 1 })).toBeDefined();
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(`"${key}" is not an option, and is ignored.*${meant}`)],
  ]);
});
