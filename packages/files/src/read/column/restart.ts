import type { Selectors } from "../options.js";
import { formatSpan } from "../table/remarks.js";
import type { Rows } from "./rows.js";

/** A fall of this many seconds is no row out of order, whatever follows it. */
const FAR = 1800;

/** So many rows in a run, all before an earlier time, are a second pass over the clock. */
const RUN = 4;

/**
 * Warns where times with no dates, which otherwise follow the rows, start again: sorting would mix two
 * days or two runs of a stopwatch into one log of twice the rate.
 */
export function warnOfRestart(
  rows: Rows,
  times: Float64Array,
  listed: Uint32Array,
  { spell }: Selectors,
): void {
  const falling = listed.filter((row, i) => i > 0 && times[row] < times[listed[i - 1]]).length;
  const rising = listed.filter((row, i) => i > 0 && times[row] > times[listed[i - 1]]).length;
  const members = falling > rising ? listed.toReversed() : listed;
  let falls = 0;
  let restart = -1;
  for (let i = 1; i < members.length; i++) {
    const [before, here] = [members[i - 1], members[i]];
    if (times[here] >= times[before]) continue;
    falls++;
    const isRun = members.subarray(i, i + RUN).filter((row) => times[row] < times[before]).length === RUN;
    if (restart < 0 && (isRun || times[before] - times[here] >= FAR)) restart = i;
  }
  if (restart < 0 || falls > Math.max(1, members.length / 4)) return;
  const fall = times[members[restart - 1]] - times[members[restart]];
  rows.remarks.warn(
    `The clock goes back by ${formatSpan(fall)} on ${rows.place(members[restart])}, and the rows are sorted as one log. ` +
      `If they are of several days or runs, add a column of dates, or choose one with ${spell("where")}.`,
  );
}
