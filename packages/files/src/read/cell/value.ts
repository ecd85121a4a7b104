import { OptionError, type Selectors } from "../options.js";
import { readDate, readIsoDate, readTimeOfDay } from "./dates.js";
import { type Cell, Form, type Reading, tidy } from "./reading.js";
import { unitNamed } from "./units.js";

const SIMPLE = /^\d{1,13}(?:\.\d+)?$/;
const THOUSANDS_OR_DECIMAL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const DECIMAL = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,.' ’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const CLOCK = /^([+-]?)(?:(\d+) days?,? )?(\d+):([0-5]?\d)(?::([0-5]?\d))?([.,]\d+)?$/;
const DOTTED_CLOCK = /^\d\d?\.\d\d\.\d\d$/;
const TERMS = /^(?:[\d.,]+ ?(?:\p{L}+\.?|['"′]+) ?){1,4}$/u;
const TERM = /([\d.,]+) ?(\p{L}+|['"′]+)/gu;

/** Three parts, as a stopwatch writes minutes, seconds and hundredths: `00:12:87`. */
export const HUNDREDTHS = /^(\s*\d+:[0-5]\d):(\d\d\s*)$/;

/** Such a time as `00:12.87`. Any other cell stays as it is. */
export const withDecimalPoint = (cell: Cell): Cell =>
  typeof cell === "string" ? cell.replace(HUNDREDTHS, "$1.$2") : cell;

function readNumber(text: string): Reading | undefined {
  if (DECIMAL.test(text)) {
    const value = Number(text.replace(",", "."));
    const comma = text.includes(",");
    let mark = 0;
    if (THOUSANDS_OR_DECIMAL.test(text)) mark = comma ? Form.commaOrThousands : Form.pointOrThousands;
    else if (comma || text.includes(".")) mark = comma ? Form.decimalComma : Form.decimalPoint;
    return Number.isFinite(value) ? { value, form: Form.plain | mark } : undefined;
  }
  const grouped = GROUPED.exec(text);
  if (!grouped) return undefined;
  const [, separator, mark] = grouped;
  const comma = separator === "." || mark === ",";
  const evidence = comma ? Form.decimalComma : separator === "," || mark ? Form.decimalPoint : 0;
  return { value: Number(text.replaceAll(separator, "").replace(",", ".")), form: Form.plain | evidence };
}

function readClock(text: string): Reading | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, sign, days = "0", first, second, third, decimals = ""] = match;
  const whole = third ? 3600 * +first + 60 * +second + +third : 60 * +first + +second;
  const value = (86400 * +days + whole + Number(`0${decimals.replace(",", ".")}`)) * (sign === "-" ? -1 : 1);
  if (third) return { value, form: Form.clock };
  return { value, form: decimals || +first > 24 ? Form.clock | Form.stopwatch : Form.pair };
}

/** `12.5 s`, `1 min 30 s`, `1'30"` and ISO 8601's `PT1M30S`. */
function readWithUnits(given: string): Reading | undefined {
  const text = given.replace(/^[+-]|^pt/, "");
  if (!TERMS.test(text)) return undefined;
  let value = 0;
  let form: number = Form.unit;
  for (const [, digits, word] of text.matchAll(TERM)) {
    const seconds = /^['′]$/.test(word) ? 60 : /^["'′]/.test(word) ? 1 : unitNamed(word)?.seconds;
    const number = readNumber(digits);
    if (!number || !seconds) return undefined;
    value += number.value * seconds;
    form |= number.form & ~Form.plain;
  }
  return { value: given.startsWith("-") ? -value : value, form };
}

/** The number, duration, clock time or date in a cell; undefined for anything else. */
export function readValue(cell: Cell | undefined, dateOrder?: string): Reading | undefined {
  if (typeof cell !== "string") return cell === undefined ? undefined : { value: cell, form: Form.plain };
  const quick = SIMPLE.test(cell) ? readNumber(cell) : (readIsoDate(cell) ?? readClock(cell));
  if (quick || cell.length > 200) return quick;
  const text = (
    /^[!#-&(-<>-~][ -~]*[!-~]$/.test(cell) && !cell.includes("  ") ? cell : tidy(cell).replace("−", "-")
  ).toLowerCase();
  if (text.length > 60 || !/\d/.test(text)) return undefined;
  if (DOTTED_CLOCK.test(text) && !dateOrder) return readTimeOfDay(text) ?? readDate(text, dateOrder);
  return (
    readDate(text, dateOrder) ??
    readNumber(text) ??
    readClock(text) ??
    readTimeOfDay(text) ??
    readWithUnits(text) ??
    readClockWithUnit(text)
  );
}

/** The seconds in an option's value, such as `15 min`. A plain number is seconds. */
export function secondsIn(option: "break" | "periodLength", { [option]: text, spell }: Selectors): number {
  const reading = readValue(text);
  if (reading && reading.value > 0 && reading.form & (Form.unit | Form.plain | Form.clock))
    return reading.value;
  throw new OptionError(
    `${spell(option)} is "${text}", but must be a time above 0 with its unit, as "15 min" or "1 h".`,
    { option },
  );
}

/** `1:30 min` is minutes and seconds; `1:30 h` is hours and minutes. */
function readClockWithUnit(text: string): Reading | undefined {
  const [, digits = "", word = ""] = /^(\S+) (\p{L}+)$/u.exec(text) ?? [];
  const clock = readClock(digits);
  const unit = word === "uhr" ? 3600 : unitNamed(word)?.seconds;
  if (!clock || !unit) return undefined;
  return {
    value: clock.form === Form.pair && unit === 3600 ? 60 * clock.value : clock.value,
    form: Form.clock,
  };
}
