// Reading and fitting measured files, as whole commands: time and memory against the number of rows.
import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { agree, command, duration, figure, freshNode, other, table, withFile } from "../measure.mjs";

const SIZES = [100_000, 1_000_000];
const MEMORY_TARGET = 500;
const WORKBOOK_TARGET = 300;

/** A transaction log out of order, with bursty arrivals on a one-second clock, and the means that a fit must find in it. */
function transactionLog(size) {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  const stamp = (seconds) =>
    new Date(1000 * Math.floor(seconds)).toISOString().slice(0, 19).replace("T", " ");
  const first = Date.UTC(2025, 0, 1) / 1000;
  const lines = [];
  let [time, busy, served, spans] = [first, true, 0, 0];
  for (let i = 0; i < size; i++) {
    if (random() < 0.05) busy = !busy;
    if (i > 0) time -= Math.log(random()) * (busy ? 4 : 16);
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    const service = (22 * Math.exp(0.3 * normal)).toFixed(6);
    served += Number(service);
    spans += Math.floor(time + Number(service)) - Math.floor(time);
    lines.push(`${stamp(time)},${stamp(time + Number(service))},${service},${i % 3 ? "card" : "cash"}`);
    if (i % 5 === 4) lines.push(...lines.splice(-2).reverse());
  }
  const text = `start,end,seconds,payment\n${lines.join("\n")}\n`;
  return { text, service: served / size, span: spans / size, gap: (Math.floor(time) - first) / (size - 1) };
}

const JOBS = [
  { name: "fit service --column", flags: ["service", "--column", "seconds"], mean: "service" },
  { name: "fit service --start --end", flags: ["service", "--start", "start", "--end", "end"], mean: "span" },
  { name: "fit arrivals", flags: ["arrivals", "--column", "start"], mean: "gap" },
];

const runs = SIZES.map((size) => {
  const log = transactionLog(size);
  return withFile("log.csv", log.text, (path) =>
    JOBS.map(({ name, flags, mean }) => {
      const run = freshNode(command, "fit", ...flags, path, "--json");
      agree(`${name}, the mean`, JSON.parse(run.output).sample.mean, log[mean], 1e-9);
      return { ...run, fileSize: log.text.length / 1e6 };
    }),
  );
});

table(
  "Reading and fitting a CSV file",
  JOBS.flatMap(({ name }, job) =>
    SIZES.map((size, i) => {
      const { seconds, megabytes, fileSize } = runs[i][job];
      return {
        Command: `\`${name}\``,
        Rows: figure(size),
        File: `${figure(fileSize)} MB`,
        Time: duration(seconds),
        "Against the smallest": `${figure(seconds / runs[0][job].seconds)}×`,
        "Peak memory": `${figure(megabytes)} MB`,
        [`Under ${MEMORY_TARGET} MB`]: megabytes < MEMORY_TARGET ? "yes" : "NO",
      };
    }),
  ),
);

/** A log's start, duration and payment as a spreadsheet saves them: a date's serial, a number and a shared string. */
function workbookOf(text) {
  const rows = text
    .trim()
    .split("\n")
    .slice(1)
    .map((line, i) => {
      const [start, , seconds, payment] = line.split(",");
      const serial = Date.parse(`${start.replace(" ", "T")}Z`) / 86_400_000 + 25_569;
      const r = i + 2;
      return `<row r="${r}"><c r="A${r}" s="1"><v>${serial}</v></c><c r="B${r}"><v>${seconds}</v></c><c r="C${r}" t="s"><v>${payment === "cash" ? 3 : 4}</v></c></row>`;
    });
  const header = ["A", "B", "C"].map((letter, i) => `<c r="${letter}1" t="s"><v>${i}</v></c>`).join("");
  const words = ["start", "seconds", "payment", "cash", "card"]
    .map((word) => `<si><t>${word}</t></si>`)
    .join("");
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const relations = Object.entries({
    worksheet: "worksheets/sheet1",
    styles: "styles",
    sharedStrings: "sharedStrings",
  })
    .map(([kind, part]) => `<Relationship Id="${kind}" Type="${type}/${kind}" Target="${part}.xml"/>`)
    .join("");
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets><sheet name="Log" r:id="worksheet"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${relations}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    "xl/sharedStrings.xml": `<sst>${words}</sst>`,
    "xl/worksheets/sheet1.xml": `<worksheet><sheetData><row r="1">${header}</row>${rows.join("")}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), {
    level: 1,
  });
}

const longest = transactionLog(SIZES.at(-1));
table(
  "Reading and fitting a workbook of a million rows",
  withFile("log.xlsx", workbookOf(longest.text), (path) =>
    JOBS.flatMap(({ name, flags, mean }, job) => {
      if (mean === "span") return [];
      const { output, seconds, megabytes } = freshNode(command, "fit", ...flags, path, "--json");
      agree(`${name}, the mean`, JSON.parse(output).sample.mean, longest[mean], 1e-9);
      return {
        Command: `\`${name}\``,
        Time: duration(seconds),
        "Against CSV": `${figure(seconds / runs.at(-1)[job].seconds)}×`,
        "Peak memory": `${figure(megabytes)} MB`,
        [`Under ${WORKBOOK_TARGET} MB`]: megabytes < WORKBOOK_TARGET ? "yes" : "NO",
      };
    }),
  ),
);

if (other) {
  const files = { "log.csv": longest.text, "log.xlsx": workbookOf(longest.text) };
  table(
    "A million rows beside the other checkout, the best of three in turns",
    Object.entries(files).flatMap(([file, content]) =>
      withFile(file, content, (path) =>
        JOBS.filter(({ mean }) => mean !== "span").map(({ name, flags }) => {
          const turns = [0, 1, 2].map(() =>
            [command, join(other, "packages/cli/dist/bin.js")].map((program) =>
              freshNode(program, "fit", ...flags, path, "--json"),
            ),
          );
          const ratioOf = (key) => {
            const [ours, theirs] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side][key])));
            return `${figure(ours / theirs)}×`;
          };
          return {
            File: file,
            Command: `\`${name}\``,
            Time: ratioOf("seconds"),
            "Peak memory": ratioOf("megabytes"),
          };
        }),
      ),
    ),
  );
}

const refusal = withFile("large.csv", "12\n", (path) => {
  truncateSync(path, 201e6);
  const start = performance.now();
  const { status } = spawnSync(process.execPath, [command, "fit", "service", path]);
  agree("The exit code past the limit", status, 4, 0);
  return (performance.now() - start) / 1000;
});
table("A file past the limit", [{ File: "201 MB", "Refused after": duration(refusal) }]);
