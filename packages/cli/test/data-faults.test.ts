import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import cases from "./data-faults/cases.json";
import { tollbooth, tollboothJson } from "./support/index.js";

const cwd = fileURLToPath(new URL("./data-faults", import.meta.url));

const near = (value: unknown): unknown => {
  if (typeof value === "number") return expect.closeTo(value, 9);
  if (Array.isArray(value)) return value.map(near);
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, near(item)]));
};

test.each(cases.map((one) => [one.args.join(" "), one] as const))(
  "%s",
  async (_, { args, json, warns, refused }) => {
    const { code, stdout, stderr } = await tollbooth([...args, "--json"], { cwd });
    expect(code, stderr).toBe(refused ? 2 : 0);
    if (json) expect(JSON.parse(stdout)).toMatchObject(near(json));
    if (warns) expect(stderr).toMatch(new RegExp(warns.replace("(?i)", ""), "i"));
  },
);

test.each([
  ["hours-across.csv", "across", { date: "Date" }],
  ["running-total.csv", "total", { time: "time", values: "cumulative count" }],
  ["six-digit-dates.tsv", "log", { date: "date", time: "came" }],
  ["comma-heading.csv", "service", { values: "Service time, pump 1" }],
  ["event-log.txt", "log", {}],
  ["../../../../examples/data/survey.csv", "lane", { arrival: "arrival", start: "start", end: "end" }],
])("inspect says what %s is, and its first command runs", async (name, kind, columns) => {
  const found = await tollboothJson(["inspect", name], { cwd });
  expect(found).toMatchObject({ kind, columns });
  const words = found.commands[0].replace("MODEL", "lane.yaml --days 1").replaceAll("'", "").split(" ");
  expect((await tollbooth(words.slice(1), { cwd })).code).toBe(0);
});
