import { InputError } from "@phasetype/linalg";
import { decode } from "../bytes/encoding.js";
import { checkSource, type Source, signatureOf } from "../bytes/source.js";
import { folded } from "../cell/reading.js";
import { OptionError, type Selectors } from "../options.js";
import { delimitedSheet } from "./delimited.js";
import { choices } from "./remarks.js";
import type { Sheet } from "./sheet.js";

const OTHER_FORMATS: readonly [string, string][] = [
  ["d0cf11e0", "an .xls workbook, or one with a password. Save it as .xlsx or CSV"],
  ["1f8b", "compressed. Unpack it first"],
  ["25504446", "a PDF. Save its table as .xlsx or CSV"],
];

/** Every sheet of a data file. Its content decides what it is, not its extension. */
export async function openSheets(source: Source, selectors: Selectors): Promise<Sheet[]> {
  checkSource(source, "data");
  const { name, bytes } = source;
  const signature = signatureOf(bytes);
  if (signature === "504b0304") return (await import("./workbook.js")).workbookSheets(source);
  const other = OTHER_FORMATS.find(([mark]) => signature.startsWith(mark));
  if (other) throw new InputError(`${name} is ${other[1]}.`);
  const { column, start: begin, end, arrival, by, period, distinct, where = [] } = selectors;
  const expected = [column, begin, end, arrival, by, period, distinct, selectors.class, ...where].filter(
    (word) => word !== undefined,
  );
  const text = await decode(bytes, name, selectors.encoding, expected);
  const [start = ""] = text.pieces();
  if (/^\s*(<(!doctype|html|table|head|body|meta|div|style|\?xml|!--)|mime-version:)/i.test(start)) {
    const format = /^\s*<\?xml/.test(start) && !/<html/i.test(start) ? "an XML file" : "a web page (HTML)";
    throw new InputError(
      `${name} is ${format}, whatever its name. Open it in a spreadsheet, and save it as .xlsx or CSV.`,
    );
  }
  const shortestList = selectors.purpose === "service" && expected.length === 0 ? 2 : 4;
  return [delimitedSheet(text, selectors, expected, shortestList)];
}

/** The sheet that is asked for, by name or by number from 1; else all that are visible. A hidden one needs its name. */
export function selectSheets(
  sheets: readonly Sheet[],
  file: string,
  { sheet: given, spell }: Selectors,
): Sheet[] {
  if (sheets.length === 0) throw new InputError(`${file} has only charts, and no sheet of cells.`);
  const names = sheets.flatMap(({ name }) => name ?? []);
  const refuse = (message: string) => new OptionError(message, { option: "sheet", choices: names });
  if (given === undefined) {
    const visible = sheets.filter(({ isHidden }) => !isHidden);
    if (visible.length > 0) return visible;
    throw refuse(`Every sheet of ${file} is hidden. Name one with ${spell("sheet")}: ${choices("", names)}`);
  }
  if (names.length === 0)
    throw refuse(`${spell("sheet")} is "${given}", but ${file} is a text file, which has no sheets.`);
  const key = (text: string | undefined) => folded(text).replaceAll(" ", "");
  const named =
    sheets.find(({ name }) => name === given) ?? sheets.find(({ name }) => key(name) === key(given));
  const sheet = named ?? sheets[Number(given) - 1];
  if (!sheet) throw refuse(`${file} has no sheet "${given}". It has ${choices(given, names)}`);
  if (named || !sheet.isHidden) return [sheet];
  throw refuse(`Sheet ${given} of ${file} is hidden. To read it, give its name, "${sheet.name}".`);
}
