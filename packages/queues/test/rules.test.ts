import { solveChain, solveLevels, solveMG1Chain } from "@phasetype/qbd-gim1";
import { describe, expect, test } from "vitest";
import * as chains from "../../../bench/rules.mjs";
import tables from "../../tollbooth/test/fixtures/paper-tables.json";
import { fromRules, solveQueue } from "../src/index.js";
import reference from "./fixtures/rules.json";
import { expectNear, markovian } from "./support.js";

/** A birth and death chain. */
const line = (up, down, rest = {}) => ({
  start: { level: 0 },
  moves: ({ level }) => [
    { rate: up(level), to: { level: level + 1 }, name: "up" },
    level > 0 && { rate: down(level), to: { level: level - 1 } },
  ],
  ...rest,
});
const mm1 = (load, rest = { repeatsFrom: 1 }) =>
  line(
    () => load,
    () => 1,
    rest,
  );

describe.each(reference)("$id", ({ id, at, reach, expected }) => {
  const rules = { ...chains }[id]();
  test.each([...new Set([rules.repeatsFrom, undefined])])(
    "has the results of bench/oracle/moves.py, repeating from %s",
    (repeatsFrom) => {
      const chain = fromRules({ ...rules, repeatsFrom });
      const { level, sojourn, cut } = chain.steady;
      const time = (law) => ({ mean: law.mean, variance: law.variance, tail: at.map(law.tail) });
      const found = {
        level: { mean: level.mean, variance: level.variance, pmf: [0, 1, 2, 3, 4, 5].map(level.pmf) },
        meanLevelAt: at.map((t) => chain.at(t).level.mean),
        sojourn: time(sojourn),
        passage: time(chain.passage((state) => state.level >= reach)),
      };
      expectNear(found, expected, 1e-8);
      expect(cut === undefined).toBe(repeatsFrom !== undefined);

      const blocks = chain.blocks();
      const law = ({ "M/G/1": solveMG1Chain, "level-dependent QBD": solveLevels }[blocks.type] ?? solveChain)(
        blocks.chain,
      );
      const levels = (states, row) =>
        states.reduce((total, state, i) => total + state.level * row.get(0, i), 0);
      let mean = levels(blocks.boundary, law.boundary);
      for (let i = 0; i < 300 && blocks.states(i).length > 0; i++)
        mean += levels(blocks.states(i), law.level(i));
      expectNear(mean, expected.level.mean, 1e-8);
    },
  );
});

test.each(tables.filter(({ id }) => id.startsWith("table-6")))(
  "$id of the paper, to a unit of the last digit",
  ({ model, printed }) => {
    const { steady } = fromRules(
      chains.lane(
        1,
        model.booths.map(({ rate }) => rate),
      ),
    );
    // A vehicle leaves once it and all ahead of it are served.
    const gone = (busy) => (busy.includes(true) ? busy.indexOf(true) : 0);
    const atBooths = steady.mean(({ busy }) => busy.length - gone(busy));
    const found = {
      "queue.waiting.mean": steady.level.mean,
      "queue.atBooths.mean": atBooths,
      "queue.total.mean": steady.level.mean + atBooths,
      "time.waiting.mean": steady.sojourn.mean * steady.probability(({ busy }) => busy.length === 5),
      "time.sojourn.mean": steady.level.mean + atBooths,
      "time.departureDelay.mean": atBooths - steady.mean(({ busy }) => busy.filter(Boolean).length),
    };
    for (const [key, cell] of Object.entries(printed))
      expectNear(found[key], Number(cell), 0, 10 ** -cell.split(".")[1].length, key);
  },
);

describe("closed forms", () => {
  test("M/M/1 at load 0.9999", () => {
    const { level, sojourn, rate, probability } = fromRules(mm1(0.9999)).steady;
    const r = 0.9999;
    expectNear([level.mean, level.tail(5e4), rate("up"), sojourn.mean], [9999, r ** 50001, r, 1e4], 1e-9);
    expectNear(level.moment(3), (r * (1 + 4 * r + r * r)) / (1 - r) ** 3, 1e-9);
    expectNear(
      fromRules(mm1(0.5)).steady.probability((state) => state.level > 200),
      2 ** -201,
      1e-12,
    );
    expectNear(
      probability((state) => state.level % 2 === 0),
      1 / (1 + r),
      1e-9,
    );
  });

  test("the sojourn of M/M/1 at load 0.998 is exponential", () => {
    const { sojourn } = fromRules(mm1(0.998)).steady;
    expectNear(
      [sojourn.p95, sojourn.cdf(100), sojourn.density(3000), sojourn.moment(3)],
      [500 * Math.log(20), 1 - Math.exp(-0.2), Math.exp(-6) / 500, 7.5e8],
      1e-8,
    );
  });

  test("M/M/∞ is Poisson at every time, and a chain that only grows has its transients", () => {
    const chain = fromRules(
      line(
        () => 300,
        (level) => level,
      ),
    );
    const mean = 300 * (1 - Math.exp(-0.7));
    expectNear(chain.at(0.7).level, { mean, variance: mean }, 1e-11);
    expectNear(
      [chain.at(1e9).level.mean, chain.steady.level.variance, chain.at(0).level.pmf(0)],
      [300, 300, 1],
      1e-11,
    );
    const growing = fromRules(
      line(
        () => 2,
        () => 0,
      ),
    );
    expectNear(
      [growing.at(500).level.variance, growing.passage((state) => state.level === 900).variance],
      [1000, 225],
      1e-11,
    );
  });

  test("the busy period of M/M/1", () => {
    const busy = fromRules(mm1(0.9)).passage((state) => state.level === 0, { from: { level: 1 } });
    expectNear(busy, { mean: 10, variance: 1900 }, 1e-11);
    expect(fromRules(mm1(0.9)).passage(() => true).p99).toBe(0);
  });

  test("2,000 servers, whose low levels are too many for one block", () => {
    for (const rate of [1950, 100]) {
      const { level } = fromRules(
        line(
          () => rate,
          (n) => Math.min(n, 2000),
          { repeatsFrom: 2000 },
        ),
      ).steady;
      const { total } = solveQueue(markovian(rate, 2000)).queue;
      expectNear(
        [level.mean, level.variance, level.tail(2010)],
        [total.mean, total.variance, total.tail(2010)],
        1e-10,
        1e-300,
      );
    }
  });

  test("a finite chain is solved whole, also where it is likely again beyond a long stretch of unlikely levels", () => {
    const { level, cut } = fromRules(
      line(
        (n) => (n < 3000 ? 0.5 : n < 9000 ? 2 : 0),
        () => 1,
      ),
    ).steady;
    expect(cut).toBeUndefined();
    expectNear(level, { mean: 8999, variance: 2 }, 1e-10);
  });

  test.each([2, undefined])(
    "phases that alternate with the level, or come down from far above, repeating from %s",
    (repeatsFrom) => {
      const pairs = fromRules({
        start: { level: 0, odd: false },
        moves: ({ level, odd }) => [
          { rate: 1, to: { level: level + 1, odd: !odd } },
          level > 0 && { rate: 2, to: { level: level - 1, odd: !odd } },
        ],
        repeatsFrom,
      });
      expectNear(
        [pairs.steady.level.mean, pairs.steady.probability((state) => state.odd)],
        [1, 1 / 3],
        1e-12,
      );

      // The server starts once 70 have come, which adds 69 / 2 to the mean (Yadin and Naor 1963).
      const policy = fromRules({
        start: { level: 0, counted: 0 },
        moves: ({ level, counted }) => [
          { rate: 1, to: { level: level + 1, counted: Math.min(70, counted + 1) } },
          counted === 70 && { rate: 2, to: { level: level - 1, counted: level === 1 ? 0 : 70 } },
        ],
        repeatsFrom,
      });
      expectNear([policy.steady.level.mean, policy.steady.sojourn.moment(1)], [35.5, 35.5], 1e-12);
    },
  );
});

describe("errors show the state", () => {
  const only = (move, rest = {}) => ({
    start: { level: 0, on: true },
    moves: (state) => [move(state)],
    ...rest,
  });
  const forked = (rest) => ({
    start: { level: 0, side: "none" },
    moves: (state) =>
      state.side === "none"
        ? ["left", "right"].map((side) => ({ rate: 1, to: { side } }))
        : mm1(0.5).moves(state),
    ...rest,
  });
  test.each([
    [
      line(
        (n) => 2.5 - n,
        () => 1,
      ),
      "InputError",
      /In \{ level: 3 \}.*rate -0.5/,
    ],
    [only(() => ({ rate: 0 / 0, to: {} })), "InputError", /\{ level: 0, on: true \}.*rate NaN/],
    [
      only(({ level }) => ({ rate: 1, to: { level: level - 1 } })),
      "InputError",
      /level: 0, on: true.*level -1/,
    ],
    [only(() => ({ rate: 1, to: { onn: false } })), "InputError", /on: true.*"onn", which start lacks.*"on"/],
    [only(() => ({ rate: 1, to: { on: {} } })), "InputError", /on: true.*must be a finite number/],
    [only(() => ({ rates: 1, to: {} })), "InputError", /"rates".*"rate"/],
    [only(() => [{ rate: 1, to: {} }]), "InputError", /Spread/],
    [
      only(({ on }) => ({ rate: 1, to: { on: on + 1 } })),
      "LimitError",
      /on: \d+.*phases seem to have no end/,
    ],
    [only(({ on }) => ({ rate: 1, to: { on: `${on}!` } }), { repeatsFrom: 0 }), "LimitError", /no end/],
    [
      line(
        () => 1,
        (n) => Math.min(n, 3),
        { repeatsFrom: 2 },
      ),
      "InputError",
      /level: 2 \} has a move at the rate 2.*rate 3/,
    ],
    [
      line(
        (n) => (n < 5e4 ? 1 : 0),
        () => 2,
        { repeatsFrom: 1 },
      ),
      "InputError",
      /level: 1 \} has the move "up".*no such move/,
    ],
    [
      line(
        (n) => (n === 40 ? 0.1 : 1),
        () => 2,
        { repeatsFrom: 1 },
      ),
      "InputError",
      /level: 40 \} has the move "up"/,
    ],
    [chains.vacations(1.5), "UnstableError", /away: false.*rises by 1.5.*falls by 1\b/],
    [chains.vacations(1), "UnstableError", /rises by 1 /],
    [mm1(1.5, {}), "LimitError", /level: \d+.*no steady state/],
    [forked({}), "InputError", /several closed classes.*"left".*"right"/],
    [forked({ repeatsFrom: 1 }), "InputError", /several closed classes.*"left".*"right"/],
    [{ ...mm1(0.5), repeatFrom: 1 }, "InputError", /"repeatsFrom"/],
  ])("%#", (rules, name, message) => {
    expect(() => fromRules(rules).steady).toThrow(
      expect.objectContaining({ name, message: expect.stringMatching(message) }),
    );
  });

  test("of a question that has no answer", () => {
    const chain = fromRules(
      line(
        (n) => Number(n < 3),
        () => 1,
      ),
    );
    expect(() => chain.passage((state) => state.level > 3)).toThrow(/may never hold.*level: 0/);
    expect(() => chain.steady.rate("upp")).toThrow(/"upp".*"up"/);
    expect(() => chain.steady.mean((state) => state.size)).toThrow(/undefined in \{ level: 0 \}/);
    expect(() => chain.at(-1)).toThrow(/-1/);
  });
});
