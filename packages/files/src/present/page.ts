import { type Cell, cellsOf, type Table } from "./columns.js";

/** A part of an answer: a heading, lines of text and a table, each of which it may lack. */
export interface Section {
  heading?: string;
  lines?: string[];
  /** The titles of the table's columns, where it has any. */
  head?: string[];
  rows?: Cell[][];
}

/** An answer, for a terminal, a report and a web page alike. */
export interface Page {
  /** What a person reads. */
  sections: Section[];
  /** What a script reads, with the heading first. */
  csv(): Cell[][];
  /** What must be said even beside bare CSV. */
  caveats: string[];
}

/** A table's answer, its rows and its notes. Of more than `most` rows a person sees the first five and the last. */
export function pageOf<Row>(
  { answer, columns, rows, total, notes, caveats }: Table<Row>,
  most = Infinity,
): Page {
  const left = Math.max(0, rows.length - most);
  const shown = rows.filter((_, i) => i < 5 || i >= 5 + left);
  const [head, ...body] = cellsOf(columns, total ? [...shown, total] : shown);
  const cut = left > 0 ? [`Rows 6 to ${5 + left} are left out. The CSV has them all.`] : [];
  const sections = [
    answer !== "" && { lines: [answer] },
    body.length > 0 && { head, rows: body },
    cut.length + notes.length > 0 && { lines: [...cut, ...notes] },
    // The first line has scrolled away.
    most < Infinity && shown.length > 20 && { lines: [answer] },
  ];
  return {
    sections: sections.filter((section) => section !== false),
    csv: () => cellsOf(columns, rows, true),
    caveats,
  };
}
