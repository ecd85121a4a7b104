import { readdirSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { example, tollbooth, tollboothJson } from "./support/index.js";

/** M/M/1 with λ = 1/40 and μ = 1/20 a second: P(N = n) = 2^−(n+1), and the sojourn is exponential of mean 40 s. */
const single = (name = "cash", rate = "90/h") => ({
  arrivals: { type: "poisson", rate },
  booths: [{ name, type: "exponential", mean: "20 s" }],
});

const solve = (model, ...flags) => tollbooth(["solve", "-", ...flags], { stdin: model });

test("the report gives load and capacity, then times, queues and booths", async () => {
  const { code, stdout, stderr } = await solve(single());
  expect([code, stderr]).toEqual([0, ""]);
  const expected = [
    "One booth at load 0.500",
    "capacity 180/h",
    "vehicles that wait for a booth 50.0%",
    // 40·ln 2, 40·ln(1 / 0.15), 40·ln 20 and 40·ln 100.
    "in the lane, in all 40 s 27.73 s 75.88 s 119.8 s 184.2 s",
    "at the booths 0.5000",
    "1 cash 20 s 100.0% 50.0% 0.0% 50.0%",
  ];
  // A mean prints as 40 or 40.00, as its last bit falls.
  const text = stdout.replace(/ +/g, " ").replaceAll(".00 s", " s");
  const places = expected.map((line) => text.indexOf(line));
  expect(places, stdout).not.toContain(-1);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});

test.each(["auto", "matrix", "Clearing"])("--pmf and --at with units, by --method %s", async (method) => {
  const flags = ["--method", method, "--pmf", "3", "--at", "40,2 min", "--at", "0"];
  const { queue, time } = await tollboothJson(["solve", "-", ...flags], { stdin: single() });
  const closeTo = (values) => values.map((value) => expect.closeTo(value, 7));
  expect(queue.total.pmf).toEqual(closeTo([1 / 2, 1 / 4, 1 / 8]));
  expect(queue.atBooths.pmf).toEqual(closeTo([1 / 2, 1 / 2]));
  expect(time.sojourn.tail).toEqual(closeTo([Math.exp(-1), Math.exp(-3), 1]));
});

test("the report shows --pmf and --at as tables", async () => {
  const text = (await solve(single(), "--pmf", "3", "--at", "40")).stdout.replace(/ +/g, " ");
  expect(text).toContain("40 s 0.1839 0 0.3679");
  expect(text).toContain("2 0.06250 0 0.1250");
});

test("--csv has a row for each measure, and a name cannot become a formula", async () => {
  const { stdout } = await solve(single("=1+1"), "--csv", "--pmf", "2", "--at", "40");
  const rows = Object.fromEntries(Papa.parse(stdout.trim(), { dynamicTyping: true }).data);
  expect(rows).toMatchObject({
    measure: "value",
    unit: "s",
    "time.waiting.mean": expect.closeTo(20, 8),
    "time.sojourn.tail(40)": expect.closeTo(Math.exp(-1), 7),
    "queue.total.pmf(1)": expect.closeTo(0.25, 9),
    "booths[0].name": "'=1+1",
  });
});

test("--extended adds the rate matrix, which for M/M/1 is the load", async () => {
  const { extended } = await tollboothJson(["solve", "-", "--extended"], { stdin: single() });
  expect(extended.R).toEqual([[expect.closeTo(0.5, 12)]]);
  expect((await solve(single(), "--extended")).stdout).toMatch(/after a service/);
});

test("what the identical method does not give is shown as a dash", async () => {
  const { stdout } = await tollbooth(["solve", example("paper/example-9-1.yaml"), "--method", "identical"]);
  expect(stdout).toMatch(/at the booths +[\d.]+ +- +- +- +-/);
});

test.each(readdirSync(example("")).filter((name) => name.endsWith(".yaml")))(
  "examples/%s solves",
  async (name) => {
    const { throughput, queue, time } = await tollboothJson(["solve", example(name)]);
    const gap = Math.abs(queue.total.mean - throughput * time.sojourn.mean);
    expect(gap).toBeLessThan(queue.total.halfWidth ?? 5e-7);
  },
);

test.each([
  [3, single("cash", "200/h"), [], /load is 1\.111.*capacity is 180\/h/],
  [2, single(), ["--method", "matirx"], /Did you mean "matrix"/],
  [2, single(), ["--pmf", "2.5"], /whole number/],
  [2, single(), ["--at", "5 m"], /--at is "5 m"/],
  [2, single(), ["--at", "-1"], /negative/],
  [2, single(), ["--json", "--csv"], /cannot be used with/],
  [2, single(), ["--jsno"], /--json/],
  [4, single(), ["--pmf", "1e12"], /limit/],
  [2, { ...single(), booths: [{ type: "deterministic", value: "9 s" }] }, ["--method", "matrix"], /clearing/],
  [
    4,
    { ...single(), booths: [{ type: "erlang", phases: 14, mean: "9 s", count: 4 }] },
    ["--method", "matrix"],
    /50,?624.*clearing/,
  ],
])("exit %d: %j %j", async (exit, model, flags, message) => {
  const { code, stdout, stderr } = await solve(model, ...flags);
  expect(stderr).toMatch(message);
  expect([code, stdout]).toEqual([exit, ""]);
});
