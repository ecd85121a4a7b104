// The parts of an .xlsx workbook: ECMA-376 part 2 (packaging), and part 1, 18.2.
import { InputError, LimitError } from "@phasetype/linalg";
import { SMALLER_FILE, type Source } from "../bytes/source.js";
import { type Attributes, localName, scanXml } from "../bytes/xml.js";
import { Damage, openZip, type ZipEntry } from "../bytes/zip.js";
import { shown } from "../cell/reading.js";
import { listed } from "./remarks.js";
import type { Sheet } from "./sheet.js";
import { type Book, openWorksheet, readStrings, readStyles } from "./worksheet.js";

type Archive = ReadonlyMap<string, ZipEntry>;

/** The most bytes in a workbook once unpacked, and in its shared text, which alone is held in memory. */
const UNPACKED_LIMIT = 1e9;
const STRINGS_LIMIT = 200e6;

function checkSize(size: number, limit: number, what: string): void {
  if (size <= limit) return;
  throw new LimitError(
    `${what} unpacks to ${Math.ceil(size / 1e6)} MB, and the limit is ${limit / 1e6} MB. Save it as CSV. ${SMALLER_FILE}`,
    { size, limit },
  );
}

function elementsOf(entry: ZipEntry | undefined, wanted: string): Attributes[] {
  const found: Attributes[] = [];
  if (entry) scanXml(entry, { open: (name, attributes) => name === wanted && found.push(attributes) });
  return found;
}

/** The parts that a part refers to. A kind is the last word of a type, which the strict form shares. */
async function relationsOf(archive: Archive, part: string) {
  const list = archive.get(part.replace(/[^/]*$/, "_rels/$&.rels"));
  await list?.check();
  return elementsOf(list, "Relationship").map(({ Id, Type = "", Target = "" }) => {
    const steps: string[] = [];
    for (const step of (Target.startsWith("/") ? Target : part.replace(/[^/]*$/, "") + Target).split("/")) {
      if (step === "..") steps.pop();
      else if (step !== "" && step !== ".") steps.push(step);
    }
    return { id: Id, kind: Type.split("/").at(-1), path: steps.join("/").toLowerCase() };
  });
}

/** What an archive is, if its parts show that it is no .xlsx workbook. */
function otherFormat(archive: Archive): string | undefined {
  const paths = [...archive.keys()].filter((path) => !/\/$|^__macosx\//.test(path));
  const save = "Save it as .xlsx or CSV";
  if (archive.has("xl/workbook.bin")) return `an .xlsb workbook. ${save}`;
  if (archive.has("content.xml")) return `an OpenDocument file, such as .ods. ${save}`;
  if (archive.has("word/document.xml")) return "a Word document. Save its table as .xlsx or CSV";
  if (paths.some((path) => path.endsWith(".iwa"))) return `a Numbers document. ${save}`;
  if (paths.some((path) => /\.(xml|rels)$/.test(path))) return undefined;
  return `a zip archive of ${listed(paths.map(shown))}. Unpack it first`;
}

const isTrue = (flag = "") => /^\s*(1|true)\s*$/.test(flag);

async function readSheets(archive: Archive, name: string): Promise<Sheet[]> {
  const other = otherFormat(archive);
  if (other) throw new InputError(`${name} is ${other}.`);
  const path =
    (await relationsOf(archive, "")).find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const workbook = archive.get(path);
  const relations = await relationsOf(archive, path);
  const [strings, styles] = ["sharedStrings", "styles"].map((wanted) =>
    archive.get(relations.find(({ kind }) => kind === wanted)?.path ?? `xl/${wanted.toLowerCase()}.xml`),
  );
  const size = relations.reduce((sum, part) => sum + (archive.get(part.path)?.size ?? 0), 0);
  checkSize(size, UNPACKED_LIMIT, name);
  checkSize(strings?.size ?? 0, STRINGS_LIMIT, `The text of ${name}`);
  for (const part of [workbook, strings, styles]) await part?.check();
  const tabs = elementsOf(workbook, "sheet");
  if (tabs.length === 0) throw new Damage();
  const book: Book = {
    stringAt: strings ? readStrings(strings) : () => undefined,
    styles: styles ? readStyles(styles) : [],
    origin: isTrue(elementsOf(workbook, "workbookPr")[0]?.date1904)
      ? Date.UTC(1904, 0, 1)
      : Date.UTC(1899, 11, 30),
    isStale: isTrue(elementsOf(workbook, "calcPr")[0]?.fullCalcOnLoad),
  };
  const sheets: Sheet[] = [];
  for (const tab of tabs) {
    const id = Object.entries(tab).find(([key]) => localName(key) === "id")?.[1];
    const relation = relations.find((one) => one.id === id);
    // A tab may hold a chart, a dialog or macros instead, and a module's has no part at all.
    if (!id || (relation && relation.kind !== "worksheet")) continue;
    const entry = archive.get(relation?.path ?? "");
    if (!entry) throw new Damage();
    const sheet = await openWorksheet(entry, book, tab.name ?? "");
    const scan: Sheet["scan"] = (visit) => {
      try {
        sheet.scan(visit);
      } catch (error) {
        throw explained(error, name);
      }
    };
    sheets.push({ ...sheet, isHidden: (tab.state ?? "visible") !== "visible", scan });
  }
  return sheets;
}

const explained = (error: unknown, name: string) =>
  error instanceof Damage
    ? new InputError(`${name} is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV.`)
    : error;

/** The worksheets of a workbook. Each is checked at once, and unpacked again as it is scanned. */
export async function workbookSheets({ name, bytes }: Source): Promise<Sheet[]> {
  try {
    return await readSheets(openZip(bytes), name);
  } catch (error) {
    throw explained(error, name);
  }
}
