import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFile } from "../../../packages/cli/test/support/files.js";
import { parseYaml } from "../../../packages/files/dist/index.js";
import right from "../../../packages/files/test/faults/right.json";
import { workbook } from "../../../packages/files/test/files.js";
import {
  button,
  choose,
  command,
  figuresOf,
  fitted,
  inRepository,
  like,
  openData,
  set,
  settled,
  startFrom,
  useIt,
  yamlOf,
} from "./page.js";
import { usePlayground, watchTasks } from "./support.js";

const { open, site, playground: show } = usePlayground();
const fault = (name) => inRepository(`packages/files/test/faults/${name}`);
const playground = () => show(readFileSync(inRepository("apps/docs/playground/one-lane.yaml"), "utf8"));

describe("files that are easy to misread", () => {
  test.each(["chart-tab.xlsx", "no-references.xlsx", "hidden-sheet.xlsx"])(
    "%s gives its times",
    async (name) => {
      const page = await playground();
      await openData(page, fault(name));
      await page.getByLabel("the times themselves").check();
      await page.getByLabel("Use for").selectOption({ label: "For booth 2" });
      await useIt(page);
      const { name: booth, values } = parseYaml(await yamlOf(page)).booths[1];
      expect([booth, values.length]).toEqual(["coin machine", right[name].count]);
      expect(values.reduce((sum, time) => sum + time) / values.length).toBeCloseTo(right[name].mean, 9);
    },
  );

  test.each([
    ["iso-dates.xlsx", { "Only rows where": "time<08:00" }],
    ["date-1904.xlsx", { "Only rows where": "time=2024-03-13" }],
    ["mixed-sheets.xlsx", { Clock: "m:ss" }],
    ["counter-log.txt", {}],
  ])("%s gives its rate, with %j", async (name, settings) => {
    const page = await playground();
    await openData(page, fault(name));
    await button(page, "Arrivals or counts").click();
    await fitted(page);
    await set(page, settings);
    await page.getByLabel("at random").check();
    await useIt(page);
    expect(
      Number.parseFloat(await page.getByLabel("Arrival rate").inputValue()) * right[name].mean,
    ).toBeCloseTo(3600, 1);
  });

  test.each([
    ["dotted-hours.csv", right["dotted-hours.csv"]],
    ["counter-log.txt", right["counter-log.txt"].perHour],
  ])("%s gives its schedule", async (name, perHour) => {
    const page = await playground();
    await openData(page, fault(name));
    await page.getByLabel("a schedule of 8 periods").check();
    await useIt(page);
    expect(parseYaml(await yamlOf(page)).arrivals.periods.map(({ rate }) => rate)).toEqual(
      perHour.map((rate) => `${rate}/h`),
    );
  });

  test.each(["names.yaml", "merged-keys.yaml"])("%s is solved as the command solves it", async (name) => {
    const page = await playground();
    await choose(page, fault(name));
    await expect.poll(() => yamlOf(page)).toBe(readFileSync(fault(name), "utf8"));
    expect(await figuresOf(page)).toEqual(like(command("solve", fault(name), "--csv")));
  });
});

test("the sheet, the columns and the date order are chosen beside a preview, and names stay text", async () => {
  const name = '<img src=x onerror="console.error(1)">';
  const rows = (seconds) => [
    [name.replace("<", "&lt;"), "b"],
    ...[1, 2, 3].map((i) => [`01/02/2024 23:59:0${i}`, `02/02/2024 00:00:${seconds + 2 * i}`]),
  ];
  const page = await playground();
  await openData(page, scratchFile("<b>.xlsx", workbook({ Mon: rows(10), "&lt;i>Tue": rows(30) })));
  await page.getByRole("heading", { name: "How should it be read?" }).waitFor();
  expect(await page.getByRole("columnheader", { name }).count()).toBe(1);
  expect(await button(page, "Use it").isDisabled()).toBe(true);
  await set(page, { Sheet: "<i>Tue", "Start times": { label: name }, "End times": "b" });
  await set(page, { "Date order": "dmy" });
  await page.getByRole("heading", { name: "3 times, mean 92 s" }).waitFor();
  expect(await page.locator("dialog :is(img, b, i)").count()).toBe(0);
});

test("a fit that misleads is flagged, and a log too long for a schedule says what to do", async () => {
  const page = await playground();
  const rush = Array.from({ length: 1500 }, (_, i) => (i < 750 ? 40 + (i % 7) : 7 + (i % 3)));
  await openData(page, scratchFile("gaps.csv", `gap (s)\n${rush.join("\n")}`));
  const warnings = page.getByRole("dialog").getByLabel("Warnings");
  expect(await warnings.textContent()).toContain("misleads");
  expect(await warnings.textContent()).not.toContain("tollbooth");
  await set(page, { "Length of a period": "1 min" });
  expect(await warnings.textContent()).toContain("too long for a schedule");
  expect(await page.getByLabel("a schedule of").count()).toBe(0);
});

test("a dropped model asks for the data file that it names, and then has the command's figures", async () => {
  const data = inRepository("examples/data/services.csv");
  const text = `arrivals: { type: poisson, rate: 100/h }\nbooths:\n  - { type: empirical, file: ${JSON.stringify(data)}, where: payment=cash }\n`;
  const page = await playground();
  const dataTransfer = await page.evaluateHandle((yaml) => {
    const held = new DataTransfer();
    held.items.add(new File([yaml], "lane.txt"));
    return held;
  }, text);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await page.getByRole("heading", { name: "A data file is needed" }).waitFor();
  await choose(page, data);
  await page.getByText("Skipped 1 row").or(page.getByText("suspect value")).first().waitFor();
  expect(await figuresOf(page)).toEqual(like(command("solve", scratchFile("lane.yaml", text), "--csv")));
});

test.each([
  ["lane.yaml", "arrivals: [", "not valid YAML"],
  [
    "lane.yaml",
    "arrivals: { type: poisson, rate: 1 }\nbooths: [{ type: exponential, mean: -1 }]",
    "lane.yaml, line 2",
  ],
  ["scan.pdf", "%PDF-1.7", "is a PDF"],
  ["empty.csv", "", "empty"],
  ["book.xlsx", "PK\x03\x04 cut short", "damaged"],
])("a bad %s leaves the model as it was", async (name, text, message) => {
  const page = await playground();
  const before = await yamlOf(page);
  await choose(page, scratchFile(name, text));
  expect(await page.getByRole("alert").textContent()).toContain(message);
  await page.keyboard.press("Escape");
  expect(await yamlOf(page)).toBe(before);
});

test("the readers load with the first file, and 100,000 rows stay out of the page's thread", async () => {
  const rows = Array.from({ length: 100_000 }, (_, i) => (8 + ((i * 7919) % 2003) / 100).toFixed(2));
  const log = scratchFile("long.csv", `service (s)\n${rows.join("\n")}`);
  const page = await open(site("index.html"), { reducedMotion: "reduce" });
  const asked = [];
  page.context().on("request", (request) => asked.push(request.url()));
  const readers = () => asked.filter((url) => /measurements|workbook|(file|report)\.worker/.test(url));
  await page.goto(site("playground.html"));
  await startFrom(page, "One lane of booths");
  await settled(page);
  expect(readers()).toEqual([]);

  const longestTask = await watchTasks(page);
  await openData(page, log);
  expect(readers().join()).toContain("measurements");
  expect(
    await page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .map(({ name }) => name)
        .join(),
    ),
  ).not.toContain("measurements");
  await page.getByLabel("the times themselves").check();
  await useIt(page);
  const text = await yamlOf(page);
  expect(parseYaml(text).booths).toEqual([{ type: "empirical", file: "long.csv", count: 3 }]);
  const model = scratchFile("lane.yaml", text.replace("long.csv", JSON.stringify(log)));
  const figures = (await figuresOf(page)).filter(([path]) => !path.startsWith("uncertainty."));
  expect(figures).toEqual(like(command("solve", model, "--csv", "--no-ranges")));
  expect(await longestTask()).toBeLessThan(200);
});
