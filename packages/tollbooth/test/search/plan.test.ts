import { expect, test } from "vitest";
import { dayRun, requestOf, seenIn } from "../../src/evaluate/day.js";
import { withFields } from "../../src/evaluate/fields.js";
import { planDay, simulateDay } from "../../src/index.js";
import { parseSite } from "../../src/model/parse.js";
import { daysJob } from "../../src/simulation/runs/day-batches.js";
import { timetableOf } from "../../src/simulation/sources/timetable.js";
import { exponential } from "./support.js";

const dayOf = (rates, duration, rest = {}) => ({
  arrivals: { type: "schedule", periods: rates.map((rate) => ({ duration, rate })) },
  booths: [exponential(1)],
  ...rest,
});

function opening(model, vary, counts) {
  const periods = model.arrivals.periods.map((period, i) => ({ ...period, [vary]: counts[i] }));
  return { ...model, arrivals: { type: "schedule", periods } };
}

test.each([
  ["booths", dayOf([0.4, 1.2, 2, 1, 0, 0.3, 1.5, 0.6], 30), 1.5],
  ["booths", dayOf([1, 3, 3, 1, 1, 2, 0.2, 0.2], 6, { moveUp: 0.1 }), 5],
  ["lanes", dayOf([0.4, 2, 0, 3, 1], 30), 1],
])(
  "a plan of %s meets its target, and misses it with one fewer in any period (%#)",
  async (vary, model, bound) => {
    const { periods, plan, overall } = await planDay(model, {
      targets: [`time.waiting.mean<=${bound}`],
      vary,
      days: 200,
    });
    const counts = periods.map((period) => period[vary]);
    // Other days judge it, and the plan's own intervals are the noise allowed.
    const waits = (counts) =>
      simulateDay(opening(model, vary, counts), { days: 800, seed: 9 }).periods.map(
        ({ time }) => time.waiting.mean ?? 0,
      );
    const noise = periods.map(({ time }) => time.waiting.halfWidth ?? 0);
    expect(plan.meets).toBe(true);
    expect(waits(counts).filter((wait, i) => wait > bound + noise[i])).toEqual([]);
    counts.forEach((count, i) => {
      if (count === 0 || (count === 1 && vary === "lanes" && periods[i].arrivalRate > 0)) return;
      expect(
        waits(counts.with(i, count - 1)).some((wait, j) => wait > bound - noise[j]),
        `period ${i} of ${counts}`,
      ).toBe(true);
    });
    expect(simulateDay(opening(model, vary, counts), { days: 200 }).overall.time.waiting.mean).toBe(
      overall.time.waiting.mean,
    );
  },
);

test("a period that no number of booths can serve is marked, and the rest are planned", async () => {
  // Nobody waits less than at M/D/1 with the move-up time: 0.056 at the lower rate, and 0.25 at the higher.
  const { plan } = await planDay(dayOf([0.2, 1], 1000, { moveUp: 0.5 }), {
    targets: ["time.waiting.mean<=0.15"],
    days: 20,
  });
  expect(plan.verdicts.map(({ meets }) => meets)).toEqual([true, false]);
  expect(plan.meets).toBe(false);
});

test("turning everybody away does not meet a target on the wait", async () => {
  const { periods } = await planDay(dayOf([1, 1], 2000, { room: 0 }), {
    targets: ["time.waiting.mean<=1"],
    days: 20,
  });
  expect(periods.map(({ booths }) => booths)).toEqual([1, 1]);
});

test.each([1, 3])(
  "a stretch of a day of %d lanes, run alone, meets the vehicles of the whole day",
  (lanes) => {
    // The lanes empty in the long period without arrivals, so nothing is carried into the stretch.
    const model = dayOf([0.7 * lanes, 0, 0.5 * lanes, 0.9 * lanes, 0.3], 2000, { lanes, moveUp: 0.1 });
    const [whole, part] = [
      [0, 1, 2, 3, 4],
      [2, 3],
    ].map((only) => {
      const plaza = parseSite(model);
      const run = dayRun(timetableOf(plaza), { ...requestOf({ days: 3 }), only }).complete(daysJob(plaza));
      return JSON.stringify([2, 3].map((period) => withFields({}, plaza, seenIn(run, period).field)));
    });
    expect(part).toEqual(whole);
  },
);
