// Days and plazas beside a steady run of one lane, and a plan against peak.py.
import { planDay, simulate, simulateDay } from "../../packages/tollbooth/dist/index.js";
import { dayOf, DAY_LANE as LANE, DAILY as VEHICLES } from "../lanes.mjs";
import { command, duration, figure, freshNode, python, table, withFile } from "../measure.mjs";

const steady = (lanes) => ({
  ...LANE,
  lanes,
  arrivals: { type: "poisson", rate: (lanes * VEHICLES) / 86_400 },
});

async function processorSeconds(job) {
  const start = process.cpuUsage();
  await job();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const RUN = 16_000_000;
const days = (periods, lanes) => () => simulateDay(dayOf(periods, lanes), { days: RUN / VEHICLES / lanes });
const runs = [
  ["simulate", 1, "", () => simulate(steady(1), { vehicles: RUN, warmUp: 0 })],
  ["simulate", 8, "", () => simulate(steady(8), { vehicles: RUN, warmUp: 0 })],
  ["day", 1, 96, days(96, 1)],
  ["day", 8, 96, days(96, 8)],
  ["day", 1, 960, days(960, 1)],
  ["day", 80, 96, days(96, 80)],
];
// In turns, and each one's best: a shared machine drifts.
const best = runs.map(() => Infinity);
for (let round = 0; round < 3; round++) {
  for (const [i, [, lanes, periods, job]] of runs.entries()) {
    if (round === 0 || (lanes < 80 && periods !== 960))
      best[i] = Math.min(best[i], await processorSeconds(job));
  }
}
table(
  "Processor time for 16 million vehicles, on one thread",
  runs.map(([name, lanes, periods], i) => ({
    Run: name,
    Lanes: lanes,
    Periods: periods,
    "Million vehicles a second": figure(RUN / best[i] / 1e6),
    "Speed beside simulate": figure(best[0] / best[i]),
  })),
);

table(
  "The whole `day` command on one thread, 96 periods",
  [1000, 10_000].map((count) => {
    const run = withFile("day.json", dayOf(96), (path) =>
      freshNode(command, "day", path, "--days", String(count), "--workers", "1", "--json"),
    );
    return { Days: figure(count), Time: duration(run.seconds), "Peak memory": `${figure(run.megabytes)} MB` };
  }),
);

// The forward equations give the exact queue under the plan, and under one booth fewer in each period.
const BOUND = 1.5;
const demand = [150, 240, 300, 330, 260, 180, 120].map((rate) => ({ duration: 900, rate: rate / 3600 }));
const means = [12, 15, 18];
const { periods } = await planDay(
  {
    arrivals: { type: "schedule", periods: demand },
    booths: means.map((mean) => ({ type: "exponential", mean })),
  },
  { targets: [`queue.waiting.mean<=${BOUND}`] },
);
const counts = periods.map(({ booths }) => booths);
function exactQueues(open) {
  const rates = Array.from({ length: Math.max(...open) }, (_, k) => 1 / means[Math.min(k, means.length - 1)]);
  const given = { rates, periods: demand.map((period, i) => ({ ...period, booths: open[i] })) };
  return withFile("case.json", given, (path) => python("peak.py", path)).map(
    ({ queue }) => queue.waiting.mean,
  );
}
const exact = exactQueues(counts);
const noise = periods.map(({ queue }) => queue.waiting.halfWidth);
table(
  `A plan for queue.waiting.mean<=${BOUND} on exponential booths, against peak.py`,
  counts.map((count, i) => {
    const fewer = exactQueues(counts.with(i, count - 1));
    if (exact[i] > BOUND + noise[i]) throw new Error(`Period ${i + 1} misses the target: ${exact[i]}`);
    if (fewer.every((queue, j) => queue < BOUND - noise[j]))
      throw new Error(`Period ${i + 1} has a booth to spare.`);
    return {
      Booths: count,
      Simulated: `${figure(periods[i].queue.waiting.mean)} ± ${figure(noise[i])}`,
      Exact: figure(exact[i]),
      "Worst period with one fewer": figure(Math.max(...fewer)),
    };
  }),
);
