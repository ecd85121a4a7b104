import { InputError } from "@phasetype/linalg";
import type { Chain, LevelChain, MG1Chain } from "@phasetype/qbd-gim1";
import type { Source } from "../bytes/source.js";
import { readDocument } from "./document.js";
import { type Entry, isEntry, respell } from "./spelling.js";

// MATLAB's jsonencode writes a 1×1 matrix as a number, a row or a column as a flat list, and [] for nothing.
// The sizes of the `local` blocks tell which was meant. All checking is left to the library.

/** A chain file in the form that the library takes. */
export type ChainFile =
  | { readonly type: "QBD" | "GI/M/1"; readonly chain: Chain }
  | { readonly type: "M/G/1"; readonly chain: MG1Chain }
  | { readonly type: "level-dependent QBD"; readonly chain: LevelChain };

const isNothing = (value: unknown) => value === null || (Array.isArray(value) && value.length === 0);
const isFlat = (value: unknown): value is unknown[] =>
  Array.isArray(value) &&
  value.length > 0 &&
  value.every((item) => item === null || typeof item !== "object");

/** The rows or the columns of a block as it is written, where that shows them. */
function extent(block: unknown, side: "rows" | "columns"): number | undefined {
  if (isEntry(block)) {
    const factor = side === "rows" ? block.left : block.right;
    if (isFlat(factor)) return factor.length;
    return typeof block[side] === "number" ? block[side] : extent(factor, side);
  }
  if (block === undefined || isNothing(block)) return undefined;
  if (!Array.isArray(block) || isFlat(block)) return 1;
  return side === "rows" ? block.length : block[0]?.length;
}

/** The order of a level whose `local` block is null, from a block or a list of blocks that leave it. */
function orderFrom(value: unknown): number | undefined {
  const isList = (item: unknown) => isEntry(item) || (Array.isArray(item) && Array.isArray(item[0]));
  return extent(Array.isArray(value) ? (value.find(isList) ?? value) : value, "rows");
}

/** A block of this shape, with what MATLAB leaves out put back. */
function asBlock(value: unknown, rows?: number, columns?: number): unknown {
  if (isNothing(value)) return null;
  if (typeof value === "number") return [[value]];
  if (isFlat(value)) return columns === 1 && rows !== 1 ? value.map((x) => [x]) : [value];
  if (!isEntry(value)) return value;
  const block = { ...(respell(value) as Entry) };
  if (isFlat(block.entries)) block.entries = [block.entries];
  if ("left" in block) block.left = asBlock(block.left, rows, 1);
  if ("right" in block) block.right = asBlock(block.right, 1, columns);
  return block;
}

/** Whether a value is one block of this shape, and not a list of them. */
function isOneBlock(value: unknown, rows?: number, columns?: number): boolean {
  if (!Array.isArray(value) || value.length === 0) return true;
  if (isFlat(value)) return !(rows === 1 && columns === 1) && value.some((item) => item !== null);
  if (!isFlat(value[0])) return false;
  if ((rows === 1) === (columns === 1)) return true;
  return rows === 1 ? value.length === 1 : value[0].length === 1;
}

/** One block or a list of them, as a list that does not end in zero blocks. */
function asList(value: unknown, rows?: number, columns?: number): unknown[] {
  const items = isOneBlock(value, rows, columns) ? [value] : (value as unknown[]);
  const blocks = items.map((item) => asBlock(item, rows, columns));
  while (blocks.length > 1 && blocks.at(-1) === null) blocks.pop();
  return blocks;
}

/** A level's fields, with `up` and `down` as lists. `order` is its own, and `other` that of the levels it meets. */
function readLevel(fields: Entry, order?: number, other?: number) {
  return {
    ...fields,
    local: asBlock(fields.local, order, order),
    up: asList(fields.up, order, other),
    down: asList(fields.down, other, order),
  };
}

/** The levels of a chain whose levels differ. MATLAB writes a list of one level as that level. */
function levelsOf(value: unknown, repeats: unknown): unknown {
  const written = isEntry(value) ? [value] : value;
  if (!Array.isArray(written)) return value;
  const levels = written.map((level, i) => respell(level, ["levels", i]));
  const sizes = levels.map((level) => (isEntry(level) ? extent(level.local, "rows") : undefined));
  return levels.map((level, i) => {
    if (!isEntry(level)) return level;
    const above = repeats && i === levels.length - 1 ? sizes[i] : sizes[i + 1];
    const widths: Record<string, number | undefined> = { down: sizes[i - 1], local: sizes[i], up: above };
    for (const key of Object.keys(level)) level[key] = asBlock(level[key], sizes[i], widths[key]);
    return level;
  });
}

/** Takes the value of a chain file, and finds the type of its chain from how far it may move. */
function chainOf(value: unknown): ChainFile {
  const fields = respell(value);
  if (!isEntry(fields)) return { type: "QBD", chain: value as Chain };
  if ("booths" in fields) throw new InputError('This is the model of a lane. Use "tollbooth solve".');
  const time =
    typeof fields.time === "string" ? fields.time.normalize("NFKC").trim().toLowerCase() : fields.time;
  if ("levels" in fields) {
    const chain = { ...fields, time, levels: levelsOf(fields.levels, fields.repeats) };
    return { type: "level-dependent QBD", chain: chain as LevelChain };
  }
  const order = extent(fields.local, "rows") ?? orderFrom(fields.up) ?? orderFrom(fields.down);
  const level = readLevel(fields, order, order);
  const given = isNothing(fields.boundary) ? undefined : respell(fields.boundary, ["boundary"]);
  const boundary = isEntry(given)
    ? readLevel(given, extent(given.local, "rows") ?? orderFrom(given.up), order)
    : undefined;

  if (boundary && isEntry(given) && "reset" in given) {
    const reset = asBlock(given.reset, order, extent(boundary.local, "rows") ?? orderFrom(given.up));
    Object.assign(boundary, { reset });
  }

  const skips = (way: "up" | "down") => level[way].length > 1 || (boundary?.[way].length ?? 1) > 1;
  if (skips("up") && skips("down")) {
    throw new InputError(
      "up and down both list several blocks, but a chain may skip levels in one direction only. " +
        "Join neighbouring levels into one, until it rises or falls by one at a time.",
      { path: ["up"] },
    );
  }
  const step = skips("up") ? "down" : "up";
  const chain: unknown = {
    ...level,
    time,
    [step]: level[step][0],
    boundary: boundary ? { ...boundary, [step]: boundary[step][0] } : given,
  };
  if (step === "down") return { type: "M/G/1", chain: chain as MG1Chain };
  return { type: level.down.length > 1 ? "GI/M/1" : "QBD", chain: chain as Chain };
}

/**
 * Reads a chain file, as written by hand or by MATLAB's `jsonencode`. The solver checks the blocks: pass its
 * error to `locate`, which adds the name of the file and the line.
 */
export async function readChain(
  source: Source,
): Promise<ChainFile & { warnings: string[]; locate(error: unknown): unknown }> {
  const { value, warnings, locate } = await readDocument(source, "chain");
  try {
    return { ...chainOf(value), warnings, locate };
  } catch (error) {
    throw locate(error);
  }
}
