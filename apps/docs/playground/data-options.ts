import type { DataOptionName, Spelling } from "@phasetype/files";

/** What the page calls the options of a data file. */
export const OPTION_LABELS: Record<DataOptionName, string> = {
  sheet: "Sheet",
  column: "Column",
  arrival: "Arrival times",
  start: "Start times",
  end: "End times",
  where: "Only rows with",
  by: "Group by",
  class: "Column of classes",
  distinct: "One row for each",
  unit: "Numbers are in",
  as: "The column holds",
  break: "Longest gap",
  period: "Column of periods",
  periodLength: "Length of a period",
  blank: "An empty count is",
  average: "Take the mean day",
  dropSuspect: "Leave out suspect values",
  dateOrder: "Date order",
  clock: "Clock",
  decimal: "Decimal mark",
  delimiter: "Separator",
  encoding: "Encoding",
  headerRow: "Line of the header",
};

const WORDS = new Map(
  Object.entries({
    ms: "milliseconds",
    s: "seconds",
    min: "minutes",
    h: "hours",
    d: "days",
    dmy: "day first",
    mdy: "month first",
    ymd: "year first",
    cumulative: "times since the start",
    gaps: "gaps between arrivals",
    counts: "counts by period",
    rates: "vehicles an hour",
    totals: "a running total",
  }),
);

/** A value of an option, as its control shows it. */
export const wordsFor = (option: DataOptionName, value: string): string =>
  (["unit", "dateOrder", "as"].includes(option) && WORDS.get(value)) || value;

/** Makes the readers' messages name controls, where the command's name flags. */
export const spell: Spelling = (option, value) =>
  `“${OPTION_LABELS[option]}${value ? `: ${wordsFor(option, value.replace(/^'(.*)'$/, "$1"))}` : ""}”`;

/** A reader's advice is worded for flags, which are given. Controls are set or ticked. */
export const forControls = (message: string): string =>
  message
    .replace("To leave out suspect values, give", "For a slip in the file, give")
    .replaceAll(`give ${spell("dropSuspect")}`, `tick ${spell("dropSuspect")}`)
    .replace(/\b([Gg])ive(?=( either)? “)/g, (_, first) => (first === "G" ? "Set" : "set"));
