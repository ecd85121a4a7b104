import type { Cell } from "../cell/reading.js";

/** A text file, or one sheet of a workbook. */
export interface Sheet {
  /** Undefined for a text file. */
  readonly name?: string;
  readonly isHidden?: boolean;
  readonly delimiter?: string;
  /** The code page of a text file, where it had to be guessed. */
  readonly guessedEncoding?: string;
  /** The lines that start with "#", near the top of a text file. No scan visits such a line. */
  readonly comments?: readonly string[];
  /** Where each row is one cell of a sheet that has a column for each period: what a message calls those columns. */
  readonly across?: string;
  /** What may be wrong with these columns, in the rows that the last scan saw. */
  doubts?(columns: readonly number[]): string[];
  /** Visits the rows that are not blank, with their lines from 1, until `visit` returns false. */
  scan(visit: (cells: readonly Cell[], line: number) => boolean): void;
}
