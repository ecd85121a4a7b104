// The parts of an .xlsx workbook: ECMA-376 part 2 (packaging), and part 1, 18.2.
import { InputError, LimitError } from "@phasetype/linalg";
import { SMALLER_FILE, type Source } from "../bytes/source.js";
import { type Attributes, localName, scanXml } from "../bytes/xml.js";
import { Damage, openZip, type ZipEntry } from "../bytes/zip.js";
import type { Sheet } from "./sheet.js";
import { type Book, readStrings, readStyles, scanWorksheet } from "./worksheet.js";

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
function relationsOf(archive: Archive, part: string) {
  const list = archive.get(part.replace(/[^/]*$/, "_rels/$&.rels"));
  return elementsOf(list, "Relationship").map(({ Id, Type = "", Target = "" }) => {
    const steps: string[] = [];
    for (const step of (Target.startsWith("/") ? Target : part.replace(/[^/]*$/, "") + Target).split("/")) {
      if (step === "..") steps.pop();
      else if (step !== "" && step !== ".") steps.push(step);
    }
    return { id: Id, kind: Type.split("/").at(-1), path: steps.join("/").toLowerCase() };
  });
}

function readSheets(archive: Archive, name: string, guard: <T>(read: () => T) => T): Sheet[] {
  const path =
    relationsOf(archive, "").find(({ kind }) => kind === "officeDocument")?.path ?? "xl/workbook.xml";
  const workbook = archive.get(path);
  const tabs = elementsOf(workbook, "sheet");
  if (tabs.length === 0) throw new Damage();
  const relations = relationsOf(archive, path);
  const [strings, styles] = ["sharedStrings", "styles"].map((wanted) =>
    archive.get(relations.find(({ kind }) => kind === wanted)?.path ?? `xl/${wanted.toLowerCase()}.xml`),
  );
  const size = relations.reduce((sum, part) => sum + (archive.get(part.path)?.size ?? 0), 0);
  checkSize(size, UNPACKED_LIMIT, name);
  checkSize(strings?.size ?? 0, STRINGS_LIMIT, `The text of ${name}`);
  const from1904 = /^\s*(1|true)\s*$/.test(elementsOf(workbook, "workbookPr")[0]?.date1904 ?? "");
  const book: Book = {
    stringAt: strings ? readStrings(strings) : () => undefined,
    styles: styles ? readStyles(styles) : [],
    origin: from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  return tabs.flatMap((tab): Sheet[] => {
    const id = Object.entries(tab).find(([key]) => localName(key) === "id")?.[1];
    const relation = relations.find((other) => other.id === id);
    // A tab may hold a chart, a dialog or macros instead, and a module's has no part at all.
    if (!id || (relation && relation.kind !== "worksheet")) return [];
    const entry = archive.get(relation?.path ?? "");
    if (!entry) throw new Damage();
    const isHidden = (tab.state ?? "visible") !== "visible";
    return [
      { name: tab.name ?? "", isHidden, scan: (visit) => guard(() => scanWorksheet(entry, book, visit)) },
    ];
  });
}

/** The worksheets of a workbook. Each is unpacked as it is scanned. */
export function workbookSheets({ name, bytes }: Source): Sheet[] {
  const guard = <T>(read: () => T): T => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      throw new InputError(`${name} is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV.`);
    }
  };
  return guard(() => readSheets(openZip(bytes), name, guard));
}
