import { DAY } from "../cell/reading.js";
import type { Rows } from "./rows.js";

const HOUR = 3600;

/** Whether a clock of twelve hours, with no am or pm, goes from 12 to 1 between two times less than an hour apart. */
export const passesOne = (from: number, to: number): boolean =>
  from < 13 * HOUR && to >= HOUR && to + 12 * HOUR - from < HOUR;

/** The share of steps that go forward on the clock's face, among those that move. */
function forwardShare(times: Float64Array, members: Uint32Array): number {
  let forward = 0;
  let moving = 0;
  for (let i = 1; i < members.length; i++) {
    const step = (times[members[i]] - times[members[i - 1]] + DAY) % DAY;
    if (step > 0) moving++;
    if (step > 0 && step < DAY / 2) forward++;
  }
  return moving === 0 ? 1 : forward / moving;
}

/** Rows in order of time: a new day begins where the clock falls back by half a day or more. */
function followClock(rows: Rows, times: Float64Array, members: Uint32Array): void {
  let days = 0;
  let previous = times[members[0]];
  let passed = -1;
  const isHalfClock = members.every((row) => times[row] < 13 * HOUR);
  for (const row of members) {
    const step = times[row] - previous;
    if (isHalfClock && passesOne(previous, times[row])) {
      days += 1 / 2;
      rows.remarks.notes.add(`The clock has twelve hours, and passes 1:00 on ${rows.place(row)}.`);
    } else if (step <= -DAY / 2 || step >= 20 * HOUR) {
      // A step forward of nearly a day is a row a little out of order, on the other side of midnight.
      days -= Math.sign(step);
      if (passed < 0) passed = row;
    }
    previous = times[row];
    times[row] += days * DAY;
  }
  if (passed >= 0) rows.remarks.notes.add(`The clock passes midnight on ${rows.place(passed)}.`);
}

/** Rows in no order: observation begins after the longest gap on the clock's face. */
function cutAtLongestGap(rows: Rows, times: Float64Array, members: Uint32Array): void {
  const sorted = Float64Array.from(members, (row) => times[row]).sort();
  let longest = sorted[0] + DAY - sorted[sorted.length - 1];
  let start = sorted[0];
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > longest) [longest, start] = [sorted[i] - sorted[i - 1], sorted[i]];
  }
  for (const row of members) if (times[row] < start) times[row] += DAY;
  if (start > sorted[0]) rows.remarks.notes.add("The clock times are taken to pass midnight.");
}

/** Adds whole days to the clock times of these rows, so that they count on through midnight. */
export function passMidnight(rows: Rows, times: Float64Array, members: Uint32Array): void {
  const share = forwardShare(times, members);
  if (share >= 0.75) followClock(rows, times, members);
  else if (share <= 0.25) followClock(rows, times, members.toReversed());
  else cutAtLongestGap(rows, times, members);
}
