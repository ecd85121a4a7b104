import { InputError } from "@phasetype/linalg";
import type { Unit } from "./lane.js";
import { quote } from "./problem.js";

/** A duration: a plain number in the model's unit, or text with its own, such as `"0.25 min"`. */
export type Time = number | string;

/** A rate: a plain number per the model's unit, or text with its own, such as `"240/h"` or `"60 per 15 min"`. */
export type Rate = number | string;

/** A length, such as `"19 m"` or `"25 ft"`. */
export type Length = number | string;

/** A share from 0 to 1, or a percentage such as `"55%"`. */
export type Share = number | string;

/** What a value measures. A `number` has no dimension, like a probability. */
export type Dimension = "time" | "rate" | "number";

/** A value as it was written; `unit` is null for a plain number. */
export interface Quantity {
  readonly value: number;
  readonly unit: Unit | null;
}

const SECONDS = { s: 1, min: 60, h: 3600 } as const;

const SPELLINGS: readonly [Unit, RegExp][] = [
  ["s", /^(s|secs?|seconds?)$/],
  ["min", /^(mins?|minutes?)$/],
  ["h", /^(h|hrs?|hours?)$/],
];

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const PLAIN = new RegExp(`^([+-]?${NUMBER})(?: ?/ ?(${NUMBER}))?$`);
const PERCENT = new RegExp(`^([+-]?${NUMBER}) ?%$`);
const LENGTH = new RegExp(`^([+-]?${NUMBER}) ?(?:(m|met(?:re|er)s?)|ft|feet|foot)$`, "i");
const TIME = new RegExp(`^([+-]?${NUMBER}) ?([a-z]+)$`);
const RATE = new RegExp(
  `^([+-]?${NUMBER}) ?(?:veh|vehs|vehicles?|cars?|customers?|arrivals?)? ?(?:/|per) ?(${NUMBER})? ?([a-z]+)$`,
);

const EXPECTED: Record<Dimension, string> = {
  time: 'a time, such as 24, "24 s", "0.4 min" or "1.5 h"',
  rate: 'a rate, such as 0.07, "4/min" or "240/h"',
  number: "a number",
};

/** The length of a unit in seconds. */
export function secondsPer(unit: Unit): number {
  return SECONDS[unit];
}

/** The unit that a word names, in any letter case, or undefined. */
export function unitNamed(word: string): Unit | undefined {
  const lower = word.trim().toLowerCase();
  return SPELLINGS.find(([, spelling]) => spelling.test(lower))?.[0];
}

/** Reads a finite number with or without a unit. Gives undefined for anything else. */
export function readQuantity(given: unknown, dimension: Dimension): Quantity | undefined {
  const quantity = typeof given === "number" ? { value: given, unit: null } : readText(given, dimension);
  return quantity && Number.isFinite(quantity.value) ? quantity : undefined;
}

function readText(given: unknown, dimension: Dimension): Quantity | undefined {
  if (typeof given !== "string" || given.length > 100) return undefined;
  const text = given.trim().toLowerCase().replace(/\s+/g, " ").replace("−", "-").replace(/vph$/, "/h");
  const plain = PLAIN.exec(text);
  if (plain) return { value: Number(plain[1]) / Number(plain[2] ?? 1), unit: null };
  const percent = dimension === "number" && PERCENT.exec(text);
  if (percent) return { value: Number(percent[1]) / 100, unit: null };
  if (dimension === "number") return undefined;
  const match = (dimension === "time" ? TIME : RATE).exec(text);
  const unit = match && unitNamed(match[match.length - 1]);
  if (!unit) return undefined;
  return { value: Number(match[1]) / (dimension === "rate" ? Number(match[2] ?? 1) : 1), unit };
}

/** A length with its unit, in metres. Gives undefined for anything else. */
export function readLength(given: unknown): number | undefined {
  const match =
    typeof given === "string" && given.length < 100 && LENGTH.exec(given.trim().replace(/\s+/g, " "));
  const metres = match ? Number(match[1]) * (match[2] ? 1 : 0.3048) : Number.NaN;
  return Number.isFinite(metres) ? metres : undefined;
}

/** Why `readQuantity` refused a value, as the end of a sentence that starts with its name. */
export function unreadable(given: unknown, dimension: Dimension): string {
  const complaint = `is ${quote(given)}, but must be ${EXPECTED[dimension]}.`;
  if (typeof given !== "string" || given.length > 100) return complaint;
  if (/\d,\d/.test(given)) return `${complaint} Write a decimal point, and no thousands separator.`;
  const other = dimension === "time" ? "rate" : "time";
  return readQuantity(given, other) ? `${complaint} What is given is a ${other}.` : complaint;
}

/** The size of a quantity in another unit. A plain number is in that unit already. */
export function convert({ value, unit }: Quantity, dimension: Dimension, to: Unit): number {
  if (unit === null || unit === to) return value;
  return dimension === "time" ? (value * SECONDS[unit]) / SECONDS[to] : (value * SECONDS[to]) / SECONDS[unit];
}

function parse(given: unknown, dimension: Dimension, unit: Unit | null, name: string): number {
  const quantity = readQuantity(given, dimension);
  if (!quantity) throw new InputError(`${name} ${unreadable(given, dimension)}`);
  if (quantity.value < 0) throw new InputError(`${name} is ${quote(given)}, but cannot be negative.`);
  if (unit !== null) return convert(quantity, dimension, unit);
  if (quantity.unit === null) return quantity.value;
  throw new InputError(
    `${name} is ${quote(given)}, but the model has no units. Give a plain number, or set "unit" in the model.`,
  );
}

/**
 * A duration of zero or more, such as `90` or `"1.5 min"`, as a number of `unit`.
 *
 * @param unit The model's unit. With `null`, for a dimensionless model, only plain numbers are accepted.
 * @param name What an error calls the value.
 */
export function parseTime(value: Time, unit: Unit | null, name = "The time"): number {
  return parse(value, "time", unit, name);
}

/**
 * A rate of zero or more, such as `0.07` or `"240/h"`, as a number per `unit`.
 *
 * @param unit The model's unit. With `null`, for a dimensionless model, only plain numbers are accepted.
 * @param name What an error calls the value.
 */
export function parseRate(value: Rate, unit: Unit | null, name = "The rate"): number {
  return parse(value, "rate", unit, name);
}
