import { fromMatrix, gth } from "@phasetype/linalg";
import { seededRandom } from "@phasetype/map-ph";
import { expect, test } from "vitest";
import { solveChain, solveQbd, solveRateMatrix } from "../src/index.js";
import { asGIM1, blocksOf, square, total, withDiagonal } from "./support/chains.js";

const disasters = (arrival, service, reset) => ({
  time: "continuous",
  up: [[arrival]],
  local: [[-arrival - service - reset]],
  down: [[[service]]],
  boundary: { local: [[-arrival]], up: [[arrival]], down: [[[service]]], reset: [[reset]] },
});

test.each([
  [0.5, 1, 0.1],
  [1, 1, 1e-9],
  [3, 1, 1e-6],
  [2, 0, 0.5],
])("M/M/1 with the rates %d and %d, and disasters at %d, has a geometric law", (arrival, service, reset) => {
  const sum = arrival + service + reset;
  const root = Math.sqrt((arrival - service) ** 2 + reset * (2 * sum - reset));
  const ratio = (2 * arrival) / (sum + root);
  const chain = disasters(arrival, service, reset);
  const law = solveChain(chain);
  for (const { R } of [law, solveQbd(chain), solveRateMatrix(chain)])
    expect(R.to2DArray()).toEqual([[expect.closeTo(ratio, 13)]]);
  expect((law.moment(1, { offset: 1 }) * (1 - ratio)) / ratio).toBeCloseTo(1, 8);
  expect(law.G.get(0, 0)).toBeCloseTo((ratio * service) / arrival, 13);
  expect(law.U.get(0, 0)).toBeCloseTo(-arrival / ratio, 12);
  expect(law).toMatchObject({
    load: arrival / service,
    recurrence: "positive",
    caudal: expect.closeTo(ratio, 12),
  });
});

test.each([1, 2, 3, 4, 5, 6])(
  "a random chain with resets has the law of the chain cut off, seed %d",
  (seed) => {
    const random = seededRandom(seed);
    const [n, top] = [1 + (seed % 4), 90];
    const [up, moves, reset, ...down] = Array.from({ length: 4 + (seed % 2) }, () => square(n, random));
    const { boundary } = asGIM1(blocksOf([up], moves, down));
    const local = withDiagonal(moves, [up, ...down, reset]);
    const law = solveChain({ time: "continuous", up, local, down, boundary: { ...boundary, reset } });
    const whole = square(n * top, () => 0);
    for (let level = 0; level < top; level++) {
      const falls = down.map((block, j) => [block, Math.max(0, level - j - 1)]);
      for (const [block, to] of [[up, level + 1], [moves, level], ...(level ? [[reset, 0], ...falls] : [])])
        if (to < top) square(n, (i, j) => (whole[level * n + i][to * n + j] += block[i][j]));
    }
    const exact = gth(fromMatrix(whole));
    for (let level = 0; level < 8; level++)
      expect(law.pmf(level, { offset: 1 })).toBeCloseTo(total(exact.slice(level * n, (level + 1) * n)), 11);
  },
);

test("a reset of the wrong shape, or one that the rows do not lack, is named", () => {
  const chain = disasters(1, 1, 1);
  const withReset = (reset) => () => solveChain({ ...chain, boundary: { ...chain.boundary, reset } });
  expect(withReset([[0.5, 0.5]])).toThrow(/boundary.reset is 1×2; expected 1×1/);
  expect(withReset([[2]])).toThrow(/local\[0\].*sum to 1/);
});
