// fromRules beside solveChain on its own blocks, and beside the brute force of moves.py. Our times include the search
// for the states. The baseline is told where to cut.
import { solveChain } from "../../packages/qbd-gim1/dist/index.js";
import { fromRules } from "../../packages/queues/dist/index.js";
import { agree, duration, figure, inTurns, python, ratio, seconds, table } from "../measure.mjs";
import { modulated } from "../rules.mjs";

const BRIEFLY = { warmUp: 0.15, budget: 0.25 };

function meanLevel([regimes, stages], load) {
  const rules = modulated(regimes, stages, load);
  const { chain } = fromRules(rules).blocks();
  const [fromMoves, fromBlocks] = [
    () => fromRules(rules).steady.level.mean,
    () => solveChain(chain).moment(1, { offset: 1 }),
  ];
  agree("mean level", fromMoves(), fromBlocks(), 1e-12);
  const { ours, theirs } = inTurns(
    () => seconds(fromMoves, BRIEFLY),
    () => ({ seconds: seconds(fromBlocks, BRIEFLY) }),
  );
  return {
    Order: regimes * stages,
    Load: load,
    "From rules": duration(ours),
    "From blocks": duration(theirs.seconds),
    Cost: `${ratio(ours, theirs.seconds)}${ours > 2 * theirs.seconds ? " (over)" : ""}`,
  };
}

const FIGURES = {
  at: (chain, t) => chain.at(t).level.mean,
  sojourn: (chain, t) => chain.steady.sojourn.tail(t),
};

function inTime([kind, regimes, t]) {
  const [stages, load, top] = [5, 0.8, 100];
  const job = () => FIGURES[kind](fromRules(modulated(regimes, stages, load)), t);
  const ours = seconds(job, BRIEFLY);
  // At ten times the states, the baseline's sojourn follows 2.5 million.
  const isCompared = kind === "at" || regimes === 10;
  const theirs = isCompared && python("time_moves.py", kind, ...[regimes, stages, load, top, t].map(String));
  if (theirs) agree(kind, job(), theirs.value, 1e-6);
  return {
    Figure: kind,
    States: figure(regimes * stages * top),
    t,
    Time: duration(ours),
    Baseline: theirs ? duration(theirs.seconds) : "",
    "Speed-up": theirs ? `${ratio(theirs.seconds, ours)}${theirs.seconds < 3 * ours ? " (short)" : ""}` : "",
  };
}

const SIZES = [
  [16, 8],
  [32, 16],
];
table(
  "The mean level from rules (target: at most 2× the cost from blocks)",
  SIZES.flatMap((size) => [0.7, 0.99, 0.9999].map((load) => meanLevel(size, load))),
);
table(
  "The mean level at a time, and the tail of the sojourn (target 3×)",
  [
    ["at", 10, 50],
    ["at", 100, 50],
    ["at", 10, 500],
    ["sojourn", 10, 2],
    ["sojourn", 100, 2],
    ["sojourn", 10, 20],
  ].map(inTime),
);
