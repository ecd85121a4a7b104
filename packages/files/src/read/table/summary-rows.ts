import { type Cell, folded } from "../cell/reading.js";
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
