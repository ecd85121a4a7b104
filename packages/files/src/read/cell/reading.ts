/** A cell of a sheet. Only a workbook holds numbers; its dates are written as ISO text. */
export type Cell = string | number;

/**
 * How a value was written, as bits. One cell seldom says whether 1,250 is large, 1:30 is minutes or
 * 01/02 is January, so each is read one way and marked, and its column settles the matter afterwards.
 */
export const Form = {
  /** A number with no unit. */
  plain: 1,
  /** A duration with its own unit, in seconds. */
  unit: 2,
  /** `1:30`, read as minutes and seconds. */
  pair: 4,
  /** `0:01:30`, `1:30.5` or `1:30 pm`, in seconds. */
  clock: 8,
  /** Has a date; in seconds from 1970. */
  date: 16,
  decimalPoint: 32,
  decimalComma: 64,
  /** `1.250` and `1,250`, read as decimals. */
  pointOrThousands: 128,
  commaOrThousands: 256,
  dayFirst: 512,
  monthFirst: 1024,
  /** `01/02/2024`, read day first. */
  eitherFirst: 2048,
  /** A date with no time of day. */
  dayOnly: 4096,
  zoned: 8192,
  /** A clock of two parts that can only be minutes and seconds, as `75:10` or `1:30.5`. */
  stopwatch: 16384,
} as const;

/** What one cell says. */
export interface Reading {
  readonly value: number;
  readonly form: number;
}

/** Stands in the cell of such a formula. */
export const UNSAVED = "a formula with no saved result";

export const DAY = 86400;

/** The remainder of the division by one day, never negative. */
export const timeOfDay = (seconds: number): number => seconds - DAY * Math.floor(seconds / DAY);

/** A cell without stray spaces, quotes, colour codes or Excel's `="…"`, and with digits and letters in plain width. */
export function tidy(cell: Cell | undefined): string {
  return (
    String(cell ?? "")
      .normalize("NFKC")
      // biome-ignore lint/suspicious/noControlCharactersInRegex: these are terminal colour codes.
      .replace(/\x1b\[[\d;]*m|\p{Cf}/gu, "")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2")
      .trim()
  );
}

/** Text as it is compared: letter case and a final full stop do not count. */
export const folded = (cell: Cell | undefined): string =>
  tidy(cell)
    .toLowerCase()
    .replace(/(?<=\D)\.$/, "");

const MISSING = /^(|[-–—?.]+|#?n\/?a|n\.a\.?|<na>|nan|nat|null|none|nil|missing|\\n)$/i;

/** Whether a cell says that there is no value. */
export const isMissing = (cell: Cell | undefined): boolean => MISSING.test(tidy(cell));

export const isBlank = (cell: Cell): boolean => typeof cell === "string" && cell.trim() === "";

/** A cell as a message shows it. */
export function shown(cell: Cell | undefined): string {
  const text = tidy(cell);
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}
