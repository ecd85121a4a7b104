/** How the forms show the values of a model, and write them back. */
import { parseYaml, toYamlLine } from "@phasetype/files";
import { describeModel, type LawField, lawFamilies, type Model, type Unit } from "@phasetype/tollbooth";
import { type Entry, typeOf } from "../entries.js";

export interface Field extends Omit<LawField, "kind"> {
  kind: LawField["kind"] | "text" | "clock" | "share" | "length";
  /** Emptying an optional field removes it from the model. */
  optional?: boolean;
  /** What an empty one means. Typing this empties it. */
  blank?: string;
  /** It is shown even where the model lacks it. Other optional fields are offered in a list. */
  isUsual?: boolean;
  /** What it means, where its label may not tell. */
  hint?: string;
}

interface Family {
  label: string;
  fields: readonly Field[];
}

/** How to write a new time or rate so that it agrees with the rest of the model. */
export interface Units {
  unit: Unit | null;
  /** Whether the model has a `unit`. Where it has none but its values carry units, new ones must too. */
  declared: boolean;
}

const rates = (key: string, label: string): Field => ({ key, label, kind: "rate", isList: true });

export const ARRIVALS: Record<string, Family> = {
  poisson: { label: "At random", fields: [{ key: "rate", label: "Arrival rate", kind: "rate" }] },
  mmpp: { label: "In spells (MMPP)", fields: [rates("rates", "Rates"), rates("generator", "Generator")] },
  map: { label: "Markovian (MAP)", fields: [rates("D0", "D0"), rates("D1", "D1")] },
  renewal: {
    label: "Independent gaps",
    fields: [{ key: "headway", label: "Headway", kind: "time", isList: true }],
  },
  schedule: {
    label: "By period (a day)",
    fields: [{ key: "start", label: "Starts at", kind: "clock", optional: true, isUsual: true }],
  },
};

export const LAWS = Object.fromEntries(
  lawFamilies.toSorted((a, b) => a.label.localeCompare(b.label, "en")).map((family) => [family.type, family]),
);

export function fieldsOf(entry: Entry, families: Record<string, Family>): Field[] {
  const type = typeOf(entry);
  const fields = Object.hasOwn(families, type) ? families[type].fields : [];
  return fields.map((field) =>
    field.or && field.or.key in entry && !(field.key in entry) ? field.or : field,
  );
}

/** A value as its input shows it. Lists read as they do in YAML. */
export function toInput(value: unknown): string {
  return typeof value === "object" && value !== null ? toYamlLine(value) : String(value ?? "");
}

/** The value that an input stands for. What cannot be read stays text, and the library then says why. */
export function fromInput(text: string, { kind, isList, optional, blank }: Field): unknown {
  const trimmed = text.trim();
  if (trimmed === "") return optional ? undefined : null;
  if (kind === "text") return text;
  if (optional && trimmed.toLowerCase() === blank && !/\d/.test(blank)) return undefined;
  if (kind === "clock") return clockIn(trimmed);
  try {
    if (isList) return parseYaml(/^[[{]/.test(trimmed) ? trimmed : `[${trimmed}]`);
  } catch {
    return trimmed;
  }
  return /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i.test(trimmed) ? Number(trimmed) : trimmed;
}

/** "7am", "7.30" and "0730" as the model writes a time of day. */
function clockIn(text: string): string {
  const [, hour, minutes = "00", half] = /^(\d{1,2})(?:[:.h]?(\d\d))? ?(?:([ap])\.?m\.?)?$/i.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return text;
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return `${String(hours).padStart(2, "0")}:${minutes}`;
}

export function unitsOf(model: Entry): Units {
  const declared = describePart({}, model.unit)?.unit ?? null;
  return { unit: declared ?? (carriesUnit(model) ? "s" : null), declared: declared !== null };
}

function carriesUnit(value: unknown): boolean {
  if (typeof value === "string") return /^\s*[-+\d.].*[a-z]\s*$/i.test(value);
  if (typeof value !== "object" || value === null) return false;
  return Object.entries(value).some(
    ([key, item]) =>
      !["name", "label", "file", "source", "start", "length", "storage", "accepts"].includes(key) &&
      carriesUnit(item),
  );
}

export const round = (value: number, digits = 4) => Number(value.toPrecision(digits));

export function writeTime(time: number, { unit, declared }: Units): number | string {
  return unit && !declared ? `${time} ${unit}` : time;
}

export const PER_HOUR = { s: 3600, min: 60, h: 1 } as const;

/** A rate per the model's unit, written as vehicles an hour where the model has a unit. */
export function writeRate(rate: number, { unit }: Units): number | string {
  return unit ? `${round(rate * PER_HOUR[unit])}/h` : round(rate);
}

/** What a part of a model comes to, in the model's unit, or undefined where it is not valid. */
export function describePart(part: { arrivals?: Entry; booths?: Entry[] }, unit: unknown) {
  const rest = { arrivals: { type: "poisson", rate: 1 }, booths: [{ type: "exponential", rate: 1 }] };
  try {
    return describeModel({ unit, ...rest, ...part } as Model);
  } catch {
    return undefined;
  }
}
