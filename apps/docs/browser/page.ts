// What a user does on the playground's page, and the command that it must agree with.
import { execFile, execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";
import { builtCommand } from "../../../packages/cli/test/support/files.js";

export const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

export const command = (...args) =>
  execFileSync(process.execPath, [builtCommand, ...args], {
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1e8,
  });

/** As `command`, while the page goes on. */
export const commandBeside = async (...args) =>
  (await promisify(execFile)(process.execPath, [builtCommand, ...args], { maxBuffer: 1e8 })).stdout;

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const settled = (page) => page.locator('.pg-results[aria-busy="false"]').waitFor();

/** Waits until the dialog has read and fitted its file. */
export const fitted = (page) => page.locator('dialog [aria-busy="false"]').waitFor();

export async function choose(page, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(page, "Open a file").click(),
  ]);
  await chooser.setFiles(files);
}

/** Opens a data file, and sets the dialog's controls by their labels. */
export async function openData(page, file, settings = {}) {
  await choose(page, file);
  await fitted(page);
  await set(page, settings);
}

export async function set(page, settings) {
  for (const [label, value] of Object.entries(settings)) {
    const control = page.getByRole("dialog").getByLabel(label, { exact: true });
    if (!(await control.isVisible())) await page.getByText("More ways to read it").click();
    if (value === true) await control.check();
    else if (await control.evaluate(({ localName }) => localName === "select"))
      await control.selectOption(value);
    else await control.fill(value).then(() => control.press("Enter"));
    await fitted(page);
  }
}

export async function useIt(page) {
  await button(page, "Use it").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

/** The figures that the page saves, as cells. */
export async function figuresOf(page) {
  await settled(page);
  await button(page, "Download").click();
  return cellsIn((await saved(page, "Figures as CSV")).text);
}

export const card = (scope, name) => scope.getByRole("group", { name, exact: true });
export const tile = (page, label) =>
  page.locator(".pg-tiles > div", { has: page.getByText(label, { exact: true }) });
export const startFrom = (page, label) => page.getByLabel("Start from").selectOption({ label });

/** Sets the first target from its lists. */
export async function setTarget(page, label, bound) {
  await card(page, "Target 1").getByLabel("Measure").selectOption({ label });
  await card(page, "Target 1").getByLabel("Bound").fill(bound);
}

export async function yamlOf(page) {
  await button(page, "YAML").click();
  const text = await page.getByLabel("Model as YAML").inputValue();
  await button(page, "Form").click();
  return text;
}

/** Presses a button, and gives the file that it downloads. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  const path = await download.path();
  return { name: download.suggestedFilename(), path, text: readFileSync(path, "utf8") };
}

export async function tabTo(page, target) {
  for (let presses = 0; presses < 80; presses++) {
    await page.keyboard.press("Tab");
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`Tab never reaches ${target}`);
}

/** The cells of CSV under its heading. Of a list of measures they are the paths and the values. */
export function cellsIn(csv) {
  const [head, ...lines] = csv.trim().split("\n");
  return lines
    .filter((line) => !line.startsWith("checks."))
    .map((line) =>
      line
        .split(",", head.startsWith("measure,") ? 2 : undefined)
        .map((cell) => (/^-?\d[\d.e-]*$/.test(cell) ? Number(cell) : cell)),
    );
}

/** Equals the cells of this CSV, with numbers to 8 digits: the last few depend on the engine's exp and log. */
export const like = (csv) =>
  cellsIn(csv).map((row) =>
    row.map((cell) =>
      typeof cell === "number" ? expect.closeTo(cell, -Math.log10(2e-8 * Math.abs(cell) + 1e-11)) : cell,
    ),
  );

/** M/M/1 at load 1/2. Its mean wait is ρ·E[V] / (1 − ρ). */
export const SINGLE =
  "unit: s\narrivals: { type: poisson, rate: 180/h }\nbooths:\n  - { type: exponential, mean: 10 } # a note\n";

export const LANE =
  "unit: s\narrivals: { type: poisson, rate: 260/h }\nmoveUp: 3\nbooths:\n  - { type: gamma, mean: 20, sd: 8, count: 3 }\n";
