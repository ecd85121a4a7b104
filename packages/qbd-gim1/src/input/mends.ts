import { expand, readFactors } from "./block.js";

/** A row that misses its sum by less than this share of its entries was written in full. */
const NOISE = 1e-12;
/** A miss of this share of the chain's smallest rate may be a rate that was left out. */
const SUSPECT = 0.1;

/** The smallest positive entry in the blocks of a chain, or of any part of one, once they have been checked. */
function smallestRate(part: unknown): number {
  if (typeof part !== "object" || part === null) return Infinity;
  const first = Array.isArray(part) ? part[0] : undefined;
  if ("rows" in part || "left" in part || typeof first?.[0] === "number") {
    const block = readFactors(part, "block");
    return block
      ? expand(block).data.reduce((least, x) => (x > 0 && x < least ? x : least), Infinity)
      : Infinity;
  }
  const list = ("at" in part ? part : Object.values(part)) as { length: number; at(i: number): unknown };
  let least = Infinity;
  for (let i = 0; i < list.length; i++) least = Math.min(least, smallestRate(list.at(i)));
  return least;
}

/** Keeps the largest of the misses that were taken for rounding, and mended. */
export class Mends {
  private largest = { miss: 0, row: "" };

  /** Row `i` of the block `name` misses its sum by `miss`, and the sizes of its entries add up to `size`. */
  note(name: string, i: number, miss: number, size: number): void {
    if (miss > NOISE * size && miss > this.largest.miss) this.largest = { miss, row: `${name}[${i}]` };
  }

  warning(chain: unknown): string | undefined {
    const { miss, row } = this.largest;
    const least = miss > 0 ? smallestRate(chain) : Infinity;
    if (miss < SUSPECT * least) return undefined;
    const [shownMiss, shownLeast] = [miss, least].map((x) => Number(x.toPrecision(3)));
    return `The row of ${row} misses its sum by ${shownMiss}. That was taken for rounding, but the chain has a rate as small as ${shownLeast}. See whether one is missing from this row, or write the numbers in full.`;
  }
}
