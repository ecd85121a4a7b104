import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFile } from "../../../packages/cli/test/support/files.js";
import { parseYaml } from "../../../packages/files/dist/index.js";
import { button, card, choose, LANE, openData, SINGLE, set, tile, yamlOf } from "./page.js";
import { usePlayground } from "./support.js";

const { playground } = usePlayground();
const modelOf = async (page) => parseYaml(await yamlOf(page));
const PHONE = { viewport: { width: 390, height: 844 } };

const isInSight = (locator) =>
  locator.evaluate((element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && left >= 0 && right <= innerWidth;
  });

test("what was typed outlasts a tour of the laws and of the kinds of demand", async () => {
  const page = await playground(LANE);
  const law = page.getByLabel("Service time", { exact: true });
  for (const type of ["exponential", "empirical", "deterministic", "hyperexponential", "gamma"])
    await law.selectOption(type);
  await page.getByLabel("Vehicles arrive").selectOption("schedule");
  await page.getByRole("button", { name: "Periods" }).click();
  await card(page, "Period 2").getByLabel("Demand").fill("333");
  for (const type of ["poisson", "mmpp", "schedule"])
    await page.getByLabel("Vehicles arrive").selectOption(type);
  const { arrivals, booths } = await modelOf(page);
  expect([arrivals.periods[1].rate, booths]).toEqual(["333/h", parseYaml(LANE).booths]);
});

test("a number takes the unit that stands beside it", async () => {
  const page = await playground(SINGLE.replace("mean: 10", "mean: 4 minutes"));
  await page.getByLabel("Arrival rate").fill("");
  await page.getByLabel("Arrival rate").fill("15");
  await page.getByLabel("Mean").fill("1.5");
  await page.getByLabel("Move-up time").fill("0.1");
  await page.locator(".pg-field", { hasText: "Move-up time" }).getByLabel("Unit").selectOption("min");
  expect(await modelOf(page)).toMatchObject({
    arrivals: { rate: "15/h" },
    moveUp: "0.1 min",
    booths: [{ mean: "1.5 min" }],
  });
});

test("periods go by the clock, any can be removed, and a fault is told at its field in the form's words", async () => {
  const page = await playground(LANE);
  await page.getByLabel("Vehicles arrive").selectOption("schedule");
  await page.getByLabel("Starts at").fill("7am");
  await page.getByRole("button", { name: "Periods" }).click();
  await card(page, "08:00").getByLabel("Booths open").fill("all");
  await card(page, "09:00").getByLabel("Lasts").fill("");
  await card(page, "09:00").getByText("Lasts is empty.").waitFor();
  expect(await page.getByRole("alert").textContent()).toContain("Demand, Periods, 09:00, Lasts is empty.");
  await card(page, "09:00").getByLabel("Lasts").fill("2");
  await button(card(page, "07:00"), "Remove").click();
  expect((await modelOf(page)).arrivals).toEqual({
    type: "schedule",
    start: "07:00",
    periods: [
      { duration: "1 h", rate: "390/h" },
      { duration: "2 h", rate: "195/h" },
    ],
  });
});

test("pasted clock times follow their heading, and an answer does not outlive its text", async () => {
  const page = await playground(SINGLE.replace("180/h", "1/h"));
  await page.getByLabel("Service time").selectOption("empirical");
  const times = page.getByRole("textbox", { name: "Measured times" });
  await times.fill("Service (mm:ss)\n00:20:00\n00:24:00\n");
  await page.getByText("Read 2 times, mean 22 s").waitFor();
  await times.fill("0:20\n0:24\n");
  await page.getByLabel("Clock").selectOption("h:mm");
  await page.getByText("Read 2 times, mean 1320 s").waitFor();
  await times.fill("0:30\n0:34\n");
  await page.getByText("Read 2 times, mean 32 s").waitFor();
});

test("durations beside a counter's name are service times, or the page asks", async () => {
  const page = await playground(LANE);
  await openData(page, scratchFile("sheet.csv", "Counter,Time (s)\nA,21\nB,34\nA,18\nB,25\nA,40\nB,22\n"));
  const isService = (await button(page, "Service times").getAttribute("aria-pressed")) === "true";
  expect(isService || (await page.getByText("Does it hold service times").isVisible())).toBe(true);
});

test("the choice of a schedule outlasts a change of its periods", async () => {
  const gaps = fc.sample(fc.noBias(fc.integer({ min: 1, max: 40 })), { seed: 1, numRuns: 300 });
  const page = await playground(LANE);
  await openData(page, scratchFile("gaps.csv", `gap (s)\n${gaps.join("\n")}`));
  await page.getByLabel("a schedule of").check();
  await set(page, { "Length of a period": "30 min" });
  expect(await page.getByLabel("a schedule of").isChecked()).toBe(true);
});

test("the forms alone turn one booth into a whole site, and show a field only once it is used", async () => {
  const page = await playground(SINGLE);
  const add = (scope, label) => scope.getByLabel("Add a setting").first().selectOption(label);
  const unfold = (name) => card(page, name).getByRole("button", { expanded: false }).first().click();
  const site = card(page, "Site");
  expect(await site.locator("label").allTextContents()).toEqual(["Lanes", "Move-up time", "Places to wait"]);
  for (const [label, value] of [
    ["Extra time behind the first", "2"],
    ["Road for the queue", "40"],
    ["Drivers who can pass", "25"],
  ]) {
    await add(site, label);
    await page.keyboard.type(value);
  }
  for (const part of ["Classes of vehicle", "Lanes that differ", "A later stop", "Costs"])
    await add(site, part);
  await add(card(page, "Booth 1"), "A service time for truck");
  for (const name of ["For truck", "Lanes: group 2", "Then: stop 2", "Costs", "Classes of vehicle"])
    await unfold(name);
  await card(page, "For truck").getByLabel("Mean").fill("30");
  await card(page, "Lanes: group 2").getByLabel("car").uncheck();
  await card(page, "Then: stop 2").getByLabel("It is").selectOption("signal");
  await page.getByLabel("Effective green").fill("60");
  await page.getByLabel("An open booth").fill("25");
  await card(page, "truck").getByLabel("Name").fill("lorry");
  await page.getByLabel("Move-up time").fill("2");

  expect(await modelOf(page)).toEqual({
    ...parseYaml(SINGLE),
    ...{ moveUp: 2, behind: 2, storage: "40 m", passing: "25%", costs: { booth: "25/h" } },
    booths: [{ type: "exponential", mean: 10, byClass: { lorry: { type: "exponential", mean: 30 } } }],
    classes: [
      { name: "car", share: "90%" },
      { name: "lorry", share: "10%", length: "19 m" },
    ],
    lanes: [{ name: "group 1" }, { name: "group 2", accepts: ["lorry"] }],
    // biome-ignore lint/suspicious/noThenProperty: a model's later stops
    then: [{ name: "stop 2", signal: { cycle: "90 s", green: 60 } }],
  });
  await tile(page, "total cost").waitFor();
});

test("on a phone, Results lands on the figures, and a message is in sight of a scrolled page", async () => {
  const page = await playground(undefined, PHONE);
  await page
    .getByRole("button", { name: "Results" })
    .evaluate((bar) => bar.parentElement.scrollIntoView(false));
  await page.getByRole("button", { name: "Results" }).click();
  await expect.poll(() => isInSight(page.locator(".pg-tiles"))).toBe(true);
  await choose(page, scratchFile("lane.yaml", "arrivals: ["));
  await page.getByRole("region", { name: "Tools" }).evaluate((tools) => tools.scrollIntoView());
  expect(await isInSight(page.getByRole("alert"))).toBe(true);
});
