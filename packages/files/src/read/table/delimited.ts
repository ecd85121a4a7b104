import Papa from "papaparse";
import type { Text } from "../bytes/encoding.js";
import { type Cell, isBlank, shown } from "../cell/reading.js";
import { readValue } from "../cell/value.js";
import type { Selectors } from "../options.js";
import { detectDelimiter, givenDelimiter, isSeparator, ONE_COLUMN, splitLine } from "./delimiter.js";
import type { Sheet } from "./sheet.js";

/** Lines that are about the file: Excel's `sep=;`, a Markdown fence, a rule under a header. */
const DECORATION = /^(?:"?sep=.|```|(?=.*[-=]{3})[-=+|: ]*$)/i;

/** The start of a comment. A spreadsheet's errors, such as `#N/A` and `#DIV/0!`, are none. */
const COMMENT = /^ *#(?!N\/A|[A-Z/0]+[!?]|#+$)/;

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

/** The names in a comment that stands right above the data and has one for each column, as NumPy writes it. */
function namesIn(comment: string | undefined, below: string, delimiter: string): string[] | undefined {
  const cells = splitLine(below, delimiter);
  if (comment === undefined || /^[^([]*[:=](?![ms])/.test(comment) || !cells.some((cell) => readValue(cell)))
    return undefined;
  const filled = (row: string[]) => row.findLastIndex((cell) => !isBlank(cell)) + 1;
  // "#" may itself be a name, above the numbers of the rows.
  const names = [
    comment.replace(/^ *# +/, ""),
    ...(/^\s*\d{1,4}\s*$/.test(cells[0]) || /^ *#\S/.test(comment) ? [comment] : []),
  ].map((text) => splitLine(text, delimiter));
  return names.find(
    (row) =>
      (row.length === cells.length || filled(row) === filled(cells)) &&
      row.some((name) => /\p{L}/u.test(name) && !readValue(name)),
  );
}

/**
 * A CSV, TSV or plain text file, parsed piece by piece so that memory holds only its bytes.
 *
 * @param expected The names and conditions that were asked for.
 * @param shortestList A single line of so many values is a list of them, and not one row.
 */
export function delimitedSheet(
  text: Text,
  selectors: Selectors,
  expected: readonly string[],
  shortestList: number,
): Sheet {
  const [start = ""] = text.pieces();
  const top = start.split("\n", 400);
  const isFilled = (line: string) => line.trim() !== "" && !DECORATION.test(line);
  const all = top.filter(isFilled);
  // Where the rows themselves start with "#", it is a number sign.
  const hasComments =
    2 * all.filter((line) => !COMMENT.test(line)).length > all.filter((line) => /^#\S*\d/.test(line)).length;
  const isComment = (line: string) => hasComments && COMMENT.test(line);
  const lines = all.filter((line) => !isComment(line));
  const given = givenDelimiter(selectors) ?? /^"?sep=(.)/i.exec(start)?.[1];
  const first = top.indexOf(lines[0]);
  const above = top.slice(0, Math.max(0, first)).findLastIndex(isFilled);
  // Names in a comment show the delimiter as any others do.
  const isHeaded = given === undefined && above >= 0 && namesIn(top[above], lines[0], ",");
  const delimiter = given ?? detectDelimiter(isHeaded ? [top[above], ...lines] : lines, expected);
  const names = namesIn(top[above], lines[0] ?? "", delimiter);
  // A list typed on one line is one column.
  const row = lines.length === 1 ? splitLine(lines[0], delimiter).map(unbracketed) : [];
  const isList = row.length >= shortestList && row.every((cell) => isBlank(cell) || readValue(cell));
  const heading = lines.find((line) => /\p{L}, \p{L}.../u.test(line));
  const mayBeTwo =
    given === undefined &&
    delimiter === ONE_COLUMN &&
    heading &&
    /^\d+,\d+$/.test(lines[lines.indexOf(heading) + 1]);
  return {
    delimiter,
    guessedEncoding: text.guessed ? text.encoding : undefined,
    comments: all.filter(isComment),
    doubts: () =>
      mayBeTwo
        ? [
            `${shown(heading)} is taken for one name, above numbers with decimal commas. For two columns give ${selectors.spell("delimiter", "comma")}.`,
          ]
        : [],
    scan: (visit) =>
      scanText(text, delimiter, (cells, line) => {
        if (names && line === above + 1) return isList || visit(names, line);
        if (typeof cells[0] === "string" && cells[0].includes("#") && isComment(cells[0])) return true;
        return isList
          ? cells.every((cell) => isBlank(cell) || visit([unbracketed(cell)], line))
          : visit(cells, line);
      }),
  };
}
