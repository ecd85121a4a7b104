import { DAY, timeOfDay } from "../cell/reading.js";
import type { Rows } from "./rows.js";

const HOUR = 3600;

/** Whether a clock of twelve hours, with no am or pm, goes from 12 to 1 between two times less than an hour apart. */
const passesOne = (from: number, to: number): boolean =>
  from < 13 * HOUR && to >= HOUR && to + 12 * HOUR - from < HOUR;

/** From one time of day to another. One that is half a day or more earlier is on the next day. */
export function spanOnClock(rows: Rows, from: number, to: number): number {
  const span = timeOfDay(to) - timeOfDay(from);
  if (passesOne(from, to)) return span + DAY / 2;
  if (!(span <= -DAY / 2)) return span;
  rows.remarks.notes.add(
    "A service that ends before it starts, by half a day or more, is taken to pass midnight.",
  );
  return span + DAY;
}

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
  let [passed, night] = [-1, -1];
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
      if (night < 0 && step < 0 && step + DAY > 3 * HOUR) night = row;
    }
    previous = times[row];
    times[row] += days * DAY;
  }
  if (night >= 0) {
    rows.remarks.warn(
      `The clock falls back on ${rows.place(night)}, and no column of dates is found, so that is taken for a new day. ` +
        "If the rows are in order of something else, such as a gate, sort them by time or add a column of dates.",
    );
  } else if (passed >= 0) rows.remarks.notes.add(`The clock passes midnight on ${rows.place(passed)}.`);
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
