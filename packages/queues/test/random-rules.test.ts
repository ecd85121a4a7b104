import { gth, rowTimesExponential, zeros } from "@phasetype/linalg";
import { seededRandom } from "@phasetype/map-ph";
import { describe, expect, test } from "vitest";
import { fromRules, solveQueue } from "../src/index.js";
import { expectNear, randomQueue } from "./support.js";

const TOP = 150;

/** Rules that may skip levels either way, reset, or move in steps of two, and whose low levels have rates of their own. */
function randomRules(seed) {
  const random = seededRandom(seed);
  const whole = (below) => Math.floor(below * random());
  const [phases, up, down, stride] = [1 + whole(3), 1 + whole(3), 1 + whole(3), seed % 5 === 0 ? 2 : 1];
  const table = Array.from({ length: phases }, (_, phase) => [
    { rate: (0.1 + 0.2 * random()) / up, by: stride * (1 + whole(up)), phase: whole(phases) },
    { rate: 1 + random(), by: -stride * (1 + whole(down)), phase: whole(phases) },
    { rate: 0.5 + random(), by: -stride, phase },
    { rate: 0.1 + random(), by: 0, phase: (phase + 1) % phases },
    ...(seed % 3 === 0 ? [{ rate: 0.2 * random(), fixed: whole(3), phase: 0 }] : []),
  ]);
  const repeatsFrom = stride * down + whole(3);
  return {
    start: { level: whole(4), phase: 0 },
    moves: ({ level, phase }) =>
      table[phase].map((move) => ({
        rate: move.rate * (level < repeatsFrom && move.by > 0 ? 2 + level : 1),
        to: { level: move.fixed ?? Math.max(0, level + move.by), phase: move.phase },
      })),
    repeatsFrom,
  };
}

/** The generator of the states reached up to TOP, by brute force. */
function generator({ start, moves }) {
  const [states, entries] = [[start], []];
  for (const [i, state] of states.entries()) {
    for (const { rate, to } of moves(state).filter((move) => move.to.level <= TOP)) {
      const j = states.findIndex(({ level, phase }) => level === to.level && phase === to.phase);
      entries.push([i, j < 0 ? states.push(to) - 1 : j, rate], [i, i, -rate]);
    }
  }
  const Q = zeros(states.length, states.length);
  for (const [i, j, rate] of entries) Q.data[i * Q.columns + j] += rate;
  return { states, Q };
}

const f = ({ level, phase }) => Math.sqrt(level) + phase;

describe.each(Array.from({ length: 30 }, (_, seed) => seed + 1))("random rules, seed %d", (seed) => {
  const rules = randomRules(seed);
  const both = [rules, { ...rules, repeatsFrom: undefined }].map((each) => fromRules(each));

  test("have the steady law of GTH on the chain cut off, and its law at a time", () => {
    const { states, Q } = generator(rules);
    const start = states.map((_, i) => Number(i === 0));
    for (const [shares, read] of [
      [gth(Q), (chain) => chain.steady],
      [rowTimesExponential(start, Q, 1.5), (chain) => chain.at(1.5)],
    ]) {
      const mean = (g) => states.reduce((total, state, i) => total + shares[i] * g(state), 0);
      for (const law of both.map(read)) {
        const { level } = law;
        expectNear(
          [law.mean(f), level.mean, level.moment(3), level.pmf(4), level.tail(5)],
          [f, (s) => s.level, (s) => s.level ** 3, (s) => s.level === 4, (s) => s.level > 5].map(mean),
          1e-10,
          1e-16,
        );
      }
    }
  });

  test("obey Little's law through the law of the sojourn, and tend to the steady law", () => {
    for (const chain of both) {
      const { level, sojourn, mean } = chain.steady;
      const coming = mean((state) =>
        rules.moves(state).reduce((all, { rate, to }) => all + rate * Math.max(0, to.level - state.level), 0),
      );
      // The integral of the tail, by the trapezoidal rule in log t.
      let area = 0;
      for (let x = -26; x < 7; x += 0.25) area += 0.25 * Math.exp(x) * sojourn.tail(Math.exp(x));
      expectNear([area * coming, sojourn.mean * coming], [level.mean, level.mean], 1e-8);
      const late = chain.at(400);
      expectNear([late.mean(f), late.mean(() => 1)], [mean(f), 1], 1e-9);
    }
  });
});

test.each([1, 2, 3, 4, 5, 6])("rules for MAP/PH/1 equal solveQueue, seed %d", (seed) => {
  const room = seed % 2 ? Infinity : 2 * seed;
  const queue = { ...randomQueue(seed, 0.7, 1), room };
  const [D0, D1, T] = [queue.arrivals.D0, queue.arrivals.D1, queue.service.T].map((matrix) =>
    matrix.to2DArray(),
  );
  const starting = (rate, to) =>
    queue.service.alpha.getRow(0).map((share, stage) => ({ rate: rate * share, to: { ...to, stage } }));
  const { steady } = fromRules({
    start: { level: 0, regime: 0, stage: 0 },
    moves: ({ level, regime: a, stage: s }) => [
      ...D0[a].map((rate, regime) => regime !== a && { rate, to: { regime } }),
      ...D1[a].flatMap((rate, regime) =>
        level === 0
          ? starting(rate, { level: 1, regime })
          : { rate, to: { level: Math.min(room + 1, level + 1), regime } },
      ),
      ...T[s].map((rate, stage) => level > 0 && stage !== s && { rate, to: { stage } }),
      ...(level > 0 ? starting(queue.service.exit.get(s, 0), { level: level - 1 }) : []),
    ],
    repeatsFrom: seed % 2 ? 1 : undefined,
  });
  const figures = (law) => [law.mean, law.variance, law.p95, law.cdf(2), law.moment(3)];
  const { queue: counts, time } = solveQueue(queue);
  expectNear([steady.level, steady.sojourn].map(figures), [counts.total, time.sojourn].map(figures), 1e-9);
  expect(steady.cut).toBeUndefined();
});
