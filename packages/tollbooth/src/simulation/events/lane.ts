import type { Group, Site } from "../../model/site.js";
import { type Gate, gateOf } from "./gates.js";
import { Passes } from "./passages.js";

/** The clock of a site, which all its lanes read. Times start as −0, so that the hot loops are compiled for fractions. */
export class Clock {
  now = -0;
  /** Moments this close are one moment. */
  tie = -0;
  /** The true time at which it last read 0. */
  origin = -0;
}

/**
 * One lane of a site: who waits, who holds which booth, and the next moments at which one can enter and one is ready
 * to leave. With c the move-up time of the vehicle that went before:
 *
 * - A booth is free from c after its last vehicle left.
 * - Vehicles enter in order, at least c apart. The head of the queue drives to the furthest booth that it can reach
 *   over free ones, or if it passes in, to the furthest that is free. A long one needs all that it covers.
 * - A served vehicle is ready when every booth ahead of it is free, or at once if it passes out.
 */
export class EventLane {
  waiting = 0;
  /** The booths that take vehicles, from the front. */
  open: number;
  entryAt = Infinity;
  readyAt = Infinity;
  /** The booth of the vehicle that is ready first. */
  ready = 0;
  readonly room: number;
  /** For the booth at which a vehicle's front stands: its id, its traits, and when it is served. Otherwise never. */
  readonly holder: Int32Array;
  readonly traits: Int32Array;
  readonly done: Float64Array;
  private readonly freeAt: Float64Array;
  private nextEntry = -Infinity;
  /** A ring of the id and the traits of each who waits, and the places that they cover. */
  private queue = new Int32Array(32);
  private head = 0;
  private places = 0;
  private readonly gate: Gate | null;
  private readonly placesOf: Int32Array;
  private readonly moveUpOf: Float64Array;

  /** `index` counts the lanes of the whole site, and `firstLaw` is that of its first booth among its stop's services. */
  constructor(
    { classes }: Site,
    group: Group,
    private readonly clock: Clock,
    readonly index: number,
    readonly firstLaw: number,
  ) {
    this.open = group.booths.length;
    this.room = group.room;
    this.gate = gateOf(group);
    this.holder = new Int32Array(this.open);
    this.traits = new Int32Array(this.open);
    this.done = new Float64Array(this.open);
    this.freeAt = new Float64Array(this.open);
    this.placesOf = Int32Array.from(classes, ({ places }) => places);
    this.moveUpOf = Float64Array.from(classes, ({ moveUp }) => moveUp);
    this.empty();
  }

  /** Nobody may be in it. */
  empty(): void {
    this.done.fill(Infinity);
    this.freeAt.fill(-Infinity);
    this.nextEntry = -Infinity;
  }

  /** How far back it is taken: its last booth that is not free, counted from 1, plus the places of those who wait. */
  reach(): number {
    return this.behindLast() + this.places;
  }

  /** Whether an arrival finds a place to wait, or can enter at once. */
  takes(traits: number): boolean {
    return this.waiting < this.room || this.takesAtOnce(traits);
  }

  takesAtOnce(traits: number): boolean {
    const { now, tie } = this.clock;
    return this.waiting === 0 && this.entryFrom(traits, now) <= now + tie;
  }

  /** The first moment from `time` on at which a vehicle at the head of the queue could enter, as things stand. */
  entryFrom(traits: number, time: number): number {
    const { freeAt, open, gate, clock } = this;
    if (open === 0) return Infinity;
    const free = traits & Passes.in ? +this.firstGap(traits) : this.latest(open - 1, freeAt.length);
    const entry = Math.max(time, this.nextEntry, free);
    return gate === null || entry === Infinity ? entry : +gate.opensFrom(entry, clock.origin, clock.tie);
  }

  join(id: number, traits: number): void {
    if (2 * this.waiting === this.queue.length) this.grow();
    const at = (this.head + 2 * this.waiting++) & (this.queue.length - 1);
    this.queue[at] = id;
    this.queue[at + 1] = traits;
    this.places += this.placesOf[traits >> 2];
  }

  /** Lets the head of the queue in, and gives its booth. */
  enterHead(): number {
    const { queue, head } = this;
    this.head = (head + 2) & (queue.length - 1);
    this.waiting--;
    this.places -= this.placesOf[queue[head + 1] >> 2];
    return this.enter(queue[head], queue[head + 1]);
  }

  /** Lets a vehicle in now, and gives its booth. The caller sets when it is `done` there. */
  enter(id: number, traits: number): number {
    const { now, tie } = this.clock;
    let booth = 0;
    if (!(traits & Passes.in)) booth = this.behindLast();
    else while (this.latest(booth, this.endOf(booth, traits)) > now + 2 * tie) booth++;
    this.holder[booth] = id;
    this.traits[booth] = traits;
    for (let k = booth, end = this.endOf(booth, traits); k < end; k++) this.freeAt[k] = Infinity;
    this.nextEntry = now + this.moveUpOf[traits >> 2];
    return booth;
  }

  /** Lets the vehicle at a booth go now, and gives the moment from which the next may follow it. */
  leave(booth: number): number {
    const traits = this.traits[booth];
    const free = this.clock.now + this.moveUpOf[traits >> 2];
    for (let k = booth, end = this.endOf(booth, traits); k < end; k++) this.freeAt[k] = free;
    this.done[booth] = Infinity;
    return free;
  }

  /** Works out `entryAt` and `readyAt` after any change. */
  update(): void {
    const { done, freeAt, traits } = this;
    this.entryAt = this.waiting > 0 ? this.entryFrom(this.queue[this.head + 1], this.clock.now) : Infinity;
    let first = Infinity;
    let ahead = -Infinity;
    for (let k = 0; k < done.length; k++) {
      const time = traits[k] & Passes.out || done[k] > ahead ? done[k] : ahead;
      if (time < first) {
        first = time;
        this.ready = k;
      }
      if (freeAt[k] > ahead) ahead = freeAt[k];
    }
    this.readyAt = first;
  }

  private grow(): void {
    const wider = new Int32Array(2 * this.queue.length);
    wider.set(this.queue);
    wider.set(this.queue, this.queue.length);
    this.queue = wider;
  }

  /** When one who passes in can first reach an open booth, with all that it covers free. */
  private firstGap(traits: number): number {
    let free = Infinity;
    for (let k = 0; k < this.open; k++) free = Math.min(free, this.latest(k, this.endOf(k, traits)));
    return free;
  }

  /** The booth behind the last that is not free. The clock may have been held back by a tie. */
  private behindLast(): number {
    const limit = this.clock.now + 2 * this.clock.tie;
    let booth = this.freeAt.length;
    while (booth > 0 && this.freeAt[booth - 1] <= limit) booth--;
    return booth;
  }

  /** A long vehicle may overhang the last booth. */
  private endOf(booth: number, traits: number): number {
    return Math.min(booth + this.placesOf[traits >> 2], this.freeAt.length);
  }

  /** When the booths from `from` up to `to` are all free. */
  private latest(from: number, to: number): number {
    let time = this.freeAt[from];
    for (let k = from + 1; k < to; k++) if (this.freeAt[k] > time) time = this.freeAt[k];
    return time;
  }
}
