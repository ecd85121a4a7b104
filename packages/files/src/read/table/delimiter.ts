import Papa from "papaparse";
import { folded } from "../cell/reading.js";
import { unitNamed } from "../cell/units.js";
import { readValue } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";

/** Stands for "none": the file has one column. */
export const ONE_COLUMN = "";

/** Stands for columns that are lined up with two spaces or more. */
const ALIGNED = "  ";

/** In order of preference. */
const CANDIDATES = ["\t", ";", "|", ",", ALIGNED, " ", ONE_COLUMN];

const NAMED: Record<string, string> = {
  tab: "\t",
  "\\t": "\t",
  space: " ",
  comma: ",",
  semicolon: ";",
  none: ONE_COLUMN,
};

/** A word, with the time, unit or "pm" that belongs to it. */
const WORD =
  /"[^"]*"|(?:\d{4}-\d\d-\d\d (?=\d\d?:))?\S+(?: (?:\([^)]*\)|\[[^\]]*\]|[ap]m|s|sec|min)(?= |$))?/gi;

/** Whether the delimiter is one character that a CSV parser takes. */
export const isSeparator = (delimiter: string): boolean => !/^ *$/.test(delimiter);

/** The cells of one line, whatever is wrong with its quotes. */
export function splitLine(line: string, delimiter: string): string[] {
  if (delimiter === ONE_COLUMN) return [line];
  if (delimiter === ALIGNED) return line.trim().split(/ {2,}/);
  if (delimiter === " ") return line.match(WORD) ?? [];
  if (!line.includes('"')) return line.split(delimiter);
  const { data, errors } = Papa.parse<string[]>(line, { delimiter, newline: "\n" });
  return errors.length === 0 ? data[0] : line.replaceAll('"', "").split(delimiter);
}

/** The delimiter that `delimiter` names. */
export function givenDelimiter({ delimiter: word, spell }: Selectors): string | undefined {
  if (word === undefined) return undefined;
  const delimiter = NAMED[word.toLowerCase()] ?? word;
  if (delimiter.length <= 1 && !/["\n\r]/.test(delimiter)) return delimiter;
  throw new OptionError(
    `${spell("delimiter")} is "${word}", but must be one character, "tab", "space" or "none".`,
    { option: "delimiter" },
  );
}

/** How many characters fall in cells that can be read as values. A wrong delimiter cuts values up or joins them to text. */
function coverage(lines: readonly string[], delimiter: string): number {
  const cells = lines.flatMap((line) => splitLine(line, delimiter));
  return cells.reduce(
    (sum, cell) => sum + (readValue(cell) ? cell.replace(/^[\s"]+|[\s"]+$/g, "").length : 0),
    0,
  );
}

/** Names that stand for a column by themselves, before a comma and after it. */
const LABEL_NAME =
  /^(#|id|n[or]?\.?|lane|gate|booth|counter|pump|hour|day|period|start|arrival|class|type)$/i;
const COLUMN_NAME = /^(time|service|duration|count|vehicles|cars|gap|headway|end|lane|gate|freq)\b(?! \d)/i;

/** `1,12` reads as one value too, but is two where a header has two names or the first counts the rows. */
function hasTwoColumns(lines: readonly string[], delimiter: string, expected: readonly string[]): boolean {
  const first = lines.findIndex((line) => readValue(line));
  const rows = lines.slice(Math.max(first, 0)).map((line) => splitLine(line, delimiter));
  if (first < 0 || rows.filter((row) => row.length > 1).length < 0.95 * rows.length) return false;
  if (
    rows.length > 2 &&
    rows.every((row, i) => Number(row[0]) === Number(rows[0][0]) + i && !unitNamed(row[1] ?? ""))
  )
    return true;
  if (delimiter !== "," || first === 0) return false;
  const names = splitLine(lines[first - 1], delimiter);
  // "time, s" is one name, and "min,sec" two.
  const [isFirstUnit, isSecondUnit] = names.map((name) => unitNamed(name.trim().toLowerCase()));
  if (names.length !== rows[0].length || (isSecondUnit && !isFirstUnit)) return false;
  const isNamed = (name: string) =>
    COLUMN_NAME.test(name.trim()) ||
    expected.some((word) => word === "2" || folded(word).split(/[!<>=]/)[0] === folded(name));
  // Decimals are written to a fixed length, or else without a last 0.
  const seconds = rows.map((row) => row[1] ?? "");
  const areDecimals =
    seconds.every(({ length }) => length === seconds[0].length) ||
    !seconds.some((part) => part.endsWith("0"));
  // A space follows the comma in a phrase. A file that has none in its rows has none between its names.
  const isPhrase = names.length === 2 && names[1].startsWith(" ") && !isFirstUnit;
  return (
    !isPhrase ||
    !areDecimals ||
    LABEL_NAME.test(names[0].trim()) ||
    isNamed(names[1]) ||
    expected.some((word) => folded(word) === folded(names[0]))
  );
}

/** The delimiter of a file, from its first lines that are not blank. */
export function detectDelimiter(lines: readonly string[], expected: readonly string[]): string {
  const filled = lines.filter((line) => /\d/.test(line));
  const splits = (delimiter: string) => filled.filter((line) => splitLine(line, delimiter).length > 1).length;
  const possible = CANDIDATES.filter(
    (delimiter) => delimiter === ONE_COLUMN || splits(delimiter) >= filled.length / 3,
  );
  const scores = possible.map((delimiter) => coverage(filled, delimiter));
  const best = possible[scores.indexOf(Math.max(...scores))];
  // Neither a tab nor a semicolon is ever part of a value, so one on nearly every line is the delimiter.
  const certain = possible.find(
    (delimiter) => /[\t;]/.test(delimiter) && splits(delimiter) >= 0.9 * filled.length,
  );
  if (best !== "," && certain) return certain;
  if (
    !isSeparator(best) &&
    best !== ONE_COLUMN &&
    lines.length > 1 &&
    possible.includes(",") &&
    /^[^ ]*,/.test(lines[0]) &&
    splits(",") === filled.length
  )
    return ",";
  return best === ONE_COLUMN
    ? (possible.find((other) => hasTwoColumns(lines, other, expected)) ?? best)
    : best;
}
