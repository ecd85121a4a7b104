// The cells of a workbook: ECMA-376 part 1, 18.3 (worksheets), 18.4 (strings), 18.8 (styles) and 18.17.4 (dates).
import { type Attributes, scanXml } from "../bytes/xml.js";
import { Damage, type ZipEntry } from "../bytes/zip.js";
import { type Cell, isBlank } from "../cell/reading.js";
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
  const letters = bare.replace(/\[[^\]]*\]/g, "").replace(/s[.,]0+/i, "s");
  return /[dmyhs]/i.test(letters) && !/[0#?]|general|standard/i.test(letters) ? "date" : "number";
}

export function readStyles(entry: ZipEntry): Shown[] {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = "";
  scanXml(entry, {
    open(name, { numFmtId = "0", formatCode }) {
      if (name === "numFmts" || name === "cellXfs") section = name;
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

  mark(name: string, opens: boolean): void {
    if (name === "v" || name === "t") this.isOpen = opens && !this.isPhonetic;
    else if (name === "rPh") this.isPhonetic = opens;
  }

  readonly add = (text: string): void => {
    if (this.isOpen) this.text += text;
  };

  take(): string {
    const { text } = this;
    this.text = "";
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

/** A number of days as ISO text. One near the origin has no date: it is a clock time or a duration. */
function dateText(days: number, shown: Shown, origin: number): string {
  const time = Math.round(Math.abs(days) * 24 * HOUR);
  const date = new Date(origin + time);
  if (Number.isNaN(date.getTime())) return "#DATE!";
  const iso = date.toISOString();
  const clock = iso.slice(-13, time % 1000 === 0 ? -5 : -1);
  if (shown === "elapsed" || days < 30)
    return `${days < 0 ? "-" : ""}${String(Math.floor(time / HOUR)).padStart(2, "0")}${clock.slice(2)}`;
  return clock === "00:00:00" ? iso.slice(0, -14) : `${iso.slice(0, -14)} ${clock}`;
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

/** Visits a worksheet's rows. A row or a cell with no address follows the one before it. */
export function scanWorksheet(entry: ZipEntry, book: Book, visit: Parameters<Sheet["scan"]>[0]): void {
  const content = new Content();
  let cells: Cell[] = [];
  let cell: Attributes = {};
  let [line, column] = [0, -1];
  let [isFormula, hasValue, isDone] = [false, false, false];
  scanXml(entry, {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes;
        column = attributes.r ? columnOf(attributes.r) : column + 1;
        isFormula = hasValue = false;
      } else if (name === "row") {
        line = Number(attributes.r) || line + 1;
        column = -1;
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
        // A program that writes formulas may leave their results to the first spreadsheet that opens the file.
        const isPending = isFormula && text === "" && !(hasValue && cell.t === "str");
        if (text === "" && !isPending) return;
        while (cells.length < column) cells.push("");
        cells[column] = isPending ? "a formula with no saved result" : cellOf(text, cell, book);
      } else if (name === "row") {
        isDone ||= !(cells.every(isBlank) || visit(cells, line));
        cells = [];
      } else if (name === "sheetData") isDone = true;
      else content.mark(name, false);
    },
    isDone: () => isDone,
  });
}
