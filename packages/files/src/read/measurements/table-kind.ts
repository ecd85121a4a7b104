// What a table is. Every reader, and so every command and the playground, takes its answer from here.

import type { Source } from "../bytes/source.js";
import { Form, tidy } from "../cell/reading.js";
import { unitOfName } from "../cell/units.js";
import { openTables, type Tables } from "../column/collect.js";
import type { Selectors } from "../options.js";
import { formatSpan } from "../table/remarks.js";
import { type Column, isIndex, mostly, type Table } from "../table/table.js";
import { turned } from "./across.js";
import { CHANNEL, followsRows, GAP_NAME } from "./arrival-kind.js";
import {
  COUNT_NAME,
  isChannel,
  isCounts,
  isHours,
  keepsStep,
  PERIOD_NAME,
  runsOn,
  startsIn,
  TOTAL_NAME,
  varies,
} from "./count-columns.js";
import { isDays } from "./days.js";
import { advances, laneColumns, precedes } from "./lane-columns.js";
import { lengthOfRange, perTime, startOf, withSerialsAsTimes } from "./periods.js";

/**
 * `service` is service times, `log` a row for each arrival, and `lane` such a row with its start and end too.
 * `counts` has a row for each period and `across` a column for each. `total` counts on from period to period.
 */
export type TableKind = "service" | "log" | "lane" | "counts" | "across" | "total";

interface Verdict {
  readonly kind: TableKind;
  /** The evidence, as a clause. */
  readonly why: string;
  /** Whether the table may as well hold counts as not. What it is read for then decides, with a warning. */
  readonly isOpen?: boolean;
}

/** A data file, and what it is. */
export interface Judged extends Tables, Verdict {
  readonly isByPeriod: boolean;
}

/** Numbers that describe one vehicle. */
const ATTRIBUTE =
  /\b(line|route|bus|speed|mph|km|kph|class|type|axles?|lane|gate|weight|price|amount|fare|ticket|receipt|wait\w*|servic\w*|durat\w*|dwell)\b/;
const SERVICE_NAME = /servic|servi[çz]|durat|dauer|durée|duraci|dwell|layanan|bedien/;

const isUnixTimes = ({ readings }: Column) =>
  readings.length > 0 && readings.every(({ value, form }) => form & Form.plain && value >= 1e9);

const isInstants = (column: Column) =>
  column.readings.length > 0 &&
  (mostly(column, Form.date | Form.pair | Form.clock)
    ? !isDays(column)
    : isUnixTimes(column) && /time|date|arriv|^$/.test(column.words));

const isWhole = ({ readings }: Column) =>
  readings.every(
    ({ value, form }) => Number.isInteger(value) || form & (Form.commaOrThousands | Form.pointOrThousands),
  );

const isRanges = ({ cells }: Column) =>
  2 * cells.filter((cell) => lengthOfRange(tidy(cell))).length > cells.length;

/** Whether a name says counts, as "vehicles passed" and "Channel 1" do, and "vehicle" or "vehicle class" do not. */
const saysCounts = (column: Column) =>
  perTime(column.name) !== undefined ||
  column.readings.length === 0 ||
  (!runsOn(column) &&
    ((COUNT_NAME.test(column.words) &&
      !/\bveh(icle)?\b(?!.*count)/.test(column.words) &&
      !unitOfName(column.name)) ||
      isChannel(column)));

/**
 * How times fall. Periods start at `even` steps, with as many rows for each; vehicles that are timed to the minute
 * keep a step too, but in uneven numbers. Spot counts and appointments are `round`.
 */
function rhythmOf({ cells }: Column): "even" | "round" | "minutes" | "irregular" {
  const starts = startsIn(cells);
  if (!starts) return "irregular";
  const all = cells.map((cell) => startOf(cell));
  const runs = all.flatMap((start, i) => (start === all[i - 1] ? [] : i));
  // A logger may write each period a second or two late.
  const minutes = starts.map((start) => 60 * Math.round(start / 60));
  const isLate = starts.length > 7 && starts.every((start, i) => Math.abs(start - minutes[i]) < 5);
  const isEven = keepsStep(isLate ? minutes : starts) && (runs.length < 3 || keepsStep(runs));
  if (isEven && (starts.length > 2 || starts.every((start) => start % 300 === 0))) return "even";
  if (starts.some((start) => start % 60 !== 0)) return "irregular";
  const areApart = starts.every((start, i) => i === 0 || Math.abs(start - starts[i - 1]) >= 600);
  return areApart || starts.every((start) => start % 300 === 0) ? "round" : "minutes";
}

/** Whether many rows share each date, and nothing else says when they were: a log that lost its times. */
const hasDatesAlone = (columns: readonly Column[]) =>
  columns.some((one) => isDays(one) && one.cells.length > 10 * new Set(one.cells).size) &&
  !columns.some(
    (one) => !isDays(one) && !isIndex(one) && (PERIOD_NAME.test(one.words) || COUNT_NAME.test(one.words)),
  );

const counts = (why: string): Verdict => ({ kind: "counts", why });
const log = (why: string): Verdict => ({ kind: "log", why });
const open = (why: string): Verdict => ({ kind: "log", why, isOpen: true });

/** Whether a table has a row for each period or for each vehicle. */
function byRows(table: Table, { column, period, periodLength, purpose }: Selectors): Verdict {
  const columns = table.columns.map(withSerialsAsTimes);
  const [chosen, named] = (
    [
      [column, "column"],
      [period, "period"],
    ] as const
  ).map(
    ([name, option]) =>
      columns[(name === undefined ? undefined : table.find(name, option))?.index ?? -1] as Column | undefined,
  );
  if (chosen && isInstants(chosen)) return log(`${chosen.label} holds times`);
  if (named && !isInstants(named)) return counts(`${named.label} names the periods`);
  const others = (named ? [named] : columns).filter((one) => one !== chosen && one.cells.length > 0);
  const hours = others.find(
    (one) =>
      isRanges(one) ||
      (isCounts(one) &&
        isHours(one) &&
        (!isIndex(one) ||
          PERIOD_NAME.test(one.words) ||
          (one.name !== "" && one.readings[0].value === 0 && one.readings.length === 24)) &&
        !saysCounts(one) &&
        !ATTRIBUTE.test(one.words)),
  );
  const numbers = (chosen ? [chosen] : columns).filter(
    (one) =>
      one !== hours &&
      isCounts(one) &&
      !isDays(one) &&
      !isUnixTimes(one) &&
      (one === chosen || !isIndex(one)),
  );
  const said = numbers.find((one) => one === table.frequencies || saysCounts(one));
  const isOfVehicle = (one: Column) =>
    GAP_NAME.test(one.words) || ATTRIBUTE.test(one.words) || CHANNEL.test(one.words) || unitOfName(one.name);
  const values =
    said ??
    numbers.find((one) => !isOfVehicle(one) && !runsOn(one) && varies(one)) ??
    (chosen && !GAP_NAME.test(chosen.words) ? numbers[0] : undefined);

  const times = others.filter(
    (one) => isInstants(one) && !GAP_NAME.test(one.words.replace(/interval\w*/, "")),
  );
  const rhythms = times.map(rhythmOf);
  const even = times[rhythms.indexOf("even")];
  const empty = even && columns.find(({ cells, words }) => cells.length === 0 && COUNT_NAME.test(words));
  if (empty && !values) return counts(`${empty.label} is named as counts`);
  if (even && values) {
    const [first, second] = startsIn(even.cells) ?? [];
    return counts(
      `the times in ${even.label} keep a step of ${formatSpan(Math.abs(second - first))}, beside the numbers in ${values.label}`,
    );
  }
  if (
    hours &&
    values &&
    (isRanges(hours) || times.length === 0) &&
    (said || isWhole(values) || isRanges(hours) || PERIOD_NAME.test(hours.words))
  )
    return counts(`${hours.label} steps through the day, beside the numbers in ${values.label}`);
  if (times.length > 0) {
    const isRound = rhythms.includes("round") || rhythms.includes("even");
    if (said && (isRound || said === chosen || perTime(said.name)))
      return counts(`${said.label} is named as counts`);
    if (values && isRound && periodLength !== undefined) return counts("its periods are given a length");
    if (isRound && numbers.length > 0)
      return open(`the times in ${times[0].label} are round, and stand beside numbers`);
    if (said && rhythms.includes("minutes"))
      return open(`${said.label} is named as counts, but the times keep no step`);
    return log(
      `${times[0].label} holds times${rhythms[0] === "even" ? ", and no column holds counts" : " at uneven steps"}`,
    );
  }
  if (hasDatesAlone(columns)) return log("many rows share each date");
  if (
    said &&
    said.words !== "arrivals" &&
    (isWhole(said) || perTime(said.name) || said.readings.length === 0)
  )
    return counts(`${said.label} is named as counts`);
  const labels = others.find(
    (one) => !isCounts(one) && new Set(one.cells).size === one.cells.length && one.cells.length > 1,
  );
  if (labels && values && isDays(labels)) return counts(`each row has its own date in ${labels.label}`);
  if (values && values.readings.length > 11 && advances(values, 0.1))
    return log(`the numbers in ${values.label} follow the order of the rows, as times do`);
  if (values && (isWhole(values) || labels || said))
    return open(`${values.label} holds numbers, and no column says when`);
  if (numbers.length > 0 && labels && !numbers.some(({ words }) => GAP_NAME.test(words)))
    return open("no column says when");
  // Demand that was averaged or scaled has decimals.
  if (values && !advances(values, 0.1) && purpose === "demand") return open("its numbers are not whole");
  return log("its values are times, and no column names periods");
}

/** Tells a log with all three times, and service times, from a log of arrivals alone. */
function byColumns(table: Table, verdict: Verdict, { column, start, arrival }: Selectors): Verdict {
  if (arrival !== undefined) return { kind: "lane", why: "the options name its arrivals" };
  if (start !== undefined) return { kind: "service", why: "the options name a start and an end" };
  const lane = column === undefined ? laneColumns(table) : undefined;
  if (lane)
    return {
      kind: "lane",
      why: `${lane.arrival.label}, ${lane.start.label} and ${lane.end.label} are times that follow each other in each row`,
    };
  const columns = column === undefined ? table.measured : [table.require(column, "column")];
  const named = columns.find(({ words }) => SERVICE_NAME.test(words));
  if (named) return { kind: "service", why: `${named.label} is named as service times` };
  if (columns.some(({ words }) => GAP_NAME.test(words) || /arriv/.test(words) || TOTAL_NAME.test(words)))
    return verdict;
  const [first, second, third] = columns.filter(
    (one) => isInstants(one) || /\b(start|beg[iu]n|end)/.test(one.words),
  );
  if (second && !third && precedes(table, first, second))
    return { kind: "service", why: `${first.label} and ${second.label} are a start and an end` };
  const areDurations = ({ readings }: Column) =>
    readings.every(
      ({ value, form }) => !(form & Form.date) && value < 4 * 3600 && !(form & Form.pair && value > 300),
    ) && !followsRows(Float64Array.from(readings, ({ value }) => value));
  return columns.length > 0 && columns.every(areDurations)
    ? { kind: "service", why: "its values are in no order, like durations", isOpen: true }
    : verdict;
}

function judge(table: Table, selectors: Selectors): Verdict {
  const { as, purpose, spell } = selectors;
  if (table.sheet.across)
    return { kind: "across", why: "its headings are times of day at even steps, above numbers" };
  if (as !== undefined)
    return (/^(counts|rates|totals)$/.test(as) ? counts : log)(`${spell("as", as)} says so`);
  const verdict = byRows(table, selectors);
  return (verdict.kind === "log" || selectors.start !== undefined) && purpose === undefined
    ? byColumns(table, verdict, selectors)
    : verdict;
}

function doubtOf(
  { kind, why, isOpen }: Verdict,
  table: Table,
  { purpose, column, start, spell }: Selectors,
): string | undefined {
  if (purpose === "service" || purpose === "lane") {
    const isNamed = table.columns.some(
      ({ words, name }) => SERVICE_NAME.test(words) || (unitOfName(name) && !PERIOD_NAME.test(words)),
    );
    return kind === "counts" && !isNamed && (column ?? start) === undefined
      ? `${table.title} seems to hold counts by period, since ${why}. If it holds service times, name them with ${spell("column")}.`
      : undefined;
  }
  if (!isOpen) return undefined;
  if (kind === "service")
    return `Nothing says what the values are. If they are not service times, give ${spell("as", "gaps")} or ${spell("as", "counts")}.`;
  const times = spell("as", table.columns.some(isInstants) ? "timestamps" : "gaps");
  return purpose === "demand"
    ? `Each row is taken for a period, though ${why}. If each is a vehicle, give ${times}.`
    : `Each row is taken for a vehicle, though ${why}. If each is a period, give ${spell("as", "counts")}.`;
}

/** Opens a data file, and decides by its longest table what it is. */
export async function openJudged(source: Source, selectors: Selectors): Promise<Judged> {
  const { purpose, as = "counts" } = selectors;
  const opened = await openTables(source, selectors);
  const mayTurn = purpose !== "service" && purpose !== "lane" && /^(counts|rates|totals)$/.test(as);
  const tables = opened.tables.map((table) => (mayTurn && turned(table, opened.file, selectors)) || table);
  const longest = tables.reduce((a, b) => (b.size > a.size ? b : a));
  const verdict = judge(longest, selectors);
  const kind = verdict.isOpen && purpose === "demand" ? "counts" : verdict.kind;
  const isByPeriod = kind === "counts" || kind === "across";
  return { ...opened, tables, ...verdict, kind, isByPeriod, doubt: doubtOf(verdict, longest, selectors) };
}
