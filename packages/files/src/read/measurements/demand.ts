import { counted } from "../../format.js";
import { secondsIn } from "../cell/value.js";
import type { Pool } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan, LISTED, listed } from "../table/remarks.js";
import { type FileReport, reportOn } from "./reading.js";

/** Demand in one period. */
export interface DemandPeriod {
  /** As the file names it, or its date and time. */
  label: string;
  /** Arrivals per second; may be 0. */
  rate: number;
  /** In seconds. */
  duration: number;
  /** In seconds from the midnight before the earliest period. Either every period has it, or none. */
  start?: number;
  /** Where a table has it, as "line 4". */
  place?: string;
}

/** Demand by period: in the order of a table's rows, or in order of time for a log. */
export interface Demand extends FileReport {
  readAs: "counts" | "log";
  periods: DemandPeriod[];
  /** The stretches between periods of which the file says nothing, in seconds. `after` is the label of the period before. */
  missing: { start: number; duration: number; after: string }[];
}

/** The length of a period, where the options say. */
export function givenLength(selectors: Selectors): number | undefined {
  const { periodLength, spell } = selectors;
  if (periodLength === undefined) return undefined;
  const length = secondsIn("periodLength", selectors);
  if (length >= 60 || /\p{L}/u.test(periodLength)) return length;
  throw new OptionError(
    `${spell("periodLength")} is "${periodLength}", but needs its unit, as "15 min" or "1 h".`,
    {
      option: "periodLength",
    },
  );
}

export function demandOf(pool: Pool, periods: DemandPeriod[], description: string): Omit<Demand, "readAs"> {
  const inOrder = periods
    .flatMap(({ start, duration, label }) =>
      start === undefined ? [] : { start, end: start + duration, label },
    )
    .sort((a, b) => a.start - b.start);
  const missing = inOrder.slice(1).flatMap(({ start }, i) => {
    const { end, label } = inOrder[i];
    return start - end >= 1 ? { start: end, duration: start - end, after: label } : [];
  });
  if (missing.length > 0) {
    const examples = missing
      .slice(0, LISTED)
      .map(({ duration, after }) => `${formatSpan(duration)} after ${after}`);
    pool.remarks.notes.add(
      `The periods have ${counted(missing.length, "hole")}: ${listed(examples, missing.length)}.`,
    );
  }
  return { periods, missing, ...reportOn(pool, description) };
}
