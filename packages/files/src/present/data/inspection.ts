// What a data file is taken for, in words.
import { formatRate, formatTime } from "../../format.js";
import type { Inspection, TableKind } from "../../read/index.js";

const KINDS: Record<TableKind, string> = {
  service: "service times",
  log: "a log of vehicles",
  lane: "a log of vehicles with arrival, start and end",
  counts: "counts or rates by period, down the page",
  across: "counts or rates by period, across the page",
  total: "a running total by period",
};

/** The answer as a sentence, and tables of the columns that are read and of the first rows. */
export function describeInspection(file: string, { kind, why, columns, rows }: Inspection) {
  const shown = ([key, value]: [string, string | number]) => {
    if (typeof value === "string" || key === "line" || key === "vehicles") return value;
    return key === "rate"
      ? formatRate(value, "s")
      : formatTime(value, "s", 6).replace(/(\.\d*?)0+ s$/, "$1 s");
  };
  return {
    answer: `${file} holds ${KINDS[kind]}: ${why}.`,
    columns: Object.entries(columns),
    head: Object.keys(rows[0] ?? {}),
    rows: rows.map((row) => Object.entries(row).map(shown)),
  };
}
