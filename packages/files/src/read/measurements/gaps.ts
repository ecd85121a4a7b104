import { findBreaks } from "@phasetype/tollbooth";
import { counted, formatTime } from "../../format.js";
import { secondsIn } from "../cell/value.js";
import { toMicroseconds } from "../column/conventions.js";
import { type Pool, pick } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan, LISTED, listed } from "../table/remarks.js";
import { type Measured, screen } from "./suspects.js";

/** What a column of arrivals was taken for. */
export type ArrivalKind = "timestamps" | "cumulative" | "gaps";

/** The gaps between arrivals, in order of time, as `values`. */
export interface Gaps extends Measured {
  /** Indices of the gaps that were not observed: breaks, and suspects that are dropped. */
  breaks: number[];
}

/** The arrivals of a file, in seconds, in the order of its rows. */
export interface Log {
  readonly pool: Pool;
  readonly values: Float64Array;
  /** What each sheet holds. */
  readonly kinds: readonly ArrivalKind[];
  /** The clock of each sheet. Those with dates share one, numbered `CALENDAR`. */
  readonly clocks: readonly number[];
}

export const CALENDAR = -1;

/** The gaps of some rows in order of time, and the row that ends each. A seam parts sheets that share no clock. */
export function sortedGaps({ pool, values, kinds, clocks }: Log, members: Uint32Array) {
  const clockOf = (row: number) => clocks[pool.partOf(row)];
  const isGap = (row: number) => kinds[pool.partOf(row)] === "gaps";
  const compare = (a: number, b: number) =>
    clockOf(a) - clockOf(b) || (isGap(a) ? a - b : values[a] - values[b]);
  const isSorted = members.every((row, i) => i === 0 || compare(members[i - 1], row) <= 0);
  if (!isSorted) pool.remarks.notes.add("The rows are not in order of time, and are sorted.");
  const order = isSorted ? members : Uint32Array.from(Array.from(members).sort(compare));
  const first = order.length > 0 && !isGap(order[0]) ? order[0] : undefined;
  const skipped = first === undefined ? 0 : 1;
  const ends = order.subarray(skipped);
  const gaps = new Float64Array(ends.length);
  const seams: number[] = [];
  for (let i = 0; i < gaps.length; i++) {
    const before = order[i + skipped - 1];
    if (isGap(ends[i])) gaps[i] = values[ends[i]];
    else if (clockOf(before) !== clockOf(ends[i])) seams.push(i);
    else gaps[i] = toMicroseconds(values[ends[i]] - values[before]);
  }
  return { gaps, ends, seams, first, isGap };
}

/** The longest gap that is no break, where the options say. */
export function longestGap(selectors: Selectors): number | undefined {
  if (selectors.break === undefined) return undefined;
  return /^(none|off|never)$/i.test(selectors.break) ? Infinity : secondsIn("break", selectors);
}

function breaksIn(gaps: Float64Array, selectors: Selectors): number[] {
  const longest = longestGap(selectors);
  if (longest === undefined) return findBreaks(gaps);
  const breaks: number[] = [];
  for (let i = 0; i < gaps.length; i++) if (gaps[i] > longest) breaks.push(i);
  if (breaks.length < gaps.length || gaps.length === 0) return breaks;
  throw new OptionError(
    `${selectors.spell("break")} is ${formatTime(longest, "s")}, and every gap is longer. Give it a unit, as "30 min".`,
    { option: "break" },
  );
}

/** The gaps of some rows, with their breaks and suspects. */
export function gapsOf(log: Log, members: Uint32Array, selectors: Selectors): Gaps {
  const rows = log.pool;
  const { gaps, ends, seams, first, isGap } = sortedGaps(log, members);
  const long = breaksIn(gaps, selectors);
  const breaks = new Set([...seams, ...long]);
  const observed = new Uint32Array(gaps.length - breaks.size);
  for (let i = 0, size = 0; i < gaps.length; i++) if (!breaks.has(i)) observed[size++] = i;
  const { suspects, warnings, dropped } = screen(
    rows,
    pick(gaps, observed),
    (i) => ends[observed[i]],
    selectors,
    false,
  );
  if (long.length > 0) {
    const examples = long
      .slice(0, LISTED)
      .map((i) => `${formatSpan(gaps[i])} ${isGap(ends[i]) ? "on" : "before"} ${rows.place(ends[i])}`);
    warnings.push(
      `Split the log at ${counted(long.length, "break")} in observation: ${listed(examples, long.length)}. ` +
        `A break does not count as a gap. ${selectors.spell("break")} sets the longest gap, or "none".`,
    );
  }
  const alone = long
    .filter((i) => !isGap(ends[i]) && (i + 1 === gaps.length || breaks.has(i + 1)))
    .map((i) => ends[i]);
  if (first !== undefined && long[0] === 0) alone.unshift(first);
  if (alone.length > 0) {
    const places = alone.slice(0, LISTED).map((row) => rows.place(row));
    warnings.push(
      `An arrival far from all others gives no gap, and its time may be mistyped: ${listed(places, alone.length)}.`,
    );
  }
  for (const i of dropped) {
    breaks.add(observed[i]);
    gaps[observed[i]] = Math.max(0, gaps[observed[i]]);
  }
  return { values: gaps, breaks: [...breaks].sort((a, b) => a - b), suspects, warnings };
}

/** Arrival times from 0, with a gap of mean length in place of each break. */
export function closeBreaks({ values, breaks }: Gaps): Float64Array {
  const gaps = values.slice();
  for (const i of breaks) gaps[i] = 0;
  const mean = gaps.reduce((sum, gap) => sum + gap, 0) / (gaps.length - breaks.length);
  for (const i of breaks) gaps[i] = mean;
  const times = new Float64Array(gaps.length + 1);
  for (let i = 0; i < gaps.length; i++) times[i + 1] = times[i] + gaps[i];
  return times;
}
