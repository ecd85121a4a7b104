// A log of one row per vehicle, counted into periods.

import { LimitError } from "@phasetype/linalg";
import { counted, formatClock } from "../../format.js";
import { DAY } from "../cell/reading.js";
import type { Tables } from "../column/collect.js";
import { kept, pick } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan, LISTED, listed } from "../table/remarks.js";
import { GAP_NAME } from "./arrival-kind.js";
import { type Demand, demandOf } from "./demand.js";
import { type DemandPeriod, givenLength } from "./demand-period.js";
import { CALENDAR, gapsOf, longestGap } from "./gaps.js";
import { readLog } from "./log.js";
import { quartersOf } from "./quarters.js";

const QUARTER = 900;
const PERIOD_LIMIT = 100_000;

/** How many arrivals on each side of a silence give the rate there. */
const NEAR = 20;

/** A silence in which so many arrivals were due is no chance: with the rate from 20 gaps, 1 in 3 billion. */
const DUE = 40;

/** The mean gap among the arrivals from `i` onwards (`way` 1) or backwards (−1). NaN where there are none. */
function meanGap(times: Float64Array, i: number, way: 1 | -1): number {
  const j = Math.min(times.length - 1, Math.max(0, i + way * NEAR));
  return (times[j] - times[i]) / (j - i);
}

/**
 * Whether nobody was counting between arrivals i and i + 1. It is judged by the slower traffic of the two
 * sides, so that a quiet night counts as 0 and a night off does not.
 */
function isBreak(times: Float64Array, i: number): boolean {
  const sides = [meanGap(times, i, -1), meanGap(times, i + 1, 1)].filter((gap) => gap >= 0);
  const silence = times[i + 1] - times[i];
  return silence > DAY || (sides.length > 0 && silence > DUE * Math.max(...sides));
}

/** The counts of sorted times, in periods that start on multiples of `length` from the first midnight. */
function count(
  times: Float64Array,
  length: number,
  label: (time: number) => string,
  longest: number | undefined,
) {
  const midnight = DAY * Math.floor(times[0] / DAY);
  const indexOf = (time: number) => Math.floor((time - midnight) / length);
  const counts = new Map<number, number>();
  const partial = new Set<number>();
  const breaks: string[] = [];
  const checkEdge = (i: number, way: 1 | -1) => {
    const start = midnight + length * indexOf(times[i]);
    const unseen = way === 1 ? times[i] - start : start + length - times[i];
    if (unseen > Math.max(length / 5, 5 * meanGap(times, i, way))) partial.add(start);
  };
  checkEdge(0, 1);
  for (let i = 0; i < times.length; i++) {
    const index = indexOf(times[i]);
    counts.set(index, (counts.get(index) ?? 0) + 1);
    const next = i + 1 < times.length ? indexOf(times[i + 1]) : index;
    if (next <= index + 1) continue;
    const silence = times[i + 1] - times[i];
    if (longest === undefined ? isBreak(times, i) : silence > longest) {
      breaks.push(`${formatSpan(silence)} from ${label(times[i])}`);
      checkEdge(i, -1);
      checkEdge(i + 1, 1);
    } else
      for (let empty = index + 1; empty < next && counts.size <= PERIOD_LIMIT; empty++) counts.set(empty, 0);
  }
  checkEdge(times.length - 1, -1);
  const periods = Array.from(counts, ([index, vehicles]) => {
    const start = index * length;
    return { label: label(midnight + start), rate: vehicles / length, duration: length, start };
  });
  return { periods, breaks, partial: Array.from(partial, label) };
}

/** Counts a log into periods. Sheets that share no clock are taken for one day after another. */
export function tallyOf(tables: Tables, selectors: Selectors): Demand {
  const given = givenLength(selectors);
  const length = given ?? QUARTER;
  const column = selectors.column ?? selectors.period;
  const log = readLog(tables, { ...selectors, column });
  const { pool, values, clocks } = log;
  if (log.kinds.includes("gaps")) {
    const [{ words, label }] = pool.sheets[0].columns;
    if (selectors.as === undefined && !GAP_NAME.test(words)) {
      throw new OptionError(
        `In ${tables.file}, ${label} holds neither whole counts nor times of arrival. Say what it holds: ${selectors.spell("as", "gaps")} between arrivals, or ${selectors.spell("as", "counts")} by period.`,
        { option: "as", choices: ["gaps", "counts", "rates"] },
      );
    }
    const gaps = gapsOf(log, kept(values), selectors);
    const seen = new Set(gaps.breaks);
    const { periods } = quartersOf(
      gaps.values.filter((_, i) => !seen.has(i)),
      selectors,
    );
    for (const warning of gaps.warnings) pool.remarks.warn(warning);
    pool.remarks.warn(
      `Each row of ${tables.file} is taken for the gap before one vehicle. They are counted into periods of ${formatSpan(length)} from the first.`,
    );
    return { ...demandOf(pool, periods, log.description, selectors), readAs: "log" };
  }
  const { remarks } = pool;
  const rows = kept(values);
  let periods: DemandPeriod[] = [];
  for (const clock of new Set(clocks)) {
    const times = pick(
      values,
      rows.filter((row) => clocks[pool.partOf(row)] === clock),
    ).sort();
    const [firstDay, lastDay] = [times[0], times[times.length - 1]].map((time) => Math.floor(time / DAY));
    const label = (time: number) => {
      const sheet = clock !== CALENDAR && clocks.length > 1 ? pool.sheets[clock].sheet.name : "";
      const day =
        clock === CALENDAR
          ? new Date(1000 * time).toISOString().slice(0, 10)
          : `day ${Math.floor(time / DAY) - firstDay + 1}`;
      return [sheet, lastDay > firstDay && day, formatClock(time, length % 60 !== 0)]
        .filter(Boolean)
        .join(" ");
    };
    const { periods: own, breaks, partial } = count(times, length, label, longestGap(selectors));
    const offset = DAY * (Math.floor((periods.at(-1)?.start ?? -1) / DAY) + 1);
    periods = periods.concat(own.map((period) => ({ ...period, start: period.start + offset })));
    if (breaks.length > 0) {
      remarks.warn(
        `The log has ${counted(breaks.length, "break")} in observation: ${listed(breaks.slice(0, LISTED), breaks.length)}. ` +
          `Periods within a break are left out, not counted as 0. ${selectors.spell("break")} sets the longest gap, or "none".`,
      );
    }
    if (partial.length > 0)
      remarks.warn(
        `The log seems to cover only part of a period, whose demand is then too low: ${listed(partial)}.`,
      );
  }
  if (periods.length > PERIOD_LIMIT) {
    throw new LimitError(
      `${tables.file} makes more than ${counted(PERIOD_LIMIT, "period")}, which is the limit. Give a longer ${selectors.spell("periodLength")}.`,
      { size: periods.length, limit: PERIOD_LIMIT },
    );
  }
  const { label } = pool.sheets[0].columns[0];
  remarks.warn(
    `Each row of ${tables.file} is taken for one vehicle, and counted by ${label} into periods of ${formatSpan(length)}.` +
      (given === undefined ? ` ${selectors.spell("periodLength")} sets another length.` : ""),
  );
  const description = `one vehicle each, counted by ${label} into periods of ${formatSpan(length)}`;
  return { ...demandOf(pool, periods, description, selectors), readAs: "log" };
}
