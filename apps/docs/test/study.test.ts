import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readStudy, writeStudy } from "../playground/study/format.js";
import { studyOf, withAnother, withShown } from "../playground/study/study.js";

const PINNED = readFileSync(new URL("version-1.study.json", import.meta.url), "utf8");
const read = (text, encoding) => readStudy(Buffer.from(text, encoding));

test.each([
  ["as it was written", PINNED],
  ["with a byte order mark and CRLF", `\ufeff${PINNED.replaceAll("\n", "\r\n")}`],
  ["as UTF-16", `\ufeff${PINNED}`, "utf16le"],
])("a study file of version 1 is read for ever: %s", async (_, text, encoding) => {
  const { title, alternatives, shown } = read(text, encoding);
  expect([title, alternatives[shown].name]).toEqual(["Caseta, año 2026", "Quicker"]);
  expect(await alternatives[0].files.get("times.csv").text()).toBe("service (s)\n8\n10\n12\n");
});

test("a study comes back whole, with a shared file once and two of one name apart", async () => {
  const bytes = Uint8Array.from({ length: 20_000 }, (_, i) => (i * 7919) % 256);
  const [one, other] = [bytes, bytes.subarray(1)].map((content) => new File([content], "a.xlsx"));
  const holding = (file) => ({ files: new Map([["a.xlsx", file]]) });
  const first = withShown(studyOf("a: 1", { author: "É" }), { ...holding(one), plan: ["Open two"] });
  const study = withAnother(withAnother(first), holding(other));
  const text = await writeStudy(study);
  expect(Object.keys(JSON.parse(text).data)).toHaveLength(2);
  const back = read(text);
  expect(JSON.parse(await writeStudy(back))).toEqual(JSON.parse(text));
  expect(back.alternatives.map(({ name, files }) => [name, files.get("a.xlsx").size])).toEqual([
    ["As it is", 20_000],
    ["Option 1", 20_000],
    ["Option 2", 19_999],
  ]);
  expect(new Uint8Array(await back.alternatives[0].files.get("a.xlsx").arrayBuffer())).toEqual(bytes);
});

test.each([
  ['"version": 1', '"version": 2', "of version 2"],
  ['"shown": 1', '"shown": 2', "shown must be"],
  ['"title"', '"titel"', 'no field "titel"'],
  ['"name": "Quicker"', '"name": 7', "alternatives[1].name must be text"],
  ["c2Vy", "", "data.1.base64"],
  ['"times.csv": "1"', '"times.csv": "2"', "data.2"],
  ['"data"', "", "not valid JSON"],
])("%s changed to %j is refused", (from, to, message) => {
  expect(() => read(PINNED.replace(from, to))).toThrow(message);
});

test("a plan outlasts a new name, but no edit of its model", () => {
  const planned = withShown(studyOf("a: 1"), { text: "a: 2", plan: ["Open two"] });
  const planAfter = (changes) => withShown(planned, changes).alternatives[0].plan;
  expect([{ name: "B" }, { text: "a: 3" }, { files: new Map() }].map(planAfter)).toEqual([
    ["Open two"],
    undefined,
    undefined,
  ]);
});
