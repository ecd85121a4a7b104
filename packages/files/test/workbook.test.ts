// What ECMA-376 and the zip format allow, beyond what Excel itself writes.
import { previewData, readArrivals, readServiceTimes } from "@phasetype/files";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { file, serial, workbook } from "./files.js";

const SHEET = "xl/worksheets/sheet1.xml";
const RELATIONS = "xl/_rels/workbook.xml.rels";

/** A workbook with its parts rewritten. `change` gives a part's new text, or its new path and text. */
function rewritten(change, bytes = workbook({ Data: [["time"], [12], [30.5], [18]] }), options = {}) {
  const parts = Object.entries(unzipSync(bytes)).map(([path, part]) => {
    const result = change(strFromU8(part), path);
    const [name, content] = Array.isArray(result) ? result : [path, result];
    return [name, typeof content === "string" ? strToU8(content) : content];
  });
  return zipSync(Object.fromEntries(parts), options);
}

const valuesOf = async (bytes, options) =>
  Array.from((await readServiceTimes(file(bytes), options)).whole.values);

test.each([
  [
    "a prefix on every element",
    (xml) => xml.replace(/<(\/?)(\w)/g, "<$1x:$2").replaceAll("xmlns=", "xmlns:x="),
  ],
  ["single quotes and line ends", (xml) => xml.replaceAll('"', "'").replace(/<(row|c) /g, "\n <$1\n")],
  [
    "the strict namespaces",
    (xml) =>
      xml.replaceAll("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"),
  ],
  [
    "absolute targets in capitals",
    (xml) => xml.replace('Target="worksheets/sheet1', 'Target="/XL/Worksheets/Sheet1'),
  ],
  [
    "a part elsewhere",
    (xml, path) => (path === SHEET ? ["data.xml", xml] : xml.replace("worksheets/sheet1", "../data")),
  ],
  ["UTF-16", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le")],
  ["addresses on some cells only", (xml) => xml.replace(/ r="A?[23]"/g, "")],
  ["formulas with their results", (xml) => xml.replaceAll("<v>", "<f>B1*2</f><v>")],
  [
    "runs, with a guide to pronunciation",
    (xml) => xml.replace("<t>time</t>", "<r><t>ti</t></r><r><t>m_x0065_</t></r><rPh><t>x</t></rPh>"),
  ],
  [
    "a number shown with a unit",
    (xml) =>
      xml.replace(
        '<cellXfs><xf numFmtId="0"',
        '<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; s&quot;"/></numFmts><cellXfs><xf numFmtId="164"',
      ),
  ],
])("%s", async (_, change) => {
  expect(await valuesOf(rewritten(change), { column: "time" })).toEqual([12, 30.5, 18]);
});

test("shared strings, in an archive that is not compressed", async () => {
  const bytes = rewritten(
    (xml, path) => {
      if (path === "xl/styles.xml")
        return ["xl/text.xml", "<sst><si><t/></si><si><t>time &amp; more (min)</t></si></sst>"];
      if (path === RELATIONS) return xml.replace('styles" Target="styles', 'sharedStrings" Target="text');
      return xml.replace('t="inlineStr"><is><t>time</t></is>', 't="s"><v>1</v>');
    },
    undefined,
    { level: 0 },
  );
  expect(await valuesOf(bytes, { column: "time & more" })).toEqual([720, 1830, 1080]);
});

test("a formula with no saved result is a skipped row, not a blank one", async () => {
  const { warnings } = await readServiceTimes(
    file(
      rewritten((xml) =>
        xml
          .replace("<v>12</v>", "<f>B2-A2</f><v/>")
          .replace("</sheetData>", "<row><c><v>7</v></c></row></sheetData>"),
      ),
    ),
    { column: "time" },
  );
  expect(warnings).toEqual([expect.stringMatching(/line 2.*no saved result/)]);
});

test("cells of type d hold a date, a clock time or a duration", async () => {
  const cells = ["2024-03-13T07:02:05.000Z", "2024-03-13T00:00:00", "07:02:05", "PT1M30S"];
  const rows = cells.map((text) => `<row><c t="d"><v>${text}</v></c></row>`).join("");
  const [sheet] = await previewData(file(rewritten((xml) => xml.replace(/<row r="2".*<\/row>/, rows))), {
    headerRow: "1",
  });
  expect(sheet.rows.map(({ cells }) => cells[0])).toEqual([
    "2024-03-13 07:02:05",
    "2024-03-13",
    "07:02:05",
    "PT1M30S",
  ]);
});

test("a hidden sheet is read only by its name", async () => {
  const bytes = rewritten(
    (xml) => xml.replace('name="Old"', 'name="Old" state="veryHidden"'),
    workbook({ Old: [["time"], [1], [2]], New: [["time"], [3], [4]] }),
  );
  expect([await valuesOf(bytes), await valuesOf(bytes, { sheet: "2" })]).toEqual([
    [3, 4],
    [3, 4],
  ]);
  expect(await valuesOf(bytes, { sheet: "old" })).toEqual([1, 2]);
  await expect(valuesOf(bytes, { sheet: "1" })).rejects.toMatchObject({
    option: "sheet",
    choices: ["Old", "New"],
  });
});

test("a sheet that is cut short is damaged, not shorter", async () => {
  await expect(valuesOf(rewritten((xml) => xml.replace(/<row r="4".*/, "")))).rejects.toThrow("damaged");
});

test("each sheet keeps its own forms", async () => {
  const sheets = {
    Typed: [["time"], ["1.250"], ["2.5"]],
    German: [["time"], ["1.250"], ["2,5"]],
    Fractions: [["time"], [12 / 86400], [30 / 86400]],
    Clock: [["time"], [serial(45 / 86400)], [serial(50 / 86400)]],
  };
  expect(await valuesOf(workbook(sheets))).toEqual([1.25, 2.5, 1250, 2.5, 12, 30, 45, 50]);
  const { whole } = await readArrivals(
    file(workbook({ Times: [["t"], [0], [5], [7], [15]], Gaps: [["t"], [9], [2], [6], [1]] })),
  );
  expect(Array.from(whole.values)).toEqual([5, 2, 8, 9, 2, 6, 1]);
});

test("a sheet for each day takes the order of its dates from all of them", async () => {
  const day = (date, ...times) => [["when"], ...times.map((time) => [`${date} ${time}`])];
  const bytes = workbook({
    Mon: day("11/6/2023", "23:59:00", "23:59:50"),
    Tue: day("11/7/2023", "0:00:05", "0:00:30"),
  });
  expect(Array.from((await readArrivals(file(bytes))).whole.values)).toEqual([50, 15, 25]);
});

test("alternative styles are counted once", async () => {
  const both =
    '<mc:AlternateContent><mc:Choice><xf numFmtId="0"/></mc:Choice><mc:Fallback><xf numFmtId="0"/></mc:Fallback></mc:AlternateContent>';
  const bytes = workbook({ Data: [["time"], [serial(12 / 86_400)], [serial(30 / 86_400)]] });
  const changed = rewritten((xml) => xml.replace('<xf numFmtId="0"/>', both), bytes);
  expect((await previewData(file(changed)))[0].rows.map(({ cells }) => cells[0])).toEqual([
    "00:00:12",
    "00:00:30",
  ]);
});

test.each([
  [/OpenDocument/, zipSync({ "content.xml": strToU8("<a/>") })],
  [/\.xlsb/, zipSync({ "xl/workbook.bin": strToU8("a") })],
  [/zip archive of "times.csv"/, zipSync({ "times.csv": strToU8("12\n13\n") })],
  [/web page/, "<html><table><tr><td>12</td></tr></table></html>"],
])("another format is named: %s", async (message, content) => {
  await expect(valuesOf(content)).rejects.toThrow(message);
});
