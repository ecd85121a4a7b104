import { CORE_SCHEMA, dump } from "js-yaml";
import { parseText } from "./document.js";
import { isEntry } from "./spelling.js";

/** The value of a YAML or JSON text, read as a model file is but not checked. */
export function parseYaml(text: string): unknown {
  return parseText(text, "The text").value;
}

/** A value as YAML on one line, such as a booth to paste into a model. */
export function toYamlLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(toYamlLine).join(", ")}]`;
  if (isEntry(value)) {
    const fields = Object.entries(value).filter(([, item]) => item !== undefined);
    return `{ ${fields.map((field) => field.map(toYamlLine).join(": ")).join(", ")} }`;
  }
  if (typeof value === "number" && Number.isFinite(value)) return String(value);
  // Text needs quotes in more cases between brackets than alone.
  return dump([value ?? null], { flowLevel: 0, lineWidth: -1, schema: CORE_SCHEMA })
    .trim()
    .slice(1, -1);
}

/** A field of a model, with one line for each booth or period, as model files are usually written. */
export function toYamlField(key: string, value: unknown, indent = ""): string {
  const lines =
    ["booths", "periods", "classes", "lanes", "then"].includes(key) &&
    Array.isArray(value) &&
    value.length > 0
      ? value.map((item) => `${indent}  - ${toYamlLine(item)}`)
      : isEntry(value) && "periods" in value
        ? Object.entries(value).flatMap(([name, item]) =>
            item === undefined ? [] : toYamlField(name, item, `${indent}  `),
          )
        : null;
  return `${indent}${toYamlLine(key)}:${lines ? `\n${lines.join("\n")}` : ` ${toYamlLine(value)}`}`;
}
