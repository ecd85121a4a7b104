import { checkPresent, Fate, Records } from "../engine/records.js";

/** What is kept of a vehicle: its arrival, its number, its lane, the queue that it found there, and whether it has gone. */
export enum Field {
  arrival,
  number,
  lane,
  found,
  status,
  stops,
}

/** And of each of its stops. */
export enum AtStop {
  start,
  service,
  delay,
  departure,
  booth,
  width,
}

export enum Status {
  present,
  gone,
  lost,
}

/** A vehicle's traits are its class × 4, plus these. */
export enum Passes {
  in = 1,
  out = 2,
}

type Block = Pick<Records, "length" | "first" | "period" | "isLast" | "tie">;

/**
 * The vehicles on a site, in a ring. A later one can hold up an earlier one, so a block's records are given out only
 * once all of its vehicles have gone. A vehicle's id counts up from 0, and wraps.
 */
export class Passages {
  readonly width: number;
  data: Float64Array;
  traits = new Int32Array(4096);
  mask = 4095;
  /** The ids of the first vehicle that is kept, of the first that may be present, and of the next to come. */
  private oldest = 0;
  private settled = 0;
  private next = 0;
  private readonly blocks: Block[] = [];
  private readonly records = new Records();

  constructor(stops: number) {
    this.width = Field.stops + stops * AtStop.width;
    this.data = new Float64Array(this.traits.length * this.width);
    this.records.later = Array.from({ length: stops - 1 }, () => new Records());
  }

  /** Where a vehicle's fields start. */
  at(id: number): number {
    return (id & this.mask) * this.width;
  }

  add(arrival: number, number: number, traits: number): number {
    if (((this.next - this.oldest) | 0) > this.mask) this.grow();
    const id = this.next;
    this.next = (id + 1) | 0;
    const at = this.at(id);
    this.data[at + Field.arrival] = arrival;
    this.data[at + Field.number] = number;
    this.data[at + Field.status] = Status.present;
    this.traits[id & this.mask] = traits;
    return id;
  }

  /** Marks the last vehicles added as one block. */
  endBlock({ length, first, period, isLast, tie }: Block): void {
    this.blocks.push({ length, first, period, isLast, tie });
  }

  /** Forgets those who have gone, where nobody reads their records. */
  forget(): void {
    this.settle();
    this.oldest = this.settled;
  }

  /** The records of each block whose vehicles have all gone, in order. Each holds until the next is asked for. */
  *finished(): Generator<Records> {
    this.settle();
    while (this.blocks.length > 0 && ((this.settled - this.oldest) | 0) >= this.blocks[0].length) {
      const block = this.blocks.shift() as Block;
      const { records } = this;
      this.write(records, block, 0, null);
      records.later.forEach((later, j) => {
        this.write(later, block, j + 1, records.later[j - 1] ?? records);
      });
      this.oldest = (this.oldest + block.length) | 0;
      yield records;
    }
  }

  private settle(): void {
    while (this.settled !== this.next && this.data[this.at(this.settled) + Field.status] !== Status.present)
      this.settled = (this.settled + 1) | 0;
  }

  private write(records: Records, block: Block, stop: number, before: Records | null): void {
    const { data, traits, mask, width, oldest } = this;
    const { arrival, fate, start, service, delay, departure, booth, lane, kind, found } = Object.assign(
      records,
      block,
    );
    let lost = 0;
    for (let i = 0; i < block.length; i++) {
      const at = ((oldest + i) & mask) * width;
      const own = at + Field.stops + stop * AtStop.width;
      const came = before === null ? data[at + Field.arrival] : before.departure[i];
      arrival[i] = came;
      if (before === null) {
        lane[i] = data[at + Field.lane];
        found[i] = data[at + Field.found];
        kind[i] = traits[(oldest + i) & mask] >> 2;
      }
      if (data[at + Field.status] === Status.lost) {
        fate[i] = Fate.lost;
        booth[i] = 0;
        lost++;
        continue;
      }
      const waits = data[own + AtStop.start] > came + block.tie;
      fate[i] = +waits;
      start[i] = waits ? data[own + AtStop.start] : came;
      service[i] = data[own + AtStop.service];
      delay[i] = data[own + AtStop.delay];
      departure[i] = data[own + AtStop.departure];
      booth[i] = data[own + AtStop.booth];
    }
    records.lost = lost;
  }

  /** In a ring of twice the size an id lies in one half or the other, so both start as copies. */
  private grow(): void {
    const { data, traits } = this;
    checkPresent((traits.length * this.width) / 5);
    this.data = new Float64Array(2 * data.length);
    this.traits = new Int32Array(2 * traits.length);
    for (const half of [0, 1]) {
      this.data.set(data, half * data.length);
      this.traits.set(traits, half * traits.length);
    }
    this.mask = this.traits.length - 1;
  }
}
