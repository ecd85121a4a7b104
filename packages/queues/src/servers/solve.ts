import { sum } from "@phasetype/linalg";
import {
  countJSON,
  type QueueLawSource,
  queueDistribution,
  readJSONOptions,
  timeDistribution,
  timeJSON,
} from "@phasetype/map-ph";
import { withMean } from "../sparse/absorption.js";
import { type Chain, solveQueueChain } from "./chain.js";
import { type Model, type Queue, readQueue } from "./queue.js";
import type { QueueResult } from "./result.js";
import { timeLaws } from "./times.js";

/** The law of max(0, present − floor). */
function countAbove({ law }: Chain, floor: number, maximum: number): QueueLawSource & { mean: number } {
  let atMost = 0;
  for (let n = 0; n <= floor; n++) atMost += law.pmf(n);
  const term = (n: number) => (n === 0 ? atMost : law.pmf(Math.min(floor + n, Number.MAX_SAFE_INTEGER)));
  return {
    term,
    ...law.excess(floor),
    moment: (k) => law.moment(k, { above: floor }),
    maximum: maximum < Infinity ? maximum : undefined,
    pmf: (count) => Array.from({ length: count }, (_, n) => term(n)),
    tail: (n) => law.tail(Math.min(floor + n, Number.MAX_SAFE_INTEGER)),
  };
}

/** The rates of arrivals, by what they find. Each is a sum of its own, so that a tiny one keeps its digits. */
function arrivalsBy({ arrivals, servers, room }: Model, { law, places, full }: Chain) {
  const rates = arrivals.D1.sum("row");
  const byServers = (row: readonly number[]) => {
    const found = new Float64Array(row.length / rates.length);
    row.forEach((p, state) => {
      found[Math.floor(state / rates.length)] += p * rates[state % rates.length];
    });
    return found;
  };
  /** The rate of those who find n present, by the state of the servers. */
  const finding = (n: number) =>
    law.pmf(n) > 0 ? byServers(law.level(n).getRow(0)) : new Float64Array(full.size);
  let free = 0;
  let waiting = law.repeating
    ? sum(finding(servers)) + sum(byServers(law.repeating.phaseMarginal.getRow(0)))
    : 0;
  for (let n = 0; n < servers; n++) free += sum(finding(n));
  for (let q = 0; q < places && !law.repeating; q++) waiting += sum(finding(servers + q));
  return {
    finding,
    free,
    waiting,
    lost: places === room && !law.repeating ? sum(finding(servers + room)) : 0,
  };
}

/**
 * The steady state of MAP/PH/c/N+M. Erlang's B is `room: 0`, C is the default, and A has `patience`.
 *
 * @throws `InputError` that names the field; `UnstableError` from load 1 on, without room or patience; and
 * `LimitError` where the phases and servers make more than 2,500 states in a level.
 */
export function solveQueue(queue: Queue): QueueResult {
  const model = readQueue(queue);
  const { arrivals, service, servers, room, leaving, load } = model;
  const chain = solveQueueChain(model);
  const found = arrivalsBy(model, chain);
  const joining = found.free + found.waiting;
  const [waiting, total] = [countAbove(chain, servers, room), countAbove(chain, 0, servers + room)];
  let busy = 0;
  for (let n = 0; n < servers; n++) busy += chain.law.tail(n);

  const summary = {
    arrivalRate: arrivals.rate,
    load,
    throughput: busy / service.mean,
    probability: {
      wait: found.waiting / joining,
      lost: found.lost / (joining + found.lost),
      abandoned: Math.min(1, (leaving * waiting.mean) / arrivals.rate),
    },
  };
  const count = (source: typeof waiting) =>
    queueDistribution(
      () => source.mean,
      () => source,
    );
  const laws = timeLaws(model, chain, found);
  const queues = { waiting: count(waiting), total: count(total) };
  const wait = timeDistribution(() => withMean(waiting.mean / joining, laws.waiting));
  const times = {
    waiting: wait,
    waitingOfServed: laws.waitingOfServed ? timeDistribution(laws.waitingOfServed) : wait,
    sojourn: timeDistribution(() => withMean(total.mean / joining, laws.sojourn)),
  };
  return {
    ...summary,
    queue: queues,
    time: times,
    toJSON(options) {
      const asked = readJSONOptions(options);
      return {
        ...summary,
        probability: { ...summary.probability },
        queue: {
          waiting: countJSON(queues.waiting, waiting, asked),
          total: countJSON(queues.total, total, asked),
        },
        time: {
          waiting: timeJSON(times.waiting, asked),
          ...(leaving > 0 && { waitingOfServed: timeJSON(times.waitingOfServed, asked) }),
          sojourn: timeJSON(times.sojourn, asked),
        },
      };
    },
  };
}
