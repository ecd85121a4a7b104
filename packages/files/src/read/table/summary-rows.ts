import { type Cell, folded, isMissing } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import type { Row } from "./header.js";
import type { Table } from "./table.js";

const TOTAL =
  /^\W*((grand |sub ?|daily )?totale?s?( .*)?|sum|summe|gesamt|jumlah|suma|итого|合计|合計|总计)[\s:=]*$/i;
const STATISTIC =
  /^\W*(mean|average|avg|median|min(imum)?|max(imum)?|sd|st\.? ?dev|std|variance|count|rata-rata|mittelwert|promedio|moyenne|m[eé]dia)[\s:=.]*$/i;

type Visit = (cells: readonly Cell[], line: number) => void;

/**
 * Visits the rows below a table's header, and tells rows of totals from rows of data. "Max" may be a
 * name and "min" a unit, so such a row is a summary only at the foot of the sheet, and only if no earlier row says the same.
 *
 * @param asked Words that `where` asks for, which mark no summary.
 */
export function scanBody(
  { sheet, layout }: Table,
  asked: readonly string[],
  onData: Visit,
  onSummary: Visit,
): void {
  const ordinary = new Set(asked);
  let doubtful: { cells: readonly Cell[]; line: number; word: string }[] = [];
  const release = () => {
    for (const { cells, line, word } of doubtful) {
      ordinary.add(word);
      onData(cells, line);
    }
    doubtful = [];
  };
  sheet.scan((cells, line) => {
    if (line <= layout.lastHeaderLine) return true;
    let word: string | undefined;
    for (let j = 0; j < cells.length && j < Math.max(layout.names.length, 2); j++) {
      const cell = cells[j];
      if (typeof cell !== "string" || cell.length < 2 || (cell[0] >= "0" && cell[0] <= "9")) continue;
      if (TOTAL.test(cell) && !ordinary.has(folded(cell)) && (j === 0 || !/total\w* \w/i.test(cell))) {
        onSummary(cells, line);
        return true;
      }
      if (STATISTIC.test(cell) && !ordinary.has(folded(cell))) word = folded(cell);
    }
    const repeats = doubtful.some((row) => row.word === word);
    if (word !== undefined) doubtful.push({ cells, line, word });
    if (doubtful.length > 0 && (word === undefined || repeats)) release();
    if (word === undefined) onData(cells, line);
    return true;
  });
  for (const { cells, line } of doubtful) onSummary(cells, line);
}

/** The most rows at the foot of a sheet that are tested by their form and value. */
export const FOOT = 8;

/** How a row is unlike those above: it has a word among their values, or lacks a cell, or has a label of its own. */
function oddness({ cells }: Row, above: readonly Row[]): "word" | "other" | undefined {
  const found = above[0].cells.map((_, j) => {
    const others = above.map((row) => row.cells[j]);
    if (others.every(isMissing)) return isMissing(cells[j]) ? undefined : "other";
    if (others.some(isMissing)) return undefined;
    if (isMissing(cells[j])) return "other";
    if (others.every((cell) => readValue(cell)))
      return !readValue(cells[j]) && /^\D+$/.test(String(cells[j])) ? "word" : undefined;
    const labels = new Set(others.map(folded));
    const isCoded = others.every((cell) => /\d/.test(String(cell))) && !/\d/.test(String(cells[j]));
    return isCoded || (2 * labels.size <= others.length && !labels.has(folded(cells[j])))
      ? "other"
      : undefined;
  });
  return found.includes("word") ? "word" : found.find(Boolean);
}

/** The last rows that are unlike all those above them. */
export function oddRows({ rows }: Table, foot: readonly Row[]): (Row & { hasWord: boolean })[] {
  for (const [i, { line }] of foot.entries()) {
    const above = rows.filter((row) => row.line < line);
    if (above.length < 2 || !oddness(foot[foot.length - 1], above)) continue;
    const kinds = foot.slice(i).map((row) => oddness(row, above));
    if (kinds.every(Boolean)) return kinds.map((kind, k) => ({ ...foot[i + k], hasWord: kind === "word" }));
  }
  return [];
}

/**
 * Which of some odd rows sum up a column, in whatever language: they hold its sum or its mean, to the digits that
 * they show. A single value may be its median or its largest by chance, so those need a word, or such a row beside them.
 */
export function summaries(
  odd: readonly (Row & { hasWord: boolean })[],
  index: number,
  values: Float64Array,
): Row[] {
  const { length } = values;
  if (odd.length === 0 || length < 2) return [];
  const sorted = values.toSorted();
  const sum = sorted.reduce((total, value) => total + value);
  const squares = sorted.reduce((total, value) => total + (value - sum / length) ** 2, 0);
  const median = (sorted[length >> 1] + sorted[(length - 1) >> 1]) / 2;
  const spreads = [squares / length, squares / (length - 1)].flatMap((variance) => [
    variance,
    Math.sqrt(variance),
  ]);
  const holds = ({ cells }: Row, figures: number[]) => {
    const digit = 10 ** -Math.min(9, /[.,](\d+)/.exec(String(cells[index]))?.[1].length ?? 0);
    const value = readValue(cells[index])?.value ?? Number.NaN;
    return figures.some((figure) => Math.abs(value - figure) <= 0.501 * digit + 1e-9 * Math.abs(figure));
  };
  const isSure = (row: (typeof odd)[number]) =>
    holds(row, row.hasWord || length > 4 ? [sum, sum / length] : [sum]);
  const others = [median, sorted[0], sorted[length - 1], length, ...spreads];
  return odd.filter((row) => isSure(row) || ((row.hasWord || odd.some(isSure)) && holds(row, others)));
}
