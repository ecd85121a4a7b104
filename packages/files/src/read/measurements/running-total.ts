// A column that counts on from period to period.

import type { Pool } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { TOTAL_NAME } from "./count-columns.js";
import type { DemandPeriod } from "./demand-period.js";

/** Demand may rise for a few periods, and seldom does for so many. */
const [MAY_BE_TOTALS, LIKELY_TOTALS] = [6, 12];

/** A first total of so many times the busiest period was not counted in its own. */
const CARRIED = 3;

const countOf = ({ rate, duration }: DemandPeriod) => Number((rate * duration).toPrecision(12));

/** Each period in order of time, with the one whose total it goes on from. A total may start again on a new day. */
function inTurn(periods: readonly DemandPeriod[], isNewDay: readonly boolean[]) {
  const days = [0];
  for (const isNew of isNewDay) days.push(days[days.length - 1] + Number(isNew));
  const sorted = periods
    .map((period, row) => ({ period, day: days[row + 1] }))
    .sort((a, b) => (a.period.start ?? 0) - (b.period.start ?? 0));
  const falls = (i: number) => countOf(sorted[i].period) < countOf(sorted[i - 1].period);
  const startsDay = (i: number) => i > 0 && sorted[i].day !== sorted[i - 1].day;
  const restarts = sorted.some((_, i) => startsDay(i) && falls(i));
  return sorted.map(({ period }, i) => {
    const before = restarts && startsDay(i) ? undefined : sorted[i - 1]?.period;
    return { period, before, count: countOf(period) - (before ? countOf(before) : 0) };
  });
}

/** Whether the numbers are a running total: by the user's word, or by their name. Values alone only raise the question. */
export function holdsTotals(
  { file, sheets, remarks }: Pool,
  periods: readonly DemandPeriod[],
  isNewDay: readonly boolean[],
  { as, spell }: Selectors,
): boolean {
  const [{ words, label }] = sheets[0].columns;
  if (as !== undefined || TOTAL_NAME.test(words)) return as === undefined || as === "totals";
  const steps = inTurn(periods, isNewDay);
  const rises = steps.filter(({ before, count }) => before && count > 0).length + 1;
  if (rises < MAY_BE_TOTALS || steps.some(({ count }) => count < 0)) return false;
  const doubt = `In ${file}, the numbers in ${label} never fall, like a running total. Give ${spell("as", "totals")} if they are one, or ${spell("as", "counts")} if each is of one period`;
  if (rises >= LIKELY_TOTALS)
    throw new OptionError(`${doubt}.`, { option: "as", choices: ["totals", "counts"] });
  remarks.warn(`${doubt}, as is assumed.`);
  return false;
}

/** The demand of each period, from a total that includes it. */
export function differenced(
  { file, remarks, sheets }: Pool,
  periods: readonly DemandPeriod[],
  isNewDay: readonly boolean[],
  { spell, where = [] }: Selectors,
): DemandPeriod[] {
  const steps = inTurn(periods, isNewDay);
  const fall = steps.find(({ count }) => count < 0);
  if (fall) {
    throw new OptionError(
      `In ${file}, the running total falls on ${fall.period.place}. Correct it, choose one counter with ${spell("where")}, or give ${spell("as", "counts")}.`,
      { option: "as", choices: ["counts"] },
    );
  }
  const busiest = steps.reduce((most, { before, count }) => (before ? Math.max(most, count) : most), 0);
  const isCut =
    where.some((condition) => condition.includes(">")) ||
    remarks.skipped.some(({ lines }) => lines[0] < sheets[0].lines[0]);
  remarks.notes.add("Each period's count is its total less that of the period before.");
  return steps.flatMap(({ period, before, count }) => {
    if (!before && steps.length > 1 && (isCut || count > CARRIED * busiest)) {
      remarks.warn(
        `The total on ${period.place} is taken to include earlier periods, so its own is left out.`,
      );
      return [];
    }
    // What came while a row is missing is in the next total. Nothing is taken to come overnight.
    const span = (period.start ?? Number.NaN) - (before?.start ?? Number.NaN);
    const isAfterHole = before && span > before.duration && span < 6 * 3600;
    return { ...period, rate: count / (period.duration + (isAfterHole ? span - before.duration : 0)) };
  });
}
