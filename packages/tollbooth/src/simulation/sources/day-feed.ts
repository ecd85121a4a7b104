import { seededRandom } from "@phasetype/map-ph";
import { standardExponential } from "../../model/laws/variates.js";
import { dispersionOf, type SteadyArrivals } from "../../model/plaza.js";
import { BLOCK, type Engine, Records } from "../engine/records.js";
import { tieOf } from "../engine/ties.js";
import { engineOf } from "./engines.js";
import { KeyedStream, mix } from "./keyed-stream.js";
import { PeriodFinder, type Slot, type Timetable } from "./timetable.js";
import { gapsOf } from "./traffic.js";

/** Feeds the engine with the arrivals of a day. A period has the same vehicles whichever others are run. */
export class DayFeed {
  readonly engine: Engine;
  private readonly records = new Records();
  /** For the arrivals, the services of the first stop, the choices, and the services of each later stop. */
  private readonly streams: readonly KeyedStream[];
  private readonly bursts: Bursts | null;

  constructor(
    private readonly timetable: Timetable,
    seed: number,
    isWatched = false,
  ) {
    const { site, slots, lastOpen } = timetable;
    const seeds = seededRandom(seed);
    this.streams = Array.from({ length: 3 + site.later.length }, () => new KeyedStream(seeds));
    const [arrivals, first, choices, ...later] = this.streams;
    const { ends } = new PeriodFinder(slots);
    const openings = site.groups.map((_, g) => ({
      ends,
      booths: Int32Array.from([...slots, lastOpen], ({ byGroup }) => byGroup[g].booths),
    }));
    this.engine = engineOf(
      site,
      { services: [first, ...later], choices: choices.random, tie: tieOf(site) },
      isWatched,
      openings,
    );
    this.bursts = site.arrivals.bursts && new Bursts(site.arrivals.bursts, arrivals);
  }

  /**
   * Runs these periods of a day in order, each stretch of them from empty lanes. Each has at least one block. After a
   * stretch the engine lets its vehicles out, and gives null.
   */
  *blocks(day: number, periods: readonly number[]): Generator<Records | null> {
    const { records, engine, streams, bursts } = this;
    const { slots } = this.timetable;
    for (const stream of streams) stream.startDay(day);
    bursts?.startDay();
    for (let k = 0; k < periods.length; k++) {
      const period = periods[k];
      const slot = slots[period];
      if (periods[k - 1] !== period - 1) engine.empty();
      for (let skipped = (periods[k - 1] ?? -1) + 1; bursts && skipped < period; skipped++)
        bursts.skip(slots[skipped]);
      if (!bursts) streams[0].seek(period);
      streams[2].seek(period);
      engine.openLanes(slot.byGroup.map(({ lanes }) => lanes));
      records.period = period;
      records.end = slot.end;
      records.first = mix(period);
      for (let from = slot.start, isLast = false; !isLast; from = records.arrival[BLOCK - 1]) {
        records.length =
          slot.rate === 0
            ? 0
            : bursts
              ? bursts.draw(records.arrival, from, slot)
              : this.drawPoisson(from, slot);
        records.isLast = isLast = records.length < BLOCK;
        engine.admit(records);
        yield records;
        records.first += BLOCK;
      }
      if (periods[k + 1] === period + 1) continue;
      engine.finish();
      yield null;
    }
  }

  /** The gap that passes the end is dropped: Poisson arrivals have no memory. */
  private drawPoisson(from: number, { end, rate }: Slot): number {
    const { arrival } = this.records;
    const { random } = this.streams[0];
    const gap = 1 / rate;
    let length = 0;
    for (let clock = from; length < BLOCK; arrival[length++] = clock) {
      clock += gap * standardExponential(random);
      if (clock >= end) break;
    }
    return length;
  }
}

/** A steady process whose own clock runs at (a period's rate) / (its rate), so that it has each period's rate. */
class Bursts {
  private gap: () => number = () => 0;
  /** What is left of the present gap, in vehicles: that is its time × the rate. */
  private left = -0;
  private readonly leadIn: number;

  constructor(
    private readonly process: SteadyArrivals,
    private readonly stream: KeyedStream,
  ) {
    this.leadIn = 50 * Math.min(100, Math.max(1, dispersionOf(process)));
  }

  /** The process starts at an arrival, but a day starts at a random moment. So it is run in first. */
  startDay(): void {
    this.gap = gapsOf(this.process, this.stream.random);
    this.left = 0;
    this.pass(this.leadIn * (1 + this.stream.random()));
  }

  skip({ rate, duration }: Slot): void {
    this.pass(rate * duration);
  }

  /** Writes the next arrivals of a period, from a moment on, and counts them. */
  draw(arrival: Float64Array, from: number, { end, rate }: Slot): number {
    let clock = from;
    let length = 0;
    while (length < BLOCK && clock + this.left / rate < end) {
      clock += this.left / rate;
      arrival[length++] = clock;
      this.left = this.gap() * this.process.rate;
    }
    if (length < BLOCK) this.left = Math.max(0, this.left - (end - clock) * rate);
    return length;
  }

  private pass(vehicles: number): void {
    for (this.left -= vehicles; this.left < 0; ) this.left += this.gap() * this.process.rate;
  }
}
