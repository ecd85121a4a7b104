import { LimitError } from "@phasetype/linalg";
import { widened } from "../widened.js";

/** Vehicles are drawn, admitted and tallied in blocks of this many, which keeps each loop tight and in cache. */
export const BLOCK = 1024;

/** What becomes of an arrival: it drives straight to a booth, waits for one, or finds no room. */
export enum Fate {
  straight,
  waits,
  lost,
}

/**
 * The records of a block of vehicles, in order of arrival: all that the engine tells its readers. Moments are
 * on one clock for all lanes. Of a lost vehicle, only `arrival`, `lane` and `fate` hold, and `booth` is the one
 * that it would have had.
 */
export class Records {
  length = 0;
  /** How many of them are lost. */
  lost = 0;
  /** The number of the first, on which its draws depend. The others follow it. */
  first = -0;
  /** The period of a day in which they came, or −1, and whether they are its last. */
  period = -1;
  isLast = false;
  /** When that period ends. */
  end = -0;
  /** Moments this close are one moment. */
  tie = -0;
  readonly arrival = new Float64Array(BLOCK);
  readonly lane = new Int32Array(BLOCK);
  readonly fate = new Int32Array(BLOCK);
  /** From 0 for the one furthest downstream. */
  readonly booth = new Int32Array(BLOCK);
  /** When it enters its booth. */
  readonly start = new Float64Array(BLOCK);
  readonly departure = new Float64Array(BLOCK);
  /** How long it is served, and how long it is then blocked. These keep their digits however late the clock is. */
  readonly service = new Float64Array(BLOCK);
  readonly delay = new Float64Array(BLOCK);

  // The rest is given only by the engine of a site.
  /** Its class, and how many it found waiting in its lane. */
  readonly kind = new Int32Array(BLOCK);
  readonly found = new Int32Array(BLOCK);
  /** The same vehicles at each later stop. */
  later: readonly Records[] = [];
  /** All that has happened up to the last arrival, and has not been read. */
  moves: Moves | null = null;
}

/** What a vehicle does. One that arrives then queues, goes straight to a booth, or is lost. `setBack` makes the clock read 0. */
export enum Move {
  arrives,
  queues,
  goesStraight,
  enters,
  leaves,
  setBack,
}

/** Moves in order of time. A code is the move + 8 × the class + 1024 × the lane, counted over the whole site. */
export class Moves {
  length = 0;
  times = new Float64Array(16 * BLOCK);
  codes = new Int32Array(16 * BLOCK);

  add(move: number, time: number, lane: number, kind: number): void {
    if (this.length === this.times.length) this.grow();
    this.times[this.length] = time;
    this.codes[this.length++] = move | (kind << 3) | (lane << 10);
  }

  private grow(): void {
    const codes = new Int32Array(2 * this.length);
    codes.set(this.codes);
    this.codes = codes;
    this.times = widened(this.times, codes.length);
  }
}

/** What moves vehicles by the rules. It keeps no statistics: steady runs, days and the animation all read its records. */
export interface Engine {
  /** Arrivals join one of the first so many lanes of each group. The others serve those already in them. */
  openLanes(counts: readonly number[]): void;
  /** Starts again with empty lanes, and so with any clock. All must have been let out. */
  empty(): void;
  /** If the lanes are empty at this moment, makes the clock read 0 at it. Says whether it did. */
  setBack(moment: number): boolean;
  /** Admits the vehicles whose arrivals `records` holds. */
  admit(records: Records): void;
  /** Lets all vehicles out, with no more arriving. */
  finish(): void;
  /** The blocks whose records have become whole, in order. `admitted` is the one just admitted, if any. */
  finished(admitted: Records | null): Iterable<Records>;
}

/** The tie of a run, which grows with the rounding of its clock. */
export const tieAt = (tie: number, clock: number): number =>
  tie && tie + 8 * Number.EPSILON * Math.abs(clock);

/** The most vehicles that are followed at once. They take up to about 1 GB. */
const MOST_PRESENT = 10_000_000;

/** @throws LimitError where so many vehicles are, or will be, in the lanes at once. */
export function checkPresent(vehicles: number): void {
  if (!(vehicles > MOST_PRESENT)) return;
  const size = Math.round(vehicles);
  throw new LimitError(
    `About ${size} vehicles would be in the lanes at once, and the limit is ${MOST_PRESENT}. ` +
      "The demand is far beyond the capacity: check its unit, lower it, or run fewer vehicles.",
    { size, limit: MOST_PRESENT },
  );
}
