/** A value as a number and a unit that is chosen from a list. */
import { type Field, round, toInput, type Units } from "./values.js";

/** The units that a field offers. A new value has the first. */
export function unitChoices({ kind, isList }: Field, { unit }: Units): string[] {
  if (isList) return [];
  if (kind === "share") return ["%"];
  if (kind === "length") return ["m", "ft"];
  if (kind === "time" && unit) return [...new Set([unit, "s", "min", "h"])];
  return kind === "rate" && unit ? ["/h", "/min", "/s"] : [];
}

const SPELLINGS = Object.entries({
  s: /^(s|secs?|seconds?)$/,
  min: /^(mins?|minutes?)$/,
  h: /^(h|hrs?|hours?)$/,
  m: /^(m|met(re|er)s?)$/,
  ft: /^(ft|feet|foot)$/,
  "%": /^%$/,
});

/** A value in two parts. `unit` is undefined where it has none from the list, and the text then holds all of it. */
export function split(value: unknown, field: Field, units: Units): { text: string; unit?: string } {
  const [text, choices] = [toInput(value), unitChoices(field, units)];
  const [, number, per, word] =
    /^\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(\/|per\b)?\s*([a-z%]*)\s*$/.exec(text.toLowerCase()) ??
    [];
  if (number === undefined || choices.length === 0) return { text };
  if (!word && !per) {
    if (field.kind === "share") return { text: String(round(100 * Number(number), 12)), unit: "%" };
    // A rate of 0 is the same in any unit, so it leaves the choice to the field.
    if (!units.declared || (field.kind === "rate" && Number(number) === 0)) return { text };
    return {
      text: number,
      unit: field.kind === "length" ? "m" : `${field.kind === "rate" ? "/" : ""}${units.unit}`,
    };
  }
  const unit = `${per ? "/" : ""}${SPELLINGS.find(([, spelling]) => spelling.test(word))?.[0]}`;
  return choices.includes(unit) ? { text: number, unit } : { text };
}

/** A plain number takes the chosen unit. Anything else has its own, or is for the library to refuse. */
export function join(value: unknown, unit: string | undefined, units: Units): unknown {
  if (typeof value !== "number" || !unit || (units.declared && unit === units.unit)) return value;
  return `${value}${/^[/%]/.test(unit) ? "" : " "}${unit}`;
}
