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
  const { document } = await report(join(folder, "north_lane-3.json"), "--no-ranges");
  expect(document.body.textContent).toContain("3 timestimes.csv");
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

const COSTED = { ...SINGLE, costs: { booth: "20/h", time: "36/h", currency: "EUR" } };
const QUICK = { ...COSTED, name: "Quick", booths: [{ type: "exponential", mean: 5, cost: "45/h" }] };
const verdictIn = ({ document }) => document.querySelector(".verdict").textContent.replace(/\s+/g, " ");

/** All that a reader sees but the listing. */
function proseOf({ document }) {
  for (const part of document.querySelectorAll(".listing, style")) part.remove();
  return (
    Array.from(document.querySelectorAll("body *:not(:has(*))"), (leaf) => leaf.textContent).join(" ") +
    document.body.textContent
  );
}

test("of M/M/1 lanes the cheapest is chosen, at the booth's cost and 36/h for each of ρ/(1−ρ) vehicles", async () => {
  const [now, quick] = [scratchFile("a.json", { ...COSTED, name: "Now" }), scratchFile("b.json", QUICK)];
  const cheapest = await report(
    now,
    quick,
    "--project",
    "Ring road",
    "--author",
    "Traffic section",
    "--date",
    "May 2027",
  );
  expect(verdictIn(cheapest)).toMatch(
    /Choose Now: it is the cheapest.*56 EUR an hour, 1(\.00)? EUR an hour less than Quick/,
  );
  expect(cheapest.document.querySelector("header").textContent).toMatch(
    /Ring road.*Traffic section.*May 2027/s,
  );

  const bound = await report(now, "--target", "time.waiting.p95<=30s", quick);
  expect(verdictIn(bound)).toMatch(
    /Choose Quick: it is the only one that meets the target.*Now misses: the 95% wait is 46.1 s, against 30 s/,
  );
  expect(verdictIn(await report(now, quick, "--target", "time.waiting.mean<=1s"))).toMatch(
    /No alternative meets the target.*Quick comes nearest: the mean wait is 1.67 s/,
  );
});

test("an alternative that cannot keep up is named, and costs in two currencies are refused", async () => {
  const over = scratchFile("a.json", {
    ...COSTED,
    name: "Slow",
    booths: [{ type: "exponential", mean: 30 }],
  });
  expect(verdictIn(await report(over, scratchFile("b.json", QUICK)))).toMatch(
    /Choose Quick.*Slow cannot keep up/,
  );
  expect(verdictIn(await report(over, over))).toContain("No alternative keeps up");
  const dollars = scratchFile("c.json", { ...QUICK, costs: { currency: "USD" } });
  expect(await tollbooth(["report", over, dollars])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/EUR and USD/),
  });
});

test("--vary none holds a day against its target as it stands, and plans nothing", async () => {
  // A vehicle every 36 s, at a booth that takes 40 s.
  const day = {
    arrivals: { type: "schedule", periods: [{ duration: "1 h", rate: "100/h" }] },
    booths: [{ type: "exponential", mean: "40 s" }],
  };
  const target = ["--target", "time.waiting.p95<=60s"];
  expect(verdictIn(await report(day, ...target))).toMatch(/Open \d booths/);
  expect(verdictIn(await report(day, ...target, "--vary", "none"))).toMatch(/misses the target/);
});

test("a missed target is the headline, with its line in the chart and the booths that size finds", async () => {
  const target = ["--target", "time.waiting.p95<=20s"];
  const { booths } = await tollboothJson(["size", "-", ...target], { stdin: SINGLE });
  const missed = await report(SINGLE, ...target);
  expect(verdictIn(missed)).toContain(
    `misses the target: the 95% wait is 46.1 s, against 20 s. With ${booths} booths`,
  );
  expect(missed.text).toContain("target, 95% wait");

  const sized = await report(SINGLE, ...target, "--vary", "booths");
  expect(verdictIn(sized)).toContain(`Choose ${booths} booths`);
  const stdin = sized.document.querySelectorAll("pre")[1].textContent;
  expect((await tollboothJson(["solve", "-"], { stdin })).booths).toHaveLength(booths);
});

test("M/M/1/2 loses 1/7 in the headline, in the site's own words and with no field name", async () => {
  const page = await report({ ...SINGLE, room: 1, words: { booth: "pump", vehicle: "car" } });
  expect(verdictIn(page)).toContain("It loses 14% of the cars");
  expect(page.text).not.toContain("No passing");
  expect(proseOf(page)).not.toMatch(/\b(booth|vehicle)s?\b|moveUp|probability\.|time\.waiting|--\w/i);
});

test("the drawing is to scale: a 95% queue of three cars of 6 m", async () => {
  const { document } = await report({ ...SINGLE, length: "6 m" });
  const drawing = document.querySelector(".site svg");
  expect(drawing.textContent).toMatch(/95% queue: 18.m/);
  const at = (selector) => Number(/M([\d.]+)/.exec(drawing.querySelector(selector).getAttribute("d"))[1]);
  const [, pixels, metres] = /v6h([\d.]+).*?>(\d+) m</.exec(drawing.outerHTML);
  expect(((at(".marking") - at(".reach")) * metres) / pixels).toBeCloseTo(18, 1);
  expect(drawing.querySelectorAll("rect[fill]")).toHaveLength(4);
});

test("a model fitted to a sheet brings its source, its sample and its check", async () => {
  const { model, observed } = await tollboothJson(["fit", "lane", example("data/survey.csv")]);
  const { text } = await report(model, "--no-ranges");
  expect(text).toMatch(/229 times ?survey\.csv/);
  expect(text).toMatch(
    new RegExp(
      `Observed, over 229 vehicles ?${observed.meanWait.toFixed(1)} s.*gives the waits that were seen`,
    ),
  );
});

test("steady figures of a survey that was not steady carry a warning on the first page", async () => {
  const survey = { vehicles: 80, wait: 120, replayed: 123, low: 88, high: 194, verdict: "unsteady" };
  expect(verdictIn(await report({ ...SINGLE, survey }))).toContain("does not give the mean wait of 120 s");
});

test("a model in feet is answered in feet: three cars of 20 ft", async () => {
  const page = await report({ ...SINGLE, length: "20 ft" }, "--target", "queue.reach.p95<=160ft");
  expect(verdictIn(page)).toContain("reach of the queue is 60 ft, against 160 ft");
  expect(page.text).toContain("95% queue: 60 ft");
});

test.each([
  ["--vary", "lanes"],
  ["--days", "3"],
  ["--confidence", "90%"],
])("%s is not ignored", async (...flags) => {
  expect((await tollbooth(["report", "-", ...flags], { stdin: SINGLE })).code).toBe(2);
});

test("a day that misses its target is quoted by its worst period, as day gives it", async () => {
  const periods = ["60/h", "330/h"].map((rate) => ({ duration: "30 min", rate }));
  const model = { ...SINGLE, arrivals: { type: "schedule", periods } };
  const day = await tollboothJson(["day", "-", "--days", "2000"], { stdin: model });
  const page = await report(model, "--vary", "none", "--target", "time.waiting.mean<=5s");
  const [, quoted] = /the mean wait is ([\d.]+) s in the worst period/.exec(verdictIn(page));
  const { mean, halfWidth } = day.periods[1].time.waiting;
  expect(Math.abs(quoted - mean)).toBeLessThan(2 * halfWidth);
  expect(quoted - day.overall.time.waiting.mean).toBeGreaterThan(2 * halfWidth);
});
