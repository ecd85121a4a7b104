// Searches, long days and a first command, each in a new process, and beside the other checkout if there is one.
// ROWS=pattern runs only the rows whose titles match.
import { join } from "node:path";
import { apart, DAY_LANE, dayOf, poisson, unlike } from "../lanes.mjs";
import { agree, duration, figure, freshNode, other, ratio, root, table, withFile } from "../measure.mjs";

// biome-ignore lint/suspicious/noUndeclaredEnvVars: no cached task reads it.
const wanted = new RegExp(process.env.ROWS ?? "");
const rows = [];

/** `measure` takes a checkout. The two values must agree to `tolerance`; without one, the work is not compared. */
function row(title, measure, tolerance) {
  if (!wanted.test(title)) return;
  const [ours, theirs] = [measure(root), other && tolerance !== undefined && measure(other)];
  if (theirs) agree(title, ours.value, theirs.value, tolerance);
  rows.push({
    Work: title,
    Time: duration(ours.seconds),
    "Peak memory": `${figure(ours.megabytes)} MB`,
    "Other checkout": theirs ? `${duration(theirs.seconds)}, ${figure(theirs.megabytes)} MB` : "",
    "Speed-up": theirs ? ratio(theirs.seconds, ours.seconds) : "",
  });
}

async function rank({ rankOrders }, model) {
  const { exhaustive, best } = await rankOrders(model);
  if (!exhaustive) throw new Error("Not every order was tried.");
  return best[0].value;
}
row("Every order of 7 booths with a move-up time", (at) => apart(at, rank, unlike(7)), 1e-9);
row("Every order of 9", (at) => apart(at, rank, unlike(9)));
row("Every order of 9, with `behind`", (at) => apart(at, rank, { ...unlike(9), behind: 2 }));

async function plan({ planDay }, { model, vary }) {
  const { periods } = await planDay(model, { targets: ["time.waiting.mean<=30s"], vary });
  return periods.reduce((sum, period) => sum + period[vary], 0);
}
for (const [title, model, vary] of [
  ["Plan of booths, 96 quarter-hours", dayOf(96, 1, 0.8), "booths"],
  ["Plan of booths, 960 quarter-hours", dayOf(96, 1, 0.8, 10), "booths"],
  ["Plan of about 10 lanes, 96 quarter-hours", dayOf(96, 10, 0.8), "lanes"],
])
  row(title, (at) => apart(at, plan, { model, vary }), 0.01);

// No exact method takes these models. Each row of a sweep is a run of a million vehicles. The tolerance is wide since
// drivers in release 0.1 took a booth for free during its move-up time, and so chose worse.
async function meanWaits({ sweep }, { model, rate }) {
  const rates = Array.from({ length: 10 }, (_, i) => rate * (1 + i / 1000));
  return (await sweep(model, { rates, measures: ["time.waiting.mean"] })).rows[0].values["time.waiting.mean"];
}
for (const [title, model, rate] of [
  [
    "one lane",
    { ...DAY_LANE, arrivals: { type: "renewal", headway: { type: "gamma", mean: 9, sd: 7 } } },
    0.115,
  ],
  ["8 lanes", { ...DAY_LANE, lanes: 8, arrivals: poisson(1) }, 0.92],
])
  row(`One mean from 10 runs of a search, ${title}`, (at) => apart(at, meanWaits, { model, rate }, 1), 0.1);

const commandOf = (checkout) => join(checkout, "packages/cli/dist/bin.js");

// Ten weeks by periods of 10 minutes, whose daily peaks come near to the capacity.
const periods = Array.from({ length: 10_000 }, (_, i) => ({
  duration: 600,
  rate: 0.1 * (1 - 0.3 * Math.cos((4 * Math.PI * i) / 144)),
}));
row(
  "`day`, 20 times 10,000 periods and 600,000 vehicles",
  (at) =>
    withFile("day.json", { ...DAY_LANE, arrivals: { type: "schedule", periods } }, (path) => {
      const run = freshNode(commandOf(at), "day", path, "--days", "20", "--csv");
      return { ...run, value: run.output.split("\n").length };
    }),
  0,
);

if (rows.length > 0) table("Processor time on one thread; for `day`, the whole command by the clock", rows);

const FIRST = `arrivals: { type: poisson, rate: 240/h }
moveUp: 3 s
booths:
  - { name: cash, type: lognormal, mean: 24 s, sd: 6.5 s, count: 2 }
  - { name: card, type: erlang, phases: 4, mean: 15 s }
`;
if (wanted.test("first solve")) {
  withFile("lane.yaml", FIRST, (path) => {
    const runs = [
      ["A bare Node", "--eval", ""],
      ["This checkout", commandOf(root), "solve", path],
      ...(other ? [["Other checkout", commandOf(other), "solve", path]] : []),
    ];
    const best = runs.map(() => Infinity);
    for (let round = 0; round < 9; round++)
      for (const [i, [, ...args]] of runs.entries()) best[i] = Math.min(best[i], freshNode(...args).seconds);
    table(
      "The README's first solve, as a new process: the best of nine in turns",
      runs.map(([title], i) => ({
        Run: title,
        Time: duration(best[i]),
        "Beside a bare Node": ratio(best[i], best[0]),
      })),
    );
  });
}
