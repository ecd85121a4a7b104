import { formatCell } from "@phasetype/files";
import type { Cell } from "@phasetype/files/tables";
import stringWidth from "string-width";
import { paint } from "./terminal.js";

export type { Cell };

const widthOf = (text: string) => (/^[ -~]*$/.test(text) ? text.length : stringWidth(text));

/**
 * Prints aligned columns; an empty `head` prints no header. A column is aligned on the right where
 * most of its cells are figures, with or without a unit.
 */
export function printTable(head: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const body = rows.map((row) => row.map(formatCell));
  const lines = head.length > 0 ? [head.map(formatCell), ...body] : body;
  const count = lines.reduce((most, line) => Math.max(most, line.length), 0);
  const columns = Array.from({ length: count }, (_, j) => {
    const filled = body.map((row) => row[j] ?? "").filter((text) => text !== "");
    const figures = filled.filter((text) => /^([-+<>]?\d\S*( \S{1,5})?( ± .*)?|-)$/.test(text));
    return {
      width: lines.reduce((most, line) => Math.max(most, widthOf(line[j] ?? "")), 0),
      right: 2 * figures.length >= filled.length,
    };
  });
  const text = lines.map((line) => {
    const cells = line.map((cell, j) => {
      const padding = " ".repeat(columns[j].width - widthOf(cell));
      return columns[j].right ? padding + cell : cell + padding;
    });
    return `  ${cells.join("  ")}`.trimEnd();
  });
  if (head.length > 0) text[0] = paint("dim", text[0]);
  process.stdout.write(`${text.join("\n")}\n`);
}
