import { LimitError } from "@phasetype/linalg";

/** Vehicles are drawn, admitted and tallied in blocks of this many, which keeps each loop tight and in cache. */
export const BLOCK = 1024;

/** What becomes of an arrival: it drives straight to a booth, waits for one, or finds no room. */
export const Fate = { straight: 0, waits: 1, lost: 2 } as const;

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
}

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
