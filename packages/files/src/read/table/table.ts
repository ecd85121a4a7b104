import { InputError } from "@phasetype/linalg";
import { type Cell, Form, folded, isMissing, type Reading, shown, tidy, UNSAVED } from "../cell/reading.js";
import { bareName, wordsOf } from "../cell/units.js";
import { readValue, withDecimalPoint } from "../cell/value.js";
import { type DataOptionName, OptionError, type Selectors } from "../options.js";
import { findLayout, type Layout, type Row } from "./header.js";
import { choices, listed } from "./remarks.js";
import type { Sheet } from "./sheet.js";

/** A column, as its first rows show it. */
export interface Column {
  readonly index: number;
  /** As the header has it; empty where there is none. */
  readonly name: string;
  /** What a message calls it. */
  readonly label: string;
  /** The words of its name, in lower case. */
  readonly words: string;
  /** Its first cells that are not missing. */
  readonly cells: readonly Cell[];
  /** Their values; empty where most are text. */
  readonly readings: readonly Reading[];
}

/** How many rows are looked at before the columns are chosen. */
const FIRST_ROWS = 300;

const IDENTIFIER = /(^| )(id|no|nr|nomor|index|row|unnamed 0)$/;

const FREQUENCY =
  /^((vehicle |car )?counts?|freq|frequency|volume|vehicles|cars|customers|arrivals|number of \w+s)$/;

const spelt = (name: Cell) => wordsOf(tidy(name)).join("") || folded(name);

/** Whether most of a column's values have one of these forms. */
export function mostly({ readings }: Column, forms: number): boolean {
  return 2 * readings.filter(({ form }) => form & forms).length > readings.length;
}

/** Whether a column numbers the rows, or is named as an identifier. */
export function isIndex({ readings, words }: Column): boolean {
  const counts = readings.every(({ value, form }, i) => form & Form.plain && value === readings[0].value + i);
  return (counts && readings.length > 2 && readings[0].value <= 1) || IDENTIFIER.test(words);
}

/** The columns of a sheet. */
export class Table {
  readonly layout: Layout;
  readonly columns: readonly Column[];
  /** How many of the first rows lie below the header. */
  readonly size: number;
  /** Those rows. */
  readonly rows: readonly Row[];

  /** @param file What messages call the file. */
  constructor(
    readonly sheet: Sheet,
    private readonly file: string,
    private readonly selectors: Selectors,
  ) {
    const rows: Row[] = [];
    const inHundredths = selectors.clock === "m:ss:cc";
    sheet.scan(
      (cells, line) =>
        rows.push({ cells: inHundredths ? cells.map(withDecimalPoint) : cells, line }) < FIRST_ROWS,
    );
    const wanted = [selectors.column, selectors.start, selectors.end, selectors.arrival].flatMap((name) =>
      name && name.length > 1 ? spelt(name) : [],
    );
    this.layout = findLayout(rows, (cell) => wanted.includes(spelt(cell)), selectors);
    const body = rows.filter(({ line }) => line > this.layout.lastHeaderLine);
    const width = body.reduce((most, { cells }) => Math.max(most, cells.length), this.layout.names.length);
    this.size = body.length;
    this.rows = body;
    this.columns = Array.from({ length: width }, (_, index): Column => {
      const name = this.layout.names[index] ?? "";
      const filled = body.map((row) => row.cells[index]).filter((cell) => !isMissing(cell));
      const cells = filled.some((cell) => cell !== UNSAVED)
        ? filled.filter((cell) => cell !== UNSAVED)
        : filled;
      const readings = cells.flatMap((cell) => readValue(cell, selectors.dateOrder) ?? []);
      // A few cells beside a table, under no name, are jottings.
      const isJotting = name === "" && 4 * cells.length < body.length;
      return {
        index,
        name,
        label: name === "" ? `column ${index + 1}` : `column ${shown(name)}`,
        words: wordsOf(name).join(" "),
        cells,
        readings: 2 * readings.length >= cells.length && !isJotting ? readings : [],
      };
    });
  }

  /** What messages call the sheet. */
  get title(): string {
    return this.sheet.name === undefined ? this.file : `${this.file}, sheet "${this.sheet.name}",`;
  }

  /** The columns that hold values, other than row numbers. */
  get measured(): Column[] {
    const valued = this.columns.filter(({ readings }) => readings.length > 0);
    return valued.length === 1 ? valued : valued.filter((column) => !isIndex(column));
  }

  /** A column that says how many vehicles each row stands for. One that only numbers the rows does not. */
  get frequencies(): Column | undefined {
    return this.measured.find(
      ({ words, readings }) =>
        FREQUENCY.test(words) &&
        readings.every(({ value, form }) => form === Form.plain && Number.isInteger(value)) &&
        readings.some(({ value }, i) => i > 0 && value !== readings[i - 1].value + 1) &&
        readings.some(({ value }) => value > 1),
    );
  }

  /** The column of this name, in any case and with or without its unit; else of this number or letter. */
  find(given: string, option: DataOptionName): Column | undefined {
    const named = this.columns.filter(({ name }) => name !== "");
    const tests = [
      (name: string) => tidy(name),
      folded,
      spelt,
      (name: string) => bareName(tidy(name)) || name,
    ];
    for (const key of tests) {
      // "time (s)" must not find "time (min)".
      const matches = named.filter(
        ({ name }) =>
          key(name) === (key === tests[3] ? spelt(given) : key(given)) || spelt(name) === key(given),
      );
      if (matches.length > 1) {
        const numbers = listed(matches.map(({ index }) => index + 1));
        throw new OptionError(
          `${this.title} has several columns named "${given}": numbers ${numbers}. Give the number.`,
          { option, choices: matches.map(({ index }) => String(index + 1)) },
        );
      }
      if (matches.length === 1) return matches[0];
    }
    return this.columns[/^[A-Z]$/.test(given) ? given.charCodeAt(0) - 65 : Number(given) - 1];
  }

  /** As `find`, but a column that is not there is an error. */
  require(given: string, option: DataOptionName): Column {
    const column = this.find(given, option);
    if (column) return column;
    const names = this.columns.map(({ name }) => name).filter(Boolean);
    const known =
      names.length > 0
        ? `Its columns are ${choices(given, names)}`
        : `It has no header, so give a number from 1 to ${this.columns.length}, or the header's line with ${this.selectors.spell("headerRow")}.`;
    throw new OptionError(`${this.title} has no column "${given}". ${known}${this.encodingHint}`, {
      option,
      choices: this.columns.map((one) => this.keyOf(one)),
    });
  }

  /** The only candidate, or the only one whose name fits the first of the patterns that any fits. */
  only(candidates: readonly Column[], patterns: readonly RegExp[], what: string, otherwise = ""): Column {
    const fitting = patterns.map((pattern) => candidates.filter(({ words }) => pattern.test(words)));
    const chosen = fitting.find((columns) => columns.length > 0) ?? candidates;
    if (chosen.length === 1) return chosen[0];
    if (this.size === 0) throw new InputError(`${this.title} has no rows of data.`);
    const shownColumns = (candidates.length > 0 ? candidates : this.columns).filter(
      ({ cells }) => cells.length > 0,
    );
    const examples = listed(shownColumns.map(({ label, cells }) => `${label} (as ${shown(cells[0])})`));
    const cause =
      candidates.length > 0
        ? `more than one column that could hold ${what}`
        : `no column that reads as ${what}`;
    throw new OptionError(
      `${this.title} has ${cause}. It has ${examples}. Choose with ${this.selectors.spell("column")}${otherwise}.`,
      { option: "column", choices: shownColumns.map((one) => this.keyOf(one)) },
    );
  }

  /** What an option may call a column: its name, or its number where that would not tell. */
  keyOf({ name, index }: Column): string {
    const isClear =
      name !== "" && this.columns.filter((other) => spelt(other.name) === spelt(name)).length === 1;
    return isClear ? name : String(index + 1);
  }

  /** A sentence for a name that was not found, where the code page was a guess. */
  get encodingHint(): string {
    const guess = this.sheet.guessedEncoding;
    return guess
      ? ` The file is not UTF-8, and was read as ${guess}; ${this.selectors.spell("encoding")} names another code page.`
      : "";
  }
}
