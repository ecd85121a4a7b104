import { zeros } from "@phasetype/linalg";
import { addTo, plus } from "../algebra/arrays.js";
import { type Channels, type Factors, findChannels } from "../algebra/channels.js";
import { invert } from "../algebra/inverse.js";
import { type Operator, totals } from "../algebra/operator.js";
import { operator } from "../algebra/sparse.js";
import {
  checkBlock,
  expand,
  heightOf,
  invalid,
  readFactors,
  readFields,
  readList,
  totalsOf,
} from "./block.js";
import { localRates, type Reading, readTime } from "./level.js";
import { Mends } from "./mends.js";

/** Which way a chain may jump several levels: down for the GI/M/1 type, up for the M/G/1 type. */
export type Direction = "down" | "up";

export const opposite = (direction: Direction): Direction => (direction === "down" ? "up" : "down");

/**
 * The repeating blocks of a chain, checked. Both types are held alike: a *step* moves one level in the direction
 * that skips none, and a *jump* moves one or more levels the other way.
 */
export interface Blocks extends Reading {
  readonly direction: Direction;
  readonly order: number;
  /** Rates within a level, with a zero diagonal. */
  readonly local: Operator;
  readonly step: Operator;
  /** The step block as it was given, to be searched for low rank when that would pay. */
  readonly stepFactors: Factors | null;
  /** `weights[j]` jumps j + 1 levels. There is at least one, and no zero block at the end but that one. */
  readonly jumps: Channels;
  /** The rate of steps from each phase. */
  readonly stepRates: Float64Array;
  /** `jumpRates[j]` is the rate from each phase of jumps over more than j levels. */
  readonly jumpRates: readonly Float64Array[];
  /** The block from every level to the boundary. The other fields leave it out. */
  readonly reset: Factors | null;
  /** The rate of leaving the level from each phase. */
  readonly leaving: Float64Array;
  /** The rate of all moves from each phase. */
  readonly outflow: Float64Array;
  /** (−local)⁻¹, factored once when first needed; `undefined` where some phases never leave their level. */
  readonly stay: () => Operator | undefined;
}

/** Products of smaller rates would underflow, and lose their digits unnoticed. */
const LEAST_RATE = 1e-200;

/** Checks and copies the repeating blocks of a caller's chain. */
export function readBlocks(chain: unknown, direction: Direction, mends = new Mends()): Blocks {
  const fields = readFields(chain, "", ["time", "up", "local", "down", "boundary"]);
  const time = readTime(fields.time);

  const stepName = opposite(direction);
  const local = readFactors(fields.local, "local");
  const givenStep = readFactors(fields[stepName], stepName);
  const givenJumps = readList(fields[direction], direction);
  const first = local ?? givenStep ?? givenJumps.find(Boolean);
  if (!first) throw invalid("local", "is null, as are all other blocks; expected a matrix");
  const order = heightOf(first);

  const step = checkBlock(givenStep, stepName, order, order);
  const jumps = givenJumps.map((block, j) => checkBlock(block, `${direction}[${j}]`, order, order));
  while (jumps.at(-1) === null) jumps.pop();
  if (jumps.length === 0) jumps.push({ right: zeros(order, order) });

  const stepRates = step ? totalsOf(step) : zeros(order, 1).data;
  const jumpRates: Float64Array[] = [];
  for (const block of jumps.toReversed()) {
    const further = jumpRates.at(-1) ?? zeros(order, 1).data;
    jumpRates.push(block ? addTo(totalsOf(block), further) : further);
  }
  jumpRates.reverse();
  const leaving = plus(stepRates, jumpRates[0]);
  const givenReset = direction === "down" ? (fields.boundary as { reset?: unknown })?.reset : null;
  const resets = readFactors(givenReset ?? null, "boundary.reset");
  const reset = resets && checkBlock(resets, "boundary.reset", order, resets.right.columns);
  const away = reset ? plus(leaving, totalsOf(reset)) : leaving;
  const within = operator(localRates(local, "local", away, { time, mends }));
  const outflow = addTo(totals(within), leaving);
  const fastest = Math.max(...outflow);
  if (fastest > 0 && fastest < LEAST_RATE) {
    throw invalid(
      "local",
      `has no rate above ${fastest}; expected ${LEAST_RATE} or more. Use a longer unit of time`,
    );
  }
  let stay: Operator | undefined;
  return {
    time,
    mends,
    reset,
    direction,
    order,
    local: within,
    step: operator(step ? expand(step) : zeros(order, order)),
    stepFactors: step,
    jumps: findChannels(jumps, order),
    stepRates,
    jumpRates,
    leaving,
    outflow,
    stay: () => (stay ??= invert([[within, 1]], leaving)),
  };
}
