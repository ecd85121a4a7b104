import { InputError } from "@phasetype/linalg";
import { bareKey } from "../options.js";

/** One object of a model file. */
export type Entry = Record<string, unknown>;

/** Keys and indices that lead to a value. */
export type Path = readonly (string | number)[];

/** The keys that are not in lower case. */
const SYMBOLS = ["D0", "D1", "T", "moveUp", "byClass"];

/** The fields that hold fields, or lists of them. */
const NESTED =
  "arrivals headway moveUp bursts passing signal costs words booths periods classes lanes then laws".split(
    " ",
  );

export function isEntry(value: unknown): value is Entry {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether a booth takes its times from a data file. */
export function namesFile(booth: unknown): booth is Entry {
  return isEntry(booth) && booth.type === "empirical" && "file" in booth;
}

/** A copy of a model in which each law that names a file is replaced, wherever it stands. */
export function replaceFiles(
  value: unknown,
  replace: (law: Entry, path: Path) => unknown,
  path: Path = [],
): unknown {
  const [parent, key] = [path.at(-2), path.at(-1)];
  const isInside =
    key === undefined ||
    parent === "byClass" ||
    typeof key === "number" ||
    ["booths", "lanes", "then", "laws", "byClass"].includes(key);
  if (!isInside) return value;
  if (Array.isArray(value)) return value.map((entry, i) => replaceFiles(entry, replace, [...path, i]));
  if (!isEntry(value)) return value;
  const copy = Object.fromEntries(
    Object.entries(value).map(([name, field]) => [name, replaceFiles(field, replace, [...path, name])]),
  );
  return namesFile(copy) ? replace(copy, path) : copy;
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
    // The keys under these are names, which stay as they are.
    if (key === "byClass" && isEntry(field))
      return [
        key,
        Object.fromEntries(Object.entries(field).map(([name, law]) => [name, respell(law, [...here, name])])),
      ];
    if (!NESTED.includes(key) || (key === "lanes" && isEntry(field))) return [key, field];
    return [
      key,
      Array.isArray(field) ? field.map((entry, i) => respell(entry, [...here, i])) : respell(field, here),
    ];
  });
  return Object.fromEntries(fields);
}
