import { readFileSync } from "node:fs";
import { lineInModelText as lineOf } from "@phasetype/files";
import { describeModel } from "@phasetype/tollbooth";
import { describe, expect, test } from "vitest";
import { convertArrivals, convertLaw, switcher } from "../playground/form/convert.js";
import { renameMentions } from "../playground/form/names.js";
import { join, split } from "../playground/form/quantity.js";
import { ARRIVALS, fieldsOf, fromInput, LAWS, toInput, unitsOf } from "../playground/form/values.js";
import { arrangeBooths, arrangeEntries, readYaml, setField } from "../playground/model-text.js";

const YAML = `# A lane
arrivals: { type: poisson, rate: 1 }
booths:
  # about a
  - { name: a, type: exponential, mean: 1, count: 2 }
  # about b
  - name: b
    type: exponential
    mean: 2 # measured
`;

const applyEdit = (text, edit) => edit(text);
const edited = (text, edit) => readYaml(applyEdit(text, edit)).value;

test("a form shows the field that the model gives", () => {
  const keys = (booth) => fieldsOf(booth, LAWS).map(({ key }) => key);
  expect(keys({ type: "normal", mean: 2, cv: 0.3 })).toEqual(["mean", "cv"]);
  expect(keys({ type: "exponential", rate: 2 })).toEqual(["rate"]);
  expect(keys({ type: "triangular" })).toEqual(["min", "mode", "max"]);
});

test("merged keys and capitals are read as the command reads them, and can be edited", () => {
  const text = readFileSync(
    new URL("../../../packages/files/test/faults/merged-keys.yaml", import.meta.url),
    "utf8",
  );
  const means = (model) => describeModel(model).booths.map(({ mean, sd }) => `${mean} ${sd}`);
  expect(means(readYaml(text).value)).toEqual(["20 5", "15 5"]);
  expect(means(edited(text, setField(["booths", 0, "sd"], "4 s")))).toEqual(["20 4", "15 5"]);
});

describe("edits of the YAML", () => {
  test("setting a field changes nothing else", () => {
    expect(applyEdit(YAML, setField(["booths", 1, "mean"], "3 s"))).toBe(YAML.replace("2 #", "3 s #"));
  });

  test("comments move with their booths", () => {
    expect(applyEdit(YAML, arrangeEntries([1, 0]))).toMatch(
      /about b\n {2}- name: b.*about a\n {2}- \{ name: a/s,
    );
  });

  test("an order splits and joins the copies of a booth", () => {
    const summary = (order) =>
      edited(YAML, arrangeBooths(order, [2, 1])).booths.map(({ name, count = 1 }) => name + count);
    expect(summary([1, 3, 2])).toEqual(["a1", "b1", "a1"]);
    expect(summary([3, 2, 1])).toEqual(["b1", "a2"]);
  });

  test("a booth that is an alias is edited and moved alone", () => {
    const text = "booths:\n  - &one { type: exponential, mean: 1 }\n  - *one\n";
    const means = (edit) => edited(text, edit).booths.map(({ mean }) => mean);
    expect(means(setField(["booths", 0, "mean"], 5))).toEqual([5, 1]);
    expect(means(setField(["booths", 1, "mean"], 5))).toEqual([1, 5]);
    expect(means(arrangeEntries([1, 0]))).toEqual([1, 1]);
  });

  test.each(["a, b: {c}", "true", "12", "# x", "*a", " padded "])("the name %j stays as typed", (name) => {
    expect(edited(YAML, setField(["booths", 0, "name"], name)).booths[0].name).toBe(name);
  });

  test("a fault is placed at its line, or at that of the booth which lacks the field", () => {
    expect(lineOf(YAML, ["booths", 1, "mean"])).toBe(9);
    expect(lineOf(YAML, ["booths", 1, "sd"])).toBe(7);
    expect(readYaml("a: 1\na: 2").problem).toMatchObject({ line: 2 });
  });
});

describe.each(["manual-booths", "fuel-forecourt", "drive-through", "paper/example-9-2"])(
  "the forms of %s",
  (name) => {
    const text = readFileSync(new URL(`../../../examples/${name}.yaml`, import.meta.url), "utf8");
    const model = readYaml(text).value;
    const before = describeModel(model);
    const last = model.booths.length - 1;

    test.each(Object.keys(LAWS).filter((type) => type !== "empirical"))(
      "a booth made %s keeps its mean",
      (type) => {
        const after = describeModel(
          edited(text, setField(["booths", last], convertLaw(model.booths[last], type, unitsOf(model)))),
        );
        expect(after.booths.map(({ name }) => name)).toEqual(before.booths.map(({ name }) => name));
        expect(after.booths.at(-1).mean / before.booths.at(-1).mean).toBeCloseTo(1, 2);
      },
    );

    test.each(Object.keys(ARRIVALS))(
      "arrivals made %s keep their rate, and their inputs read back",
      (type) => {
        const arrivals = convertArrivals(model.arrivals, type, unitsOf(model));
        const after = describeModel(edited(text, setField(["arrivals"], arrivals)));
        expect(after.arrivalRate / before.arrivalRate).toBeCloseTo(1, 2);
        for (const field of fieldsOf(arrivals, ARRIVALS)) {
          expect(fromInput(toInput(arrivals[field.key]), field)).toEqual(arrivals[field.key]);
        }
      },
    );
  },
);

describe("what was typed stays", () => {
  const units = { unit: "s", declared: true };

  test("a law with an emptied field keeps its mean, and comes back from a tour of the others", () => {
    const switchTo = switcher((from, type) => convertLaw(from, type, units));
    expect(switchTo({ type: "lognormal", mean: 24, sd: null }, "gamma").mean).toBe(24);
    const typed = { type: "lognormal", mean: 24, sd: 6.5 };
    const tour = ["exponential", "deterministic", "hyperexponential", "gamma"].reduce(switchTo, typed);
    expect([tour.mean, tour.sd]).toEqual([24, 6.5]);
    expect(switchTo(tour, "lognormal")).toEqual(typed);
  });

  test.each([
    ["rate", "240 per hour", "240", "/h", "240/h"],
    ["rate", 0.05, "0.05", "/s", "0.05/s"],
    ["rate", 0, "0", undefined, 0],
    ["time", "4 minutes", "4", "min", "4 min"],
    ["time", 24, "24", "s", 24],
    ["share", 0.55, "55", "%", "55%"],
    ["length", "25 feet", "25", "ft", "25 ft"],
    ["rate", "60 per 15 min", "60 per 15 min", undefined, "60 per 15 min"],
  ])("the %s %j is shown as %s and %s", (kind, value, text, unit, written) => {
    expect(split(value, { kind }, units)).toEqual({ text, unit });
    expect(join(fromInput(text, { kind }), unit, units)).toBe(written);
  });

  test("a time of day may be typed as it is said", () => {
    const typed = ["7am", "7", "7.30", "0730", "12 am", "5:15 p.m.", "soon"];
    expect(typed.map((text) => fromInput(text, { kind: "clock" }))).toEqual([
      "07:00",
      "07:00",
      "07:30",
      "07:30",
      "00:00",
      "17:15",
      "soon",
    ]);
  });

  test("a class is renamed or removed wherever it is mentioned", () => {
    const text = "lanes:\n  - { accepts: [Tag, cash], booths: [{ byClass: { tag: 1, cash: 2 } }] }\n";
    const lane = (to) => edited(text, renameMentions("classes", "tag", to)).lanes[0];
    expect(lane("card")).toEqual({ accepts: ["card", "cash"], booths: [{ byClass: { card: 1, cash: 2 } }] });
    expect(lane()).toEqual({ accepts: ["cash"], booths: [{ byClass: { cash: 2 } }] });
  });
});
