import { findSuspects } from "@phasetype/tollbooth";
import { counted, formatTime } from "../../format.js";
import type { Pool } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { LISTED, listed } from "../table/remarks.js";

/** A value that may be a mistake. */
export interface SuspectValue {
  sheet?: string;
  line: number;
  /** In seconds. */
  value: number;
  reason: string;
  dropped: boolean;
}

/** The values, in seconds, of the whole file or of one group. */
export interface Measured {
  values: Float64Array;
  suspects: SuspectValue[];
  warnings: string[];
}

const REASONS = {
  negative: "below zero",
  zero: "exactly zero",
  large: "so large as to dominate the variance",
};

/**
 * Names the suspects among some values, and says what becomes of them.
 *
 * @param rowOf The row of each value.
 * @throws InputError for a negative value that is not dropped, since no law has one.
 */
export function screen(
  rows: Pool,
  values: Float64Array,
  rowOf: (index: number) => number,
  { dropSuspect: drop = false, spell }: Selectors,
  zeroIsSuspect: boolean,
) {
  const found = findSuspects(values).filter(({ reason }) => zeroIsSuspect || reason !== "zero");
  const warnings = Object.entries(REASONS).flatMap(([reason, words]) => {
    const some = found.filter((suspect) => suspect.reason === reason);
    if (some.length === 0) return [];
    const examples = some
      .slice(0, LISTED)
      .map(({ index, value }) => `${formatTime(value, "s")} on ${rows.place(rowOf(index))}`);
    const said = `${counted(some.length, "suspect value")}, ${words}: ${listed(examples, some.length)}.`;
    if (drop) return `Left out ${said}`;
    if (reason !== "negative")
      return `Kept ${said} To leave out suspect values, give ${spell("dropSuspect")}.`;
    throw new OptionError(
      `${rows.file} has ${said} No time can be negative. Correct the file, or give ${spell("dropSuspect")}.`,
      { option: "dropSuspect" },
    );
  });
  const suspects = found.map(({ index, value, reason }): SuspectValue => {
    return { ...rows.locate(rowOf(index)), value, reason, dropped: drop };
  });
  return { suspects, warnings, dropped: new Set(drop ? found.map(({ index }) => index) : []) };
}
