import { InputError } from "@phasetype/linalg";
import type { MeasureKind } from "../evaluate/measures.js";
import { type Measure, type Names, parseMeasure } from "../evaluate/paths.js";
import type { Unit } from "../model/lane.js";
import { quote } from "../model/problem.js";
import { parseRate, parseTime, readLength, readQuantity } from "../model/units.js";

/** A bound on one measure, as read from text such as `time.waiting.p95<=60s`. */
export interface Target {
  /** As it was given. */
  text: string;
  path: string;
  kind: MeasureKind;
  relation: "<=" | ">=";
  /** In the model's unit. */
  bound: number;
}

/** A target with the means to read its measure. */
export interface Goal {
  readonly target: Target;
  readonly measure: Measure;
}

/** Whether a goal is on one of these quantities of the whole site. */
export const isOn = ({ measure }: Goal, ...names: string[]): boolean =>
  !measure.scope && names.includes(measure.quantity.name);

/** A value this close to its bound, relatively, meets it: a percentile at an atom is found only to rounding. */
const ROUNDING = 1e-9;

const EXAMPLES: Record<MeasureKind, string> = {
  time: "60s",
  rate: "300/h",
  count: "8",
  fraction: "25%",
  squaredTime: "100",
  number: "0.5",
  length: "40m",
  cost: "200/h",
};

/** How far a value lies on the wrong side of a target: 0 or less where it meets it, Infinity for no value. */
export function shortfall(target: Target, value: number | null): number {
  if (value === null) return Infinity;
  const { relation, bound } = target;
  return (relation === "<=" ? value - bound : bound - value) - ROUNDING * bound;
}

/**
 * Reads targets.
 *
 * @throws InputError that names the nearest valid path or target.
 */
export function parseTargets(texts: readonly string[] | undefined, names: Names, mayBeNone = false): Goal[] {
  if (mayBeNone && (texts ?? []).length === 0) return [];
  if (!Array.isArray(texts) || texts.length === 0 || texts.some((text) => typeof text !== "string")) {
    throw new InputError('targets must list at least one target, such as "time.waiting.p95<=60s".', {
      path: ["targets"],
    });
  }
  return texts.map((text) => parseTarget(text.trim(), names));
}

function parseTarget(text: string, names: Names): Goal {
  const [, path = "", sign = "", value = ""] = /^([^<>=≤≥]*)([<>=≤≥]*)(.*)$/s.exec(text) ?? [];
  const { unit } = names;
  const measure = parseMeasure(path.trim(), names);
  const relation = /[>≥]/.test(sign) ? ">=" : "<=";
  if (!["<=", ">=", "≤", "≥"].includes(sign) || value.trim() === "") {
    const example = EXAMPLES[unit ? measure.kind : "number"];
    const quoting = sign ? "" : " In a shell, put it in quotes.";
    throw new InputError(
      `The target ${quote(text)} must be PATH<=VALUE or PATH>=VALUE. ` +
        `Did you mean "${measure.path}${relation}${value.trim() || example}"?${quoting}`,
    );
  }
  const bound = parseBound(value.trim(), measure, unit, `${measure.path}${relation}`);
  return { measure, target: { text, path: measure.path, kind: measure.kind, relation, bound } };
}

function parseBound(text: string, { path, kind }: Measure, unit: Unit | null, start: string): number {
  const name = `The bound on ${path}`;
  if (kind === "time") return parseTime(text, unit, name);
  if (kind === "rate" || kind === "cost") return parseRate(text, unit, name);
  if (kind === "length") {
    const metres = readLength(text) ?? (Number(text) === 0 ? 0 : -1);
    if (metres >= 0) return metres;
    throw new InputError(
      `${name} is ${quote(text)}, but must be a length with its unit, such as 40m or 130ft.`,
    );
  }
  const [, squared, squaredUnit] =
    (kind === "squaredTime" && /^(.*\d) ?([a-z]+)(?:\^?2|²)$/i.exec(text)) || [];
  if (squaredUnit)
    return parseTime(`${squared} ${squaredUnit}`, unit, name) * parseTime(`1 ${squaredUnit}`, unit, name);

  const isShare = kind === "fraction" || kind === "number";
  const digits = text.replace(isShare ? /%$/ : kind === "count" ? /(veh|vehicles?|cars?)$/i : /$/, "");
  const plain = readQuantity(digits, "number")?.value;
  if (plain === undefined || plain < 0) {
    const number = /\d+([.,]\d+)?/.exec(text)?.[0].replace(",", ".") ?? EXAMPLES[kind];
    const expected =
      kind === "squaredTime" ? 'a number or a squared time, such as "100 s^2"' : "a number of 0 or more";
    throw new InputError(
      `${name} is ${quote(text)}, but must be ${expected}. Did you mean "${start}${number}"?`,
    );
  }
  const bound = text.endsWith("%") ? plain / 100 : plain;
  if (bound > 1 && (kind === "fraction" || path === "load" || path === "decay.queue")) {
    const hint = bound <= 100 && bound === plain ? ` Did you mean "${start}${plain}%"?` : "";
    throw new InputError(`${name} is ${quote(text)}, but must be a share from 0 to 1.${hint}`);
  }
  return bound;
}
