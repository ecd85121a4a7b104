import { checkWhole, InputError } from "@phasetype/linalg";
import { MarkovianArrivalProcess, type Random, seededRandom } from "@phasetype/map-ph";
import type { ServiceLaw } from "../../model/lane.js";
import { standardExponential } from "../../model/laws/variates.js";
import { hasSchedule, isMarkovian, type Plaza, type SteadyPlaza, steady } from "../../model/plaza.js";
import { quote } from "../../model/problem.js";
import type { Draws } from "../engine/engine.js";
import type { Services } from "../engine/lane.js";
import { tieOf } from "../engine/ties.js";
import { KeyedStream, OwnServices } from "./keyed-stream.js";
import { uniformStream } from "./stream.js";

/** The random inputs of one run. */
export interface Traffic extends Draws {
  /** Fills a block with the next times between arrivals. The clock starts at the first arrival, so the first is unused. */
  gaps(block: Float64Array): Float64Array;
}

/** What fixes the inputs of a run. */
export interface Source {
  readonly seed: number;
  /** The arrival times to replay, or null. */
  readonly trace: Float64Array | null;
}

export function sourceOf({
  seed = 1,
  arrivalTimes,
}: {
  seed?: number;
  arrivalTimes?: ArrayLike<number>;
}): Source {
  return {
    seed: checkWhole(seed, "seed", 0),
    trace: arrivalTimes === undefined ? null : checkTrace(arrivalTimes),
  };
}

/** The plaza as a steady run takes it. Replayed times stand in for a schedule, unless that opens and closes anything. */
export function replayable(plaza: Plaza, { trace }: Pick<Source, "trace">): SteadyPlaza {
  const isPlain =
    hasSchedule(plaza) && plaza.arrivals.periods.every(({ booths, lanes }) => (booths ?? lanes) === null);
  return steady(
    trace && isPlain ? { ...plaza, arrivals: MarkovianArrivalProcess.poisson(plaza.arrivals.rate) } : plaza,
  );
}

/** Arrivals and services draw on streams of their own, so two layouts run with one seed meet the same vehicles. */
export function trafficOf(plaza: SteadyPlaza, { seed, trace }: Source): Traffic {
  const { arrivals, booths, lanes } = plaza;
  const seeds = seededRandom(seed);
  const random = uniformStream(seededRandom(Math.floor(seeds() * 2 ** 53)));
  const laws = booths.map(({ law }) => law);
  const services = lanes > 1 ? new OwnServices(new KeyedStream(seeds), laws) : new Stock(laws, seeds);
  const draw = isMarkovian(arrivals)
    ? arrivals.sampler(random, standardExponential)
    : arrivals.headway.sampler(random);
  const gaps = (block: Float64Array) => {
    for (let i = 0; i < block.length; i++) block[i] = draw();
    return block;
  };
  return { gaps, services, choices: uniformStream(seeds), tie: tieOf(plaza, trace) };
}

/** Each booth's service times are drawn this many at a time, in a loop of their own. */
const STOCK = 128;

/** A stream of service times for each booth of a single lane. It is quicker than a stream for each vehicle. */
class Stock implements Services {
  private readonly samplers: readonly (() => number)[];
  private readonly times: Float64Array;
  /** Where each booth's next time stands. Its times end at `ends`. */
  private readonly next: Int32Array;
  private readonly ends: Int32Array;

  constructor(laws: readonly ServiceLaw[], seeds: Random) {
    this.samplers = laws.map((law) => law.sampler(uniformStream(seeds)));
    this.times = new Float64Array(laws.length * STOCK);
    this.ends = Int32Array.from(laws, (_, booth) => (booth + 1) * STOCK);
    this.next = this.ends.slice();
  }

  draw(booth: number): number {
    if (this.next[booth] === this.ends[booth]) this.restock(booth);
    return this.times[this.next[booth]++];
  }

  private restock(booth: number): void {
    const { times } = this;
    const draw = this.samplers[booth];
    this.next[booth] -= STOCK;
    for (let i = this.next[booth], end = this.ends[booth]; i < end; i++) times[i] = draw();
  }
}

function checkTrace(times: ArrayLike<number>): Float64Array {
  if (!(times?.length > 0)) {
    throw new InputError(`arrivalTimes is ${quote(times)}, but must list at least one time.`, {
      path: ["arrivalTimes"],
    });
  }
  const fault = (i: number, complaint: string) =>
    new InputError(`arrivalTimes[${i}] is ${quote(times[i])}, but ${complaint}`, {
      path: ["arrivalTimes", i],
    });
  for (let i = 0; i < times.length; i++) {
    if (!Number.isFinite(times[i])) throw fault(i, "must be a finite number, in the model's unit.");
    if (i > 0 && times[i] < times[i - 1]) {
      throw fault(
        i,
        `the time before it is ${times[i - 1]}. Sort the times, or add them up if they are gaps.`,
      );
    }
  }
  return Float64Array.from(times);
}
