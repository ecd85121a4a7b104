import { InputError, LimitError } from "@phasetype/linalg";
import { CORE_SCHEMA, constructFromEvents, mergeTag, parseEvents, YAMLException } from "js-yaml";
import { hasNumberedName, quoteNames } from "./names.js";

const LIMITS = {
  depth: 32,
  aliases: 1000,
  /** Values once aliases are spelt out: what a file at the size limit could hold without them. */
  values: 25e6,
  /** The YAML parser holds some 150 bytes a value, and JSON.parse 8. */
  yamlValues: 5e6,
} as const;

const SCHEMA = CORE_SCHEMA.withTags(mergeTag);

/** A text is not YAML or JSON. */
export class TextError extends InputError {
  /** From 1. */
  readonly line: number | undefined;
  /** What is wrong, without the place. */
  readonly reason: string;

  constructor(message: string, details: { line?: number; reason: string }) {
    super(message);
    this.line = details.line;
    this.reason = details.reason;
  }
}

/** The value of a YAML or JSON text, within the limits on nesting and aliases. `name` is for messages. */
export function parseDocument(text: string, name: string, mostValues: number = LIMITS.values): unknown {
  const json = hasNumberedName(text) ? undefined : parseJson(text);
  // JSON.parse keeps the last of two equal keys without a word. The YAML parser refuses them, with the line.
  if (json !== undefined && measure(json, name, mostValues).keys === countJsonKeys(text)) return json;
  const yaml = parseYaml(text, name);
  measure(yaml, name, mostValues);
  return yaml;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** In valid JSON every key is followed by a colon, and no other colon stands outside a string. */
function countJsonKeys(text: string): number {
  let keys = 0;
  let quoted = false;
  for (let i = 0, end = text.lastIndexOf(":"); i <= end; i++) {
    const character = text[i];
    if (character === "\\") i++;
    else if (character === '"') quoted = !quoted;
    else if (character === ":" && !quoted) keys++;
  }
  return keys;
}

function parseYaml(text: string, name: string): unknown {
  checkYamlSize(text, name);
  let documents: unknown[];
  try {
    const events = quoteNames(parseEvents(text, { maxDepth: LIMITS.depth }), text);
    documents = constructFromEvents(events, {
      source: text,
      schema: SCHEMA,
      maxAliases: LIMITS.aliases,
    }).filter((document) => document !== null);
  } catch (error) {
    throw error instanceof YAMLException ? explain(error, text, name) : error;
  }
  if (documents.length === 1) return documents[0];
  throw new InputError(
    documents.length === 0
      ? `${name} is empty.`
      : `${name} holds ${documents.length} YAML documents, parted by "---", but must hold one.`,
  );
}

function checkYamlSize(text: string, name: string): void {
  let size = 0;
  for (let i = 0; i < text.length; i++) if (text[i] === "," || text[i] === "\n") size++;
  if (size <= LIMITS.yamlValues) return;
  throw new LimitError(
    `${name} has about ${size} values, and the limit for YAML is ${LIMITS.yamlValues}. Write it as strict JSON.`,
    { size, limit: LIMITS.yamlValues },
  );
}

function explain({ reason, mark }: YAMLException, text: string, name: string): Error {
  const place = mark ? `${name}, line ${mark.line + 1}` : name;
  if (reason.includes("maxDepth")) return tooDeep(place);
  if (reason.includes("maxAliases")) {
    const limit = LIMITS.aliases;
    const message = `${place}: this is alias ${limit + 1}, and the limit is ${limit}. Write the values out.`;
    return new LimitError(message, { size: limit + 1, limit });
  }
  const language = /^\s*[{[]/.test(text) ? "JSON" : "YAML";
  const cause = reason.includes("duplicated") ? "a key is given twice" : reason;
  const fault = `not valid ${language}: ${cause}.`;
  return new TextError(`${place}: ${fault}${mark?.snippet ? `\n${mark.snippet}` : ""}`, {
    line: mark && mark.line + 1,
    reason: fault,
  });
}

function tooDeep(place: string): LimitError {
  const limit = LIMITS.depth;
  return new LimitError(
    `${place}: values are nested more than ${limit} deep, which is the limit. ` +
      "Look for brackets that do not close, or an alias that contains itself.",
    { size: limit + 1, limit },
  );
}

/** Counts values and keys as if aliases were spelt out, and throws where they or the nesting pass a limit. */
function measure(root: unknown, name: string, limit: number): { values: number; keys: number } {
  // Large parts are remembered, so that aliases of aliases cost no more than the text that they take up.
  const sizes = new Map<object, number>();
  let keys = 0;
  const sizeOf = (value: unknown, depth: number): number => {
    if (typeof value !== "object" || value === null) return 1;
    if (depth >= LIMITS.depth) throw tooDeep(name);
    const known = sizes.get(value);
    if (known !== undefined) return known;
    const items = Array.isArray(value) ? value : Object.values(value);
    if (items !== value) keys += items.length;
    let size = 1;
    for (let i = 0; i < items.length; i++) size += sizeOf(items[i], depth + 1);
    if (size > 100) sizes.set(value, size);
    return size;
  };
  const values = sizeOf(root, 0);
  if (values <= limit) return { values, keys };
  throw new LimitError(
    `${name}: its aliases stand for ${values} values, and the limit is ${limit}. Use fewer aliases.`,
    { size: values, limit },
  );
}
