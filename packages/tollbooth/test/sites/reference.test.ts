import { expect, test } from "vitest";
import { simulate } from "../../src/index.js";
import sites from "../fixtures/sites.json";

test.each(sites)(
  "$id agrees with an independent simulation, within the two intervals",
  ({ model, expected }) => {
    const run = simulate(model, { vehicles: 500_000 });
    for (const [path, [value, halfWidth]] of Object.entries(expected)) {
      const [low, high] = run.interval(path);
      expect(Math.abs((low + high) / 2 - value), path).toBeLessThanOrEqual(halfWidth + (high - low) / 2);
    }
    expect(Math.max(...Object.values(run.checks))).toBeLessThan(1e-3);
  },
);
