// Logs in which a vehicle has more than one row: one for each item that it bought, or for each thing that happened to it.

import { type Cell, folded, shown, tidy } from "../cell/reading.js";
import { OptionError, type Selectors } from "../options.js";
import { listed } from "../table/remarks.js";
import type { Column, Table } from "../table/table.js";
import { CHANNEL } from "./arrival-kind.js";
import { isDays } from "./days.js";

/** A warning, where rows that share a time also share what looks like the number of a receipt, or everything. */
export function warnOfRepeats(
  table: Table,
  times: Column,
  { distinct, spell }: Selectors,
): string | undefined {
  const { rows } = table;
  const repeats = ({ index }: Column, row: number) =>
    row > 0 && rows[row].cells[index] === rows[row - 1].cells[index];
  const ties = rows.map((_, row) => row).filter((row) => repeats(times, row));
  if (distinct !== undefined || ties.length < Math.max(2, rows.length / 20)) return undefined;
  const key = table.columns.find(
    (one) =>
      one !== times &&
      !isDays(one) &&
      ties.filter((row) => repeats(one, row)).length >= 0.7 * ties.length &&
      new Set(one.cells).size >= Math.max(3, 0.8 * (rows.length - ties.length)) &&
      new Set(one.cells).size <= rows.length - 0.7 * ties.length,
  );
  return (
    key &&
    `Rows repeat the same time and the same ${key.label}, first on line ${rows[ties[0]].line}, and each counts as an arrival. ` +
      `If they are the items of one visit, give ${spell("distinct", table.keyOf(key))}.`
  );
}

const ARRIVES = /^(arriv|join|enqueu|ankunft|llegada|chegada|datang)/;
const GOES_ON =
  /^(depart|leav|left|start|beg[iu]n|end|finish|done|serv|dequeu|abfahrt|salida|sa[ií]da|selesai)/;

/** The kind of event in a cell such as `arrival` or `a12`. */
const kindOf = (cell: Cell | undefined) => folded(cell).replace(/[\s_#-]*\d+$/, "");

/** Whether most vehicles come once with each kind, and with the same kind first. */
function areStages(
  { rows }: Table,
  events: Column,
  idOf: (cells: readonly Cell[]) => string,
  kinds: readonly string[],
): boolean {
  const visits = new Map<string, string[]>();
  for (const { cells } of rows)
    visits.set(idOf(cells), [...(visits.get(idOf(cells)) ?? []), kindOf(cells[events.index])]);
  const whole = [...visits.values()].filter(
    (seen) => seen.length === kinds.length && new Set(seen).size === seen.length && seen[0] === kinds[0],
  );
  return whole.length > 2 && whole.length >= 0.8 * visits.size;
}

/** Refuses a log whose rows are of several kinds of event, unless the options choose among them. */
export function refuseMixedEvents(table: Table, times: Column, selectors: Selectors): void {
  const { where = [], by, distinct, spell } = selectors;
  if (distinct !== undefined) return;
  const chosen = [by, ...where.map((condition) => condition.split(/\s*[!<>=]/)[0])].map(
    (name) => name && table.find(name, "where"),
  );
  for (const events of table.columns) {
    if (events.readings.length > 0 || chosen.includes(events) || CHANNEL.test(events.words)) continue;
    const kinds = [...new Set(events.cells.map(kindOf))];
    if (kinds.length < 2 || kinds.length > 6) continue;
    const ids = table.columns
      .filter((one) => one !== times && !isDays(one))
      .map(
        (one) => (cells: readonly Cell[]) =>
          one === events ? tidy(cells[one.index]).replace(/^\D+/, "") : tidy(cells[one.index]),
      );
    const arrives = kinds.find((kind) => ARRIVES.test(kind));
    const isMixed =
      (arrives && kinds.some((kind) => GOES_ON.test(kind))) ||
      ids.some((idOf) => areStages(table, events, idOf, kinds));
    if (!isMixed) continue;
    const mark = events.cells.some((cell) => kindOf(cell) !== folded(cell)) ? "*" : "";
    const condition = (kind: string) => `${table.keyOf(events)}=${kind}${mark}`;
    throw new OptionError(
      `${table.title} mixes kinds of event in ${events.label}: ${listed(kinds.map(shown))}. ` +
        `Choose the arrivals, as with ${spell("where", `'${condition(arrives ?? kinds[0])}'`)}.`,
      { option: "where", choices: kinds.map(condition) },
    );
  }
}
