import { checkWhole, InputError } from "@phasetype/linalg";
import { MarkovianArrivalProcess, type Random, seededRandom } from "@phasetype/map-ph";
import type { ServiceLaw } from "../../model/lane.js";
import { standardExponential } from "../../model/laws/variates.js";
import { hasSchedule, isMarkovian, type SteadyArrivals, steady } from "../../model/plaza.js";
import { listOf, quote, suggestion } from "../../model/problem.js";
import type { Site, SteadySite } from "../../model/site.js";
import type { Services } from "../engine/lane.js";
import { BLOCK, type Engine } from "../engine/records.js";
import { Recursion } from "../engine/recursion.js";
import { recursionOf, tieOf } from "../engine/ties.js";
import { engineOf, type Streams } from "./engines.js";
import { KeyedStream } from "./keyed-stream.js";
import { uniformStream } from "./stream.js";

/** The arrivals of one run, and the engine that has the rest of its random inputs. */
export interface Traffic {
  readonly engine: Engine;
  /** Fills a block with the next times between arrivals. The clock starts at the first arrival, so the first is unused. */
  gaps(block: Float64Array): Float64Array;
}

/** What fixes the inputs of a run. */
export interface Source {
  readonly seed: number;
  /** The arrival times to replay, or null. */
  readonly trace: Float64Array | null;
  /** The class of each of them, where that is not drawn. */
  readonly kinds?: Int32Array | null;
}

/** Where a simulated lane's vehicles come from. */
export interface TrafficOptions {
  /** A whole number that fixes every random draw. The default is 1. */
  seed?: number;
  /**
   * Ascending arrival times in the model's unit, replayed in place of the model's arrivals. Ties are
   * allowed. Service times are still drawn from the booths' laws.
   */
  arrivalTimes?: ArrayLike<number>;
  /** The name of the class of each of `arrivalTimes`. By default they are drawn. */
  classes?: readonly string[];
}

export function sourceOf({ names }: Site, { seed = 1, arrivalTimes, classes }: TrafficOptions): Source {
  const trace = arrivalTimes === undefined ? null : checkTrace(arrivalTimes);
  if (classes && classes.length !== trace?.length)
    throw new InputError(`classes has ${classes.length} names, but must have one for each of arrivalTimes.`, {
      path: ["classes"],
    });
  const known = new Map(names.classes.map((name, kind) => [name.toLowerCase(), kind]));
  const kindOf = (name: string, i: number) => {
    const kind = known.get(String(name).trim().toLowerCase());
    if (kind !== undefined) return kind;
    const own =
      known.size > 0
        ? `only ${listOf(names.classes, "and")}.${suggestion(name, names.classes)}`
        : "no classes.";
    throw new InputError(
      `Vehicle ${i + 1} of the log has the class ${quote(name)}, but the model has ${own}`,
      { path: ["classes", i] },
    );
  };
  return { seed: checkWhole(seed, "seed", 0), trace, kinds: classes && Int32Array.from(classes, kindOf) };
}

/**
 * The site as a steady run takes it. Replayed times stand in for a schedule, unless that opens and closes anything,
 * and replayed classes give the shares.
 */
export function replayable(given: Site, { trace, kinds }: Source): SteadySite {
  const isPlain =
    hasSchedule(given) && given.arrivals.periods.every(({ booths, lanes }) => (booths ?? lanes) === null);
  const site =
    trace && isPlain ? { ...given, arrivals: MarkovianArrivalProcess.poisson(given.arrivals.rate) } : given;
  if (!kinds) return steady(site);
  const shareOf = (kind: number) => kinds.filter((own) => own === kind).length / kinds.length;
  return steady({ ...site, classes: site.classes.map((own, kind) => ({ ...own, share: shareOf(kind) })) });
}

export const gapsOf = (arrivals: SteadyArrivals, random: Random): (() => number) =>
  isMarkovian(arrivals) ? arrivals.sampler(random, standardExponential) : arrivals.headway.sampler(random);

export function streamsOf({ later }: Site, seeds: Random, tie: number): Streams {
  const [first, choices] = [new KeyedStream(seeds), uniformStream(seeds)];
  return { services: [first, ...later.map(() => new KeyedStream(seeds))], choices, tie };
}

/** Arrivals and services draw on streams of their own, so two layouts run with one seed meet the same vehicles. */
export function trafficOf(site: SteadySite, { seed, trace, kinds }: Source, isWatched = false): Traffic {
  const seeds = seededRandom(seed);
  const draw = gapsOf(site.arrivals, uniformStream(seededRandom(Math.floor(seeds() * 2 ** 53))));
  const gaps = (block: Float64Array) => {
    for (let i = 0; i < block.length; i++) block[i] = draw();
    return block;
  };
  const [plaza, tie] = [recursionOf(site), tieOf(site, trace)];
  if (plaza?.lanes !== 1)
    return { gaps, engine: engineOf(site, { ...streamsOf(site, seeds, tie), kinds }, isWatched) };
  const services = new Stock(
    plaza.booths.map(({ law }) => law),
    seeds,
  );
  return { gaps, engine: new Recursion(plaza, { services, choices: seeds, tie }) };
}

/** A stream of service times for each booth of a single lane. It is quicker than a stream for each vehicle. */
class Stock implements Services {
  private readonly samplers: readonly (() => number)[];
  private readonly times: Float64Array;
  /** Each booth's times lie from `next` up to the start of the following booth's. */
  private readonly next: Int32Array;
  private readonly starts: Int32Array;

  constructor(laws: readonly ServiceLaw[], seeds: Random) {
    this.samplers = laws.map((law) => law.sampler(uniformStream(seeds)));
    // Booth k is used only after those ahead of it, so a block takes at most 1 + BLOCK / k of its times.
    this.starts = new Int32Array(laws.length + 1);
    for (let k = 1; k <= laws.length; k++) this.starts[k] = this.starts[k - 1] + 1 + Math.ceil(BLOCK / k);
    this.times = new Float64Array(this.starts[laws.length]);
    this.next = this.starts.slice(1);
  }

  prepare(): boolean {
    const { times, next, starts } = this;
    for (let booth = 0; booth < next.length; booth++) {
      const end = starts[booth + 1];
      const used = next[booth] - starts[booth];
      if (used === 0) continue;
      times.copyWithin(starts[booth], next[booth], end);
      next[booth] = starts[booth];
      fill(times, end - used, end, this.samplers[booth]);
    }
    return false;
  }

  draw(booth: number): number {
    return this.times[this.next[booth]++];
  }
}

function fill(times: Float64Array, from: number, to: number, draw: () => number): void {
  for (let i = from; i < to; i++) times[i] = draw();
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
