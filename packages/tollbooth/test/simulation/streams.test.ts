import { MarkovianArrivalProcess, seededRandom } from "@phasetype/map-ph";
import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { standardExponential } from "../../src/model/laws/variates.js";
import { uniformStream } from "../../src/simulation/sources/stream.js";

test("the stream is xoroshiro128+, as 64-bit arithmetic gives it", () => {
  const halves = [0x9e3779b9, 0xff4a7c15, 0xbf58476d, 0xfce4e5b9];
  let next = 0;
  const stream = uniformStream(() => halves[next++] / 2 ** 32);
  const word = (x) => BigInt.asUintN(64, x);
  const rotated = (x, by) => word(x << by) | (x >> (64n - by));
  let [first, second] = [0, 2].map((i) => (BigInt(halves[i]) << 32n) | BigInt(halves[i + 1]));
  for (let i = 0; i < 2000; i++) {
    expect(stream()).toBe(Number(BigInt.asUintN(53, (first >> 11n) + (second >> 11n))) / 2 ** 53);
    const mixed = first ^ second;
    [first, second] = [rotated(first, 24n) ^ mixed ^ word(mixed << 16n), rotated(mixed, 37n)];
  }
});

test.each([
  [
    "runs of arrivals in one phase",
    [
      [-5.1, 0.1],
      [0.2, -1.2],
    ],
    [
      [5, 0],
      [0, 1],
    ],
  ],
  [
    "arrivals that change the phase",
    [
      [-5, 1],
      [0, -1],
    ],
    [
      [0.5, 3.5],
      [0.9, 0.1],
    ],
  ],
  [
    "a silent phase",
    [
      [-2, 2, 0],
      [0, -3, 1],
      [0.5, 0, -4],
    ],
    [
      [0, 0, 0],
      [0.5, 1.5, 0],
      [3.5, 0, 0],
    ],
  ],
  [
    "phases that switch far more often than arrivals come",
    [
      [-31, 30],
      [10, -10.1],
    ],
    [
      [1, 0],
      [0, 0.1],
    ],
  ],
])("gaps with %s have the moments φ·M·e, 2φ·M²·e and φ·M·P·M·e", (_, D0, D1) => {
  const M = inverse(new Matrix(D0).neg());
  const P = M.mmul(new Matrix(D1));
  let phases = Matrix.ones(1, D0.length).div(D0.length);
  for (let i = 0; i < 500; i++) phases = phases.add(phases.mmul(P)).div(2);
  const exact = [M, M.mmul(M).mul(2), M.mmul(P).mmul(M)].map((factor) => phases.mmul(factor).sum());

  const count = 400_000;
  const draw = new MarkovianArrivalProcess(D0, D1).sampler(
    uniformStream(seededRandom(3)),
    standardExponential,
  );
  const gaps = new Float64Array(count + 1).map(draw);
  const sums = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const [before, gap] = [gaps[i], gaps[i + 1]];
    sums[0] += gap;
    sums[1] += gap * gap;
    sums[2] += gap * before;
  }
  sums.forEach((sum, i) => {
    expect(Math.abs(sum / count / exact[i] - 1)).toBeLessThan(0.03);
  });
});
