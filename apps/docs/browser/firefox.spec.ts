// The core paths in Firefox, through WebDriver BiDi.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import puppeteer, { type Browser } from "puppeteer-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFile } from "../../../packages/cli/test/support/files.js";
import { linkOf } from "../test/pinned-link.js";
import { cellsIn, command, inRepository, like, SINGLE } from "./page.js";
import { findBrowser, useSite } from "./support.js";

const site = useSite();
const downloads = mkdtempSync(join(tmpdir(), "downloads-"));
let browser: Browser;

beforeAll(async () => {
  browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: findBrowser("FIREFOX", ["firefox-esr", "firefox"]),
    defaultViewport: { width: 1280, height: 900 },
    extraPrefsFirefox: {
      "browser.download.folderList": 2,
      "browser.download.dir": downloads,
      "browser.download.alwaysOpenPanel": false,
      "ui.prefersReducedMotion": 1,
    },
  });
});
afterAll(async () => {
  await browser?.close();
  rmSync(downloads, { recursive: true });
});

test("a link, an edit, a reload, Undo, a data file, a search, and every download", async () => {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  const press = (name) =>
    page.locator(`::-p-xpath(//main//button[normalize-space()="${name}" and not(@disabled)])`).click();
  const shows = (selector, pattern) =>
    expect
      .poll(() => page.$$eval(selector, (all) => all.map((one) => one.textContent).join()))
      .toMatch(pattern);
  const choose = async (...paths) => (await page.$('input[type="file"]')).uploadFile(...paths);
  async function saved(name, ending) {
    await press(name);
    const path = () =>
      join(
        downloads,
        readdirSync(downloads).find((file) => file.endsWith(ending)),
      );
    await expect.poll(() => readFileSync(path(), "utf8")).not.toBe("");
    return { path: path(), text: readFileSync(path(), "utf8") };
  }

  await page.goto(site(`playground.html${linkOf(SINGLE)}`));
  await shows(".pg-tiles", /mean wait\s*10(\.00)? s/);
  await page.locator('[data-key="rate"]').click({ count: 3 });
  await page.keyboard.type("270");
  await page.reload();
  await shows(".pg-tiles", /mean wait\s*30(\.00)? s/);
  await press("Undo");
  await shows(".pg-tiles", /mean wait\s*(?!30)\d/);
  await press("Redo");
  await shows(".pg-tiles", /mean wait\s*30(\.00)? s/);

  await press("Download");
  expect(cellsIn((await saved("Figures as CSV", ".csv")).text)).toEqual(
    like(command("solve", scratchFile("lane.yaml", SINGLE.replace("180", "270")), "--csv")),
  );
  // The 95% wait of M/M/1 is ln(20ρ) / (μ − λ).
  expect((await saved("Download report", ".html")).text).toMatch(/wait no longer than 108\ss.*<svg/s);

  const data = inRepository("examples/data/services.csv");
  const model = scratchFile(
    "north.yaml",
    `arrivals: { type: poisson, rate: 150/h }\nbooths: [{ type: empirical, file: ${JSON.stringify(data)} }]\n`,
  );
  await choose(model, data);
  await shows(".pg-results", /suspect|Skipped/);
  await page.reload();
  await shows(".pg-results", /suspect|Skipped/);
  await press("Size");
  await press("Find");
  await shows(
    ".pg-answer",
    new RegExp(
      `: ${JSON.parse(command("size", model, "--no-ranges", "--target", "time.waiting.p95<=60s", "--json")).booths}$`,
    ),
  );

  await press("Download");
  const study = await saved("Study file", ".study.json");
  await page.select(".pg-toolbar select", "Example 9.2 (Table 3)");
  await shows(".pg-tiles", /mean wait\s*1\.703\b/);
  await choose(study.path);
  await shows(".pg-results", /suspect|Skipped/);

  await choose(inRepository("examples/data/survey.csv"));
  await shows("dialog", /replayed with their own service times/);
  expect(faults).toEqual([]);
});
