import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { example, scratchFile, scratchFolder, tollbooth, tollboothJson } from "./support/index.js";

/** M/M/1 at load 1/2. */
const SINGLE = {
  unit: "s",
  arrivals: { type: "poisson", rate: "180/h" },
  booths: [{ type: "exponential", mean: 10 }],
};

async function report(model, ...flags) {
  const [path, stdin] = typeof model === "string" ? [model] : ["-", model];
  const { code, stdout, stderr } = await tollbooth(["report", path, ...flags], { stdin });
  expect([code, stderr]).toEqual([0, ""]);
  const { document } = parseHTML(stdout);
  const text = document.body.textContent.replace(/\s+/g, " ");
  expect(stdout).not.toMatch(/NaN|undefined|\bnull\b|\[object/);
  return { source: stdout, document, text };
}

test("M/M/1 in words: capacity μ, mean wait ρ/(μ−λ), 95th percentile ln(20ρ)/(μ−λ)", async () => {
  const { text } = await report(SINGLE);
  expect(text).toContain(
    "can serve up to 360 vehicles an hour. The demand, 180 vehicles an hour, uses 50% of that",
  );
  expect(text).toMatch(
    /50% of vehicles have to queue.*mean wait is 10(\.0)? s, and 19 in 20 wait no longer than 46.1 s/,
  );
  expect(text).toContain("it is no longer than 3 vehicles");
  expect(text).not.toContain("Order of the booths");
});

test("Example 9.5 gets the best order of Table 6, and a warning of its load", async () => {
  const { text, document } = await report(example("paper/example-9-5.yaml"));
  expect(text).toMatch(/120 different orders.*from 15\.15 to 15\.14.*best ?1 2 4 5 3.*worst ?5 3 2 1 4/);
  expect(text).toContain("So near to capacity");
  expect(document.querySelectorAll("svg.tollbooth-chart")).toHaveLength(7);
});

test("figures at the ends of their range read as words", async () => {
  const light = await report({
    ...SINGLE,
    arrivals: { type: "poisson", rate: "1/h" },
    booths: [{ type: "exponential", mean: 6.5, count: 3 }],
  });
  expect(light.text).toMatch(/at 1 vehicle an hour.*Under 0\.1% of vehicles have to queue.*booths 1–3/);
  const heavy = await report({ ...SINGLE, arrivals: { type: "poisson", rate: "359/h" } });
  expect(heavy.text).toContain("the mean wait is 3,590 s");
});

test("a lane with too many orders says that they are not compared", async () => {
  const booths = Array.from({ length: 8 }, (_, i) => ({ type: "exponential", mean: 10 + i }));
  expect((await report({ ...SINGLE, booths })).text).toContain("too many orders");
});

test("names and the title stay text, and nothing is loaded or run", async () => {
  const name = `</title></text></svg></pre><script>alert("x")</script><img src='//x'> &amp;`;
  const booths = [
    { ...SINGLE.booths[0], name },
    { type: "exponential", mean: 5, name: "<i>a</i>" },
  ];
  const { document, source } = await report({ ...SINGLE, booths }, "--title", name);
  expect(document.querySelector("h1").textContent).toBe(name);
  expect(document.querySelectorAll("script, img, i, [src], [href]:not([href^='data:'])")).toHaveLength(0);
  expect(source).not.toMatch(/url\(|@import|<script/);
  expect(Array.from(document.querySelectorAll("svg text"), (text) => text.textContent)).toContain(
    "2: <i>a</i>",
  );

  const again = await tollboothJson(["solve", "-"], { stdin: document.querySelector("pre").textContent });
  expect(again.booths.map(({ name }) => name)).toEqual([name, "<i>a</i>"]);
});

test("the model on the page holds the times of a data file, and gives the same figures", async () => {
  const folder = scratchFolder({
    "times.csv": "seconds\n7.5\n10\n12.5\n",
    "north_lane-3.json": { ...SINGLE, booths: [{ type: "empirical", file: "times.csv" }] },
  });
  const { document } = await report(join(folder, "north_lane-3.json"));
  expect(document.querySelector("h1").textContent).toBe("North lane 3");
  const again = await tollboothJson(["solve", "-"], { stdin: document.querySelector("pre").textContent });
  expect(again.time.waiting.mean).toBeCloseTo((0.05 * (7.5 ** 2 + 10 ** 2 + 12.5 ** 2)) / 3 / (2 * 0.5), 7);
});

test("-o replaces an earlier report with the same bytes each time, but never another kind of file", async () => {
  const model = scratchFile("lane.json", SINGLE);
  const page = scratchFile("lane.html", "earlier");
  expect((await tollbooth(["report", model, "-o", page])).code).toBe(0);
  expect(readFileSync(page, "utf8")).toBe((await report(model)).source);

  expect(await tollbooth(["report", model, "-o", model])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("not overwritten"),
  });
  expect(JSON.parse(readFileSync(model, "utf8"))).toEqual(SINGLE);
  expect(await tollbooth(["report", model, "-o", scratchFolder()])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("is a folder"),
  });
});

test("an unstable lane exits with 3 and writes nothing", async () => {
  const page = join(scratchFolder(), "lane.html");
  const stdin = { ...SINGLE, arrivals: { type: "poisson", rate: "400/h" } };
  expect((await tollbooth(["report", "-", "-o", page], { stdin })).code).toBe(3);
  expect(existsSync(page)).toBe(false);
});
