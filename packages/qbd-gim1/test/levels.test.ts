import { fromMatrix, gth, identity } from "@phasetype/linalg";
import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { solveChain, solveLevels } from "../src/index.js";
import { readLevels } from "../src/input/levels.js";
import { Mends } from "../src/input/mends.js";
import { solveByLayers } from "../src/levels/layers.js";
import { relativeError, scaled, square, total, withDiagonal } from "./support/chains.js";

const RUNS = { seed: 19840716, numRuns: 300 };
const time = "continuous";
const level = (down, moves, up) => ({ down, local: withDiagonal(moves, [down, up]), up });
const birthDeath = (count, birth, death) => ({
  time,
  levels: {
    length: count,
    at: (i) => level(i > 0 ? [[death(i)]] : null, [[0]], i < count - 1 ? [[birth(i)]] : null),
  },
});

const rate = fc.constantFrom(0, 0, 1e-6, 0.25, 1, 3.5);
const block = (rows, columns) =>
  fc.array(fc.array(rate, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
/** With so many zeros, many of these have transient levels or several closed classes. */
const levelsOfSizes = (sizes) =>
  fc.tuple(
    ...sizes.map((n, i) =>
      fc
        .tuple(
          ...[sizes[i - 1], n, sizes[i + 1]].map((columns) =>
            columns ? block(n, columns) : fc.constant(null),
          ),
        )
        .map(([down, moves, up]) => level(down, moves, up)),
    ),
  );
const sizes = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 7 });

/** GTH on the whole generator. */
function wholeLaw(levels) {
  const count = total(levels.map(({ local }) => local.length));
  let start = 0;
  const rows = levels.flatMap(({ down, local, up }) => {
    const first = start - (down?.[0].length ?? 0);
    start += local.length;
    return local.map((row, i) => {
      const entries = [...(down?.[i] ?? []), ...row, ...(up?.[i] ?? [])];
      return Array.from({ length: count }, (_, j) => entries[j - first] ?? 0);
    });
  });
  return Array.from(gth(fromMatrix(rows)));
}
const states = (law, count) => Array.from({ length: count }, (_, i) => law.level(i).getRow(0)).flat();

const sparse = (a) => ({
  rows: a.length,
  columns: a[0].length,
  entries: a.flatMap((row, i) => row.flatMap((x, j) => (x === 0 ? [] : [[i, j, x]]))),
});
const FORMS = [
  (a) => a,
  (a) => new Matrix(a),
  fromMatrix,
  sparse,
  (a) => ({ left: identity(a.length), right: a }),
];
const written = (levels, form) =>
  levels.map(({ down, local, up }) => ({ down: down && form(down), local: form(local), up: up && form(up) }));
const discrete = (levels, clock) =>
  levels.map(({ down, local, up }) => ({
    down: scaled(down, 1 / clock),
    local: local.map((row, i) => row.map((x, j) => x / clock + Number(i === j))),
    up: scaled(up, 1 / clock),
  }));

test("a finite chain has the law of GTH on the whole matrix, in either time and every form of block", () => {
  const seen = { refused: 0, transientBottom: 0 };
  fc.assert(
    fc.property(
      sizes.chain(levelsOfSizes),
      fc.constantFrom(...FORMS),
      fc.boolean(),
      (levels, form, ticks) => {
        const chain = ticks
          ? { time: "discrete", levels: written(discrete(levels, 64), form) }
          : { time, levels: written(levels, form) };
        let expected: number[];
        try {
          expected = wholeLaw(levels);
        } catch {
          seen.refused++;
          expect(() => solveLevels(chain)).toThrow(/several closed classes/);
          return;
        }
        const law = solveLevels(chain);
        expect(relativeError(states(law, levels.length), expected, 1e-300)).toBeLessThan(1e-13);
        if (law.pmf(0) === 0) seen.transientBottom++;
        const pmf = levels.map((_, i) => law.pmf(i));
        const mean = total(pmf.map((p, i) => p * i));
        expect(law.meanLevel).toBeCloseTo(mean, 12);
        expect(law.variance).toBeCloseTo(total(pmf.map((p, i) => p * (i - mean) ** 2)), 12);
        expect(law.tail(1)).toBeCloseTo(total(pmf.slice(2)), 14);
        expect([law.pmf(7), law.tail(7)]).toEqual([0, 0]);
      },
    ),
    RUNS,
  );
  expect(Math.min(seen.refused, seen.transientBottom)).toBeGreaterThan(5);
});

test("a last level that repeats gives the law of solveChain, and of a long finite chain", () => {
  const parts = fc
    .tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 }))
    .chain(([m, n]) => fc.tuple(block(m, m), block(m, n), block(n, n), block(n, n), block(n, n)));
  fc.assert(
    fc.property(parts, ([within, entering, rises, moves, falls]) => {
      const down = falls.map((row) => row.map((x, j) => x + 20 * Number(j === 0)));
      const leaving = down.map((row) => within.map(() => total(row) / within.length));
      const first = level(
        null,
        within,
        entering.map((row) => row.map((x) => x + 0.1)),
      );
      const [second, rest] = [level(leaving, moves, rises), level(down, moves, rises)];
      const law = solveLevels({ time, levels: [first, second, rest], repeats: true });
      const boundary = { local: first.local, up: first.up, down: [leaving] };
      const chain = solveChain({ time, up: rises, local: rest.local, down: [down], boundary });
      const long = solveLevels({
        time,
        levels: [first, second, ...Array(300).fill(rest), level(down, moves, null)],
      });
      for (const i of [0, 1, 2, 9]) {
        expect(relativeError(law.level(i + 1), chain.level(i).getRow(0))).toBeLessThan(1e-11);
        expect(relativeError(law.tail(i + 1), chain.tail(i))).toBeLessThan(1e-11);
        const figures = (of) => [
          of.pmf(i),
          ...Object.values(of.excess(i)),
          of.moment(3),
          of.quantile(1 - 10 ** -i),
        ];
        expect(relativeError(figures(law), figures(long))).toBeLessThan(1e-10);
      }
      expect(law.meanLevel).toBeCloseTo(chain.moment(1, { offset: 1 }), 12);
    }),
    { ...RUNS, numRuns: 60 },
  );
});

test("M/M/∞ at a mean of 10,000 is Poisson, across 4,000 powers of ten", () => {
  const law = solveLevels(
    birthDeath(
      20_000,
      () => 1e4,
      (i) => i,
    ),
  );
  const stirling = 1 / (Math.sqrt(2 * Math.PI * 1e4) * Math.exp(1 / 12e4 - 1 / 360e12));
  expect(relativeError([law.meanLevel, law.variance, law.pmf(1e4)], [1e4, 1e4, stirling])).toBeLessThan(
    1e-13,
  );
  expect([law.quantile(0.5), law.pmf(0)]).toEqual([1e4, 0]);
});

test("a chain that piles up at level 100,000 keeps its small variance", () => {
  const law = solveLevels(
    birthDeath(
      100_001,
      () => 2,
      () => 1,
    ),
  );
  expect(
    relativeError([law.meanLevel, law.variance, law.pmf(99_100)], [99_999, 2, 2 ** -901], 0),
  ).toBeLessThan(1e-13);
});

test("levels below one that is never left downwards are transient, however hard it is to reach", () => {
  const { levels } = birthDeath(
    2004,
    () => 1,
    (i) => (i === 2000 ? 0 : 4),
  );
  const law = solveLevels({ time, levels: { ...levels, length: 2002 }, repeats: true });
  expect([law.pmf(0), law.pmf(1999), law.tail(1999), law.quantile(0.5)]).toEqual([0, 0, 1, 2000]);
  expect(relativeError([law.pmf(2000), law.meanLevel], [0.75, 2000 + 1 / 3])).toBeLessThan(1e-14);
});

test("levels that repeat but are never reached have probability 0", () => {
  const levels = [level(null, [[0]], [[1]]), level([[3]], [[0]], null), level([[2]], [[0]], [[1]])];
  const law = solveLevels({ time, levels, repeats: true });
  expect([law.pmf(1), law.meanLevel, law.pmf(2), law.tail(5), law.quantile(0.99)]).toEqual([
    0.25, 0.25, 0, 0, 1,
  ]);
});

test.each([1e-4, 1, 3e3])("large sparse levels at load %d, taken by layers, have the law of GTH", (load) => {
  // M/E₂/40 with no room, whose state is the number in the second stage.
  const rates = (rows, columns, entry) =>
    square(41, entry)
      .slice(0, rows)
      .map((row) => row.slice(0, columns));
  const levels = Array.from({ length: 41 }, (_, n) =>
    level(
      n > 0 ? rates(n + 1, n, (i, j) => 2 * i * Number(j === i - 1)) : null,
      square(n + 1, (i, j) => 2 * (n - i) * Number(j === i + 1)),
      n < 40 ? rates(n + 1, n + 2, (i, j) => 40 * load * Number(j === i)) : null,
    ),
  );
  const chain = { time, levels: written(levels, sparse) };
  expect(solveByLayers(readLevels(chain, new Mends()))).toBeDefined();
  expect(relativeError(states(solveLevels(chain), 41), wholeLaw(levels), 1e-300)).toBeLessThan(1e-12);
  chain.levels[9].up.entries[7][2] *= 2;
  expect(() => solveLevels(chain)).toThrow(/^levels\[9\]\.local\[7\]/);
});

describe("a refusal names the level, the block and the row", () => {
  const two = (x) => square(2, (i, j) => (i === j ? x : 0));
  const valid = () => [
    level(
      null,
      square(2, () => 1),
      two(1),
    ),
    level(two(2), two(0), two(1)),
    level(two(2), two(0), null),
  ];
  const changed = (i, fields) => valid().with(i, { ...valid()[i], ...fields });
  test.each([
    [
      {
        levels: changed(1, {
          up: [
            [1, 0],
            [0, 2],
          ],
        }),
      },
      /sum to 1; expected 0/,
      ["levels", 1, "local", 1],
    ],
    [
      {
        levels: changed(2, {
          down: [
            [3, -1],
            [0, 2],
          ],
        }),
      },
      /is -1/,
      ["levels", 2, "down", 0, 1],
    ],
    [{ levels: changed(1, { down: [[2], [2]] }) }, /is 2×1; expected 2×2/, ["levels", 1, "down"]],
    [{ levels: changed(0, { up: [[1], [1]] }) }, /each state of level 1/, ["levels", 0, "up"]],
    [
      {
        levels: changed(1, {
          local: [
            [Number.NaN, 0],
            [0, 1],
          ],
        }).with(2, 7),
      },
      /NaN/,
      ["levels", 1, "local", 0, 0],
    ],
    [{ levels: changed(0, { down: two(1) }) }, /below the lowest/, ["levels", 0, "down"]],
    [{ levels: changed(1, { dwon: null }) }, /"down"/, ["levels", 1, "dwon"]],
    [{ levels: valid().slice(0, 2) }, /set repeats/, ["levels", 1, "up"]],
    [{ levels: valid(), repeats: true }, /must rise/, ["levels", 2, "up"]],
    [
      { levels: [level(null, [[0]], [[1, 0]]), level([[2], [2]], two(0), two(1))], repeats: true },
      /once more/,
      ["levels", 1, "down"],
    ],
    [{ levels: valid(), repeats: "yes" }, /true or false/, ["repeats"]],
    [{ levels: [] }, /empty/, ["levels"]],
  ])("%#", (chain, message, path) => {
    const error = expect.objectContaining({
      name: "InputError",
      message: expect.stringMatching(message),
      path,
    });
    expect(() => solveLevels({ time, ...chain })).toThrow(error);
  });

  test("a level that is too large, and a last level that drifts up", () => {
    const local = { rows: 1e6, columns: 1e6, entries: [] };
    expect(() => solveLevels({ time, levels: [{ local }] })).toThrow(
      /levels\[0\].local is 1000000×1000000.*fewer phases/,
    );
    const levels = [level(null, [[0]], [[2]]), level([[1]], [[0]], [[2]])];
    expect(() => solveLevels({ time, levels, repeats: true })).toThrow(
      expect.objectContaining({ name: "UnstableError", load: 2 }),
    );
  });
});
