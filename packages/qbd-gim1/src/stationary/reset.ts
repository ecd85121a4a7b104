import { type Dense, rowSums, select, zeros } from "@phasetype/linalg";
import { addTo, place } from "../algebra/arrays.js";
import { type Channels, findChannels } from "../algebra/channels.js";
import { DenseOperator, type Operator, product } from "../algebra/operator.js";
import { stationaryLaws } from "../algebra/phase-law.js";
import type { BoundaryBlocks } from "../input/boundary.js";
import type { Blocks } from "../input/chain.js";
import { flowsUnder, phaseRates } from "../rate/drift.js";
import type { Chain, Report } from "../types.js";
import type { Recursion } from "./law.js";

// A reset is solved as a move to a further phase, which only falls, level by level, until it reaches the boundary.
// That is a plain chain of GI/M/1 type. Watched outside the further phases, it is the chain with resets.

const multipliedOut = ({ weights, channels }: Channels) =>
  weights.map((block) => block && product(block, channels));

function padded(block: Operator | null | undefined, rows: number, columns: number): Dense {
  const result = zeros(rows, columns);
  if (block) place(result, block.dense(), 0, 0);
  return result;
}

/** Sets the diagonal that balances a level's rows. */
function balanced(local: Dense, others: readonly Dense[]): Dense {
  others
    .reduce((total, block) => addTo(total, rowSums(block)), rowSums(local))
    .forEach((rate, i) => {
      local.data[i * (local.columns + 1)] = -rate;
    });
  return local;
}

/** The chain with a further phase for each law of where a reset lands. It is in continuous time. */
export function withFallingPhases(blocks: Blocks, boundary: BoundaryBlocks): Chain {
  const [n, m] = [blocks.order, boundary.local.rows];
  const resets = findChannels([blocks.reset], m);
  const [rates, landings] = [(resets.weights[0] as Operator).dense(), resets.channels.dense()];
  const order = n + landings.rows;
  const speed = Math.max(...blocks.outflow, ...rowSums(rates));

  const [up, local] = [blocks.step, blocks.local].map((block) => padded(block, order, order));
  const down = multipliedOut(blocks.jumps).map((block) => padded(block, order, order));
  const [first, ...further] = multipliedOut(boundary.down);
  const leaving = [first, ...further].map((block) => padded(block, order, m));
  place(local, rates, 0, n);
  for (let i = n; i < order; i++) down[0].data[i * (order + 1)] = speed;
  place(leaving[0], { ...landings, data: landings.data.map((share) => speed * share) }, n, 0);
  const entering = padded(boundary.up[0], m, order);
  return {
    time: "continuous",
    up,
    local: balanced(local, [up, ...down]),
    down,
    boundary: { local: balanced(padded(boundary.local, m, m), [entering]), up: entering, down: leaving },
  };
}

/** The first `n` rows and columns. */
export function corner(a: Dense, n: number): Dense {
  if (a.rows === n) return a;
  const kept = Array.from({ length: n }, (_, i) => i);
  return select(a, kept, kept);
}

/** The law of the first `n` phases. No further phase leads to them but through the boundary. */
export function withoutFallingPhases(
  { boundary, sources, rates, levelSum }: Recursion,
  n: number,
): Recursion {
  return {
    boundary,
    sources: sources.map((source) => source.slice(0, n)),
    rates: rates.map((rate) => new DenseOperator(corner(rate.dense(), n))),
    levelSum(x) {
      const whole = zeros(1, sources[0].length).data;
      whole.set(x);
      return levelSum(whole).slice(0, n);
    },
  };
}

/** The drift and load that the chain would have without resets, in the class of phases with the highest load. */
export function loadBetweenResets(blocks: Blocks): Pick<Report, "drift" | "load"> {
  return stationaryLaws(phaseRates(blocks))
    .map((law) => flowsUnder(law, blocks))
    .map(([rise, fall]) => ({ drift: rise - fall, load: rise === 0 ? 0 : rise / fall }))
    .reduce((most, next) => (next.load > most.load ? next : most));
}
