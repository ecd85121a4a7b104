import { counted } from "../../format.js";
import type { Pool } from "../column/pool.js";
import type { Skipped } from "../table/remarks.js";

/** How a data file was read. */
export interface FileReport {
  /** What was read, and the conventions that were found. The first says what the file was taken to hold. */
  notes: string[];
  /** What may make the figures wrong, with a sentence for the rows that were skipped. */
  warnings: string[];
  skipped: Skipped[];
}

/** The values of a data file: as a whole, and in groups where `by` asks for them. */
export interface Measurements<T> extends FileReport {
  whole: T;
  groups: (T & { label: string })[];
}

/** @param description What the file holds. */
export function reportOn({ file, count, remarks }: Pool, description: string): FileReport {
  return {
    notes: [`Read ${counted(count, "row")} of ${file} as ${description}.`, ...remarks.notes],
    warnings: remarks.warnings,
    skipped: remarks.skipped,
  };
}

export function measureGroups<T>(pool: Pool, values: Float64Array, measure: (members: Uint32Array) => T) {
  if (pool.labels.length === 0) return [];
  return pool.grouped(values).map((members, i) => ({ label: pool.labels[i], ...measure(members) }));
}
