/** A model is held as YAML. Forms edit it in place, so its comments survive. */
import {
  arrangeInModelText,
  type DataOptionName,
  lineInModelText,
  parseModelText,
  setInModelText,
  TextError,
} from "@phasetype/files";
import { PhasetypeError } from "@phasetype/tollbooth";
import type { Path } from "./entries.js";
import { TEXT_LIMIT } from "./study/link.js";

/** Why a model has no figures. `code` is that of the library's errors. */
export interface Problem {
  code: string;
  message: string;
  /** The field at fault. */
  path?: Path;
  /** Its line in the YAML, from 1. */
  line?: number;
  /** What must be chosen before a data file can be read. */
  question?: { option: DataOptionName; choices: readonly string[] };
}

/** A change to a model's text, which must be readable. */
export type Edit = (text: string) => string;

export type Reading =
  | { value: unknown; warnings: string[]; problem?: undefined }
  | { value?: undefined; warnings?: undefined; problem: Problem };

/** The value that the YAML holds, or why it holds none. Whether that is a model is for the library to say. */
export function readYaml(text: string): Reading {
  if (text.length > TEXT_LIMIT)
    return {
      problem: { code: "input", message: "The model is over 1 MB. Solve it with the tollbooth command." },
    };
  try {
    return parseModelText(text);
  } catch (error) {
    if (error instanceof TextError)
      return { problem: { code: "input", message: `This is ${error.reason}`, line: error.line } };
    if (!(error instanceof PhasetypeError)) throw error;
    const line = "path" in error ? lineInModelText(text, error.path as Path) : undefined;
    return { problem: { code: "input", message: error.message, line } };
  }
}

/** Sets the value at `path`. `undefined` removes the field. */
export function setField(path: Path, value: unknown): Edit {
  return (text) => setInModelText(text, path, value);
}

/** These edits, one after another. */
export function inTurn(...edits: (Edit | false)[]): Edit {
  return (text) => edits.reduce<string>((edited, edit) => (edit ? edit(edited) : edited), text);
}

/** Rebuilds a list from its entries: `[1, 0]` swaps two, `[0, 0]` copies one, and an entry left out is removed. */
export function arrangeEntries(entries: readonly number[], list: Path = ["booths"]): Edit {
  return (text) => arrangeInModelText(text, list, entries);
}

/**
 * Puts single booths in `order`, which counts them from 1 with each entry's `count` spelt out, as
 * `rankOrders` does. Copies that end up together become one entry again.
 */
export function arrangeBooths(
  order: readonly number[],
  counts: readonly number[],
  list: Path = ["booths"],
): Edit {
  const entryOf = counts.flatMap((count, entry) => Array<number>(count).fill(entry));
  const runs: { entry: number; count: number }[] = [];
  for (const booth of order) {
    const last = runs.at(-1);
    if (last?.entry === entryOf[booth - 1]) last.count++;
    else runs.push({ entry: entryOf[booth - 1], count: 1 });
  }
  return (text) =>
    runs.reduce(
      (edited, { count }, i) => setField([...list, i, "count"], count > 1 ? count : undefined)(edited),
      arrangeEntries(
        runs.map(({ entry }) => entry),
        list,
      )(text),
    );
}
