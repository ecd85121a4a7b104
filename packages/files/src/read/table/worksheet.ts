// The cells of a workbook: ECMA-376 part 1, 18.3 (worksheets), 18.4 (strings), 18.8 (styles) and 18.17.4 (dates).
import { counted } from "../../format.js";
import { decoderFor, wideEncoding } from "../bytes/encoding.js";
import { type Attributes, scanXml } from "../bytes/xml.js";
import { Damage, type ZipEntry } from "../bytes/zip.js";
import { type Cell, isBlank, UNSAVED } from "../cell/reading.js";
import { LISTED, place } from "./remarks.js";
import type { Sheet } from "./sheet.js";

/** How a style shows a number. `elapsed` counts hours past 24, as `[h]:mm`. */
type Shown = "number" | "date" | "elapsed";

/** What the sheets of a workbook share. */
export interface Book {
  /** The shared string with this index. */
  stringAt(index: number): string | undefined;
  readonly styles: readonly Shown[];
  /** The moment that a date of 0 stands for, in milliseconds from 1970. */
  readonly origin: number;
  /** Whether its writer left the formulas to be computed by the first spreadsheet that opens it. */
  readonly isStale: boolean;
}

const HOUR = 3_600_000;
const LAST_COLUMN = 16_384;

/** The built-in formats of dates and times, with those of East Asia and Thailand. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];

function shownAs(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    if (id === 46 || id === 79) return "elapsed";
    return DATE_FORMATS.some(([first, last]) => id >= first && id <= last) ? "date" : "number";
  }
  const bare = code.replace(/"[^"]*"|[\\_*]./g, "").split(";")[0];
  if (/\[(h+|m+|s+)\]/i.test(bare)) return "elapsed";
  // Beside a digit's place, as in `0.0 s`, a letter is a unit that lost its quotes.
  const letters = bare.replace(/\[[^\]]*\]/g, "").replace(/s[.,]?0+/i, "s");
  return /[dmyhs]/i.test(letters) && !/[0#?]|general|standard/i.test(letters) ? "date" : "number";
}

export function readStyles(entry: ZipEntry): Shown[] {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = "";
  let before = 0;
  scanXml(entry, {
    open(name, { numFmtId = "0", formatCode }) {
      if (name === "numFmts" || name === "cellXfs") section = name;
      // The branches of an alternative stand for the same styles, and the last is the one for every reader (part 3, 7.5).
      else if (name === "AlternateContent") before = ids.length;
      else if (name === "Choice" || name === "Fallback") ids.length = before;
      else if (section === "numFmts") codes.set(Number(numFmtId), formatCode);
      else if (section === "cellXfs" && name === "xf") ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === section) section = "";
    },
  });
  return ids.map((id) => shownAs(id, codes.get(id)));
}

/** Gathers the text of a cell or a string: its value or its runs, but no formula or guide to pronunciation. */
class Content {
  private text = "";
  private isOpen = false;
  private isPhonetic = false;
  private isInline = false;

  mark(name: string, opens: boolean): void {
    if (name === "v") this.isOpen = opens && !this.isInline;
    else if (name === "t") this.isOpen = opens && !this.isPhonetic;
    else if (name === "is" && opens) [this.text, this.isInline] = ["", true];
    else if (name === "rPh") this.isPhonetic = opens;
  }

  readonly add = (text: string): void => {
    if (this.isOpen) this.text += text;
  };

  take(): string {
    const { text } = this;
    this.text = "";
    this.isInline = false;
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

/** So many shared strings are kept as one. A million separate ones would take three times the memory. */
const JOINED = 1024;

export function readStrings(entry: ZipEntry): Book["stringAt"] {
  const blocks: { text: string; ends: Uint32Array }[] = [];
  const pending: string[] = [];
  const join = () => {
    const ends = Uint32Array.from(pending, ({ length }) => length);
    for (let i = 1; i < ends.length; i++) ends[i] += ends[i - 1];
    blocks.push({ text: pending.splice(0).join(""), ends });
  };
  const content = new Content();
  scanXml(entry, {
    open: (name) => content.mark(name, true),
    text: content.add,
    close(name) {
      if (name !== "si") content.mark(name, false);
      else if (pending.push(content.take()) === JOINED) join();
    },
  });
  join();
  return (index) => {
    const [block, i] = [blocks[Math.floor(index / JOINED)], index % JOINED];
    return block?.ends[i] === undefined
      ? undefined
      : block.text.slice(i === 0 ? 0 : block.ends[i - 1], block.ends[i]);
  };
}

const PAIRS = Array.from({ length: 60 }, (_, number) => String(number).padStart(2, "0"));

/** The last day that `dateText` wrote, since the next row is nearly always of the same. */
const lastDay = { midnight: Number.NaN, text: "" };

/** A number of days as ISO text. One near the origin has no date: it is a clock time or a duration. */
function dateText(days: number, shown: Shown, origin: number): string {
  const time = Math.round(Math.abs(days) * 24 * HOUR);
  if (origin + time > 8.64e15) return "#DATE!";
  const [hours, rest] = [Math.floor(time / HOUR), time % HOUR];
  const decimals = rest % 1000 === 0 ? "" : `.${String(rest % 1000).padStart(3, "0")}`;
  const minutes = `:${PAIRS[Math.floor(rest / 60_000)]}:${PAIRS[Math.floor(rest / 1000) % 60]}${decimals}`;
  if (shown === "elapsed" || days < 30) return `${days < 0 ? "-" : ""}${PAIRS[hours] ?? hours}${minutes}`;
  const midnight = origin + time - (time % (24 * HOUR));
  if (midnight !== lastDay.midnight)
    Object.assign(lastDay, { midnight, text: new Date(midnight).toISOString().slice(0, -14) });
  return origin + time === midnight ? lastDay.text : `${lastDay.text} ${PAIRS[hours % 24]}${minutes}`;
}

function cellOf(text: string, { t: type = "n", s: style = "0" }: Attributes, book: Book): Cell {
  if (type === "s") {
    const shared = book.stringAt(Number(text));
    if (shared === undefined) throw new Damage();
    return shared;
  }
  if (type === "b") return String(/^\s*(1|true)\s*$/.test(text));
  // Such a date is shown as it is written, in every zone.
  if (type === "d")
    return text
      .replace(/(\.0+)?Z?$/, "")
      .replace(/T00:00:00$|^T/, "")
      .replace(/(?<=\d)T/, " ");
  const value = type === "n" && text.trim() !== "" ? Number(text) : Number.NaN;
  if (!Number.isFinite(value)) return text;
  const shown = book.styles[Number(style)] ?? "number";
  return shown === "number" ? value : dateText(value, shown, book.origin);
}

/** The index of the column in an address such as `AB12`. */
function columnOf(address: string): number {
  let number = 0;
  for (let i = 0; address.charCodeAt(i) > 64; i++) number = 26 * number + (address.charCodeAt(i) & 31);
  if (number < 1 || number > LAST_COLUMN) throw new Damage();
  return number - 1;
}

/** Cells that are merged down a column, by the line of the first. */
type Merges = Map<number, { column: number; last: number }[]>;

const MERGE = /mergeCell\s[^>]*?ref\s*=\s*["']\$?([A-Z]+)\$?(\d+):\$?[A-Z]+\$?(\d+)["']/g;
const RESULT = /[/:]f>\s*<(?:\w+:)?v>(?!0?<)/;

/** Checks a worksheet, and finds what must be known before its first row, although it is written after the last. */
async function survey(entry: ZipEntry, { isStale }: Book) {
  const merges: Merges = new Map();
  let decode: ((piece: Uint8Array) => string) | undefined;
  let [held, hasResults] = ["", !isStale];
  await entry.check((piece) => {
    decode ??= decoderFor(wideEncoding(piece) ?? "utf-8");
    const text = held + decode(piece);
    hasResults ||= RESULT.test(text);
    let done = Math.max(0, text.length - 100);
    for (const match of text.includes("mergeCell") ? text.matchAll(MERGE) : []) {
      const [first, last] = [Number(match[2]), Number(match[3])];
      if (last > first)
        merges.set(first, [...(merges.get(first) ?? []), { column: columnOf(match[1]), last }]);
      done = Math.max(done, match.index + 1);
    }
    held = text.slice(done);
  });
  return { merges, hasResults };
}

/** Gives each row, in turn, the values of the merged cells that reach down to it. */
function mergeFiller(merges: Merges): (cells: Cell[], line: number) => void {
  let open: { column: number; last: number; cell: Cell }[] = [];
  return (cells, line) => {
    open = open.filter(({ last }) => last >= line);
    for (const { column, cell } of open) put(cells, column, cell);
    for (const merge of merges.get(line) ?? []) open.push({ ...merge, cell: cells[merge.column] ?? "" });
  };
}

function put(cells: Cell[], column: number, cell: Cell): void {
  while (cells.length < column) cells.push("");
  cells[column] = cell;
}

/** How many lines there are of some kind, and the first few. */
class Lines {
  count = 0;
  readonly first: number[] = [];

  add(line: number): void {
    if (this.count++ < LISTED) this.first.push(line);
  }
}

/** A worksheet that has passed its check. A row or a cell with no address follows the one before it. */
export async function openWorksheet(entry: ZipEntry, book: Book, sheetName: string): Promise<Sheet> {
  const { merges, hasResults } = await survey(entry, book);
  let hidden = new Lines();
  let formulas: Lines[] = [];
  const scan: Sheet["scan"] = (visit) => {
    const content = new Content();
    const fill = mergeFiller(merges);
    let cells: Cell[] = [];
    let cell: Attributes = {};
    let [line, column] = [0, -1];
    let [isFormula, hasValue, isHidden, isDone] = [false, false, false, false];
    [hidden, formulas] = [new Lines(), []];
    scanXml(entry, {
      open(name, attributes) {
        if (name === "c") {
          cell = attributes;
          column = attributes.r ? columnOf(attributes.r) : column + 1;
          isFormula = hasValue = false;
        } else if (name === "row") {
          line = Number(attributes.r) || line + 1;
          column = -1;
          isHidden = attributes.hidden === "1" || attributes.hidden === "true";
        } else if (name === "f") isFormula = true;
        else {
          hasValue = true;
          content.mark(name, true);
        }
      },
      text: content.add,
      close(name) {
        if (name === "c") {
          const text = content.take();
          // A program that writes formulas may leave their results out, or write 0 for every one.
          const isUnsaved =
            isFormula && (text === "" ? !(hasValue && cell.t === "str") : text === "0" && !hasResults);
          if (text === "" && !isUnsaved) return;
          put(cells, column, isUnsaved ? UNSAVED : cellOf(text, cell, book));
          if (!isFormula || !book.isStale || isUnsaved) return;
          formulas[column] ??= new Lines();
          formulas[column].add(line);
        } else if (name === "row") {
          if (!isDone && !cells.every(isBlank)) {
            if (merges.size > 0) fill(cells, line);
            if (isHidden) hidden.add(line);
            isDone = !visit(cells, line);
          }
          cells = [];
        } else if (name === "sheetData") isDone = true;
        else content.mark(name, false);
      },
      isDone: () => isDone,
    });
  };
  const where = ({ first, count }: Lines) => place(first, sheetName, count);
  const doubts = (columns: readonly number[]) => [
    ...(hidden.count > 0
      ? [
          `${counted(hidden.count, "hidden or filtered row")} ${hidden.count > 1 ? "are" : "is"} read with the rest: ${where(hidden)}. Delete any that should not count.`,
        ]
      : []),
    ...columns.flatMap((column) =>
      formulas[column]
        ? `The workbook asks for its formulas to be computed again, so the saved results in column ${column + 1} on ${where(formulas[column])} may be out of date. Open it in a spreadsheet, and save it.`
        : [],
    ),
  ];
  return { name: sheetName, scan, doubts };
}
