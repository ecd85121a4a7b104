// The study is one document: no step, reload or fault of the storage loses a part of it or mixes two.
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFile } from "../../../packages/cli/test/support/files.js";
import { button, choose, SINGLE, saved, settled, startFrom, tile, yamlOf } from "./page.js";
import { usePlayground } from "./support.js";

const { site, playground } = usePlayground();

const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const MEASURED = "arrivals: { type: poisson, rate: 180/h }\nbooths: [{ type: empirical, file: times.csv }]\n";
const timesOf = (mean) => `service (s)\n${mean - 1}\n${mean + 1}\n`;
const rate = (page) => page.getByLabel("Arrival rate");

/** One booth's capacity is 1 / E[V], which tells whose data the figures are of. */
const expectMean = (page, mean) =>
  tile(page, "capacity")
    .getByText(new RegExp(`^\\s*${3600 / mean}(\\.0)?/h`))
    .waitFor();

async function documentOf(page) {
  await button(page, "Download").click();
  const { title, shown, alternatives, data } = JSON.parse((await saved(page, "Study file")).text);
  const timesIn = (key) => key && Buffer.from(data[key].base64, "base64").toString();
  return {
    title,
    shown,
    alternatives: alternatives.map(({ model, files }) => ({ model, times: timesIn(files["times.csv"]) })),
  };
}

test("a random walk of edits, openings, Undo, Redo and reloads never loses or mixes a study", async () => {
  const page = await playground(SINGLE);
  const steps = [{ title: undefined, shown: 0, alternatives: [{ model: SINGLE, mean: 10 }] }];
  let at = 0;
  const push = (changes) => steps.splice(++at, Infinity, { ...steps[at - 1], ...changes });
  const own = () => steps[at].alternatives[steps[at].shown];
  const replace = (changes) =>
    push({ alternatives: steps[at].alternatives.with(steps[at].shown, { ...own(), ...changes }) });
  let last = "";
  const moves = {
    async type(i) {
      // Typing twice in one field is one step or two, by the clock.
      if (last === "type") return;
      await rate(page).fill(String(10 + i));
      replace({ model: own().model.replace(/\d+\/h/, `${10 + i}/h`) });
      last = "type";
    },
    async title(i) {
      if (last === "title") return;
      await button(page, "Download").click();
      await page.getByLabel("title", { exact: true }).fill(`Title ${i}`);
      push({ title: `Title ${i}` });
      last = "title";
    },
    async open(i) {
      const [mean, model] = [[4, 5, 6, 8, 9][i % 5], `${MEASURED}# ${i}\n`];
      await choose(page, [file(`site-${i}.yaml`, model), file("times.csv", timesOf(mean))]);
      const lacking = { model, times: undefined, mean: undefined };
      const { alternatives } = steps[at];
      if (alternatives.length > 1)
        push({ alternatives: [...alternatives, lacking], shown: alternatives.length });
      else push({ title: `Site ${i}`, alternatives: [lacking] });
      const supplied = (one) => (one.mean ? one : { ...one, mean, times: timesOf(mean) });
      push({ alternatives: steps[at].alternatives.map(supplied) });
      await page.locator(".pg-messages .pg-progress").waitFor({ state: "detached" });
      last = "";
    },
    async copy() {
      const { alternatives } = steps[at];
      if (alternatives.length === 1) await button(page, "Compare").click();
      await page.getByRole("button", { name: /an alternative$/ }).click();
      push({ alternatives: [...alternatives, own()], shown: alternatives.length });
      last = "";
    },
    async travel(_, by, name) {
      await button(page, name).click({ force: true });
      if (at + by in steps) [at, last] = [at + by, ""];
    },
    undo: (i) => moves.travel(i, -1, "Undo"),
    redo: (i) => moves.travel(i, 1, "Redo"),
    reload: () => page.reload(),
  };
  const names = [
    "type",
    "type",
    "title",
    "open",
    "open",
    "copy",
    "undo",
    "undo",
    "undo",
    "redo",
    "redo",
    "reload",
    "reload",
  ];
  const walk = fc.sample(fc.noBias(fc.constantFrom(...names)), { seed: 24, numRuns: 50 });
  expect(new Set(walk).size).toBe(7);
  for (const [i, name] of walk.entries()) {
    await moves[name](i);
    // Every third move is followed at once by a reload.
    if (i % 3 === 0 && name !== "reload") await page.reload();
    const { alternatives, ...rest } = steps[at];
    const expected = { ...rest, alternatives: alternatives.map(({ model, times }) => ({ model, times })) };
    expect(await documentOf(page), `after ${walk.slice(0, i + 1)}`).toEqual(expected);
    await settled(page);
    await (own().mean ? expectMean(page, own().mean) : page.getByText("A data file is needed").waitFor());
  }
});

test("the work outlasts the site's own links and a new tab, and a study file opens whole elsewhere", async () => {
  const page = await playground(SINGLE);
  await choose(page, [file("north.yaml", MEASURED), file("times.csv", timesOf(8))]);
  await expectMean(page, 8);
  await rate(page).fill("123");
  for (const name of ["Playground", "Tutorial", "Playground"]) {
    await page.locator(".VPNavBarMenu").getByRole("link", { name }).click();
    await page.waitForURL(new RegExp(name, "i"));
  }
  await page.goto(site("playground.html#VPContent"));
  await page.reload();
  expect(await rate(page).inputValue()).toBe("123");
  const whole = await documentOf(page);

  const tab = await page.context().newPage();
  await tab.goto(site("playground.html"));
  expect(await documentOf(tab)).toEqual(whole);
  await rate(tab).fill("77");
  await page.reload();
  expect(await documentOf(page)).toEqual(whole);
  // Each tab has gone on with the study, so both are kept.
  for (const name of ["Undo", "Redo"]) await button(page, name).click();
  await startFrom(tab, "One lane of booths");
  await expect.poll(() => tab.getByRole("option", { name: /^North, / }).count()).toBe(2);

  const elsewhere = await playground(SINGLE);
  await choose(elsewhere, scratchFile("renamed.txt", (await saved(page, "Study file")).text));
  await expectMean(elsewhere, 8);
  expect(await documentOf(elsewhere)).toEqual(whole);
});

test("another file of a name that the model reads takes its place only when asked", async () => {
  const page = await playground(SINGLE);
  await choose(page, [file("north.yaml", MEASURED), file("times.csv", timesOf(8))]);
  await expectMean(page, 8);
  await rate(page).fill("-1");
  await settled(page);
  await choose(page, file("times.csv", timesOf(4)));
  await page.getByText("Should this one take its place?").waitFor();
  expect((await documentOf(page)).alternatives[0].times).toBe(timesOf(8));
  await button(page, "Replace the data").click();
  await rate(page).fill("100");
  await expectMean(page, 4);
});

function refuse() {
  const get = () => {
    throw new DOMException("Access is denied.", "SecurityError");
  };
  for (const name of ["localStorage", "sessionStorage", "indexedDB"])
    Object.defineProperty(window, name, { get });
}

function fill() {
  if (location.href === "about:blank") return;
  localStorage.setItem("vitepress-theme-appearance", "auto");
  for (const storage of [localStorage, sessionStorage]) {
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        storage.setItem(`x${size}`, "x".repeat(size));
      } catch {
        // A smaller one may fit.
      }
    }
  }
}

// The theme of the site reads the storage too, and tells the console when it is refused.
test.each([
  ["refused", refuse, /denied/],
  ["full", fill],
])("the page works, and says that nothing is saved, where storage is %s", async (_, script, expected) => {
  const page = await playground(SINGLE, { script, expected });
  await choose(page, [file("north.yaml", MEASURED), file("times.csv", timesOf(8))]);
  await expectMean(page, 8);
  await rate(page).fill("99");
  await page.getByText("your work is not saved").waitFor();
  expect((await documentOf(page)).alternatives).toEqual([
    { model: MEASURED.replace("180", "99"), times: timesOf(8) },
  ]);
  await button(page, "Undo").click();
  expect(await yamlOf(page)).toBe(MEASURED);
});
