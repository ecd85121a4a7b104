import { OptionError, type Selectors } from "../options.js";

/** A unit of time. */
export interface TimeUnit {
  readonly name: string;
  readonly seconds: number;
}

const UNITS: readonly (TimeUnit & { spelling: RegExp })[] = [
  { name: "milliseconds", seconds: 0.001, spelling: /^(ms|msecs?|millis|milliseconds?|мс|毫秒)$/ },
  {
    name: "seconds",
    seconds: 1,
    spelling: /^(s|se[ckg]s?|seconde?s?|second[io]|sekund[eny]*|segundos?|detik|сек|с|秒|초)$/,
  },
  { name: "minutes", seconds: 60, spelling: /^(m|mn|mins?|minut[aeinosy]*|menit|мин|分钟?|분)$/ },
  { name: "hours", seconds: 3600, spelling: /^(h|hrs?|hours?|stunden?|heures?|horas?|jam|ч|小时)$/ },
  { name: "days", seconds: 86400, spelling: /^(d|days?)$/ },
];

export const [MILLISECONDS, SECONDS, , , DAYS] = UNITS;

/** The unit that a lower-case word names. */
export const unitNamed = (word: string): TimeUnit | undefined =>
  UNITS.find(({ spelling }) => spelling.test(word));

/** The unit that `unit` names. */
export function givenUnit({ unit: word, spell }: Selectors): TimeUnit | undefined {
  if (word === undefined) return undefined;
  const unit = unitNamed(word.trim().toLowerCase());
  if (!unit)
    throw new OptionError(`${spell("unit")} is "${word}", but must be ms, s, min, h or d.`, {
      option: "unit",
    });
  return unit;
}

/** The words of a name, in lower case: `serviceTime_min` has three. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return spaced.split(/[^\p{L}\p{M}\p{N}]+/u).filter(Boolean);
}

/** The unit that a title states in so many words: `Times (min)`, `in minutes`, `unit: s`. */
export function statedUnit(title: string): TimeUnit | undefined {
  const stated = /[([] ?(?:in |decimal )?(\p{L}+)\.? ?[)\]]|\b(?:in|units?[:=]?) (\p{L}{2,}|s\b)/gu;
  for (const match of title.toLowerCase().matchAll(stated)) {
    const unit = unitNamed(match[1] ?? match[2]);
    if (unit) return unit;
  }
  return undefined;
}

/** The unit in a column's name: `time (min)`, `time_min`, `minutes`, but not `min time` or `time of day`. */
export function unitOfName(name: string): TimeUnit | undefined {
  if (/[:.]ss|h[:.]mm|min[:.]s/i.test(name)) return undefined;
  const words = wordsOf(name);
  const spelt = words.filter(
    (word, i) => (i === words.length - 1 || word.length > 5) && !/^(d|days?|m)$/.test(word),
  );
  return statedUnit(name) ?? spelt.map(unitNamed).findLast(Boolean);
}

/** A column's name without its unit, and with spaces, case and punctuation left out. */
export function bareName(name: string): string {
  const words = wordsOf(name.replace(/[([].*[)\]]/, ""));
  if (words.length > 1 && unitNamed(words[words.length - 1])) words.pop();
  return words.join("");
}
