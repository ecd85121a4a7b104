// solveRateMatrix beside `baseline.py chain`. Our time includes checking and copying the blocks, the drift,
// the caudal characteristic and the residual; the baseline's does not.
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { solveRateMatrix } from "../../packages/qbd-gim1/dist/index.js";
import { denseChain, mapPhChain } from "../chains.mjs";
import { agree, duration, freshNode, inTurns, pythonOn, ratio, root, table, withFile } from "../measure.mjs";

const CORES = availableParallelism();
const FAMILIES = {
  "dense random": (order, falls, load) =>
    denseChain(order, falls, load, (chain) => solveRateMatrix(chain).load),
  "slow MAP/PH": mapPhChain,
};

/** Our median time on so many threads, in a process of its own, with the sum of R. */
function onThreads(threads, path) {
  const script = `import { readFileSync } from "node:fs";
    import { seconds } from "${pathToFileURL(`${root}bench/measure.mjs`)}";
    import { solveRateMatrix } from "${pathToFileURL(`${root}packages/qbd-gim1/dist/index.js`)}";
    process.env.PHASETYPE_THREADS = "${threads}";
    const chain = JSON.parse(readFileSync(process.argv[1], "utf8"));
    const sumOfR = solveRateMatrix(chain).R.sum();
    console.log(JSON.stringify({ sumOfR, seconds: seconds(() => solveRateMatrix(chain)) }));`;
  return JSON.parse(freshNode("--input-type=module", "-e", script, path).output);
}

function measure([family, falls, order, load, targets]) {
  const row = { Blocks: family, "Down blocks": falls, Order: order, Load: load };
  const sums = new Set();
  withFile("chain.json", FAMILIES[family](order, falls, load), (path) => {
    for (const [k, threads] of [1, CORES].entries()) {
      const time = () => {
        const { sumOfR, seconds } = onThreads(threads, path);
        sums.add(sumOfR);
        return seconds;
      };
      const { ours, theirs } = inTurns(time, () => pythonOn(threads, "baseline.py", "chain", path));
      agree(`sum of R, ${family}, order ${order}`, [...sums][0], theirs.sumOfR, 1e-9);
      const isShort = theirs.seconds < targets[k] * ours;
      row[k === 0 ? "One thread each" : `All ${CORES} cores each`] =
        `${duration(ours)}, ${ratio(theirs.seconds, ours)}${isShort ? " (short)" : ""}`;
    }
  });
  if (sums.size > 1) throw new Error(`R depends on the number of threads: ${[...sums].join(" and ")}`);
  return row;
}

/** The blocks, and the speed-up to reach on one thread and on all. */
const CASES = [
  ["dense random", 1, 8, 0.7, [1.2, 1.2]],
  ["dense random", 1, 128, 0.7, [1.2, 1.2]],
  ["dense random", 1, 512, 0.7, [1.2, 1.2]],
  ["dense random", 1, 1024, 0.7, [1, 1.2]],
  ["slow MAP/PH", 1, 512, 0.9999, [1.2, 1.2]],
  ["dense random", 2, 512, 0.9999, [3, 3]],
  ["slow MAP/PH", 2, 512, 0.7, [3, 3]],
];
table("R, and its speed-up over NumPy", CASES.map(measure));
