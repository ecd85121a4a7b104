import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { builtCommand, scratchFile, scratchFolder, tollbooth, tollboothJson } from "./support/index.js";

const BOOTHS = "booths: [{ type: exponential, mean: 12 s, count: 2 }]\n";
const LANE = `arrivals: { type: poisson, rate: 300/h }\n${BOOTHS}`;
const COUNTS = "time,vehicles\n23:30,40\n23:45,90\n00:00,0\n00:15,30\n";

const folderOf = (counts, lane = LANE) => ({
  cwd: scratchFolder({ "lane.yaml": lane, "counts.csv": counts }),
});
const DAY = ["day", "lane.yaml", "--demand", "counts.csv", "--days", "40"];
const shapeOf = ({ periods }) =>
  periods.map(({ start, arrivalRate }) => [start, Math.round(3600 * arrivalRate)]);
const SHAPE = [
  [0, 160],
  [900, 360],
  [1800, 0],
  [2700, 120],
];

test("counts across midnight make a day, as a table, JSON and CSV", async () => {
  const setting = folderOf(COUNTS);
  const day = await tollboothJson(DAY, setting);
  expect(day).toMatchObject({ method: "simulation", days: 40, startsAt: "23:30" });
  expect(shapeOf(day)).toEqual(SHAPE);
  expect(day.periods[2].time.waiting).toMatchObject({ mean: null, halfWidth: null });
  expect((await tollbooth(DAY, setting)).stdout).toMatch(
    /simulated.*23:45 +360\/h +2 +0\.90 +[\d.]+ s ± .*whole day.*optimistic.*moveUp/s,
  );
  const [head, ...rows] = (await tollbooth([...DAY, "--csv"], setting)).stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(Number(rows[1][head.indexOf("time.waiting.mean.high")])).toBe(
    day.periods[1].intervals["time.waiting.mean"][1],
  );
});

test("a schedule may name its file, and solve and simulate run its day", async () => {
  const setting = folderOf(COUNTS, `arrivals: { type: schedule, file: counts.csv }\n${BOOTHS}`);
  expect(shapeOf(await tollboothJson(["day", "lane.yaml", "--days", "2"], setting))).toEqual(SHAPE);
  const stdin =
    "arrivals: { type: schedule, periods: [{ duration: 20, rate: 3 }] }\nbooths: [{ type: exponential, mean: 1 }]";
  for (const command of ["solve", "simulate"])
    expect((await tollboothJson([command, "-"], { stdin })).periods).toHaveLength(1);
});

test("a log is counted in periods that start on the clock's multiples", async () => {
  const log = `time\n${["07:20:00", "07:25:10", "07:31:00", "07:44:00", "07:44:30", "07:59:00"].map((time) => `2025-03-03 ${time}`).join("\n")}\n`;
  const day = await tollboothJson(DAY, folderOf(log));
  expect([day.startsAt, shapeOf(day)]).toEqual([
    "07:15",
    [
      [0, 8],
      [900, 12],
      [1800, 4],
    ],
  ]);
});

test("a missing period keeps the clock true, and is named", async () => {
  const day = await tollboothJson(DAY, folderOf(COUNTS.replace("00:00,0\n", "")));
  expect(shapeOf(day)).toEqual(SHAPE);
  expect(day.warnings.join()).toMatch(/missing.*after 23:45/);
});

test("a long period across midnight that closes the day is not a negative one", async () => {
  const day = await tollboothJson(
    DAY,
    folderOf("from,to,vehicles\n07:00,09:00,300\n09:00,07:00,220\n", LANE),
  );
  expect(day.periods.map(({ duration }) => duration / 3600)).toEqual([2, 22]);
});

test.each([
  ["from,to,vehicles\n07:00,08:00,100\n07:30,08:30,90\n", LANE, /line 3 overlaps .*line 2/],
  ["from,to,vehicles\n07:00,07:15,30\n07:30,07:15,40\n", LANE, /line 3 ends before it starts/],
  ["period,vehicles\n07:00-07:15,30\n07:45-07:30,40\n", LANE, /line 3 ends before it starts/],
  ["from,to,vehicles\n2024-01-05 07:30,2024-01-05 07:15,40\n", LANE, /line 2 ends before it starts/],
  ["time,vehicles\n07:00,100\n07:15,-4\n07:30,9\n", LANE, /line 3.*negative/],
  [
    COUNTS,
    `arrivals:\n  type: schedule\n  periods:\n    - { duration: -5 min, rate: 9/h }\n${BOOTHS}`,
    /line 4.*duration/,
  ],
])("an overlapping or negative period is exit 2, with the line (%#)", async (counts, lane, message) => {
  expect(await tollbooth(DAY, folderOf(counts, lane))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a seed gives the same figures on any number of threads", () => {
  const run = (workers) =>
    execFileSync(
      process.execPath,
      [builtCommand, ...DAY, "--json", "--workers", workers],
      folderOf(COUNTS),
    ).toString();
  expect(run("3")).toBe(run("1"));
});

test("a report on a day draws its plan, and lists a model that holds it", async () => {
  const setting = folderOf(COUNTS);
  const flags = [...DAY.slice(1), "--target", "time.waiting.mean<=15s"];
  const { periods } = await tollboothJson(["day", ...flags], setting);
  const { document } = parseHTML((await tollbooth(["report", ...flags], setting)).stdout);
  expect([...document.querySelectorAll("h3")].map(({ textContent }) => textContent).join()).toMatch(
    /Demand against capacity.*open.*wait.*simulated.*queue/,
  );
  expect(document.querySelectorAll('[aria-label="area"]')).toHaveLength(4);
  const again = await tollboothJson([
    "day",
    scratchFile("plan.yaml", document.querySelector("pre").textContent),
    "--days",
    "40",
  ]);
  expect(again.periods).toEqual(periods);
});

test("solve simulates what no exact method takes, says so, and still refuses an overload", async () => {
  const stdin = `${LANE}lanes: 2\nmoveUp: 2 s\n`;
  const { stdout } = await tollbooth(["solve", "-"], { stdin });
  expect(stdout).toMatch(/2 lanes of 2 booths.*simulated.*±.*No exact method/s);
  expect(stdout).not.toMatch(/optimistic|are exact/);
  expect(await tollbooth(["solve", "-", "--method", "clearing"], { stdin })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/simulate/),
  });
  expect((await tollbooth(["solve", "-"], { stdin: stdin.replace("300", "900") })).code).toBe(3);
});

test("size varies room, lanes, or lanes and booths, and a report takes such a plaza", async () => {
  // M/M/1 at load ρ = 3 / lanes waits ρ / (1 − ρ), and at load 1/2 with N places loses 1 / (2ᴺ⁺² − 1).
  const stdin =
    "arrivals: { type: poisson, rate: 3 }\nlanes: 6\nchoice: random\nbooths: [{ type: exponential, mean: 1 }]";
  const size = (vary, target) => tollboothJson(["size", "-", "--vary", vary, "--target", target], { stdin });
  expect((await size("room", "probability.lost<=2%")).room).toBe(4);
  expect((await size("lanes", "time.waiting.mean<=0.8")).lanes).toBe(7);
  expect((await size("booths,lanes", "time.waiting.mean<=0.8")).layouts.at(-1)).toMatchObject({
    lanes: 7,
    booths: 1,
  });
  expect(
    (await tollbooth(["size", "-", "--vary", "room,gates", "--target", "load<=1"], { stdin })).code,
  ).toBe(2);
  expect((await tollbooth(["report", "-"], { stdin: `${stdin}\nroom: 1` })).stdout).toMatch(
    /6 lanes with 1 booth each.*optimistic.*14% of vehicles find none/s,
  );
});

test("fit arrivals offers a schedule where the rate drifts, and day takes it", async () => {
  const { cwd } = folderOf("time,vehicles\n07:00,20\n07:15,90\n07:30,160\n07:45,30\n");
  const { stdout } = await tollbooth(["fit", "arrivals", join(cwd, "counts.csv")]);
  const stdin = stdout.slice(stdout.indexOf("arrivals:\n")) + BOOTHS;
  expect(shapeOf(await tollboothJson(["day", "-", "--days", "2"], { stdin }))).toEqual([
    [0, 80],
    [900, 360],
    [1800, 640],
    [2700, 120],
  ]);
});
