import type { ModelUnits } from "./model-units.js";
import { listOf, type Path, problem, quote, suggestion } from "./problem.js";
import type { Dimension } from "./units.js";

/** The values that a field accepts. */
export type Sign = "positive" | "nonnegative" | "any";

/** How far from their true value probabilities may be: enough for six decimals. */
const PROBABILITY_ROUNDING = 1e-6;

/** Whether a value is a set of named fields. */
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Lets a `Matrix` of ml-matrix, as the other packages return it, stand for a list of rows. */
function rowsOf(value: unknown): unknown {
  return isRecord(value) && typeof value.to2DArray === "function" ? value.to2DArray() : value;
}

/** What a key that is none of `keys` was probably meant to be. Two slips in YAML also make such a key. */
function hintForKey(key: string, keys: readonly string[]): string {
  if (/^\d/.test(key)) return " Is it what follows a decimal comma? Write a point.";
  return key.includes(":") ? " Put a space after the colon." : suggestion(key, keys);
}

/**
 * One object of a model, read field by field. Times and rates come back as numbers in the model's
 * unit, and every error names the field, its value and what was expected.
 */
export class Fields {
  private readonly record: Readonly<Record<string, unknown>>;

  constructor(
    value: unknown,
    readonly path: Path,
    private readonly units: ModelUnits,
  ) {
    if (!isRecord(value)) throw problem(path, `is ${quote(value)}, but must be a set of named fields.`);
    this.record = value;
  }

  get keys(): string[] {
    return Object.keys(this.record).filter((key) => this.record[key] !== undefined);
  }

  /** Whether the field is given. An empty one (null) is not. */
  has(key: string): boolean {
    return this.record[key] !== undefined && this.record[key] !== null;
  }

  /** The error for a field, or for the whole object where `key` is null. */
  problem(key: string | null, complaint: string): Error {
    return problem(key === null ? this.path : [...this.path, key], complaint);
  }

  /** Refuses any other key, since a misspelt one would otherwise be ignored. */
  allowOnly(keys: readonly string[], owner: string): void {
    for (const key of Object.keys(this.record)) {
      if (keys.includes(key) || this.record[key] === undefined) continue;
      const hint = hintForKey(key, keys);
      throw this.problem(key, `is not a field of ${owner}, which takes ${listOf(keys, "and")}.${hint}`);
    }
  }

  /** A field that must be there, unchecked. */
  required(key: string): unknown {
    if (!this.has(key)) throw this.problem(key, key in this.record ? "is empty." : "is missing.");
    return this.record[key];
  }

  /** A field that is itself a set of fields. */
  child(key: string): Fields {
    return new Fields(this.required(key), [...this.path, key], this.units);
  }

  /** A field that is a list of at least one set of fields. */
  children(key: string): Fields[] {
    const path = [...this.path, key];
    return Array.from(
      this.entries(this.required(key), path),
      (entry, i) => new Fields(entry, [...path, i], this.units),
    );
  }

  /** The option that a field names, in any letter case. */
  choice<T extends { readonly type: string }>(key: string, options: readonly T[]): T {
    const given = this.record[key];
    const word = typeof given === "string" ? given.trim().toLowerCase() : given;
    const chosen = options.find((option) => option.type === word);
    if (chosen) return chosen;
    const names = options.map((option) => option.type);
    if (this.has(key)) {
      throw this.problem(
        key,
        `is ${quote(given)}, but must be ${listOf(names, "or")}.${suggestion(word, names)}`,
      );
    }
    const misspelt = Object.keys(this.record).find((other) => other !== key && suggestion(other, [key]));
    if (misspelt) throw this.problem(misspelt, `is not a known field.${hintForKey(misspelt, [key])}`);
    throw this.problem(key, `is missing. It must be ${listOf(names, "or")}.`);
  }

  time(key: string, sign: Sign = "positive"): number {
    return this.scalar(this.required(key), "time", sign, this.path, key);
  }

  rate(key: string, sign: Sign = "positive"): number {
    return this.scalar(this.required(key), "rate", sign, this.path, key);
  }

  /** A number with no dimension. */
  number(key: string, sign: Sign = "positive"): number {
    return this.scalar(this.required(key), "number", sign, this.path, key);
  }

  /** A share from 0 to 1, or a percentage. */
  share(key: string): number {
    const value = this.number(key, "nonnegative");
    if (value <= 1) return value;
    const hint = value <= 100 && typeof this.record[key] === "number" ? ` Did you mean ${value}%?` : "";
    throw this.problem(key, `is ${quote(this.record[key])}, but must be a share from 0 to 100%.${hint}`);
  }

  /** A length, in metres. */
  length(key: string, sign: Sign = "positive"): number {
    const metres = this.units.length(this.required(key), [...this.path, key]);
    if (metres >= (sign === "positive" ? 0.01 : 0) && metres <= 1e6) return metres;
    throw this.problem(
      key,
      `is ${quote(this.record[key])}, but must be from ${sign === "positive" ? "1 cm" : "0"} to 1,000 km.`,
    );
  }

  /** A name or a label. It is empty where it is not given. */
  text(key: string): string {
    const text = this.record[key] ?? "";
    if (typeof text === "string" || typeof text === "number") return String(text);
    throw this.problem(key, `is ${quote(text)}, but must be text. Put it in quotes.`);
  }

  /** A whole number of at least 1. */
  count(key: string): number {
    const value = this.scalar(this.required(key), "number", "any", this.path, key);
    if (Number.isInteger(value) && value >= 1) return value;
    throw this.problem(key, `is ${quote(this.record[key])}, but must be a whole number of at least 1.`);
  }

  /** The number of measurements behind these fields, where they say. */
  observed(): number | undefined {
    if (!this.has("observed")) return undefined;
    const value = this.number("observed", "any");
    if (Number.isInteger(value) && value >= 2) return value;
    throw this.problem(
      "observed",
      `is ${quote(this.record.observed)}, but must be a whole number of measurements, 2 or more.`,
    );
  }

  /** The length of a list or the order of a matrix, so that a limit can be checked before it is read. */
  size(key: string): number {
    return this.entries(rowsOf(this.required(key)), [...this.path, key]).length;
  }

  /** A list of at least one value. `like` names a field whose size it must share. */
  list(key: string, dimension: Dimension, sign: Sign, like?: string): Float64Array {
    const rows = rowsOf(this.required(key));
    const path = [...this.path, key];
    const entries = this.entries(rows !== this.record[key] && Array.isArray(rows) ? rows.flat() : rows, path);
    this.checkSize(key, entries.length, like);
    return this.scalars(entries, dimension, sign, path);
  }

  /** Probabilities that sum to 1 up to rounding, scaled to do so exactly. */
  probabilities(key: string, like?: string): Float64Array {
    const values = this.list(key, "number", "nonnegative", like);
    const total = values.reduce((sum, value) => sum + value, 0);
    if (Math.abs(total - 1) > PROBABILITY_ROUNDING * Math.min(values.length, 10)) {
      const hint = Math.abs(total - 1) < 0.02 ? " A fraction such as 1/3 is exact." : "";
      throw this.problem(key, `sums to ${Number(total.toPrecision(10))}, but must sum to 1.${hint}`);
    }
    return total === 1 ? values : values.map((value) => value / total);
  }

  /** A square matrix of rates. `like` names a field whose size it must share. */
  matrix(key: string, like?: string): number[][] {
    const rows = this.entries(rowsOf(this.required(key)), [...this.path, key]);
    this.checkSize(key, rows.length, like);
    return Array.from(rows, (row, i) => {
      const path = [...this.path, key, i];
      const entries = this.entries(row, path);
      if (entries.length !== rows.length) {
        throw problem(
          path,
          `has length ${entries.length}, but ${key} must be square, ${rows.length} by ${rows.length}.`,
        );
      }
      return Array.from(this.scalars(entries, "rate", "any", path));
    });
  }

  private checkSize(key: string, size: number, like: string | undefined): void {
    if (like === undefined || size === this.size(like)) return;
    throw this.problem(key, `has length ${size}, but must have length ${this.size(like)}, as ${like} does.`);
  }

  private entries(value: unknown, path: Path): ArrayLike<unknown> {
    if (isList(value) && value.length > 0) return value;
    throw problem(path, `is ${quote(value)}, but must be a list in brackets, with at least one entry.`);
  }

  private scalars(entries: ArrayLike<unknown>, dimension: Dimension, sign: Sign, path: Path): Float64Array {
    const values = new Float64Array(entries.length);
    for (let i = 0; i < values.length; i++) values[i] = this.scalar(entries[i], dimension, sign, path, i);
    return values;
  }

  private scalar(
    given: unknown,
    dimension: Dimension,
    sign: Sign,
    parent: Path,
    key: string | number,
  ): number {
    const value = this.units.read(given, dimension, parent, key);
    if (value > 0 || sign === "any" || (value === 0 && sign === "nonnegative")) return value;
    const expected = sign === "positive" ? "must be more than 0" : "cannot be negative";
    throw problem([...parent, key], `is ${quote(given)}, but ${expected}.`);
  }
}
