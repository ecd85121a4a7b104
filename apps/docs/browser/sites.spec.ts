// Each kind of site, from its preset to a study whose figures are the command's.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFile } from "../../../packages/cli/test/support/files.js";
import {
  button,
  cellsIn,
  commandBeside,
  figuresOf,
  inRepository,
  like,
  SINGLE,
  saved,
  startFrom,
} from "./page.js";
import { overflows, usePlayground, watchTasks } from "./support.js";

const { playground } = usePlayground();

// What the picture shows: its stretches of road, its booths, and the colours in its key.
test.each([
  ["Toll plaza", "time.waiting.p95<=30s", "staffed.lanes", [5, 9, 3], 1400],
  ["Drive-through", "time.waiting.p95<=3min", "pick-up.booths", [4, 4, 0], 390],
  ["Bus stop", "time.waiting.p95<=2min", "booths", [2, 3, 2], 1400],
  ["Forecourt", "probability.lost<=5%", "lanes", [4, 8, 0], 390],
])("%s: %s by %s", async (title, target, vary, drawn, width) => {
  const example = inRepository(`examples/${title.toLowerCase().replace(" ", "-")}.yaml`);
  const sizes = commandBeside("size", example, "--target", target, "--vary", vary, "--csv");
  const figures = sizes.then(() => commandBeside("solve", example, "--csv"));
  const page = await playground(SINGLE, { viewport: { width, height: 900 } });
  const longestTask = await watchTasks(page);
  await startFrom(page, title);
  expect(await figuresOf(page)).toEqual(like(await figures));
  const parts = [".pg-road:not(.pg-street)", ".pg-booth", ".pg-class"];
  expect(await Promise.all(parts.map((part) => page.locator(part).count()))).toEqual(drawn);

  await button(page, "Size").click();
  await button(page, "Find").click();
  expect(cellsIn((await saved(page, "Table as CSV")).text)).toEqual(like(await sizes));
  await button(page, "Add as an alternative").click();
  await page.getByLabel("Name of this alternative").fill("Proposed");
  await button(page, "Download").click();
  const details = { project: "North road", author: "A. Engineer", date: "4 March 2025" };
  for (const [label, value] of Object.entries(details)) await page.getByLabel(label).fill(value);

  const { alternatives } = JSON.parse((await saved(page, "Study file")).text);
  expect(alternatives[0].model).toBe(readFileSync(example, "utf8"));
  const models = alternatives.map(({ name, model }) =>
    scratchFile("site.yaml", model.replace(/^name: .*/m, `name: ${name}`)),
  );
  const flags = Object.entries({ title, target, ...details }).flatMap(([key, value]) => [`--${key}`, value]);
  const [report, written] = await Promise.all([
    saved(page, "Download report"),
    commandBeside("report", ...models, ...flags),
  ]);
  expect(report.text.replace(/<[^>]*>/g, "")).toContain("Choose Proposed");
  expect(report.text).toBe(written);

  await button(page, "Compare").click();
  const compared = commandBeside("compare", ...models, "--target", target, "--csv");
  await page.getByRole("region", { name: "Comparison" }).waitFor();
  expect(cellsIn((await saved(page, "Table as CSV")).text)).toEqual(like(await compared));
  const cutOff = (tables) => tables.filter((table) => table.scrollWidth > table.clientWidth).length;
  expect([await overflows(page), await page.locator(".pg-table:visible").evaluateAll(cutOff)]).toEqual([
    false,
    0,
  ]);
  expect(await longestTask()).toBeLessThan(200);
});
