// Files in the form of real ones, or of what a format allows, that are easy to misread. right.json has their values.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import right from "../../files/test/faults/right.json";
import { workbook } from "../../files/test/files.js";
import { scratchFile, tollbooth, tollboothJson } from "./support/index.js";

const fault = (name) => fileURLToPath(new URL(`../../files/test/faults/${name}`, import.meta.url));
const lane = (booth) => ({ arrivals: { type: "poisson", rate: "50/h" }, booths: [booth] });
const quick = { stdin: lane({ type: "exponential", mean: "5 s" }) };
const size = (file, ...flags) => ["size", "-", "--target", "load<=0.9", "--demand", file, ...flags];

describe.each([
  ["Pacific/Auckland", -780],
  ["America/Los_Angeles", 480],
])("in %s", (zone, offset) => {
  beforeAll(() => {
    vi.stubEnv("TZ", zone);
    expect(new Date(2024, 0, 1).getTimezoneOffset()).toBe(offset);
  });
  afterAll(() => vi.unstubAllEnvs());

  test.each([
    ["chart-tab.xlsx", "service", []],
    ["no-references.xlsx", "service", []],
    ["hidden-sheet.xlsx", "service", []],
    ["iso-dates.xlsx", "arrivals", ["--where", "time<08:00"]],
    ["date-1904.xlsx", "arrivals", ["--where", "time=2024-03-13"]],
    ["mixed-sheets.xlsx", "arrivals", ["--clock", "m:ss"]],
    ["counter-log.txt", "arrivals", []],
  ])("%s, by fit %s %j", async (name, purpose, flags) => {
    const { sample, notes } = await tollboothJson(["fit", purpose, fault(name), ...flags]);
    expect(sample.count).toBe(right[name].count);
    expect(sample.mean).toBeCloseTo(right[name].mean, 9);
    expect(notes.some((note) => note.includes("month first"))).toBe(name === "counter-log.txt");
  });

  test.each([
    ["dotted-hours.csv", [], right["dotted-hours.csv"]],
    ["dotted-hours.csv", ["--period", "Waktu", "--clock", "h:mm"], right["dotted-hours.csv"]],
    ["counter-log.txt", ["--period-length", "15min"], right["counter-log.txt"].perHour],
  ])("%s, by size --demand %j", async (name, flags, perHour) => {
    const { rows } = await tollboothJson(size(fault(name), ...flags), quick);
    expect(rows.map(({ arrivalRate }) => Number((3600 * arrivalRate).toFixed(9)))).toEqual(perHour);
  });

  test("a booth's file leaves a hidden sheet out, unless it is named", async () => {
    const booth = { type: "empirical", file: fault("hidden-sheet.xlsx") };
    const load = async (more) =>
      (await tollboothJson(["solve", "-"], { stdin: lane({ ...booth, ...more }) })).load;
    expect(await load({})).toBeCloseTo(right["hidden-sheet.xlsx"].mean / 72, 10);
    expect(await load({ sheet: "Draft" })).toBeCloseTo((2 * right["hidden-sheet.xlsx"].mean) / 72, 10);
  });

  test("a log without its times says so", async () => {
    const text = readFileSync(fault("counter-log.txt"), "utf8").replace(/ (Time|[\d:]+ [AP]M),/g, "");
    const path = scratchFile("log.txt", text);
    for (const args of [["fit", "arrivals", path], size(path)])
      expect(await tollbooth(args, quick)).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("dates but no times"),
      });
  });

  test("names stay as typed, and merged keys are read", async () => {
    const { booths } = await tollboothJson(["solve", fault("names.yaml")]);
    expect(booths.map(({ name }) => name)).toEqual(["cash // card", "1.10", "007"]);
    expect((await tollboothJson(["solve", fault("merged-keys.yaml")])).booths).toHaveLength(2);
  });
});

test("every command says when it pools sheets", async () => {
  const book = (rows) => scratchFile("two.xlsx", workbook({ A: rows, B: rows }));
  const times = book([["gap"], [12], [5], [31], [9]]);
  const counts = book([
    ["time", "count"],
    ["7:00", 10],
    ["8:00", 20],
  ]);
  for (const [args, setting] of [
    [["fit", "service", times]],
    [["fit", "arrivals", times]],
    [["solve", "-"], { stdin: lane({ type: "empirical", file: times }) }],
    [["simulate", "-", "--trace", times], quick],
    [size(counts), quick],
  ])
    expect((await tollbooth(args, setting)).stderr, args[0]).toContain(
      'Sheets "A" and "B" are read together',
    );
});

test("fit arrivals takes counts by period for a rate, and never for gaps", async () => {
  const rows = [30, 90, 150, 90].map(
    (count, i) => `${i + 1},1/3/2024,11:${String(15 * i).padStart(2, "0")} AM,${count},7`,
  );
  const path = scratchFile("counts.txt", ["Number,Date,Time,Channel 1,Channel 2", ...rows].join("\n"));
  const { stdout, stderr } = await tollbooth(["fit", "arrivals", path, "--column", "Channel 1"]);
  expect(stdout).toContain("arrivals: { type: poisson, rate: 360/h, observed: 360 }");
  expect(stderr).toContain("from 120/h to 600/h");
});
