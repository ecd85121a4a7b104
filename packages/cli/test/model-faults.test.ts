import { linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFile, scratchFolder, tollbooth, tollboothJson } from "./support/index.js";

const model = (name) => fileURLToPath(new URL(`models/${name}.yaml`, import.meta.url));

function erlangB(servers, load) {
  let lost = 1;
  for (let n = 1; n <= servers; n++) lost = (load * lost) / (n + load * lost);
  return lost;
}

test("nobody is turned away beside a free lane", async () => {
  const path = model("lost-beside-a-free-lane");
  const { rows } = await tollboothJson(["sweep", path, "--lanes", "8,12", "--measure", "probability.lost"]);
  for (const { lanes, simulation } of rows) {
    const [low, high] = simulation.intervals["probability.lost"];
    expect(Math.abs((low + high) / 2 - erlangB(lanes, (85 * 249) / 3600))).toBeLessThan(high - low);
  }
  const sized = await tollboothJson(["size", path, "--vary", "lanes", "--target", "probability.lost<=0.5%"]);
  expect(sized.lanes).toBe(13);
});

test("rounding decides no tie", async () => {
  expect((await tollboothJson(["solve", model("ties-in-hours")])).probability.wait).toBe(0);
  expect((await tollboothJson(["solve", model("ties-in-decimals")])).probability.lost).toBeCloseTo(2 / 3, 5);
});

test("a service of 0 holds its booth for an instant, solved and simulated alike", async () => {
  const [exact, run] = [
    await tollboothJson(["solve", model("zero-service")]),
    await tollboothJson(["simulate", model("zero-service")]),
  ];
  expect(Math.abs(run.time.waiting.mean - exact.time.waiting.mean)).toBeLessThan(
    2 * run.time.waiting.halfWidth,
  );
});

test.each([
  ["plan-closes-all", "queue.waiting.p95<=4"],
  ["plan-closes-early", "time.waiting.mean<=4min"],
])("in %s a booth stays open where vehicles come", async (name, target) => {
  const { periods } = await tollboothJson(["day", model(name), "--target", target, "--days", "100"]);
  expect(periods.map(({ booths }) => booths)).toEqual(periods.map(() => 1));
});

test("an answer that turns vehicles away says how many", async () => {
  const stdin = {
    arrivals: { type: "poisson", rate: 2 },
    room: 1,
    booths: [{ type: "exponential", mean: 1 }],
  };
  // M/M/1 with two places in all loses 4 / 7 at load 2.
  const args = ["size", "-", "--target", "time.waiting.mean<=1"];
  expect((await tollboothJson(args, { stdin })).layouts[0].lost).toBeCloseTo(4 / 7, 9);
  expect((await tollbooth(args, { stdin })).stdout).toContain("turns away 57.1%");
  expect((await tollbooth([...args, "--csv"], { stdin })).stderr).toContain("turns away 57.1%");
  const plan = await tollbooth([
    "day",
    model("plan-closes-all"),
    "--target",
    "queue.waiting.p95<=4",
    "--days",
    "100",
  ]);
  expect(plan.stdout).toMatch(/turns away \d/);
});

test("a hopeless day is refused before it is run", async () => {
  const { code, stderr } = await tollbooth(["day", model("hopeless-day"), "--days", "1"]);
  expect(code).toBe(4);
  expect(stderr).toContain("About 89820000 vehicles");
});

const real = {
  arrivals: { type: "poisson", rate: "72/h" },
  moveUp: "3.9 s",
  booths: [{ type: "gamma", mean: "50 s", sd: "20 s", count: 2 }],
};

test("a share who wait that no lane can reach is explained", async () => {
  const { stdout } = await tollbooth(["size", "-", "--target", "probability.wait<=7.5%"], { stdin: real });
  expect(stdout).toMatch(/within the move-up time .* always wait.* 7\.8% .* percentile/);
});

test.each([
  ["queue.total.p95", real, (value) => `<td class="figure">${value}`],
  ["time.waiting.mean", { ...real, lanes: 2 }, (value) => `${value.toFixed(3)} s ±`],
  ["time.sojourn.p95", real, (value) => `${value.toPrecision(4)} s`],
])("%s has one value in solve, sweep, size, CSV and the report", async (path, stdin, shown) => {
  const value = path
    .split(".")
    .reduce((node, key) => node[key], await tollboothJson(["solve", "-"], { stdin }));
  expect(value).toBeGreaterThan(0);
  const swept = await tollboothJson(["sweep", "-", "--booths", "2", "--measure", path], { stdin });
  const sized = await tollboothJson(["size", "-", "--target", `${path}<=${value}`], { stdin });
  expect([swept.rows[0].values[path], sized.layouts[0].values[path]]).toEqual([value, value]);
  expect((await tollbooth(["solve", "-", "--csv"], { stdin })).stdout).toContain(`\n${path},${value}\n`);
  expect((await tollbooth(["report", "-"], { stdin })).stdout).toContain(shown(value));
});

test("an escape character in a name stays text", async () => {
  const stdin = { ...real, booths: [{ ...real.booths[0], name: "a\u001b[2Jb" }] };
  for (const args of [
    ["solve", "-", "--csv"],
    ["report", "-"],
  ]) {
    const { stdout } = await tollbooth(args, { stdin });
    expect([stdout.includes("[2Jb"), stdout.includes("\u001b")]).toEqual([true, false]);
  }
});

test("a report never overwrites its model, by any name", async () => {
  const cwd = scratchFolder({ "m.html": real, "m.yaml": real });
  symlinkSync("m.yaml", join(cwd, "soft.html"));
  linkSync(join(cwd, "m.yaml"), join(cwd, "hard.html"));
  for (const [from, to] of [
    ["m.html", "m.html"],
    ["m.yaml", "soft.html"],
    ["m.yaml", "hard.html"],
    ["m.html", "soft.html"],
  ]) {
    expect((await tollbooth(["report", from, "-o", to], { cwd })).code).toBe(2);
    expect(JSON.parse(readFileSync(join(cwd, to), "utf8"))).toEqual(real);
  }
});

test("too many steps are a limit", async () => {
  expect(
    (await tollbooth(["sweep", scratchFile("m.json", real), "--rate", "1..2/h", "--steps", "100001"])).code,
  ).toBe(4);
});
