import { add, dot, gth, multiply, normalize, rowSums, rowTimes, scale, sum } from "@phasetype/linalg";
import { expect, test } from "vitest";
import { solveChain, solveLevels } from "../src/index.js";
import { mm1 } from "./support/chains.js";

const law = solveChain(mm1(0.5));

test("linalg takes the matrices that a solver returns, or refuses them", () => {
  const { R, G, U } = law;
  const level = law.level(0);
  const found = [multiply(R, U), add(R, G), scale(R, 3), law.timesR(level), law.rTimes(G)].map(
    ({ data }) => data[0],
  );
  expect([...found, sum(level), dot(level, R), rowSums(R)[0], rowTimes(level, R)[0], gth(U)[0]]).toEqual(
    [-0.5, 1.5, 1.5, 0.125, 0.5, 0.25, 0.125, 0.5, 0.125, 1].map((x) => expect.closeTo(x, 14)),
  );
  expect(() => normalize(level)).toThrow(/in place/);
  expect(() => scale([[1]], 2)).toThrow(/fromMatrix/);
});

test("with the offset 1, M/M/1 has the law of the number present", () => {
  const offset = { offset: 1 };
  for (const n of [0, 1, 7]) {
    expect(law.pmf(n, offset)).toBeCloseTo(0.5 ** (n + 1), 14);
    expect(law.tail(n, offset)).toBeCloseTo(0.5 ** (n + 1), 14);
  }
  expect([0.4, 0.6, 0.99].map((p) => law.quantile(p, offset))).toEqual([0, 1, 6]);
  expect([law.pmf(2, { offset: 3 }), law.tail(2, { offset: 3 })]).toEqual([0, expect.closeTo(0.5, 14)]);
  expect([0, 1].map(law.pmf)).toEqual([expect.closeTo(0.75, 14), expect.closeTo(0.125, 14)]);
  expect(() => law.pmf(1, { offset: 0.5 })).toThrow(/offset is 0.5/);
});

test("an unstable tail matters only where it can be reached", () => {
  const solved = (rise) =>
    solveLevels({
      time: "continuous",
      repeats: true,
      levels: [
        { local: [[-1]], up: [[1]] },
        { down: [[3]], local: [[-3 - rise]], up: [[rise]] },
        { down: [[1]], local: [[-3]], up: [[2]] },
      ],
    });
  expect([0, 1, 2, 9].map(solved(0).pmf)).toEqual([0.75, 0.25, 0, 0].map((x) => expect.closeTo(x, 14)));
  expect(() => solved(1e-9)).toThrow(/transient/);
});
