import { describe, expect, test } from "vitest";
import { queueOf } from "../../../bench/queues.mjs";
import { PhaseType, solveQueue } from "../src/index.js";
import erlang from "./fixtures/erlang.json";
import queues from "./fixtures/queues.json";
import { expectNear, integral, markovian } from "./support.js";

test.each(queues)("$id has the results of bench/oracle/queues.py", ({ queue, at, expected }) => {
  expectNear(solveQueue(queueOf(queue)).toJSON({ pmf: 12, at }), expected, 1e-10, 1e-300);
});

test.each(erlang)("Erlang's B, C and A at $servers servers and the rate $rate", (known) => {
  const { servers, rate, patience, lost, wait, impatient } = known;
  expectNear(solveQueue(markovian(rate, servers, { room: 0 })).probability, { lost }, 1e-12);
  expectNear(solveQueue(markovian(rate, servers, { patience })).probability, impatient, 1e-12);
  if (wait === undefined) return;
  const { probability, time } = solveQueue(markovian(rate, servers));
  const spare = servers - rate;
  expectNear(
    [probability.wait, time.waiting.mean, time.waiting.tail(3 / spare)],
    [wait, wait / spare, wait * Math.exp(-3)],
    1e-10,
  );
});

describe("closed forms", () => {
  test("Erlang's B holds for any service, at any number of servers", () => {
    const { servers, rate, lost } = erlang.at(-1);
    const service = PhaseType.erlang(5, 5);
    const result = solveQueue(markovian(rate, servers, { room: 0, service }));
    expectNear(
      [result.probability.lost, result.time.sojourn.variance, result.time.waiting.p99],
      [lost, 0.2, 0],
      1e-12,
    );
  });

  test("with patience as long as service, the number present is Poisson and the sojourn exponential", () => {
    const { queue, time } = solveQueue(markovian(1e4, 9000, { patience: 1 }));
    expectNear(queue.total, { mean: 1e4, variance: 1e4, p50: 1e4 }, 1e-12);
    expectNear(queue.total.pmf(8001) / queue.total.pmf(8000), 1e4 / 8001, 1e-12);
    expectNear(queue.total.generatingFunction(0.9999), Math.exp(-1), 1e-10);
    expectNear(time.sojourn, { mean: 1, variance: 1, p50: Math.LN2 }, 1e-10);
    expectNear([time.sojourn.tail(20), time.sojourn.density(0.05)], [Math.exp(-20), Math.exp(-0.05)], 1e-10);
  });

  test("M/M/1 with room for 100,000 at load 2 is nearly full, and its wait nearly sure", () => {
    const { probability, queue, time, throughput } = solveQueue(markovian(2, 1, { room: 1e5 }));
    expectNear([probability.lost, throughput], [0.5, 1], 1e-13);
    expectNear(queue.waiting, { mean: 1e5 - 1, variance: 2 }, 1e-12);
    expectNear(time.waiting, { mean: 1e5 - 1, variance: 1e5 + 1 }, 1e-10);
    expectNear(time.waiting.p50, 1e5 - 4 / 3, 1e-8);
  });

  test("the loss of M/M/1 with room keeps its digits, and a room that is never used costs nothing", () => {
    expectNear(solveQueue(markovian(0.5, 1, { room: 900 })).probability.lost, 2 ** -902, 1e-12);
    const vast = solveQueue(markovian(0.5, 1, { room: 1e12 }));
    expectNear(
      [vast.probability.lost, vast.time.sojourn.mean, vast.time.sojourn.p50],
      [0, 2, 2 * Math.LN2],
      1e-11,
    );
  });

  test("M/H₂/1 near load 1 has the moments of Pollaczek and Khinchine", () => {
    const service = PhaseType.hyperexponential([0.999, 0.001], [1000, 0.001]);
    const rate = 0.9999 / service.mean;
    const mean = (rate * service.moment(2)) / 2e-4;
    const variance = mean ** 2 + (rate * service.moment(3)) / 3e-4;
    expectNear(solveQueue(markovian(rate, 1, { service })).time.waiting, { mean, variance }, 1e-9);
  });

  test("a queue that is almost always empty has a wait of 0", () => {
    const { probability, time, queue } = solveQueue(markovian(1, 1000));
    expect([probability.wait, time.waiting.p99, time.waiting.variance, queue.waiting.mean]).toEqual([
      0, 0, 0, 0,
    ]);
    expectNear(time.sojourn, { mean: 1, p50: Math.LN2 }, 1e-11);
  });
});

describe("the wait of those who are served", () => {
  test.each([
    [52, 50, 2],
    [990, 900, 5],
  ])("of M/M/c+M at the rate %d has the density of Baccelli and Hebuterne", (rate, servers, patience) => {
    // One who would never leave waits t with a density in proportion to this, and is served if patient for so long.
    const offered = (t) => Math.exp(rate * patience * -Math.expm1(-t / patience) - servers * t);
    const served = (t) => offered(t) * Math.exp(-t / patience);
    const { probability, time } = solveQueue(markovian(rate, servers, { patience }));
    const share = probability.wait / integral(offered, 4, 40_000) / (1 - probability.abandoned);
    const { waitingOfServed: law } = time;
    expectNear(
      [law.cdf(1 / 3) - law.cdf(0), law.mean, law.moment(3)],
      [
        integral(served, 1 / 3),
        integral((t) => t * served(t), 4, 40_000),
        integral((t) => t ** 3 * served(t), 4, 40_000),
      ].map((x) => share * x),
      1e-9,
    );
    expectNear(law.tail(0), 1 - (1 - probability.wait) / (1 - probability.abandoned), 1e-10);
  });
});

describe("long and stiff waits", () => {
  test("M/M/1 at load 0.9999 with room for 100,000 has an exponential tail that is cut off", () => {
    const [r, { waiting }] = [0.9999, solveQueue(markovian(0.9999, 1, { room: 1e5 })).time];
    const beyond = r ** 100_001;
    const tail = (t) => (r * Math.exp(-(1 - r) * t) - beyond) / (1 - beyond);
    expectNear([tail(waiting.p95), waiting.tail(2e4)], [0.05, tail(2e4)], 1e-8);
  });

  test("a stiff service with a room that is never used has the wait of the endless queue", () => {
    const service = PhaseType.hyperexponential([0.999, 0.001], [1e4, 1e-3]);
    const figures = (rest) => {
      const { waiting, sojourn } = solveQueue(markovian(0.02, 2, { service, ...rest })).time;
      return [waiting, sojourn].map((law) => [
        law.quantile(1 - law.tail(0) / 2e3),
        law.tail(30),
        law.tail(900),
        law.density(300),
      ]);
    };
    expectNear(figures({ room: 5000 }), figures({}), 1e-7);
  });
});
