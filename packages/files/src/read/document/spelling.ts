import { InputError } from "@phasetype/linalg";
import { bareKey } from "../options.js";

/** One object of a model file. */
export type Entry = Record<string, unknown>;

/** Keys and indices that lead to a value. */
export type Path = readonly (string | number)[];

/** The keys that are not in lower case. */
const SYMBOLS = ["D0", "D1", "T", "moveUp"];

export function isEntry(value: unknown): value is Entry {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether a booth takes its times from a data file. */
export function namesFile(booth: unknown): booth is Entry {
  return isEntry(booth) && booth.type === "empirical" && "file" in booth;
}

export function respellKey(key: string): string {
  const word = key.normalize("NFKC").trim();
  return SYMBOLS.find((symbol) => bareKey(symbol) === bareKey(word)) ?? word.toLowerCase();
}

/** A copy of a model with its keys and types in the letter case that the library knows. Nothing else is checked. */
export function respell(value: unknown, path: Path = []): unknown {
  if (!isEntry(value)) return value;
  const spellings = new Map<string, string>();
  const fields = Object.entries(value).map(([written, field]) => {
    const key = respellKey(written);
    const here = [...path, key];
    if (spellings.has(key)) {
      const message = `"${spellings.get(key)}" and "${written}" are the same field. Remove one.`;
      throw new InputError(message, { path: here });
    }
    spellings.set(key, written);
    if ((key === "type" || key === "choice") && typeof field === "string")
      return [key, field.normalize("NFKC").trim().toLowerCase()];
    if (["arrivals", "headway", "moveUp"].includes(key)) return [key, respell(field, here)];
    if ((key === "booths" || key === "periods") && Array.isArray(field)) {
      return [key, field.map((booth, i) => respell(booth, [...here, i]))];
    }
    return [key, field];
  });
  return Object.fromEntries(fields);
}
