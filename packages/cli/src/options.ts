import { nearestName } from "@phasetype/linalg";
import { InvalidArgumentError, Option } from "commander";

/** How every command describes its MODEL argument. */
export const MODEL_HELP = "model file, YAML or JSON; - for standard input";

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Reads `1000000`, `1e6`, `1_000_000` or `1,000,000`; anything else is NaN. */
function readWhole(text: string): number {
  const digits = /^\d{1,3}([_,]\d{3})+$/.test(text) ? text.replace(/[_,]/g, "") : text;
  return DECIMAL.test(digits) ? Number(digits) : Number.NaN;
}

/** A flag parser for whole numbers from `least` to `most`: `.option("--top <n>", "…", wholeNumber(1))`. */
export function wholeNumber(least = 1, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = readWhole(text.trim());
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const unbounded = most === Number.MAX_SAFE_INTEGER && !(value > most);
    const range = unbounded ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}

/** A flag parser for one of `words`, in any letter case. */
export function oneOf<T extends string>(words: readonly T[]): (text: string) => T {
  return (text) => {
    const word = words.find((word) => word.toLowerCase() === text.trim().toLowerCase());
    if (word !== undefined) return word;
    const nearest = nearestName(text, words);
    const hint = nearest === undefined ? "" : ` Did you mean "${nearest}"?`;
    throw new InvalidArgumentError(`It must be one of ${words.join(", ")}.${hint}`);
  };
}

/** A flag parser for a flag that may be repeated. */
export function repeated(text: string, previous: readonly string[] = []): string[] {
  return [...previous, text];
}

/** A flag parser for a list with commas. Repeating the flag adds to the list. */
export function commaList(text: string, previous: readonly string[] = []): string[] {
  const items = text.split(",").map((item) => item.trim());
  if (items.includes("")) throw new InvalidArgumentError("It must be a list with commas and no empty entry.");
  return [...previous, ...items];
}

/** `--seed`, for `command.addOption`. */
export function seedOption(): Option {
  return new Option("--seed <s>", "fixes the random draws (default: 1)").argParser(wholeNumber(0));
}

/** `--no-ranges`, for `command.addOption`. */
export function rangesOption(): Option {
  return new Option("--no-ranges", 'take the model as known, whatever it says was "observed"');
}

/** `--confidence`, for `command.addOption`. */
export function confidenceOption(): Option {
  return new Option(
    "--confidence <share>",
    "meet the targets in this share of the models that fit the data, as 90%",
  );
}

/** A flag parser for a number above 0. */
export function positiveNumber(text: string): number {
  if (DECIMAL.test(text.trim()) && Number(text) > 0 && Number(text) < Infinity) return Number(text);
  throw new InvalidArgumentError("It must be a number above 0, such as 1.2.");
}

/** `--json`, for `command.addOption`. */
export function jsonOption(): Option {
  return new Option("--json", "print JSON, in full precision");
}

/** `--csv`, for `command.addOption`. It cannot be combined with `--json`. */
export function csvOption(): Option {
  return new Option("--csv", "print CSV, in full precision").conflicts("json");
}
