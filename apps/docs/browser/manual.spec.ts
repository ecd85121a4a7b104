import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sidebar } from "../.vitepress/sidebar.js";
import { inRepository } from "./page.js";
import { overflows, useBrowser, useSite } from "./support.js";

const open = useBrowser();
const site = useSite();

test("every page of the sidebar exists, and fits a phone", async () => {
  const page = await open(site("index.html"), { viewport: { width: 360, height: 740 } });
  expect(await overflows(page)).toBe(false);
  expect(await page.locator(".lang").allTextContents()).toContain("lane.yaml");
  for (const { link } of sidebar.flatMap(({ items }) => items)) {
    const response = await page.goto(site(`${link.slice(1)}.html`));
    expect(response.status(), link).toBe(200);
    await page.getByRole("heading", { level: 1 }).waitFor();
    expect(await overflows(page), link).toBe(false);
  }
});

test("the home page leads to the command, and to the guide for the browser", async () => {
  const page = await open(site("index.html"));
  await page.getByRole("link", { name: "Get the command", exact: true }).click();
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
  await page.getByText("Work in the browser").click();
  await page.getByRole("heading", { name: /^In the browser/ }).waitFor();
});

test("the navigation bar fits the narrowest window that shows it whole", async () => {
  const page = await open(site("index.html"), { viewport: { width: 768, height: 1024 } });
  await page.waitForLoadState("networkidle");
  expect(await overflows(page)).toBe(false);
});

test("the paper's page has all 198 cells, the infinite lane, the misprint and Fig. 2", async () => {
  const page = await open(site("background/paper-tables.html"));
  expect(await page.locator("td small").count()).toBe(198 + 6);
  expect(await page.locator("td:has(s)").textContent()).toMatch(/17\.08\d+\s*16\.081/);
  await expect.poll(() => page.locator("svg.tollbooth-chart").count()).toBe(2);
});

test("the search finds a function of the generated API", async () => {
  const page = await open(site("index.html"));
  await page.waitForLoadState("networkidle");
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("searchbox").fill("solveRateMatrix");
  await page.locator('a.result[href*="api/qbd-gim1"]').first().click();
  await page.getByRole("heading", { name: /^solveRateMatrix/ }).waitFor();
});

test("the playground's help offers the example files", async () => {
  const page = await open(site("playground.html"));
  const [help] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Help" }).click(),
  ]);
  const [download] = await Promise.all([
    help.waitForEvent("download"),
    help.getByRole("link", { name: "counter.csv" }).click(),
  ]);
  expect(readFileSync(await download.path())).toEqual(
    readFileSync(inRepository("examples/data/counter.csv")),
  );
});
