import { counted } from "../../format.js";
import type { Pool } from "../column/pool.js";
import type { Selectors } from "../options.js";
import { formatSpan, LISTED, listed } from "../table/remarks.js";
import type { DemandPeriod } from "./demand-period.js";
import { type FileReport, reportOn } from "./reading.js";
import { meanDay } from "./reshape.js";

/** Demand by period: in the order of a table's rows, or in order of time for a log. */
export interface Demand extends FileReport {
  readAs: "counts" | "log";
  periods: DemandPeriod[];
  /** The vehicles that were counted, on all days. A table of rates does not say. */
  observed?: number;
  /** The stretches between periods of which the file says nothing, in seconds. `after` is the label of the period before. */
  missing: { start: number; duration: number; after: string }[];
}

/** @param areCounted Whether the periods rest on vehicles that were counted, and not on rates. */
export function demandOf(
  pool: Pool,
  read: DemandPeriod[],
  description: string,
  selectors: Selectors,
  areCounted = true,
): Omit<Demand, "readAs"> {
  const observed = Math.round(read.reduce((sum, { rate, duration }) => sum + rate * duration, 0));
  const periods = selectors.average ? meanDay(read, pool, selectors) : read;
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
  return { periods, ...(areCounted && { observed }), missing, ...reportOn(pool, description) };
}
