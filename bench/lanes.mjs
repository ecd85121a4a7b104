// What the suites for lanes share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { freshNode, other, python, root, withFile } from "./measure.mjs";

const library = pathToFileURL(join(root, "packages/tollbooth/dist/index.js")).href;
export const { solve } = await import(library);

/** The library of the other checkout, if there is one. */
export const earlier =
  other && (await import(pathToFileURL(join(other, "packages/tollbooth/dist/index.js")).href));

const lanes = JSON.parse(readFileSync(join(root, "packages/tollbooth/test/fixtures/lanes.json"), "utf8"));

/** The model of one of the lanes that the tests solve. */
export const referenceLane = (name) => lanes.find(({ id }) => id === name).model;

export const poisson = (rate) => ({ type: "poisson", rate });

export const lognormal = (count) => ({ type: "lognormal", mean: 24, sd: 8, count });

/** Five booths with so many distinct values, scattered as 10 s plus an exponential time. */
export const measured = (count) => ({
  type: "empirical",
  values: Array.from({ length: count }, (_, i) => 10 - 14 * Math.log(((i + 1) * Math.SQRT2) % 1)),
  count: 5,
});

/** Three equally likely phases, each of which lasts for about 50 arrivals. */
export const bursty = (rate) => ({
  type: "mmpp",
  generator: [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? -0.02 : 0.01) * rate)),
  rates: [0.5, 1, 1.5].map((factor) => factor * rate),
});

/** The lane with arrivals at this share of its capacity. `arrivals` makes them from their rate. */
export function atLoad(load, lane, arrivals = poisson) {
  const { capacity } = solve({ ...lane, arrivals: poisson(1e-3) }, { method: "clearing" });
  return { ...lane, arrivals: arrivals(load * capacity) };
}

/** What `clearing.py` takes for the means of a model. */
export const clearingPy = (model) =>
  withFile("model.json", model, (path) => python("time_clearing.py", path));

/** λ = 1.2, and exponential booths of rates 0.50, 0.53, … */
export const distinctExponentials = (count) => ({
  arrivals: poisson(1.2),
  booths: Array.from({ length: count }, (_, k) => ({ type: "exponential", rate: 0.5 + 0.03 * k })),
});

/** Reads every measure that the baselines compute. */
export function means({ queue, queueAtArrival, time, booths, probability }) {
  const laws = [...Object.values(queue), queueAtArrival.batchesAhead, ...Object.values(time)];
  return [laws.map((law) => law.mean), queue.waiting.variance, booths, { ...probability }];
}

/** Reads every field, percentiles and checks included. */
export const report = (result) => result.toJSON();

/** One solve in a new process, start-up included. `read` is `means` or `report`. */
export const cold = (model, method, read) =>
  withFile("model.json", model, (path) =>
    freshNode(
      "--input-type=module",
      "--eval",
      `import { readFileSync } from "node:fs"; import { solve } from "${library}";
      (${read})(solve(JSON.parse(readFileSync(${JSON.stringify(path)}, "utf8")), { method: "${method}" }));`,
    ),
  );

export const DAY_LANE = { unit: "s", booths: [{ type: "lognormal", mean: 12, sd: 5, count: 3 }], moveUp: 2 };
export const DAILY = 10_000;

/** Days of so many periods, with two peaks, and 10,000 vehicles for each lane. */
export function dayOf(periods, lanes = 1, swing = 0.3, days = 1) {
  const rateAt = (i) =>
    ((lanes * DAILY) / 86_400) * (1 - swing * Math.cos((4 * Math.PI * (i + 0.5)) / periods));
  const list = Array.from({ length: periods * days }, (_, i) => ({
    duration: 86_400 / periods,
    rate: rateAt(i % periods),
  }));
  return { ...DAY_LANE, lanes, arrivals: { type: "schedule", periods: list } };
}

/** Unlike lognormal booths with a move-up time, at load 0.8. */
export const unlike = (count) =>
  atLoad(0.8, {
    moveUp: 2.2,
    booths: Array.from({ length: count }, (_, k) => ({
      type: "lognormal",
      mean: 18 + 2 * k,
      sd: 6 + ((3 * k) % 7),
    })),
  });

/**
 * Runs `job(library, input)` in a new process, on the library of a checkout. Gives its value, its processor seconds
 * after `warmUps` runs, and the peak memory. `job` can use nothing but its arguments.
 */
export function apart(checkout, job, input, warmUps = 0) {
  const source = pathToFileURL(join(checkout, "packages/tollbooth/dist/index.js")).href;
  const { output, megabytes } = withFile("input.json", input, (path) =>
    freshNode(
      "--input-type=module",
      "--eval",
      `import { readFileSync } from "node:fs"; import * as library from "${source}";
      const input = JSON.parse(readFileSync(${JSON.stringify(path)}, "utf8"));
      const run = () => (${job})(library, input);
      for (let i = 0; i < ${warmUps}; i++) await run();
      const start = process.cpuUsage();
      const value = await run();
      const { user, system } = process.cpuUsage(start);
      console.log(JSON.stringify({ value, seconds: (user + system) / 1e6 }));`,
    ),
  );
  return { ...JSON.parse(output), megabytes };
}
