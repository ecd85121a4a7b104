import type { Cell } from "../cell/reading.js";

/** A text file, or one sheet of a workbook. */
export interface Sheet {
  /** Undefined for a text file. */
  readonly name?: string;
  readonly isHidden?: boolean;
  readonly delimiter?: string;
  /** The code page of a text file, where it had to be guessed. */
  readonly guessedEncoding?: string;
  /** Visits the rows that are not blank, with their lines from 1, until `visit` returns false. */
  scan(visit: (cells: readonly Cell[], line: number) => boolean): void;
}
