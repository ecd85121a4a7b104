import type { Unit } from "@phasetype/tollbooth";

type Figure = number | null | undefined;

const PER_HOUR = { s: 3600, min: 60, h: 1 } as const;

const exists = (value: Figure): value is number => typeof value === "number" && !Number.isNaN(value);

/** A number to so many significant digits; whole numbers stay whole. A missing one is "-". */
export function formatNumber(value: Figure, digits = 4): string {
  if (!exists(value)) return "-";
  const size = Math.abs(value);
  if (size === Infinity) return value > 0 ? "∞" : "-∞";
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(digits - 1);
  if (Number.isInteger(value) || size >= 10 ** digits - 0.5) return value.toFixed(0);
  return value.toPrecision(digits);
}

/** A time in the model's unit, with that unit: "83.18 s". */
export function formatTime(value: Figure, unit: Unit | null, digits = 4): string {
  return `${formatNumber(value, digits)}${unit && exists(value) ? ` ${unit}` : ""}`;
}

/** A rate per the model's unit, as vehicles an hour: "261.8/h". Without a unit it is a plain number. */
export function formatRate(value: Figure, unit: Unit | null): string {
  if (!unit || !exists(value)) return formatNumber(value);
  return `${formatNumber(Number((value * PER_HOUR[unit]).toPrecision(12)))}/h`;
}

/** A fraction as "91.7%". One that is not exactly 0 or 1 never reads as 0% or 100%. */
export function formatPercent(value: Figure, { decimals = 1 } = {}): string {
  if (!exists(value)) return "-";
  const least = 10 ** -decimals;
  const edge = least / 200;
  if (value > 1e-12 && value < edge) return `<${least.toFixed(decimals)}%`;
  if (value >= 1 - edge && value < 1 - 1e-12) return `>${(100 - least).toFixed(decimals)}%`;
  return `${(100 * (Math.abs(value) < edge ? 0 : value)).toFixed(decimals)}%`;
}

/** The value of a measure, in the way that its kind is shown. */
export function formatMeasure(value: Figure, kind: string, unit: Unit | null): string {
  if (kind === "time") return formatTime(value, unit);
  if (kind === "rate" || kind === "cost") return formatRate(value, unit);
  if (kind === "length" && exists(value)) return `${Number(value.toPrecision(4))} m`;
  if (kind === "fraction") return formatPercent(value);
  return kind === "squaredTime" && unit && exists(value)
    ? `${formatTime(value, unit)}²`
    : formatNumber(value);
}

/** Seconds from a midnight as the time of day: "07:05", or "07:05:20". */
export function formatClock(seconds: number, withSeconds = false): string {
  return new Date(1000 * seconds).toISOString().slice(-13, withSeconds ? -5 : -8);
}

/** "3 rows", "1 row". */
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;

/** "a, b and c". */
export const listed = (items: readonly string[]): string => new Intl.ListFormat("en-GB").format(items);

/** A heading from a file's name, without its folder: "north-plaza.yaml" is "North plaza". */
export function titleOfFile(name: string): string {
  const words = name
    .replace(/(?<=.)\.[^.]*$/, "")
    .replace(/(?<=\D)[-_]|[-_](?=\D)/g, " ")
    .trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Text from a file, without the control characters that a terminal would obey. Line ends stay. */
export function printable(text: string): string {
  return text.replace(/\t/g, " ").replace(/(?!\n)\p{Cc}/gu, "\ufffd");
}

/** A cell of a table, on one line. */
export function formatCell(cell: string | number | boolean | null | undefined): string {
  if (typeof cell === "string") return printable(cell).replace(/\n/g, " ");
  return typeof cell === "boolean" ? (cell ? "yes" : "no") : formatNumber(cell);
}

/** What a report calls a data file: its name, without its folder. */
export const sourceOf = (file: unknown): string => String(file).replace(/^.*[\\/]/, "");
