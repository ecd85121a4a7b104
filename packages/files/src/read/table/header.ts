import { type Cell, Form, folded, isMissing, tidy } from "../cell/reading.js";
import { unitNamed } from "../cell/units.js";
import { readValue } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";

/** One of a sheet's first rows. */
export interface Row {
  readonly line: number;
  readonly cells: readonly Cell[];
}

/** Where a sheet's table starts. */
export interface Layout {
  /** Empty where there is no header. */
  readonly names: readonly string[];
  /** Rows above the header: titles and export details. */
  readonly titles: readonly Row[];
  /** The data is below this line. */
  readonly lastHeaderLine: number;
}

/** How many rows may stand above a header. */
const MOST_TITLES = 60;

type Kind = "empty" | "text" | "number" | "date";

function kindOf(cell: Cell | undefined): Kind {
  const reading = readValue(cell);
  if (reading) return reading.form & Form.date ? "date" : "number";
  return isMissing(cell) ? "empty" : "text";
}

/** Whether a row's only text is a value gone wrong, such as `>60` or `12..5`, which names no column. */
function isSpoilt({ cells }: Row): boolean {
  const texts = cells.filter((cell) => kindOf(cell) === "text");
  return texts.every((cell) => /\d/.test(String(cell)) && !/\p{L}/u.test(String(cell)));
}

/** The commonest kind in each column. The later rows decide, since the first may be titles. */
function usualKinds(kinds: readonly Kind[][]): Kind[] {
  const body = kinds.slice(Math.min(MOST_TITLES, kinds.length >> 1));
  const width = body.reduce((most, row) => Math.max(most, row.length), 0);
  return Array.from({ length: width }, (_, j) => {
    const count = (kind: Kind) => body.filter((row) => row[j] === kind).length;
    const values = count("number") + count("date");
    if (values > 0 && 2 * values >= count("text")) return count("date") > count("number") ? "date" : "number";
    return count("text") > 0 ? "text" : "empty";
  });
}

/** A row such as `(min)` or `s, hh:mm:ss` under a header. */
function isUnitsRow({ cells }: Row): boolean {
  const words = cells.map(folded).filter((word) => !isMissing(word));
  const isUnit = (word: string) =>
    unitNamed(word) || /^([([].*[)\]]|[hms]+(:[ms]+)+|\p{L}*\/\p{L}+|vph)$/u.test(word);
  return words.some(isUnit) && words.every((word) => isUnit(word) || (word.length <= 4 && !readValue(word)));
}

/**
 * The index of the header among the first rows, or −1. It is the row that names most of the columns,
 * with text where the rows below have values; of two such rows together, the lower.
 */
function headerIndex(rows: readonly Row[], isWanted: (cell: Cell) => boolean): number {
  const kinds = rows.map(({ cells }) => cells.map(kindOf));
  const usual = usualKinds(kinds);
  const isValue = (kind: Kind | undefined) => kind === "number" || kind === "date";
  const isData = (row: Kind[]) => row.some((kind, j) => isValue(kind) && kind === usual[j]);
  let best = -1;
  let bestScore = 0;
  let dataAbove = 0;
  for (let i = 0; i < Math.min(rows.length, MOST_TITLES); i++) {
    const named = usual.filter((kind, j) => kind !== "empty" && kinds[i][j] === "text").length;
    const overValues = usual.some((kind, j) => isValue(kind) && kinds[i][j] === "text");
    if (rows[i].cells.some(isWanted) && !isData(kinds[i])) {
      if (named >= bestScore) return i;
    }
    // Export details such as "Lanes,3" look like data. A real row with a typo shares a label with other rows.
    const sharesLabel = () =>
      rows.some(
        ({ cells }, k) =>
          k > i &&
          isData(kinds[k]) &&
          usual.some((kind, j) => kind === "text" && kinds[i][j] === "text" && cells[j] === rows[i].cells[j]),
      );
    const mayFollow = dataAbove === 0 || (named >= 2 && !isData(kinds[i]) && 2 * dataAbove < rows.length);
    const isBetter =
      named > bestScore ||
      (named === bestScore && best === i - 1 && !isData(kinds[i]) && !isUnitsRow(rows[i]));
    if (overValues && mayFollow && isBetter && !isSpoilt(rows[i]) && !sharesLabel()) {
      best = i;
      bestScore = named;
    } else if (isData(kinds[i])) dataAbove++;
  }
  return usual.some(isValue) || rows.length === 0 ? best : Math.max(best, 0);
}

/**
 * Finds the header in the first rows of a sheet.
 *
 * @param isWanted Whether a cell is the name of a column that was asked for.
 */
export function findLayout(
  rows: readonly Row[],
  isWanted: (cell: Cell) => boolean,
  { headerRow, spell }: Selectors,
): Layout {
  const index =
    headerRow === undefined
      ? headerIndex(rows, isWanted)
      : rows.findIndex(({ line }) => line === Number(headerRow));
  if (index < 0 && headerRow !== undefined && headerRow.trim() !== "0") {
    throw new OptionError(
      `${spell("headerRow")} is "${headerRow}", but must be 0, or a line near the top that is not blank.`,
      { option: "headerRow" },
    );
  }
  if (index < 0) return { names: [], titles: [], lastHeaderLine: 0 };
  const below = rows.at(index + 1);
  const units = below && isUnitsRow(below) ? below : undefined;
  const names = rows[index].cells.map((cell, j) => {
    const name = tidy(cell).replace(/^# ?(?=\p{L})/u, "");
    const unit = tidy(units?.cells[j]).replace(/^[([]|[)\]]$/g, "");
    return isMissing(unit) ? name : `${name} (${unit})`;
  });
  // R writes a number before each row, and no name above those.
  const body = rows.slice(index + 1);
  const numbered =
    body.length > 2 &&
    body.every(
      ({ cells }, i) =>
        cells.length === names.length + 1 && Number(tidy(cells[0])) === i + 1 && cells.at(-1) !== "",
    );
  return {
    names: numbered ? ["", ...names] : names,
    titles: rows.slice(0, index),
    lastHeaderLine: (units ?? rows[index]).line,
  };
}
