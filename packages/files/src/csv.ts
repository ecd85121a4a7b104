import Papa from "papaparse";
import { printable } from "./format.js";

/** Text that a spreadsheet would run as a formula, or rewrite: `=A1`, `007`, `1-2`, `3e4`. */
const NOT_KEPT_AS_TEXT = /^(\s*[=+\-@]|[\t\r]|(0\d+|\d{1,2}([-/]\d{1,2}){1,2}|\d+e\d+)$)/i;

/** CSV with numbers in full. Text that a spreadsheet would not keep as text gets a leading apostrophe. */
export function toCsv(rows: readonly (readonly (string | number | boolean | null | undefined)[])[]): string {
  const data = rows.map((row) =>
    row.map((cell) =>
      typeof cell === "number" && !Number.isFinite(cell)
        ? null
        : typeof cell === "string"
          ? cell.replace(/[^\t\r]+/g, printable)
          : cell,
    ),
  );
  return `${Papa.unparse(data, { newline: "\n", escapeFormulae: NOT_KEPT_AS_TEXT })}\n`;
}
