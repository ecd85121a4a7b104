import { expect, test } from "vitest";
import { measure, solve } from "../../src/index.js";
import { parsePlaza } from "../../src/model/parse.js";
import { delayFloor } from "../../src/search/delay-floor.js";
import { parseTargets } from "../../src/search/targets.js";

const ARRIVALS = [
  { type: "poisson", rate: 0.6 },
  { type: "renewal", headway: { type: "erlang", phases: 3, mean: 0.8 } },
  {
    type: "mmpp",
    generator: [
      [-0.1, 0.1],
      [0.3, -0.3],
    ],
    rates: [0.2, 2.5],
  },
];
const LAWS = [
  { type: "exponential", mean: 1 },
  { type: "empirical", values: [0.2, 0.2, 0.3, 3] },
];

test.each(ARRIVALS.flatMap((arrivals) => LAWS.map((law) => [arrivals.type, law.type, arrivals, law])))(
  "with %s arrivals and %s booths, the floor is under the exact value, and not far under",
  (_, __, arrivals, law) => {
    const isBelowFloor = delayFloor(parsePlaza({ arrivals, booths: [law] }));
    for (const count of [5, 12, 40]) {
      const result = solve({ arrivals, booths: [{ ...law, count }] });
      for (const path of ["time.departureDelay.mean", "time.departureDelay.p95"]) {
        const target = (share) =>
          parseTargets([`${path}<=${share * measure(result, path)}`], { unit: null, booths: count })[0];
        expect(isBelowFloor(target(1), count)).toBe(false);
        // A rare arrival phase weakens the floor.
        if (count === 40 && arrivals.type !== "mmpp") expect(isBelowFloor(target(0.5), count)).toBe(true);
      }
    }
  },
);
