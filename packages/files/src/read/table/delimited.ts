import Papa from "papaparse";
import type { Text } from "../bytes/encoding.js";
import { type Cell, isBlank } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import { detectDelimiter, isSeparator, splitLine } from "./delimiter.js";
import type { Sheet } from "./sheet.js";

/** Lines that are about the file: Excel's `sep=;`, a Markdown fence, a rule under a header. */
const DECORATION = /^(?:"?sep=.|```|(?=.*[-=]{3})[-=+|: ]*$)/i;

/** A quoted cell may hold line ends, but past this many characters its quote is taken for a slip. */
const LONGEST_CELL = 1 << 14;

const unbracketed = (cell: Cell) => String(cell).replace(/^\s*\[|\]\s*$/g, "");

const countLineEnds = (cells: readonly string[]) =>
  cells.reduce((count, cell) => count + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 0);

/**
 * The rows in whole lines of text, and how many lines at the end are left because a quote is still open.
 * A faulty quote would swallow the rows after it, so from there each line is split by itself.
 */
function parseLines(text: string, delimiter: string, isLast: boolean): { rows: string[][]; rest: string } {
  const alone = (lines: string[]) => lines.map((line) => splitLine(line, delimiter));
  if (!isSeparator(delimiter)) return { rows: alone(text.split("\n")), rest: "" };
  const spaced = text.includes(`${delimiter} "`) ? text.replaceAll(`${delimiter} "`, `${delimiter}"`) : text;
  const { data, errors } = Papa.parse<string[]>(spaced, { delimiter, newline: "\n" });
  if (errors.length === 0) return { rows: text === "" ? [[""]] : data, rest: "" };
  const rows = data.slice(0, errors[0].row);
  const lines = spaced.split("\n").slice(rows.length + countLineEnds(rows.flat()));
  const rest = lines.join("\n");
  if (errors[0].code === "MissingQuotes" && !isLast && rest.length < LONGEST_CELL)
    return { rows, rest: `${rest}\n` };
  return { rows: rows.concat(alone(lines)), rest: "" };
}

function scanText(text: Text, delimiter: string, visit: Parameters<Sheet["scan"]>[0]): void {
  let line = 1;
  let held = "";
  const take = (lines: string, isLast: boolean, after: string): boolean => {
    const { rows, rest } = parseLines(lines, delimiter, isLast);
    const quoted = lines.includes('"');
    held = rest + after;
    return rows.every((cells) => {
      const at = line;
      line += 1 + (quoted ? countLineEnds(cells) : 0);
      const decorates = (at <= 20 || cells[0]?.startsWith("`")) && DECORATION.test(cells.join(delimiter));
      return cells.every(isBlank) || (decorates && cells.join("").length > 2) || visit(cells, at);
    });
  };
  for (const piece of text.pieces()) {
    const end = piece.lastIndexOf("\n");
    if (end < 0) held += piece;
    else if (!take(held + piece.slice(0, end), false, piece.slice(end + 1))) return;
  }
  take(held, true, "");
}

/**
 * A CSV, TSV or plain text file, parsed piece by piece so that memory holds only its bytes.
 *
 * @param shortestList A single line of so many values is a list of them, and not one row.
 */
export function delimitedSheet(text: Text, given: string | undefined, shortestList: number): Sheet {
  const [start = ""] = text.pieces();
  const lines = start.split("\n", 400).filter((line) => line.trim() !== "" && !DECORATION.test(line));
  const declared = /^"?sep=(.)/i.exec(start)?.[1];
  const delimiter = given ?? declared ?? detectDelimiter(lines);
  // A list typed on one line is one column.
  const row = lines.length === 1 ? splitLine(lines[0], delimiter).map(unbracketed) : [];
  const isList = row.length >= shortestList && row.every((cell) => isBlank(cell) || readValue(cell));
  return {
    delimiter,
    guessedEncoding: text.guessed ? text.encoding : undefined,
    scan: (visit) =>
      scanText(
        text,
        delimiter,
        isList
          ? (cells, line) => cells.every((cell) => isBlank(cell) || visit([unbracketed(cell)], line))
          : visit,
      ),
  };
}
