import { DAY, Form, type Reading } from "./reading.js";

const MONTHS = [
  /^(jan|ene|gen)/,
  /^(f[eé][bv]|peb)/,
  /^(m[aä]r|mrt|mrz|maa)/,
  /^(apr|abr|avr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ag[ou]|ao[uû])/,
  /^se[pt]/,
  /^(o[ckut]t)/,
  /^no[vp]/,
  /^(d[eé][czs]|dic)/,
];

const ISO = /^\d{4}-\d\d-\d\d[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?Z?$/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[t_ -]?(\d\d)(\d\d)(\d\d)(z?)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const NUMERIC = /^(\d{4}|\d\d?)([-/.年]) ?(\d\d?)[-/.月] ?(\d{4}|\d\d?)[.日]?(?:(?:t|_|:|,? |,| - )(.+))?$/;
const DAY_AND_NAME =
  /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(\p{L}{3,})\.?,?[-/ ]?(\d{4}|\d\d)(?:(?:,? |:)(?:at )?(.+))?$/u;
const NAME_AND_DAY = /^(\p{L}{3,})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?,?[-/ ](\d{4})(?:,? (?:at )?(.+))?$/u;
const TIME =
  /^(\d\d?)(?:[:.h](\d\d?)(?:[:.](\d\d?(?:[.,]\d+)?))?)? ?(?:([ap])\.? ?m\.?)? ?(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?)?$/;

/** Seconds from 1970 to a midnight; NaN where there is no such day. A year of two digits is from 1969 to 2068. */
function midnight(year: number, month: number, day: number): number {
  const full = year >= 100 ? year : year + (year < 69 ? 2000 : 1900);
  if (month < 1 || month > 12 || day < 1) return Number.NaN;
  const time = Date.UTC(full, month - 1, day);
  return day <= 28 || time < Date.UTC(full, month, 1) ? time / 1000 : Number.NaN;
}

/** A time of day in lower case, as `8:05`, `08.05.30`, `8:05:30.2 pm` or `08:05:30+02:00`. */
export function readTimeOfDay(text: string): Reading | undefined {
  const match = TIME.exec(text);
  if (!match || !(match[2] || match[4])) return undefined;
  const [, hour, minute = "0", second = "0", half, zone, sign, zoneHours = "0", zoneMinutes = "0"] = match;
  const seconds = Number(second.replace(",", "."));
  if (Number(hour) > (half ? 12 : 24) || Number(minute) > 59 || seconds >= 61) return undefined;
  const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
  const offset = (sign === "-" ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const value = 3600 * hours + 60 * Number(minute) + seconds - offset;
  return { value, form: Form.clock | (zone || sign ? Form.zoned : 0) };
}

/** The days from which spreadsheets count. A time on one of them has no date: it is a clock time or a duration. */
const ORIGINS = [midnight(1899, 12, 30), midnight(1899, 12, 31), midnight(1900, 1, 1), midnight(1904, 1, 1)];

function dated(day: number, seconds: number, form: number): Reading | undefined {
  if (Number.isNaN(day)) return undefined;
  if (day < 0 && ORIGINS.includes(day)) return { value: seconds, form: Form.clock };
  return { value: day + seconds, form: Form.date | form };
}

function withTime(day: number, time: string | undefined, form = 0): Reading | undefined {
  if (time === undefined) return dated(day, 0, form | Form.dayOnly);
  const clock = readTimeOfDay(time);
  return clock && dated(day, clock.value, form | (clock.form & Form.zoned));
}

/** The last day that `readIsoDate` met, since the next row is nearly always of the same. */
const lastDay = { digits: 0, midnight: Number.NaN };

/** The commonest form of timestamp, read digit by digit for speed. */
export function readIsoDate(text: string): Reading | undefined {
  if (!ISO.test(text)) return undefined;
  const pair = (at: number) => 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 48;
  const year = 100 * pair(0) + pair(2);
  const digits = 1e4 * year + 100 * pair(5) + pair(8);
  if (digits !== lastDay.digits)
    Object.assign(lastDay, { digits, midnight: midnight(year, pair(5), pair(8)) });
  const seconds = text.length <= 20 ? pair(17) : Number.parseFloat(text.slice(17));
  return dated(
    lastDay.midnight,
    3600 * pair(11) + 60 * pair(14) + seconds,
    text.endsWith("Z") ? Form.zoned : 0,
  );
}

function readNumericDate(match: RegExpExecArray, order: string | undefined): Reading | undefined {
  const [first, second, third] = [match[1], match[3], match[4]].map(Number);
  const time = match[5];
  if (match[1].length === 4 || (order === "ymd" && match[4].length <= 2)) {
    return withTime(midnight(first, second, third), time);
  }
  if (order === "mdy") return withTime(midnight(third, first, second), time);
  // Nobody writes the month first with dots.
  if (order === "dmy" || first === second || (match[2] === "." && second <= 12)) {
    return withTime(midnight(third, second, first), time);
  }
  if (second > 12) return withTime(midnight(third, first, second), time, Form.monthFirst);
  return withTime(midnight(third, second, first), time, first > 12 ? Form.dayFirst : Form.eitherFirst);
}

/** A date in lower case, with or without a time. One with no zone is taken as it reads, whatever the machine's zone. */
export function readDate(given: string, order: string | undefined): Reading | undefined {
  const text = given.replace(WEEKDAY, "");
  const numeric = NUMERIC.exec(text);
  if (numeric) return readNumericDate(numeric, order);
  const compact = COMPACT.exec(text);
  if (compact)
    return withTime(midnight(+compact[1], +compact[2], +compact[3]), compact.slice(4, 7).join(":"));
  const dayFirst = DAY_AND_NAME.exec(text);
  const named = dayFirst ?? NAME_AND_DAY.exec(text);
  if (!named) return undefined;
  const [day, name] = dayFirst ? [named[1], named[2]] : [named[2], named[1]];
  const month = MONTHS.findIndex((spelling) => spelling.test(name)) + 1;
  return withTime(midnight(Number(named[3]), month, Number(day)), named[4]);
}

/** The same time with day and month exchanged. Both are at most 12. */
export function exchangeDayAndMonth(seconds: number): number {
  const day = DAY * Math.floor(seconds / DAY);
  const date = new Date(day * 1000);
  return midnight(date.getUTCFullYear(), date.getUTCDate(), date.getUTCMonth() + 1) + (seconds - day);
}
