import type { Lane } from "../../model/lane.js";
import { Line } from "./line.js";
import { Fate, type Records } from "./records.js";

/** How many booths are open until each of the moments `ends`. The last is Infinity, with at least one open. */
export interface Openings {
  readonly ends: Float64Array;
  readonly booths: Int32Array;
}

/** Where service times come from. */
export interface Services {
  /** The time that the vehicle with this number takes, by the law with this index. */
  draw(law: number, vehicle: number): number;
  /**
   * Draws ahead what it can for a block of vehicles, in a loop of its own, which is quicker. Says whether it has written
   * their times into the records, as it can where they are the same at any booth.
   */
  prepare(records: Records): boolean;
}

/** When the vehicle in front of the first one passed. It is finite, so that 0 times it is 0. */
const LONG_AGO = -1e300;

/** The greater of two finite numbers. Which it is cannot be predicted, and `Math.max` would branch on it. */
function later(first: number, second: number): number {
  const isSecond = +(second > first);
  return isSecond * second + (1 - isSecond) * first;
}

/** Whether 0 < gap < tie. That is rare, but whether the gap is 0 cannot be predicted, so it is one test. */
const isRounding = (gap: number, tie: number): boolean => gap * (gap - tie) < 0;

/**
 * One lane, by Newell's rule with move-up time c. A vehicle arrives at A, enters a booth at s and leaves at D;
 * primes mark the vehicle in front, and K is the number of booths open at s:
 *
 *     s = the first moment from max(A, s′ + c) on at which
 *           s ≥ D′ + c and K > 0, and it takes booth 1, or
 *           s < D′ + c and booth′ < K, and it takes booth′ + 1
 *     D = max(s + V, D′ + c)
 *
 * A service of 0 holds its booth for an instant, so a vehicle that follows at s′ + c takes the next booth.
 *
 * Nothing behind a vehicle affects it, so its whole passage is known as it arrives. With c = 0 this is the
 * lane of He & Chao (2014).
 */
export class RunningLane {
  /** Those who have yet to enter. It is kept only where the room or a driver's choice depends on it. */
  readonly line: Line | null;
  private readonly moveUp: number;
  private readonly room: number;
  private readonly hasRoom: boolean;

  // The vehicle in front.
  private booth = 0;
  private start = LONG_AGO;
  private departure = LONG_AGO;
  /** D′ − s′, carried by itself so that equal services started in a row end with no delay at all. */
  private stay = -0;
  /** The entry of `openings` that holds at s′. */
  private period = 0;

  constructor(
    { moveUp, room }: Pick<Lane, "moveUp" | "room">,
    private readonly openings: Openings,
    private readonly services: Services,
    isWatched: boolean,
  ) {
    this.moveUp = moveUp;
    this.room = room;
    this.hasRoom = room < Infinity;
    this.line = isWatched || this.hasRoom ? new Line() : null;
  }

  /** The moment from which an arrival would find the lane empty. */
  get freeAt(): number {
    return this.departure + this.moveUp;
  }

  empty(): void {
    this.start = this.departure = LONG_AGO;
    this.period = 0;
    this.line?.empty();
  }

  /** Whether an arrival at this moment would find neither a booth nor a place to wait. */
  isFull(now: number, tie: number): boolean {
    const waiting = this.line?.waitingAt(now + tie) ?? 0;
    if (waiting < this.room) return false;
    const from = Math.max(now, this.start + this.moveUp);
    return waiting > 0 || this.firstOpening(from, this.freeAt, this.booth, this.period, tie) > now + tie;
  }

  /** Admits the vehicles from `from` up to `to` of `records`, and fills in their records. With `isDrawn`, those have the services. */
  admit(records: Records, from: number, to: number, isDrawn: boolean): void {
    const { moveUp, line, services } = this;
    const { ends, booths } = this.openings;
    const {
      first,
      tie,
      arrival: arrivals,
      fate: fates,
      booth: places,
      start: starts,
      departure: departures,
    } = records;
    const { service: served, delay: delays } = records;
    let { booth, start, departure, stay, period } = this;
    let open = booths[period];
    // Until then, the booths stay as they are. With none open that helps nobody.
    let steadyUntil = open > 0 ? ends[period] - tie : LONG_AGO;

    for (let i = from; i < to; i++) {
      const arrival = arrivals[i];
      const behind = start + moveUp;
      const free = departure + moveUp;
      let entry = Math.max(arrival, booth + 1 < open ? behind : free);
      if (entry >= steadyUntil)
        entry = +this.firstOpening(Math.max(arrival, behind), free, booth, period, tie);
      if (isRounding(entry - arrival, tie)) entry = arrival;

      const fate = +(entry > arrival);
      if (
        this.hasRoom &&
        fate === Fate.waits &&
        line !== null &&
        line.waitingAt(arrival + tie) >= this.room
      ) {
        fates[i] = Fate.lost;
        places[i] = entry + tie >= free ? 0 : booth + 1;
        records.lost++;
        continue;
      }
      if (entry >= steadyUntil) {
        while (entry >= ends[period] - tie) period++;
        open = booths[period];
        steadyUntil = ends[period] - tie;
      }

      const isFirst = entry + tie >= free && (entry > behind + tie || booth + 1 >= open);
      booth = isFirst ? 0 : booth + 1;
      const service = isDrawn ? served[i] : services.draw(booth, first + i);
      departure = isFirst ? entry + service : later(entry + service, free);
      stay = isFirst ? service : later(service, stay - (entry - behind));
      if (isRounding(stay - service, tie)) stay = service;
      start = entry;
      line?.join(arrival, start, departure + moveUp, booth);

      // Readers must see a vehicle enter before it leaves.
      const instant = entry + 2 * tie + 4 * Number.EPSILON * Math.abs(entry) + 1e-300;
      fates[i] = fate;
      places[i] = booth;
      starts[i] = start;
      departures[i] = Math.max(departure, instant);
      served[i] = service;
      delays[i] = stay - service;
    }

    this.booth = booth;
    this.start = start;
    this.departure = departure;
    this.stay = stay;
    this.period = period;
  }

  /** The first moment from `from` on at which the rule lets a vehicle in, where booths may open or close before it. */
  private firstOpening(from: number, free: number, ahead: number, period: number, tie: number): number {
    const { ends, booths } = this.openings;
    for (let entry = from, now = period; ; ) {
      while (entry >= ends[now] - tie) now++;
      const isFree = entry + tie >= free;
      if ((isFree ? 0 : ahead + 1) < booths[now]) return entry;
      entry = isFree ? ends[now] : Math.min(free, ends[now]);
    }
  }
}
