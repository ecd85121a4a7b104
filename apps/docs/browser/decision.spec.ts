// From a file to a decision. Every figure is set beside the command's, for a model that is written here.
import { describe, expect, test } from "vitest";
import { scratchFile } from "../../../packages/cli/test/support/files.js";
import { parseYaml } from "../../../packages/files/dist/index.js";
import { linkOf } from "../test/pinned-link.js";
import {
  button,
  card,
  cellsIn,
  choose,
  command,
  commandBeside,
  figuresOf,
  fitted,
  inRepository,
  LANE,
  like,
  openData,
  SINGLE,
  saved,
  setTarget,
  settled,
  tabTo,
  tile,
  useIt,
  yamlOf,
} from "./page.js";
import { overflows, usePlayground } from "./support.js";

const { open, site, playground } = usePlayground();

const [services, arrivals, counter, survey] = ["services", "arrivals", "counter", "survey"].map((name) =>
  inRepository(`examples/data/${name}.csv`),
);
const TARGET = ["--target", "time.waiting.p95<=60s"];
const answer = (page) => page.locator(".pg-answer:not(:empty)").textContent();
const rowOf = (page, name) =>
  page
    .getByRole("region", { name: "Comparison" })
    .getByRole("row", { name })
    .getByRole("cell")
    .allTextContents();

/** Ranges take 200 solutions more, and have a test of their own. */
async function takeAsKnown(page, label, count) {
  expect(await page.getByLabel(label).inputValue()).toBe(String(count));
  await page.getByLabel(label).fill("");
}

test("the example files lead to a sized lane, and to the command's report", async () => {
  const best = (...args) => JSON.parse(command("fit", ...args, "--json")).fits[0];
  const [{ booth }, demand] = [best("service", services, "--drop-suspect"), best("arrivals", arrivals)];
  const lane = (count) =>
    scratchFile("north-lane.json", {
      unit: "s",
      arrivals: { ...demand.arrivals, observed: undefined, source: "arrivals.csv" },
      moveUp: 3,
      booths: [{ ...booth, observed: undefined, source: "services.csv", count }],
    });

  const page = await playground(LANE);
  await openData(page, services);
  expect(await page.getByRole("dialog").getByLabel("Warnings").textContent()).toMatch(
    /Skipped 1 row, line 19.*156 s on line 60/s,
  );
  expect(await page.getByRole("img", { name: /the laws fitted/ }).textContent()).toMatch(
    /measured.*lognormal/s,
  );
  await page.getByLabel("Leave out suspect values").check();
  await page.getByRole("heading", { name: "238 times, mean 19.65 s" }).waitFor();
  await useIt(page);
  await takeAsKnown(page, "Times measured", 238);
  await openData(page, arrivals);
  const { fits, replay } = JSON.parse(command("fit", "arrivals", arrivals, "--model", lane(3), "--json"));
  expect(await page.getByRole("row", { name: "in bursts" }).textContent()).toContain(
    `${fits[0].meanWait.toPrecision(4)} s`,
  );
  expect(await page.getByText("The log itself").textContent()).toContain(
    `${replay.meanWait.toPrecision(4)} s`,
  );
  await useIt(page);
  await takeAsKnown(page, "Vehicles counted", demand.arrivals.observed);

  await button(page, "Size").click();
  await button(page, "Find").click();
  expect(await answer(page)).toBe('The fewest booths that meet "95% wait under a minute": 6');
  expect(cellsIn((await saved(page, "Table as CSV")).text)).toEqual(
    like(command("size", lane(3), ...TARGET, "--csv")),
  );
  await button(page, "Use 6 booths").click();
  await settled(page);

  await button(page, "Download").click();
  await page.getByLabel("title", { exact: true }).fill("North lane");
  expect(cellsIn((await saved(page, "Figures as CSV")).text)).toEqual(
    like(command("solve", lane(6), "--csv")),
  );
  const report = await saved(page, "Download report");
  expect(report.name).toBe("north-lane.html");
  expect(report.text).toBe(command("report", lane(6), ...TARGET));
});

test("a counter's log leads to the command's plan for the day, and to its report", async () => {
  const model = scratchFile("morning-shift.yaml", LANE);
  const day = [model, "--demand", counter, "--period-length", "1h", "--no-ranges"];
  const page = await playground(LANE);
  await choose(page, model);
  await page.getByRole("option", { name: "Morning shift" }).waitFor({ state: "attached" });
  await openData(page, counter, { "Length of a period": "1 h" });
  await page.getByRole("img", { name: "Demand through the day" }).waitFor();
  expect(await page.getByRole("radio", { name: "a schedule of 14 periods" }).isChecked()).toBe(true);
  await useIt(page);
  await page.getByLabel("Vehicles counted").fill("");
  await page.getByText("These figures are simulated").waitFor();
  expect(await figuresOf(page)).toEqual(like(command("day", ...day, "--csv")));

  await button(page, "Plan").click();
  await button(page, "Plan the day").click();
  const sentence = 'Booths to open for "95% wait under a minute", simulated';
  expect(await answer(page)).toBe(sentence);
  const plan = command("day", ...day, ...TARGET, "--csv");
  const table = (await saved(page, "Table as CSV")).text;
  expect(cellsIn(table)).toEqual(like(plan));
  expect(table).toMatch(/^period,start \(s\),.*,mean wait \(s\),/);

  // The plan outlasts a reload, and the three files are all of it.
  await page.reload();
  await button(page, "Plan").click();
  expect(await answer(page)).toBe(sentence);
  const figures = await figuresOf(page);
  const opened = (rows) => rows.map((row) => row[plan.split(",").indexOf("booths")]);
  expect(opened(figures)).toEqual(opened(cellsIn(plan)));
  const planned = scratchFile("morning-shift.yaml", (await saved(page, "Model file")).text);
  expect(figures).toEqual(like(command("day", planned, "--csv")));
  expect((await saved(page, "Download report")).text).toBe(
    command("report", planned, ...TARGET, "--vary", "none"),
  );
});

test("a sheet of three times opens as a checked model, with the command's ranges, confidence and report", async () => {
  const { model } = JSON.parse(command("fit", "lane", survey, "--json"));
  const page = await playground(SINGLE);
  await openData(page, survey);
  await page.getByText("The model gives the waits that were seen.").waitFor();
  await useIt(page);
  expect(parseYaml(await yamlOf(page))).toEqual(model);
  const path = scratchFile("survey.json", model);
  const printed = ["solve", "size", "report"].map((name) =>
    commandBeside(name, path, ...(name === "solve" ? [] : TARGET), ...(name === "report" ? [] : ["--csv"])),
  );

  const figures = await figuresOf(page);
  expect(figures).toEqual(like(await printed[0]));
  const ends = figures.filter(([key]) => key.startsWith("uncertainty.ranges.time.waiting.mean"));
  expect(await tile(page, "mean wait").locator(".pg-range").textContent()).toBe(
    `${ends.map(([, end]) => end.toPrecision(2)).join(" to ")} s`,
  );
  await button(page, "Size").click();
  await button(page, "Find").click();
  await page.getByRole("columnheader", { name: "confidence" }).waitFor();
  expect(cellsIn((await saved(page, "Table as CSV")).text)).toEqual(like(await printed[1]));
  await button(page, "Download").click();
  const { text } = await saved(page, "Download report");
  expect(text).toContain("Check against observed waits");
  expect(text).toBe(await printed[2]);
});

describe("asking", () => {
  test.each([
    ["lanes", "mean wait", "10", "time.waiting.mean<=10s"],
    ["room", "share lost", "2", "probability.lost<=2%"],
    ["lanes,booths", "mean wait", "10", "time.waiting.mean<=10s"],
  ])("the fewest %s for a %s are the command's", async (vary, measure, bound, target) => {
    const page = await playground(LANE);
    await button(page, "Size").click();
    await setTarget(page, measure, bound);
    await page.getByLabel("Vary").selectOption(vary);
    await button(page, "Find").click();
    const printed = command(
      "size",
      scratchFile("lane.yaml", LANE),
      "--vary",
      vary,
      "--target",
      target,
      "--csv",
    );
    expect(cellsIn((await saved(page, "Table as CSV")).text)).toEqual(like(printed));
    await page.getByRole("button", { name: /^Use / }).last().click();
    await settled(page);
    expect(await page.locator(".pg-results > .pg-stack").textContent()).toContain(
      vary === "room" ? "share lost" : "simulated",
    );
  });

  test("an answer that turns vehicles away says so, and so does an overload behind limited places", async () => {
    const page = await playground(
      `${LANE.replace("260/h", "600/h")}  - { type: gamma, mean: 9, sd: 4 }\nroom: 1\n`,
    );
    expect(await page.getByRole("region", { name: "Results" }).getByLabel("Warnings").textContent()).toMatch(
      /exceeds capacity, so [\d.]+% .* drive on/,
    );
    expect(await page.locator(".pg-summary").textContent()).toMatch(/share lost [\d.]+%/);
    await button(page, "Size").click();
    await button(page, "Find").click();
    expect(await page.getByRole("region", { name: "Tools" }).getByLabel("Warnings").textContent()).toMatch(
      /turns away [\d.]+%.*a target for the share lost/,
    );
    await button(page, "Order").click();
    await button(page, "Find the best order").click();
    const warning = await page
      .getByRole("listitem")
      .filter({ hasText: /turns away.*stay\.$/ })
      .textContent();
    await button(page, "Use this order").click();
    const [, lost] = (await figuresOf(page)).find(([path]) => path === "probability.lost");
    expect(warning).toContain(`${(100 * lost).toFixed(1)}%`);
  });

  test("a day that cannot meet its target says so in the heading, and keeps its model", async () => {
    const text = LANE.replace(
      "poisson, rate: 260/h",
      "schedule, periods: [{ duration: 5 min, rate: 2000/h }]",
    );
    const page = await playground(text);
    await button(page, "Plan").click();
    await button(page, "Plan the day").click();
    expect(await answer(page)).toMatch(/^No plan .*meets? "95% wait under a minute"/);
    expect(await yamlOf(page)).toBe(text);
  });

  test("the booths of two lanes are ranked as the command ranks them", async () => {
    const text = `${SINGLE}  - { type: exponential, mean: 4 }\nlanes: 2\n`;
    const page = await playground(text);
    await button(page, "Order").click();
    await button(page, "Find the best order").click();
    expect(cellsIn((await saved(page, "Table as CSV")).text)).toEqual(
      like(command("order", scratchFile("two.yaml", text), "--csv")),
    );
  });

  test("a long day and its plan show progress, and can be cancelled", async () => {
    const periods = Array(60).fill("    - { duration: 2 h, rate: 400000/h }\n").join("");
    const page = await open(
      site(
        `playground.html${linkOf(`arrivals:\n  type: schedule\n  periods:\n${periods}booths: [{ type: gamma, mean: 0.008 s, sd: 0.004 s }]`)}`,
      ),
    );
    await page.getByRole("progressbar", { name: "Solving" }).waitFor();
    await button(page, "Cancel").click();
    await button(page, "Run again").waitFor();
    await button(page, "Plan").click();
    await button(page, "Plan the day").click();
    await page.getByRole("progressbar", { name: "Planning" }).waitFor();
    await button(page, "Cancel").click();
    await expect.poll(() => page.workers().length).toBe(0);
  });
});

test("an old link's kept layout and typed target open, and a new link holds the alternatives by name", async () => {
  const extras = { kept: SINGLE, target: "mean queue under 2" };
  const page = await open(site(`playground.html${linkOf(SINGLE.replace("180/h", "270/h"), extras)}`), {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  // M/M/1: the mean wait is ρ·E[V] / (1 − ρ).
  const waits = [expect.stringMatching(/^10(\.00)? s/), expect.stringMatching(/^30(\.00)? s/)];
  await expect.poll(() => rowOf(page, "mean wait")).toEqual(waits);
  await page.getByLabel("Name of this alternative").fill("Busier");

  await button(page, "Copy link").click();
  await page.getByText("Link copied").waitFor();
  const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
  await expect.poll(() => rowOf(other, "mean wait")).toEqual(waits);
  expect(await button(other, "Busier").getAttribute("aria-pressed")).toBe("true");
  await button(other, "Kept").click();
  await tile(other, "mean wait")
    .getByText(/^\s*10(\.00)? s/)
    .waitFor();
  await button(other, "Size").click();
  const target = card(other, "Target 1");
  expect([
    await target.getByLabel("Measure").inputValue(),
    await target.getByLabel("Bound").inputValue(),
  ]).toEqual(["queue.waiting.mean", "2"]);
});

test("the keyboard alone goes from a file to a report, on a dark phone", async () => {
  const page = await playground(LANE, { viewport: { width: 390, height: 844 }, colorScheme: "dark" });
  const press = async (name) => {
    await tabTo(page, button(page, name));
    await page.keyboard.press("Enter");
  };
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press("Open a file")]);
  await chooser.setFiles(services);
  await fitted(page);
  expect(await page.locator(".pg-dialog-body").evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(
    0,
  );
  await tabTo(page, page.getByRole("radio", { name: "lognormal" }));
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await press("Use it");
  await expect.poll(() => page.getByLabel("Service time", { exact: true }).inputValue()).toBe("erlang");
  await tabTo(page, page.getByLabel("Times measured"));
  await page.keyboard.press("Backspace");
  await press("Size");
  await press("Find");
  await answer(page);
  expect(await overflows(page)).toBe(false);
  await press("Download");
  const [download] = await Promise.all([page.waitForEvent("download"), press("Download report")]);
  expect(download.suggestedFilename()).toBe("lane.html");
});
