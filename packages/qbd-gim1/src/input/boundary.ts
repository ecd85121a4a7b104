import { zeros } from "@phasetype/linalg";
import { addTo } from "../algebra/arrays.js";
import { type Channels, findChannels } from "../algebra/channels.js";
import type { Operator } from "../algebra/operator.js";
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
import type { Blocks } from "./chain.js";
import { digits, localRates, ROUNDING } from "./level.js";

/** The boundary of a chain of either type, checked. */
export interface BoundaryBlocks {
  /** Rates within the boundary, with a zero diagonal. */
  readonly local: Operator;
  /** `up[i]` enters level i. */
  readonly up: readonly (Operator | null)[];
  /** `weights[i]` leaves level i. */
  readonly down: Channels;
}

/** Checks and copies the boundary of a caller's chain, whose repeating blocks have been read. */
export function readBoundary(boundary: unknown, blocks: Blocks): BoundaryBlocks {
  const { direction, order, mends, reset } = blocks;
  const fields = readFields(boundary, "boundary", [
    "local",
    "up",
    "down",
    ...(direction === "down" ? ["reset"] : []),
  ]);
  const nameOf = (key: string, i: number) =>
    key === direction ? `boundary.${key}[${i}]` : `boundary.${key}`;
  const [givenUp, givenDown] = ["up", "down"].map((key) =>
    key === direction
      ? readList(fields[key], `boundary.${key}`)
      : [readFactors(fields[key], `boundary.${key}`)],
  );
  const local = readFactors(fields.local, "boundary.local");
  const first = local ?? givenUp.find(Boolean);
  if (!first) throw invalid("boundary.local", "is null, as is boundary.up; expected a matrix");
  const size = heightOf(first);

  const up = givenUp.map((block, i) => checkBlock(block, nameOf("up", i), size, order));
  const down = givenDown.map((block, i) => checkBlock(block, nameOf("down", i), order, size));
  checkBlock(reset, "boundary.reset", order, size);
  const leaving = zeros(size, 1).data;
  for (const block of up) if (block) addTo(leaving, totalsOf(block));

  const falling = direction === "down" ? blocks.jumpRates : [blocks.stepRates];
  for (let i = 0; i < Math.max(falling.length, down.length); i++) {
    const block = down[i];
    const arriving = block ? totalsOf(block) : undefined;
    for (let phase = 0; phase < order; phase++) {
      const found = arriving?.[phase] ?? 0;
      const expected = falling[i]?.[phase] ?? 0;
      mends.note(nameOf("down", i), phase, Math.abs(found - expected), found + expected);
      if (Math.abs(found - expected) <= ROUNDING * (found + expected)) continue;
      const reason = `what the down blocks take from phase ${phase} of level ${i} to below level 0`;
      if (!block)
        throw invalid(
          nameOf("down", i),
          `is zero or missing; its row ${phase} must sum to ${digits(expected)}, ${reason}`,
        );
      throw invalid(
        `${nameOf("down", i)}[${phase}]`,
        `sums to ${digits(found)}; expected ${digits(expected)}, ${reason}`,
      );
    }
  }
  return {
    local: operator(localRates(local, "boundary.local", leaving, blocks)),
    up: up.map((block) => block && operator(expand(block))),
    down: findChannels(down, size),
  };
}
