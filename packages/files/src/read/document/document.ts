import { InputError, LimitError } from "@phasetype/linalg";
import { decode } from "../bytes/encoding.js";
import { checkSource, type Source } from "../bytes/source.js";
import { reworded } from "../options.js";
import { lineAt, lineOf } from "./locate.js";
import { parseDocument } from "./syntax.js";
import { tidy } from "./tidy.js";

/** No file is typed by hand beyond this many characters. */
const TYPED = 1e5;

/** A YAML or JSON file, parsed. */
export interface Document {
  /** As it was written. */
  readonly text: string;
  readonly value: unknown;
  readonly warnings: string[];
  /** An error about the value, with the name of the file and the line that its `path` leads to. Others pass as they are. */
  locate(error: unknown): unknown;
}

/** Parses the text of a YAML or JSON file. `name` is for messages. */
export function parseText(
  written: string,
  name: string,
  warnings: string[] = [],
  mostValues?: number,
): Document {
  const text = tidy(written);
  const value = parseDocument(text, name, mostValues);
  warnings.push(...decimalCommas(text, name));
  const locate = (error: unknown) => {
    if (error instanceof LimitError) return new LimitError(`${name}: ${error.message}`, error);
    if (!(error instanceof InputError)) return error;
    const line = lineOf(text, error.path);
    return reworded(
      error,
      [`${name}${line ? `, line ${line}` : ""}: ${error.message}`, ...warnings].join("\n"),
    );
  };
  return { text: written, value, warnings, locate };
}

export async function readDocument(source: Source, kind: "model" | "chain"): Promise<Document> {
  checkSource(source, kind);
  const { name, bytes } = source;
  const { encoding, guessed, pieces } = await decode(bytes, name);
  const warnings: string[] = [];
  const text = [...pieces()].join("");
  const foreign = guessed && /^[^#\n]*?\P{ASCII}/mu.exec(text);
  if (foreign) {
    warnings.push(
      `${name} is not UTF-8, so it is read as ${encoding}. ` +
        `If the letters on line ${lineAt(text, foreign.index)} come out wrong, save it as UTF-8.`,
    );
  }
  return parseText(text, name, warnings);
}

/** `[12,5, 13,2]` is a valid list of four numbers, but whoever typed it probably meant two. */
function decimalCommas(text: string, name: string): string[] {
  for (const { 1: list, index } of text.slice(0, TYPED).matchAll(/\[([-\d, ]{6,10000})\]/g)) {
    const items = list.trim().split(/, +/);
    const suspect = items.find((item) => item.includes(","));
    if (items.length < 2 || !suspect || !items.every((item) => /^-?\d+(,\d+)?$/.test(item))) continue;
    return [
      `${name}, line ${lineAt(text, index)}: ${suspect} is read as two numbers. ` +
        `If it is one, write ${suspect.replace(",", ".")}.`,
    ];
  }
  return [];
}
