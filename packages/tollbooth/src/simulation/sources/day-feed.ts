import { seededRandom } from "@phasetype/map-ph";
import { standardExponential } from "../../model/laws/variates.js";
import { Engine } from "../engine/engine.js";
import { BLOCK, Records } from "../engine/records.js";
import { tieOf } from "../engine/ties.js";
import { KeyedStream, mix, OwnServices } from "./keyed-stream.js";
import type { Timetable } from "./timetable.js";

/** Feeds the engine with the Poisson arrivals of a day. A period has the same vehicles whichever others are run. */
export class DayFeed {
  private readonly records = new Records();
  private readonly streams: readonly [arrivals: KeyedStream, services: KeyedStream, choices: KeyedStream];
  private readonly engine: Engine;

  constructor(
    private readonly timetable: Timetable,
    seed: number,
  ) {
    const { plaza, slots, lastOpen } = timetable;
    const seeds = seededRandom(seed);
    this.streams = [new KeyedStream(seeds), new KeyedStream(seeds), new KeyedStream(seeds)];
    const laws = plaza.booths.map(({ law }) => law);
    const draws = {
      services: new OwnServices(this.streams[1], laws),
      choices: this.streams[2].random,
      tie: tieOf(plaza),
    };
    this.engine = new Engine(plaza, draws, {
      ends: Float64Array.from([...slots.map(({ end }) => end), Infinity]),
      booths: Int32Array.from([...slots.map(({ booths }) => booths), lastOpen]),
    });
  }

  /** Runs these periods of a day in order, each stretch of them from empty lanes. Each has at least one block. */
  *blocks(day: number, periods: readonly number[]): Generator<Records> {
    const { records, engine, streams } = this;
    for (const stream of streams) stream.startDay(day);
    for (let k = 0; k < periods.length; k++) {
      const period = periods[k];
      const { start, end, rate, lanes } = this.timetable.slots[period];
      if (periods[k - 1] !== period - 1) engine.empty();
      streams[0].seek(period);
      streams[2].seek(period);
      engine.openLanes = lanes;
      records.period = period;
      records.first = mix(period);
      for (let from = start, isLast = false; !isLast; from = records.arrival[BLOCK - 1]) {
        records.length = rate > 0 ? this.drawArrivals(from, end, 1 / rate) : 0;
        records.isLast = isLast = records.length < BLOCK;
        engine.admit(records);
        yield records;
        records.first += BLOCK;
      }
    }
  }

  /** The gap that passes the end is dropped: Poisson arrivals have no memory. */
  private drawArrivals(from: number, end: number, gap: number): number {
    const { arrival } = this.records;
    const { random } = this.streams[0];
    let length = 0;
    for (let clock = from; length < BLOCK; arrival[length++] = clock) {
      clock += gap * standardExponential(random);
      if (clock >= end) break;
    }
    return length;
  }
}
