// solveQueue beside queues.py, and the growth of solveLevels with the number of levels.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { solveQueue } from "../../packages/queues/dist/index.js";
import {
  agree,
  duration,
  figure,
  freshNode,
  inTurns,
  other,
  python,
  ratio,
  root,
  seconds,
  table,
  withFile,
} from "../measure.mjs";
import { queueOf } from "../queues.mjs";

const TARGET = 3;
const cases = JSON.parse(readFileSync(`${root}packages/queues/test/fixtures/queues.json`, "utf8"));

function beside({ queue }) {
  const meanSojourn = () => solveQueue(queueOf(queue)).time.sojourn.mean;
  const { ours, theirs } = inTurns(
    () => seconds(meanSojourn, { budget: 1.5 }),
    () => withFile("queue.json", queue, (path) => python("time_queues.py", path)),
  );
  agree("mean sojourn", meanSojourn(), theirs.meanSojourn, 1e-8);
  return {
    Queue: `MMPP/E${queue.service.phases}/${queue.servers}, room ${queue.room}`,
    Means: duration(ours),
    Baseline: duration(theirs.seconds),
    "Speed-up": `${ratio(theirs.seconds, ours)}${theirs.seconds < TARGET * ours ? " (short)" : ""}`,
    "With all percentiles": duration(seconds(() => solveQueue(queueOf(queue)).toJSON())),
  };
}

/** MMPP/M/∞ cut at `count` levels, half of them in use, so that no two levels are alike. Each is built when asked for. */
function growth(count) {
  const script = `import { solveLevels } from "${pathToFileURL(`${root}packages/qbd-gim1/dist/index.js`)}";
    const at = (n) => {
      const [a, b] = n < ${count - 1} ? [${0.4 * count}, ${0.6 * count}] : [0, 0];
      return { down: [[n, 0], [0, n]], local: [[-n - a - 1, 1], [1, -n - b - 1]], up: [[a, 0], [0, b]] };
    };
    const start = performance.now();
    const { meanLevel } = solveLevels({ time: "continuous", levels: { length: ${count}, at } });
    console.log(JSON.stringify({ meanLevel, time: (performance.now() - start) / 1000 }));`;
  const { output, megabytes } = freshNode("--input-type=module", "-e", script);
  const { meanLevel, time } = JSON.parse(output);
  agree("mean level", meanLevel, count / 2, 1e-10);
  return {
    Levels: figure(count),
    Time: duration(time),
    "Per level": `${figure((1e6 * time) / count)} µs`,
    "Peak memory": `${figure(megabytes)} MB`,
  };
}

const HARD_WAITS = [
  {
    title: "M/H₂/10+M, service rates 1e4 and 1e-3",
    arrivals: { rate: 8 },
    service: { type: "hyperexponential", probabilities: [0.999, 0.001], rates: [1e4, 1e-3] },
    servers: 10,
    patience: 100,
  },
  {
    title: "M/M/1 at load 0.9999, room 100,000",
    arrivals: { rate: 0.9999 },
    service: { mean: 1 },
    room: 100_000,
  },
];

function hardWait({ title, ...queue }) {
  const run = (folder) => {
    const script = `import { solveQueue } from "${pathToFileURL(join(folder, "packages/queues/dist/index.js"))}";
      const start = performance.now();
      let p95;
      try { p95 = solveQueue(${JSON.stringify(queueOf(queue))}).time.waiting.p95; }
      catch (error) { if (error.code !== "limit") throw error; }
      console.log(JSON.stringify({ p95, time: (performance.now() - start) / 1000 }));`;
    return JSON.parse(freshNode("--input-type=module", "-e", script).output);
  };
  const [ours, theirs] = [run(root), other && run(other)];
  if (theirs?.p95) agree("95% wait", ours.p95, theirs.p95, 1e-9);
  return {
    Queue: title,
    "95% wait": figure(ours.p95),
    Time: duration(ours.time),
    "Other checkout": theirs ? `${theirs.p95 ? "" : "refused after "}${duration(theirs.time)}` : "",
    "Speed-up": theirs ? ratio(theirs.time, ours.time) : "",
  };
}

table(
  `The means of a queue (target ${TARGET}×)`,
  cases.filter(({ id }) => id.startsWith("timing-")).map(beside),
);
table("The 95% wait where it is stiff or long, in a fresh process (target 20×)", HARD_WAITS.map(hardWait));
table("solveLevels on levels of order 2, in a fresh process", [1e4, 1e5, 1e6].map(growth));
