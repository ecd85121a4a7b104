// A model's text in an editor: read as a file is, and changed in place, so that its comments and layout survive.
import { parseText } from "./document.js";
import { lineOf } from "./locate.js";
import { childOf, type Node, outlineOf } from "./outline.js";
import { type Entry, isEntry, type Path, respell } from "./spelling.js";
import { tidy } from "./tidy.js";
import { toYamlField, toYamlLine } from "./yaml.js";

/** An editor spells aliases out, so they may stand for no more than this. */
const MOST_VALUES = 1e6;

const plain = (text: string) => tidy(text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"), true);

/**
 * The value of a model's text, with its keys in their usual letter case. It is not checked, so it may be half typed.
 *
 * @throws TextError, with the line, where the text is not YAML or JSON.
 */
export function parseModelText(text: string): { value: unknown; warnings: string[] } {
  const { value, warnings } = parseText(plain(text), "The model", [], MOST_VALUES);
  return { value: respell(value), warnings };
}

/** The line, from 1, that an error's `path` leads to, or that of the nearest part of the model that holds it. */
export function lineInModelText(text: string, path: Path): number | undefined {
  return lineOf(plain(text), path);
}

const splice = (text: string, start: number, end: number, insert = "") =>
  text.slice(0, start) + insert + text.slice(end);
const lineStart = (text: string, at: number) => text.lastIndexOf("\n", at - 1) + 1;
const lineEnd = (text: string, at: number) => `${text}\n`.indexOf("\n", at);

/** A value with a part replaced by what `change` makes of it. */
function changed(value: unknown, [step, ...rest]: Path, change: (part: unknown) => unknown): unknown {
  if (step === undefined) return change(value);
  if (Array.isArray(value)) return value.map((item, i) => (i === step ? changed(item, rest, change) : item));
  return { ...(value as Entry), [step]: changed((value as Entry | undefined)?.[step], rest, change) };
}

/** A value as text that does not depend on the order of keys. */
const canonical = (value: unknown) =>
  JSON.stringify(value, (_, part) =>
    isEntry(part)
      ? Object.entries(part)
          .filter(([, item]) => item !== undefined)
          .sort(([a], [b]) => (a < b ? -1 : 1))
      : part,
  );

function replace(text: string, { start, end, isBlock, key }: Node, value: unknown): string {
  const written = toYamlLine(value);
  // A list in lines may stand right under its key, where brackets may not.
  const isUnderKey =
    isBlock && key && start - lineStart(text, start) <= key.start - lineStart(text, key.start);
  return splice(text, start, end, `${isUnderKey ? "  " : start === end ? " " : ""}${written}`);
}

/** The text with aliases and merged keys written out, so that a change to one booth leaves the others alone. */
function spellOut(text: string, node: Node, value: unknown): string {
  if (node.kind === "alias" || node.children.some(({ key }) => key?.name === "<<"))
    return replace(text, node, value);
  return node.children.reduceRight(
    (rest, child, i) => spellOut(rest, child, (value as Entry | undefined)?.[child.key?.name ?? i]),
    text,
  );
}

/**
 * Makes a change in the text, and checks that the text then says what it should. Where it does not, as in a
 * layout that `rewrite` does not know, the model is written afresh under its opening comments.
 */
function edit(
  given: string,
  path: Path,
  change: (part: unknown) => unknown,
  rewrite: (text: string, root: Node) => string,
): string {
  const text = plain(given);
  const { value } = parseModelText(text);
  const wanted = changed(value, path, change) as Entry;
  for (const prepare of [() => text, () => spellOut(text, outlineOf(text), value)]) {
    try {
      const prepared = prepare();
      const result = rewrite(prepared, outlineOf(prepared));
      if (canonical(parseModelText(result).value) === canonical(wanted)) return result;
    } catch {
      // The next way is tried.
    }
  }
  const fields = Object.entries(wanted).flatMap(([key, field]) =>
    field === undefined ? [] : `${toYamlField(key, field)}\n`,
  );
  return `${/^(?:[ \t]*(?:#.*)?\n)*/.exec(text)?.[0]}${fields.join("")}`;
}

const nodeAt = (root: Node, path: Path) => path.reduce<Node | undefined>(childOf, root);

function add(text: string, { isBlock, children, start }: Node, field: string): string {
  // Before a long list, a new field stays in sight.
  const last = children.findLast((child) => !child.isBlock) ?? children.at(-1);
  if (!last?.key) return splice(text, start + 1, start + 1, ` ${field} `);
  if (!isBlock) return splice(text, last.end, last.end, `, ${field}`);
  const at = lineEnd(text, last.end);
  return splice(text, at, at, `\n${" ".repeat(last.key.start - lineStart(text, last.key.start))}${field}`);
}

function remove(text: string, { isBlock, children }: Node, node: Node): string {
  const index = children.indexOf(node);
  const [before, start] = [children[index - 1], node.key?.start ?? node.start];
  if (!before) return splice(text, start, children[1]?.key?.start ?? node.end);
  return isBlock
    ? splice(text, lineStart(text, start) - 1, lineEnd(text, node.end))
    : splice(text, before.end, node.end);
}

/** The text with the value at `path` set, or removed where it is `undefined`. The text must be readable. */
export function setInModelText(text: string, path: Path, value: unknown): string {
  return edit(
    text,
    path,
    () => value,
    (source, root) => {
      const [parent, node] = [nodeAt(root, path.slice(0, -1)), nodeAt(root, path)];
      if (!parent) return source;
      if (value === undefined) return node ? remove(source, parent, node) : source;
      const isInLines =
        parent.isBlock && (path.at(-1) === "periods" || (isEntry(value) && "periods" in value));
      if (node?.key && isInLines) {
        const from = lineStart(source, node.key.start);
        return splice(
          source,
          from,
          node.end,
          toYamlField(node.key.name, value, source.slice(from, node.key.start)),
        );
      }
      return node
        ? replace(source, node, value)
        : add(source, parent, `${path.at(-1)}: ${toYamlLine(value)}`);
    },
  );
}

/**
 * The text with the list at `path` rebuilt from its entries: `[1, 0]` swaps two, `[0, 0]` copies one, and an
 * entry left out is removed. Comments move with their entries.
 */
export function arrangeInModelText(text: string, path: Path, entries: readonly number[]): string {
  const change = (list: unknown) => entries.map((entry) => (list as unknown[])[entry]);
  return edit(text, path, change, (source, root) => {
    const list = nodeAt(root, path);
    if (!list?.key) return source;
    const { children, isBlock, key } = list;
    if (!isBlock) {
      const [first, last] = [children[0], children[children.length - 1]];
      const lead = source.slice(lineStart(source, first.start), first.start);
      const pieces = entries.map((entry) => source.slice(children[entry].start, children[entry].end));
      return splice(source, first.start, last.end, pieces.join(lead.trim() === "" ? `,\n${lead}` : ", "));
    }
    const cuts = [key.start, ...children.map(({ end }) => end)].map((at) => lineEnd(source, at));
    const pieces = entries.map((entry) => source.slice(cuts[entry], cuts[entry + 1]));
    return splice(source, cuts[0], cuts[children.length], pieces.join(""));
  });
}
