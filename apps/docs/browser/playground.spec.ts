import { describe, expect, test } from "vitest";
import { PINNED } from "../test/pinned-link.js";
import { button, card, command, figuresOf, SINGLE, saved, settled, startFrom, tabTo, tile } from "./page.js";
import { overflows, usePlayground } from "./support.js";

const { open, site, playground } = usePlayground();

const booth = (page, number) => card(page, `Booth ${number}`);
const MOVING = { reducedMotion: "no-preference" };

/** Waits until the page has a value, to within one unit of the last digit given. */
function expectFigure(page, path, expected) {
  const shown = async () => Number((await figuresOf(page)).find(([key]) => key === path)[1]);
  const unit = 10 ** -expected.split(".")[1].length;
  return expect
    .poll(shown, { message: path })
    .toSatisfy((value) => Math.abs(value - Number(expected)) <= 1.001 * unit);
}

describe("figures", () => {
  test("a preset shows Table 3, and moving a booth gives the second row of Table 4", async () => {
    const page = await playground(SINGLE);
    await startFrom(page, "Example 9.2 (Table 3)");
    const table3 = {
      "queue.waiting.mean": "2.1675",
      "queue.atBooths.mean": "0.8310",
      "queue.total.mean": "2.9985",
      "time.waiting.mean": "1.7031",
      "time.sojourn.mean": "2.356",
      "time.departureDelay.mean": "0.0866",
      "booths[0].share": "0.5413",
      "booths[1].share": "0.2617",
      "booths[2].share": "0.1969",
    };
    for (const [path, value] of Object.entries(table3)) await expectFigure(page, path, value);
    expect(page.workers()).toHaveLength(1);

    await button(booth(page, 3), "Move towards the exit").click();
    await expectFigure(page, "queue.waiting.mean", "2.3869");
    await button(page, "Undo").click();
    await expectFigure(page, "queue.waiting.mean", "2.1675");
  });

  test("every example of the paper is solved, with all its charts", async () => {
    const page = await playground(SINGLE);
    const presets = await page
      .getByLabel("Start from")
      .locator("option", { hasText: "Example" })
      .allTextContents();
    expect(presets).toHaveLength(5);
    await button(page, "Charts").click();
    for (const preset of presets) {
      await startFrom(page, preset.trim());
      await settled(page);
      await expect
        .poll(() => page.locator(".pg-charts > :not(.pg-stale) svg").count(), { message: preset })
        .toBe(7);
    }
  });

  test("typing in a form or in the YAML changes the figures and the charts", async () => {
    const page = await playground(SINGLE);
    const waits = page
      .getByRole("region", { name: "Time per vehicle" })
      .getByRole("row", { name: "waiting" });
    expect(await waits.getByRole("cell").first().textContent()).toMatch(/^10(\.00)? s$/);
    await button(page, "Charts").click();
    const chart = page.getByRole("img", { name: "How long the queue is" });
    const before = await chart.innerHTML();

    await booth(page, 1).getByLabel("Mean").fill("");
    await booth(page, 1).getByLabel("Mean").pressSequentially("12.0");
    await expect.poll(() => chart.innerHTML()).not.toBe(before);
    await expectFigure(page, "time.waiting.mean", "18.000");

    await button(page, "YAML").click();
    const yaml = page.getByLabel("Model as YAML");
    expect(await yaml.inputValue()).toBe(SINGLE.replace("mean: 10", "mean: 12"));
    await yaml.fill(SINGLE.replace("180/h", "270/h"));
    await expectFigure(page, "time.waiting.mean", "30.000");
  });

  test("pasted times become the booth's law: W = λ·E[V²] / 2(1 − ρ)", async () => {
    const page = await playground(SINGLE);
    await booth(page, 1).getByLabel("Service time").selectOption("empirical");
    await page.getByRole("textbox", { name: "Measured times" }).fill("Duration\n7,5\n0:10\n12.5 s\n");
    await expectFigure(page, "time.waiting.mean", "5.2083");
    expect(await booth(page, 1).getByRole("status").textContent()).toMatch(
      /Read 3 times.*minutes and seconds/s,
    );
  });

  test("the form asks what 1,250 means", async () => {
    const page = await playground(SINGLE.replace("180/h", "1/h"));
    await settled(page);
    await booth(page, 1).getByLabel("Service time").selectOption("empirical");
    await page.getByRole("textbox", { name: "Measured times" }).fill("1,250\n750\n");
    await page.getByLabel("Decimal mark").selectOption("point");
    await booth(page, 1).getByText("Read 2 times, mean 1000 s").waitFor();
  });

  test("with two places to wait, M/M/1/3 at load 1/2 loses 1 in 15; a move-up time lowers the capacity", async () => {
    const page = await playground(SINGLE, MOVING);
    await page.getByLabel("Places to wait").fill("2");
    await tile(page, "share lost").getByText("6.7%").waitFor();
    await page.getByLabel("Speed").selectOption("10");
    await page.locator(".pg-car.pg-lost").first().waitFor();
    await page.getByLabel("Move-up time").fill("5");
    await tile(page, "capacity").getByText("240/h").waitFor();
  });

  test("the best order of Example 9.5 is that of Table 6", async () => {
    const page = await playground(SINGLE);
    await startFrom(page, "Example 9.5 (Table 6)");
    await expectFigure(page, "time.sojourn.mean", "15.151");
    await button(page, "Order").click();
    await button(page, "Find the best order").click();
    await page.getByRole("img", { name: /best and worst orders/ }).waitFor();
    await button(page, "Use this order").click();
    await expectFigure(page, "time.sojourn.mean", "15.138");
    await expectFigure(page, "time.departureDelay.mean", "1.3037");
  });

  test("a search that is stopped keeps the best so far, and says that it is not proven", async () => {
    const booths = Array.from({ length: 7 }, (_, i) => `  - { type: gamma, mean: ${20 - i}, sd: 5 }\n`);
    const page = await playground(
      `unit: s\narrivals: { type: poisson, rate: 700/h }\nbooths:\n${booths.join("")}`,
    );
    await settled(page);
    await button(page, "Order").click();
    await page.getByLabel("Measure to minimise").selectOption("time.waiting.p95");
    await button(page, "Find the best order").click();
    await expect.poll(() => page.getByLabel("Orders tried").evaluate((bar) => bar.value)).toBeGreaterThan(0);
    await button(page, "Stop").click();
    await page.getByRole("img", { name: /best and worst orders/ }).waitFor();
    expect(await page.locator(".pg-lead:visible").textContent()).toMatch(
      /Interrupted after .* not proven best/,
    );
  });

  test("the simulated lane serves, blocks and queues vehicles, and can be paused", async () => {
    const page = await playground(SINGLE, MOVING);
    await startFrom(page, "One lane of booths");
    await page.getByLabel("Speed").selectOption("3");
    for (const state of ["serving", "blocked", "queueing"])
      await page.locator(`.pg-car.pg-${state}`).first().waitFor();
    await button(page, "Pause").click();
    const clock = await page.locator(".pg-clock").textContent();
    await page.waitForTimeout(500);
    expect(await page.locator(".pg-clock").textContent()).toBe(clock);
  });
});

describe("sharing", () => {
  test("a copied link restores an edited model, and so does a reload", async () => {
    const page = await playground(SINGLE, { permissions: ["clipboard-read", "clipboard-write"] });
    await page.getByLabel("Arrival rate").fill("288/h");
    await button(page, "Copy link").click();
    await page.getByText("Link copied").waitFor();
    const other = await open(await page.evaluate(() => navigator.clipboard.readText()));
    await expectFigure(other, "time.waiting.mean", "40.000");
    await page.reload();
    expect(await page.getByLabel("Arrival rate").inputValue()).toBe("288");
  });

  test("a link of version 1 opens", async () => {
    const page = await open(site(`playground.html${PINNED.fragment}`));
    await button(page, "YAML").click();
    expect(await page.getByLabel("Model as YAML").inputValue()).toBe(PINNED.yaml);
  });

  test("a link that was cut short says so", async () => {
    const page = await open(site(`playground.html${PINNED.fragment.slice(0, -9)}`));
    expect(await page.getByRole("alert").textContent()).toMatch(/damaged.*not its model/s);
  });

  test("the command solves the downloaded model", async () => {
    const page = await playground(SINGLE);
    await page.getByLabel("Arrival rate").fill("270/h");
    await button(page, "Download").click();
    const { name, path } = await saved(page, "Model file");
    expect(name).toBe("lane.yaml");
    expect(JSON.parse(command("solve", path, "--json")).time.waiting.mean).toBeCloseTo(30, 8);
  });
});

describe("a model without figures", () => {
  test("an unstable one gives its load and capacity, and recovers", async () => {
    const page = await playground(SINGLE);
    await page.getByLabel("Arrival rate").fill("450/h");
    expect(await page.getByRole("alert").textContent()).toMatch(/unstable.*1\.25.*360\/h/s);
    expect(await page.locator(".pg-tiles, .pg-page").count()).toBe(0);
    await button(page, "Charts").click();
    await page.getByRole("img", { name: "Effect of the number of booths" }).waitFor();
    await page.getByLabel("Arrival rate").fill("180/h");
    await expectFigure(page, "time.waiting.mean", "10.000");
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("an invalid one marks its field and its line", async () => {
    const page = await playground(SINGLE);
    await booth(page, 1).getByLabel("Mean").fill("-3");
    await booth(page, 1).getByText("Mean is -3").waitFor();
    expect(await booth(page, 1).getByLabel("Mean").getAttribute("aria-invalid")).toBe("true");
    await button(page, "Show line 4").click();
    await page.keyboard.type("  - { type: [");
    await page.getByRole("alert").getByText("not valid YAML").waitFor();
  });

  test.each([
    ["", "is empty"],
    ["[1, 2]", "must be a set of named fields"],
    ["a: &a [*a]", "alias"],
    [SINGLE.replace("mean: 10", "mean: 10, count: 1e9"), "the limit is 200"],
    [SINGLE.replace("exponential", "constructor"), "must be deterministic"],
  ])("%j explains itself", async (yaml, message) => {
    const page = await playground(yaml);
    expect(await page.getByRole("alert").textContent()).toContain(message);
  });
});

describe("every reader", () => {
  test("names stay text", async () => {
    const name = '<img src=x onerror="console.error(1)">{{ 1 }}';
    const page = await playground(`${SINGLE}  - { name: '${name}', type: exponential, mean: 5 }\n`);
    await settled(page);
    await button(page, "Order").click();
    await button(page, "Find the best order").click();
    await button(page, "Use this order").waitFor();
    expect(await page.getByRole("cell", { name }).count()).toBe(1);
    expect(await page.locator(".pg img").count()).toBe(0);
  });

  test("the keyboard alone edits demand and moves a booth, and the focus follows it", async () => {
    const page = await playground(SINGLE);
    await startFrom(page, "One lane of booths");
    await settled(page);
    await tabTo(page, page.getByRole("slider"));
    await page.keyboard.press("ArrowLeft");
    expect(await page.getByLabel("Arrival rate").inputValue()).toBe("250");
    await tabTo(page, button(booth(page, 1), "Move towards the queue"));
    await page.keyboard.press("Enter");
    await page.keyboard.press("Enter");
    expect(await booth(page, 3).getByLabel("Name").inputValue()).toBe("staffed");
  });

  test("a phone in dark mode gets a dark page that fits", async () => {
    const phone = { viewport: { width: 360, height: 740 }, colorScheme: "dark", hasTouch: true };
    const page = await playground(undefined, phone);
    await settled(page);
    await button(page, "Charts").click();
    await page.locator(".pg-chart svg").first().waitFor();
    expect(await overflows(page)).toBe(false);
    expect(await page.locator(".pg-summary").textContent()).toContain("mean wait");
    const ink = await page
      .locator(".pg-chart text")
      .first()
      .evaluate((text) => getComputedStyle(text).color);
    expect(Math.min(...ink.match(/\d+/g).slice(0, 3).map(Number))).toBeGreaterThan(200);
  });
});
