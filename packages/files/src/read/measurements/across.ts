// A table with a row for each day and a column for each period, turned into one with a row for each period.

import { formatClock } from "../../format.js";
import { type Cell, Form, folded, isMissing, shown, tidy, timeOfDay } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import type { Selectors } from "../options.js";
import type { Row } from "../table/header.js";
import type { Sheet } from "../table/sheet.js";
import { Table } from "../table/table.js";
import { TOTAL_NAME } from "./count-columns.js";
import { lengthOfRange, startOf, startOfRange } from "./periods.js";

const HOUR = 3600;

/** Headings that number the hours could be data, or name anything, unless there are so many. */
const FEWEST_NUMBERED = 8;

/** What a heading says of its period: `7:00`, `7-8 am` and `7 am` a time, and `7`, `H07` or `0700` only a number. */
function headingOf(cell: Cell): { start: number; label: string; isNumbered: boolean } | undefined {
  const text = folded(cell);
  const number = /^(?:\p{L}{1,8}[ _]?)?(\d{1,4})$/u.exec(text)?.[1];
  const start = number ? startOf(number) : (startOfRange(text) ?? startOf(text));
  if (start === undefined || (readValue(cell)?.form ?? 0) & Form.date) return undefined;
  return {
    start,
    label: number ? formatClock(start) : tidy(cell),
    isNumbered: !/[:ap-]|–|\dh/.test(text) || number !== undefined,
  };
}

/** The columns that a row names as periods at an even step, each with its label. */
function periodsIn({ cells }: Row): { index: number; label: string }[] {
  const found = cells.flatMap((cell, index) => {
    const heading = headingOf(cell);
    return heading ? { index, ...heading, isWorded: /^\p{L}/u.test(tidy(cell)), text: folded(cell) } : [];
  });
  if (found.length < (found.every(({ label }) => lengthOfRange(label)) ? 2 : 3)) return [];
  // The latest may come first.
  if (found.length > 2 && timeOfDay(found[0].start - found[1].start) <= 6 * HOUR) found.reverse();
  const steps = found.slice(1).map(({ start }, i) => timeOfDay(start - found[i].start) % (12 * HOUR));
  const step = Math.min(...steps);
  const isEven =
    step >= 60 &&
    step <= 6 * HOUR &&
    step % 60 === 0 &&
    2 * steps.filter((other) => other === step).length > steps.length;
  if (!isEven) return [];
  if (!found.some(({ isNumbered }) => isNumbered)) return found;
  const mayBeHours =
    found.length >= 24 || found.every(({ isWorded, text }) => !isWorded || /^(h|st|jam|t\b)/.test(text));
  if (found.length < FEWEST_NUMBERED || !mayBeHours || steps.some((other) => other !== step)) return [];
  // Hours 1 to 24 are named by their ends.
  const areEnds = found.length === 24 && found[0].start === HOUR;
  return areEnds ? found.map(({ index, start }) => ({ index, label: formatClock(start - HOUR) })) : found;
}

/** The table with a row for each period, if it has a column for each and none of those is asked for. */
export function turned(table: Table, file: string, selectors: Selectors): Table | undefined {
  const { sheet, layout, rows } = table;
  const top = [...layout.titles, { line: layout.lastHeaderLine, cells: layout.names }, ...rows.slice(0, 4)];
  const at = top.findIndex((row) => periodsIn(row).length > 0);
  if (at < 0 || selectors.column !== undefined || selectors.period !== undefined) return undefined;
  const header = top[at];
  const periods = periodsIn(header);
  const below = rows.filter(({ line }) => line > header.line).slice(0, 10);
  const values = below
    .flatMap(({ cells }) => periods.map(({ index }) => cells[index]))
    .filter((cell) => !isMissing(cell));
  if (2 * values.filter((cell) => (readValue(cell)?.form ?? 0) & Form.plain).length <= values.length)
    return undefined;

  const others = header.cells
    .map((_, index) => index)
    .filter((index) => !periods.some((one) => one.index === index));
  // A total or a peak at the end of a row says nothing of which day or site it is.
  const labels = others.filter(
    (index) => index < periods[0].index || !((readValue(below[0].cells[index])?.form ?? 0) & Form.plain),
  );
  const kept = (cells: readonly Cell[]) => labels.map((index) => cells[index] ?? "");
  const isTotal = top
    .slice(0, at + 1)
    .some(({ cells }) => cells.some((cell) => TOTAL_NAME.test(folded(cell))));
  const view: Sheet = {
    ...sheet,
    across: `the ${periods.length} columns from ${shown(header.cells[periods[0].index])} to ${shown(header.cells[periods[periods.length - 1].index])}`,
    doubts: () => sheet.doubts?.(periods.map(({ index }) => index)) ?? [],
    scan: (visit) =>
      sheet.scan((cells, line) => {
        if (line < header.line) return visit(cells, line);
        if (line === header.line)
          return visit([...kept(cells), "period", isTotal ? "running total" : "count"], line);
        return periods.every(({ index, label }) => visit([...kept(cells), label, cells[index] ?? ""], line));
      }),
  };
  return new Table(view, file, { ...selectors, headerRow: String(header.line) });
}
