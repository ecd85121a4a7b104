import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { example, scratchFolder, tollbooth, tollboothJson } from "./support/index.js";

const gamma = (mean, sd) => ({ type: "gamma", mean: `${mean} s`, sd: `${sd} s` });
const lane = { arrivals: { type: "poisson", rate: "120/h" }, moveUp: "2 s", booths: [gamma(20, 8)] };
const measured = { ...lane, booths: [{ ...gamma(20, 8), observed: 30 }] };

test.each(["toll-plaza", "drive-through", "bus-stop", "forecourt"])(
  "init writes the example %s, which runs",
  async (site) => {
    const { stdout: stdin } = await tollbooth(["init", "--site", site]);
    expect(stdin).toBe(readFileSync(example(`${site}.yaml`), "utf8"));
    const { stdout } = await tollbooth(["simulate", "-", "--vehicles", "5000"], { stdin });
    expect(stdout).toMatch(
      {
        "toll-plaza": /staffed \(bottleneck\)/,
        "drive-through": /pick-up \(bottleneck\)/,
        "bus-stop": /Berths, down/,
        forecourt: /cars that find no room/,
      }[site],
    );
  },
);

test("a fault in a site names its field and its line, and a stop that cannot keep up is exit 3", async () => {
  const text = readFileSync(example("toll-plaza.yaml"), "utf8");
  const wrong = await tollbooth(["solve", "-"], { stdin: text.replace("19 m", "19") });
  expect([wrong.code, wrong.stderr]).toEqual([2, expect.stringMatching(/line 11.*classes\[2\]\.length/)]);
  const slow = await tollbooth(["solve", "-"], {
    stdin: readFileSync(example("drive-through.yaml"), "utf8").replace("38 s", "58 s"),
  });
  expect([slow.code, slow.stderr]).toEqual([3, expect.stringContaining('"pick-up" cannot keep up')]);
});

test("any law of a site may name a file, in any letter case, and a log may name classes", async () => {
  const cwd = scratchFolder({
    "site.yaml": `arrivals: { type: poisson, rate: 30/h }
Classes: [{ Name: Car, share: 50% }, { name: Van, share: 50% }]
lanes:
  - Booths: [{ type: deterministic, value: 10 s, ByClass: { Van: { Type: Empirical, file: vans.csv } } }]
`,
    "vans.csv": "seconds\n20\n40\n30\n",
    "log.csv": "time,kind\n08:00:00,car\n08:00:04,car\n08:01:00,van\n08:05:00,car\n",
  });
  expect((await tollboothJson(["solve", "site.yaml", "--no-ranges"], { cwd })).capacity).toBeCloseTo(
    1 / 20,
    9,
  );
  const { classes } = await tollboothJson(
    ["simulate", "site.yaml", "--trace", "log.csv", "--class", "kind"],
    { cwd },
  );
  expect(classes.map(({ share, time }) => [share, time.waiting.mean])).toEqual([
    [0.75, expect.closeTo(2, 9)],
    [0.25, 0],
  ]);
});

test("ranges stand beside rounded figures, and without them a measured model prints what a known one does", async () => {
  const { stdout } = await tollbooth(["solve", "-"], { stdin: measured });
  expect(stdout).toMatch(/mean wait +\d\d s +\d\d to \d+ s/);
  expect(stdout).toContain("About 90 more times would halve the range");
  expect((await tollbooth(["solve", "-", "--no-ranges"], { stdin: measured })).stdout).toBe(
    (await tollbooth(["solve", "-"], { stdin: lane })).stdout,
  );
  const sized = await tollbooth(["size", "-", "--target", "time.waiting.mean<=45s", "--confidence", "90%"], {
    stdin: measured,
  });
  expect(sized.stdout).toMatch(/with 90% confidence: 2\n/);
});

test("a day is scaled, planned by blocks for a group, and takes the model's bursts", async () => {
  const cwd = scratchFolder({
    "site.json": {
      ...lane,
      arrivals: { type: "renewal", headway: { type: "deterministic", value: "9 s" } },
      booths: undefined,
      lanes: [{ name: "staffed", booths: [{ type: "deterministic", value: "20 s" }] }],
    },
    "counts.csv": "time,count\n08:00,20\n08:15,40\n08:30,10\n08:45,10\n",
  });
  const day = (...flags) =>
    tollboothJson(["day", "site.json", "--demand", "counts.csv", "--days", "20", "--no-ranges", ...flags], {
      cwd,
    });
  // Evenly spaced vehicles never wait below the capacity, as Poisson ones would.
  expect((await day()).overall.time.waiting.mean).toBe(0);
  const { periods } = await day(
    "--scale",
    "1.5",
    "--vary",
    "staffed.lanes",
    "--block",
    "30min",
    "--target",
    "time.waiting.mean<=1s",
  );
  expect(periods.map(({ groups, arrivalRate }) => [groups[0].count, Math.round(900 * arrivalRate)])).toEqual([
    [2, 30],
    [2, 60],
    [1, 15],
    [1, 15],
  ]);
});

test("alternatives go by name, with their costs and differences", async () => {
  const costs = { booth: "20/h" };
  const cwd = scratchFolder({
    "now.json": { ...lane, costs },
    "b.json": { ...lane, costs, name: "Two booths", booths: [{ ...gamma(20, 8), count: 2 }] },
  });
  const { stdout } = await tollbooth(["compare", "now.json", "b.json"], { cwd });
  expect(stdout).toMatch(
    /Now +Two booths.*total cost +20\/h +40\/h.*Difference from Now.*total cost +\+20\/h/s,
  );
});

test("alternatives share one reading of their demand, so it may be standard input", async () => {
  const model = example("manual-booths.yaml");
  const flags = ["--demand", "-", "--no-ranges", "--measure", "arrivalRate"];
  const stdin = "time,vehicles\n07:00,20\n07:15,40\n07:30,30\n07:45,10\n";
  const { alternatives } = await tollboothJson(["compare", model, model, ...flags], { stdin });
  expect(alternatives.map(({ values }) => Math.round(3600 * values.arrivalRate))).toEqual([100, 100]);
});
