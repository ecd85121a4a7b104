import { size } from "@phasetype/tollbooth";
import { expect, test } from "vitest";
import { measuresOf, partsOf, targetOn } from "../playground/questions.js";
import { targetsIn } from "../playground/study/typed-targets.js";

test.each([
  ["95% wait under a minute", "time.waiting.p95<=60s"],
  ["At least 99.5 per cent of the drivers should wait less than two minutes.", "time.waiting.p99.5<=120s"],
  ["90 % wait < 1 min 30 s", "time.waiting.p90<=90s"],
  ["85% within half a minute", "time.waiting.p85<=30s"],
  ["95% wait under 1,5 min", "time.waiting.p95<=90s"],
  ["95% wait at most 2.5", "time.waiting.p95<=2.5"],
  ["no more than 0.1% wait longer than an hour", "time.waiting.p99.9<=3600s"],
  ["90% are through in under 2 min", "time.sojourn.p90<=120s"],
  ["the average waiting time is below 20 seconds", "time.waiting.mean<=20s"],
  ["mean time in the lane under 45s", "time.sojourn.mean<=45s"],
  ["mean queue under 3 cars", "queue.waiting.mean<=3"],
  ["queue at most 6 for 95% of the time", "queue.waiting.p95<=6"],
  ["queue under 6 for 95% of the time", "queue.waiting.p95<=5"],
  ["at most 30% wait", "probability.wait<=30%"],
  ["fewer than 2% are turned away", "probability.lost<=2%"],
  ["load under 80%", "load<=80%"],
  ["capacity>=400/h", "capacity>=400/h"],
])("“%s” is %s", (words, target) => {
  expect(targetsIn(words)).toEqual([target]);
});

test.each([
  "short queues",
  "at least 5% wait over a minute",
  "at most 95% wait under a minute",
  "95% wait under 1,500 s",
  "95% wait under 1 minute and 30 seconds",
  "95% wait under two and a half minutes",
  "95% wait under a minute at night",
  "100% wait under a minute",
  "0% wait over a minute",
])("“%s” stays as it was typed, and is not guessed at", (words) => {
  const targets = targetsIn(words);
  expect(words).toContain(targets.at(-1));
  expect(partsOf(targets.at(-1))).toBeUndefined();
});

test("the library takes a target on every measure of the list at once", async () => {
  const model = {
    arrivals: { type: "poisson", rate: "1/h" },
    booths: [{ type: "exponential", mean: "5 s" }],
  };
  const { targets, booths } = await size(model, {
    targets: measuresOf().map((path) => targetOn(path, true)),
  });
  expect([targets.length, booths]).toEqual([measuresOf().length, 1]);
});
