import { YAMLException } from "js-yaml";
import { childOf, type Node, outlineOf } from "./outline.js";

/** In a longer text the search for a line would hold up a message that names the field anyway. */
const LONGEST_SEARCHED = 2e6;

/** The line, counted from 1, of a position in a text. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let i = text.indexOf("\n"); i >= 0 && i < offset; i = text.indexOf("\n", i + 1)) line++;
  return line;
}

/**
 * The line of a YAML or JSON text that `path` leads to. Where the path runs out, as for a missing field,
 * it is the line of the last step that exists. Undefined if not even the first does.
 */
export function lineOf(text: string, path: readonly (string | number)[]): number | undefined {
  if (path.length === 0 || text.length > LONGEST_SEARCHED) return undefined;
  let node: Node | undefined;
  try {
    node = outlineOf(text);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
  }
  let offset = -1;
  for (const step of path) {
    node = childOf(node, step);
    offset = node?.key?.start ?? node?.start ?? offset;
  }
  return offset < 0 ? undefined : lineAt(text, offset);
}
