import { describe, expect, test } from "vitest";
import { example, scratchFile, tollbooth, tollboothJson } from "./support/index.js";

const paper = example("paper/example-9-1.yaml");

/** M/M/1 at 120 vehicles an hour waits 30 s·ρ / (1 − ρ). */
const single = scratchFile("lane.json", {
  unit: "min",
  arrivals: { type: "poisson", rate: "60/h" },
  booths: [{ type: "exponential", mean: "30 s" }],
});

test("it gives the answer, then each count with its capacity and gain", async () => {
  const { code, stdout } = await tollbooth(["size", paper, "--target", "time.waiting.mean<=2.1"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/^The fewest booths that meet "mean wait under 2.1": 6\n/);
  expect(stdout).toMatch(/ 2 +1\.333 +1\.33× +1\.500 +- +unstable\n/);
  expect(stdout).toMatch(/ 6 +2\.449 +2\.45× +0\.8167 +2\.0154 +meets the targets\n/);
});

test.each([
  [[paper, "--target", "load<=0.95", "--target", "queue.waiting.mean<=5"]],
  [[paper, "--target", "load<=0.95", "queue.waiting.mean<=5"]],
  [["--target", "load<=0.95", "queue.waiting.mean<=5", paper]],
])("several targets may be given in any of the usual ways (%#)", async (args) => {
  expect(await tollboothJson(["size", ...args])).toMatchObject({ booths: 6, targets: [{}, {}] });
});

test("a target out of reach is an answer, with the infinite lane's value", async () => {
  const args = ["size", paper, "--target", "time.sojourn.mean<=1.5"];
  expect((await tollbooth(args)).stdout).toMatch(
    /No number of booths can meet .* infinite lane, the mean time in the lane is 1.7516/,
  );
  expect((await tollboothJson(args)).booths).toBeNull();
  expect((await tollbooth([...args, "--csv"])).stderr).toMatch(/No number of booths/);
});

test("a small share keeps its digits, and a long table ends with the answer", async () => {
  // One booth at load 1/2000 makes that share of vehicles wait.
  const stdin = { arrivals: { type: "poisson", rate: 0.0005 }, booths: [{ type: "exponential", rate: 1 }] };
  const small = await tollbooth(["size", "-", "--target", "probability.wait<=0.06%"], { stdin });
  expect(small.stdout).toMatch(/ 0\.05000% +meets/);
  // K / H_K first reaches 7 at K = 28.
  const long = await tollbooth(["size", paper, "--target", "capacity>=7"]);
  expect(long.stdout).toMatch(/\nThe fewest booths that meet "capacity at least 7": 28\n$/);
});

test("it says which booths a lane takes where they differ", async () => {
  const { stdout } = await tollbooth(["size", example("fuel-forecourt.yaml"), "--target", "load<=0.5"]);
  expect(stdout).toMatch(/repeats the last \(rear pump\)/);
});

test("a plain rate that was likely meant per hour gets a warning", async () => {
  const warnings = async (target) => (await tollbooth(["size", single, "--target", target])).stderr;
  expect(await warnings("capacity>=30")).toMatch(/per min, the model's unit.* write capacity>=30\/h/);
  expect(await warnings("capacity>=30/h")).toBe("");
});

test("--max-rate gives the demand per hour, rounded down", async () => {
  const line = async (target) =>
    (await tollbooth(["size", single, "--max-rate", "--target", target])).stdout.split("\n")[0];
  expect(await line("time.waiting.mean<=90s")).toMatch(/is 90\/h\.$/);
  // ρ = 4/7 is 68.571 an hour, and ρ = 5/11 is 54.545.
  expect(await line("time.waiting.mean<=40s")).toMatch(/is 68.57\/h\.$/);
  expect(await line("time.waiting.mean<=25s")).toMatch(/is 54.54\/h\.$/);
  expect(await line("time.sojourn.mean<=20s")).toMatch(/no demand meets/);
});

describe("--demand", () => {
  const counts = scratchFile("counts.csv", "hour,vehicles\n05:00,0\n06:00,30\n07:00,100\n08:00,240\n");
  const args = ["size", single, "--demand", counts, "--target", "time.waiting.mean<=160s"];

  test("sizes each period in the model's unit", async () => {
    const { rows, warnings } = await tollboothJson(args);
    expect(rows.map((row) => [row.label, row.duration, row.booths, row.tooShort])).toEqual([
      ["05:00", 60, 0, false],
      ["06:00", 60, 1, false],
      ["07:00", 60, 1, true],
      // Table 2 has this demand: mean waits of 5.49 services with five booths, and 2.02 with six.
      ["08:00", 60, 6, true],
    ]);
    expect(rows[2].values["time.waiting.mean"]).toBeCloseTo(2.5, 7);
    expect(warnings.join()).toMatch(/treated as steady/);
  });

  test("states its assumption and flags the short periods", async () => {
    const { stdout } = await tollbooth(args);
    expect(stdout).toMatch(/05:00 .* no demand\n/);
    expect(stdout).toMatch(/07:00 .* too short to be steady\n/);
    expect(stdout).toMatch(/Each period is treated as steady/);
  });
});

test.each([
  [[], 2, /at least one --target/],
  [["--target", "time.waiting.p59x<=60s"], 2, /Did you mean "time.waiting.p/],
  [["--target", "time.waiting.p95<60s"], 2, /Did you mean "time.waiting.p95<=60s"/],
  [["--target", "load<=0.5", "--max-rate", "--demand", "x.csv"], 2, /x\.csv/],
  [["--target", "load<=0.5", "--max-booths", "500"], 4, /limit is 200/],
  [["--target", "load<=0.5", "--sheet", "1"], 2, /needs --demand FILE/],
])("%j exits with %i", async (flags, exit, message) => {
  const { code, stderr } = await tollbooth(["size", single, ...flags]);
  expect([code, stderr]).toEqual([exit, expect.stringMatching(message)]);
});
