import { describeMeasure, type LaneRow, type MeasureKind, parseRate, type Unit } from "@phasetype/tollbooth";
import { formatMeasure, formatNumber, formatPercent, formatRate } from "../format.js";

/** One cell of a table or a CSV file. Null and undefined are a value that does not exist. */
export type Cell = string | number | boolean | null | undefined;

/** A column of a table of lanes. CSV has its `key` and plain value; a person reads its `title` and `show`. */
export interface Column<Row> {
  /** Left out of CSV without one. */
  key?: string;
  value?(row: Row): Cell;
  /** Left out of the table without one. */
  title?: string;
  show?(row: Row): Cell;
}

/** What a search or a day has found, ready to be shown or saved. */
export interface Table<Row> {
  /** The finding, in a sentence or two. */
  answer: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  /** A last row, such as the whole day, which CSV leaves out. */
  total?: Row;
  /** What must be said even beside bare CSV. */
  caveats: string[];
  /** All that a reader of the table should know, the caveats included. */
  notes: string[];
}

/** The heading and then each row: as a person reads them, or with `csv` as plain values. */
export function cellsOf<Row>(
  columns: readonly Column<Row>[],
  rows: readonly Row[],
  csv = false,
): [string[], ...Cell[][]] {
  const shown = columns.filter((column) => (csv ? column.key : column.title) !== undefined);
  const cell = ({ value, show }: Column<Row>, row: Row) => (csv ? value : (show ?? value))?.(row) ?? null;
  return [
    shown.map((column) => (csv ? column.key : column.title) ?? ""),
    ...rows.map((row) => shown.map((column) => cell(column, row))),
  ];
}

/** A field as it is, under its own name. */
export function field<Row extends Record<Key, Cell>, Key extends string>(
  key: Key,
  title?: string,
): Column<Row> {
  return { key, title, value: (row) => row[key] };
}

/** A rate. CSV gives it per the model's unit, as JSON does, and then per hour. */
export function rateColumns<Row extends Record<Key, number | null>, Key extends string>(
  key: Key,
  title: string | undefined,
  unit: Unit | null,
): Column<Row>[] {
  const own: Column<Row> = {
    key,
    title,
    value: (row) => row[key],
    show: (row) => formatRate(row[key], unit),
  };
  if (unit === null) return [own];
  const perHour = (rate: number | null) =>
    rate && Number((rate * parseRate(`1/${unit}`, "h")).toPrecision(15));
  return [own, { key: `${key}PerHour`, value: (row) => perHour(row[key]) }];
}

/** A load reads as 1 only where the searches take it for 1. */
export function formatLoad(load: number | null, digits = 4): string {
  const gap = Math.abs(1 - (load ?? 0));
  return formatNumber(
    load,
    gap > (digits < 4 ? 1e-15 : 1e-8) ? Math.max(digits, Math.ceil(-Math.log10(gap)) + 1) : digits,
  );
}

/** The load, to the digits that tell it from 1. */
export function loadColumn<Row extends { load: number | null }>(): Column<Row> {
  return { key: "load", title: "load", value: (row) => row.load, show: (row) => formatLoad(row.load) };
}

/** A measure, with digits enough to set beside a target: a share may be bounded at 0.01%. */
export function formatValue(value: number | null, kind: MeasureKind, unit: Unit | null): string {
  if (kind === "fraction" && value !== null) return `${formatNumber(Number((100 * value).toPrecision(12)))}%`;
  // A model with no unit is a study, where the paper's five digits matter more than a short line.
  return unit === null && kind !== "length" ? formatNumber(value, 5) : formatMeasure(value, kind, unit);
}

/** What a measure of this kind is multiplied by to be read, and what then follows it. */
function scaleOf(kind: MeasureKind, unit: Unit | null): [factor: number, suffix: string] {
  if (kind === "fraction" || kind === "length") return kind === "length" ? [1, " m"] : [100, "%"];
  if (unit && (kind === "rate" || kind === "cost")) return [parseRate(`1/${unit}`, "h"), "/h"];
  return [1, unit && kind === "time" ? ` ${unit}` : ""];
}

/** A figure to so many significant digits, and no more: "46 s". */
export function formatRounded(value: number, kind: MeasureKind, unit: Unit | null, digits: number): string {
  const [factor, suffix] = scaleOf(kind, unit);
  const rounded = Number((factor * value).toPrecision(digits));
  return formatNumber(Math.abs(rounded) < 1e-9 ? 0 : rounded, digits) + suffix;
}

/** A simulated figure, with half the width of its interval: "12.3 s ± 0.41". */
export function formatEstimate(
  value: number | null,
  interval: readonly [number, number] | null | undefined,
  kind: MeasureKind,
  unit: Unit | null,
): string {
  if (value === null || !interval) return formatValue(value, kind, unit);
  const [factor, suffix] = scaleOf(kind, unit);
  const error = factor * Math.max(value - interval[0], interval[1] - value);
  if (!(error > 1e-9 * factor * value)) return formatValue(value, kind, unit);
  // The value is given to the second digit of its error.
  const decimals =
    Number.isInteger(value * factor) && Number.isInteger(error) ? 0 : 1 - Math.floor(Math.log10(error));
  const write = (x: number) => (decimals > 6 ? x.toExponential(1) : x.toFixed(Math.max(0, decimals)));
  return `${write(factor * value)}${suffix} ± ${write(error)}`;
}

/**
 * One column for each distinct measure, but for those that the table has among `others`. Where some are
 * simulated, CSV adds the ends of their intervals and says which rows those are.
 */
export function measureColumns<Row extends Pick<LaneRow, "values" | "simulation">>(
  measures: readonly { path: string; kind: MeasureKind }[],
  unit: Unit | null,
  others: readonly string[],
  isSimulated = false,
): Column<Row>[] {
  const kinds = new Map(
    measures.filter(({ path }) => !others.includes(path)).map(({ path, kind }) => [path, kind]),
  );
  const columns = [...kinds].flatMap(([path, kind]): Column<Row>[] => {
    const interval = (row: Row) => row.simulation?.intervals[path];
    const ends = ["low", "high"].map((end, i) => ({
      key: `${path}.${end}`,
      value: (row: Row) => interval(row)?.[i],
    }));
    const show = (row: Row) => formatEstimate(row.values[path], interval(row), kind, unit);
    return [
      { key: path, title: describeMeasure(path).label, value: (row) => row.values[path], show },
      ...(isSimulated ? ends : []),
    ];
  });
  return isSimulated
    ? [...columns, { key: "simulated", value: (row) => row.simulation !== undefined }]
    : columns;
}

export function confidenceColumn<Row>(value: (row: Row) => number | undefined): Column<Row> {
  return {
    key: "confidence",
    title: "confidence",
    value,
    show: (row) => formatPercent(value(row), { decimals: 0 }),
  };
}
