import { InputError, nearestName } from "@phasetype/linalg";
import type { Unit } from "../model/lane.js";
import { hasSchedule } from "../model/plaza.js";
import { listOf, quote, suggestion } from "../model/problem.js";
import type { Site } from "../model/site.js";
import { parseTime } from "../model/units.js";
import {
  type Address,
  isGiven,
  type MeasureKind,
  type Quantity,
  quantitiesOf,
  type ScopeKind,
} from "./measures.js";

/** A measure as people and programs name it. */
export interface MeasureDescription {
  /** The path in its usual spelling. */
  readonly path: string;
  readonly kind: MeasureKind;
  /** In words, such as "95% wait". */
  readonly label: string;
}

/** A path, parsed. */
export interface Measure extends MeasureDescription, Address {
  /** Of a day: the whole of it (`overall.`), or one period (`periods.3.`). Null leaves that to the reader. */
  readonly period: "overall" | number | null;
}

/** What the paths of a model can name. */
export interface Names {
  readonly unit: Unit | null;
  /** The most booths in a lane. */
  readonly booths: number;
  /** The periods of its day. Without any, it is steady. */
  readonly periods?: number;
  /** Those of its classes, groups and stops. Without them, any name is taken. */
  readonly names?: Site["names"];
  /** Whether it has what a quantity needs. */
  has?(quantity: Quantity): boolean;
}

export function namesOf(site: Site): Names {
  return {
    unit: site.unit,
    booths: Math.max(...[...site.groups, ...site.later].map(({ booths }) => booths.length)),
    periods: hasSchedule(site) ? site.arrivals.periods.length : 0,
    names: site.names,
    has: (quantity) => isGiven(site, quantity),
  };
}

/** How a label names each list's members: "mean wait of truck". */
const LISTS = { classes: ["of", "class"], groups: ["in", "group"], stops: ["at", "stop"] } as const;

/** The parts of a path that come before its quantity. */
interface Lead {
  path: string;
  scope: string;
  kind: ScopeKind;
  /** As in "mean wait at booth 2". */
  words: string;
  period: Measure["period"];
  rest: string;
}

function leadOf(text: string, { booths, periods = 0, names }: Names, refuse: (hint: string) => Error): Lead {
  const lead: Lead = { path: "", scope: "", kind: "site", words: "", period: null, rest: text };
  const takeIndex = (list: string, count: number) => {
    const [all, digits] = new RegExp(`^${list}\\.(\\d+)\\.`, "i").exec(lead.rest) ?? [];
    if (all === undefined) return null;
    if (Number(digits) >= count)
      throw refuse(`In a path the ${list} count from 0, so the last is ${list}.${count - 1}.`);
    lead.rest = lead.rest.slice(all.length);
    lead.path += `${list}.${Number(digits)}.`;
    return Number(digits);
  };
  if (/^(overall|periods)\./i.test(text) && periods === 0)
    throw refuse("It is a figure of a day, but the model's arrivals are steady.");
  if (/^overall\./i.test(text))
    Object.assign(lead, { path: "overall.", period: "overall", rest: text.slice(8) });
  else lead.period = takeIndex("periods", periods);

  const [all, word, member] = /^(classes|groups|stops)\.([^.]+)\./i.exec(lead.rest) ?? [];
  if (all !== undefined) {
    const list = word.toLowerCase() as keyof typeof LISTS;
    const [known, isIndex] = [names?.[list] ?? [member], /^\d+$/.test(member)];
    const index = isIndex
      ? Number(member)
      : known.findIndex((name) => name.toLowerCase() === member.trim().toLowerCase());
    if (known.length === 0) throw refuse(`The model has no ${list === "stops" ? "later stops" : list}.`);
    if (names && !(index in known))
      throw refuse(`The ${list} are ${listOf(known, "and")}, and count from 0.${suggestion(member, known)}`);
    const name = isIndex && !names ? `${LISTS[list][1]} ${index + 1}` : known[index];
    lead.path += `${list}.${isIndex ? index : name}.`;
    Object.assign(lead, {
      scope: `${list}.${index}.`,
      kind: list,
      words: ` ${LISTS[list][0]} ${name}`,
      rest: lead.rest.slice(all.length),
    });
  }
  const booth = lead.kind === "classes" ? null : takeIndex("booths", booths);
  if (booth !== null)
    Object.assign(lead, {
      scope: `${lead.scope}booths.${booth}.`,
      kind: "booths",
      words: ` at booth ${booth + 1}${lead.words}`,
    });
  if (typeof lead.period === "number") lead.words += ` in period ${lead.period + 1}`;
  return lead;
}

const ENDINGS = [".mean", ".variance", ".p50", ".p85", ".p95", ".p99"];

/** What follows a quantity's name in a path. Null where that is no ending of it. */
function endingOf({ isLaw, takesTime, label, kind }: Quantity, text: string, unit: Unit | null) {
  if (takesTime) {
    const time = /^\((.+)\)$/.exec(text)?.[1].trim();
    if (time === undefined) return null;
    const at = parseTime(time, unit, "The time in the path");
    return { text: `(${time})`, kind, label: `${label} ${time.replace(/(?<=\d)(?=[a-df-z])/, " ")}`, at };
  }
  if (!isLaw) return text === "" ? { text, kind, label } : null;
  if (text === ".mean") return { text, kind, label: `mean ${label}`, statistic: "mean" as const };
  if (text === ".variance") {
    const squared: MeasureKind = kind === "time" ? "squaredTime" : "number";
    return { text, kind: squared, label: `variance of the ${label}`, statistic: "variance" as const };
  }
  const percent = /^\.p(\d{1,2}(?:\.\d{1,10})?)$/.exec(text)?.[1];
  if (percent === undefined) return null;
  const word = Number(percent) === 50 ? "median" : `${Number(percent)}%`;
  return { text, kind, label: `${word} ${label}`, statistic: Number(`${percent}e-2`) };
}

/**
 * Reads a path such as `time.waiting.p95` or `booths[0].share`, in any letter case.
 *
 * @throws InputError that names the nearest valid path.
 */
export function parseMeasure(text: string, names: Names): Measure {
  if (typeof text !== "string") throw new InputError(`A measure is named by text, not by ${String(text)}.`);
  const refuse = (hint: string) => new InputError(`"${text.slice(0, 80)}" is not a measure. ${hint}`);
  const lead = leadOf(text.trim().replace(/\[(\d+)\]/g, ".$1"), names, refuse);
  const typed = lead.rest.toLowerCase();
  const known = (kind: ScopeKind) =>
    quantitiesOf(kind).filter(({ only }) => names.periods || (only ?? "steady") === "steady");
  for (const quantity of known(lead.kind)) {
    const { name, only } = quantity;
    const ending =
      typed.startsWith(name.toLowerCase()) && endingOf(quantity, typed.slice(name.length), names.unit);
    if (!ending) continue;
    if (names.has?.(quantity) === false) throw refuse(`It needs "${quantity.needs}" in the model.`);
    const { text: end, label, ...rest } = ending;
    const period = only === "day" ? "overall" : lead.period;
    return {
      ...rest,
      path: lead.path + name + end,
      label: label + lead.words,
      quantity,
      scope: lead.scope,
      period,
    };
  }
  const percentile = /\.p\d{1,2}(?:\.\d{1,10})?$/.exec(typed) ?? [];
  const pathsOf = (prefix: string, kind: ScopeKind) =>
    known(kind)
      .filter((quantity) => names.has?.(quantity) ?? !quantity.needs)
      .flatMap(({ name, isLaw, takesTime }) =>
        (isLaw ? [...ENDINGS, ...percentile] : [takesTime ? "(60)" : ""]).map((end) => prefix + name + end),
      );
  const paths = [
    ...pathsOf(lead.path, lead.kind),
    ...(lead.kind === "booths" || lead.kind === "classes" ? [] : pathsOf(`${lead.path}booths.0.`, "booths")),
  ];
  throw refuse(`Did you mean "${nearestPath(lead.path.toLowerCase() + typed, paths)}"?`);
}

/**
 * A path's usual spelling, its kind and its name in words.
 *
 * @throws InputError that names the nearest valid path.
 */
export function describeMeasure(text: string): MeasureDescription {
  const { path, kind, label } = parseMeasure(text, { unit: "s", booths: Infinity, periods: Infinity });
  return { path, kind, label };
}

/** For each word of a path, the words that people type in its place. */
const SYNONYMS = Object.entries({
  p50: ["median"],
  p99: ["max", "p100"],
  mean: ["avg", "average"],
  variance: ["sd", "std"],
  departuredelay: ["delay"],
  waiting: ["length", "size"],
  sojourn: ["response"],
  lost: ["loss", "balking", "blocking"],
  load: ["rho"],
});

/** The path that shares most words with what was typed, allowing for misspelt and missing ones. */
function nearestPath(text: string, paths: readonly string[]): string {
  const words = text
    .split(/[._\s/-]+/, 8)
    .map((word) => SYNONYMS.find(([, others]) => others.includes(word))?.[0] ?? word);
  const typed = words.join(".");
  const score = (path: string) => {
    const parts = path.toLowerCase().split(".");
    const matches = words.map((word) => (parts.includes(word) ? 3 : nearestName(word, parts) ? 2 : 0));
    const whole = Math.abs(path.length - typed.length) <= 2 && nearestName(typed, [path]) ? 0.5 : 0;
    return matches.reduce((total: number, match) => total + match, whole);
  };
  const scores = paths.map(score);
  const best = Math.max(...scores);
  const ties = paths.filter((_, i) => scores[i] === best);
  const close = nearestName(typed, ties);
  return close !== undefined && close.split(".").length === words.length ? close : ties[0];
}

/** @throws InputError unless `paths` lists at least one valid path. */
export function parseMeasures(paths: readonly string[], names: Names): Measure[] {
  if (Array.isArray(paths) && paths.length > 0) return paths.map((path) => parseMeasure(path, names));
  throw new InputError(`measures is ${quote(paths)}, but must be a list with at least one entry.`, {
    path: ["measures"],
  });
}
