import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import cases from "./data-faults/cases.json";
import { tollbooth } from "./support/index.js";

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
