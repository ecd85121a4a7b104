import { InputError } from "@phasetype/linalg";
import type { RunOptions } from "../evaluate/evaluation.js";
import type { Unit } from "../model/lane.js";
import { parsePlaza } from "../model/parse.js";
import { type SteadyPlaza, steady } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { checkOptions } from "../options.js";
import { pacer, type SearchOptions } from "../pacing.js";
import { type CountLimits, readCounts, type Stop } from "./counts.js";
import { limitsOf } from "./infinite-lane.js";
import { type Evidence, evidenceOf, type JudgedRow, type MeasureValues } from "./rows.js";
import { scan } from "./scan.js";
import { type Goal, parseTargets, type Target } from "./targets.js";

/** Options of a search for a layout that meets targets. */
export interface TargetOptions extends SearchOptions, RunOptions {
  /** Bounds that must all hold, such as `"time.waiting.p95<=60s"` or `"booths.0.utilization>=50%"`. */
  targets: readonly string[];
}

/** Options of {@link size}. */
export interface SizeOptions extends TargetOptions, CountLimits {
  /** What to find the fewest of: `booths`, which is the default, `lanes`, `room`, or several of them. */
  vary?: string | readonly string[];
}

/** Why no layout was found. */
export interface Shortfall {
  /**
   * - `bound`: it is proven that no layout larger than those tried meets these targets.
   * - `settled`: their measures have settled short of them. Larger layouts were not tried.
   * - `limit`, or `maxBooths` where only booths vary: none up to the largest considered meets all the targets.
   */
  reason: "bound" | "settled" | "limit" | "maxBooths";
  /** The targets at fault, as given. At a limit, those that no layout met, which may be none. */
  targets: string[];
  /** Where only booths vary: each target's measure in the infinite lane, or null where that is not known. */
  infiniteLane?: MeasureValues;
}

/** What {@link size} found. It has the limit of each count that varies. */
export interface SizeResult extends Evidence, CountLimits {
  vary: string[];
  /** Where one count varies, the fewest of it that meet the targets, or null. */
  booths?: number | null;
  lanes?: number | null;
  room?: number | null;
  /** The layouts that meet the targets, and that no smaller one beats. */
  layouts: JudgedRow[];
  unit: Unit | null;
  targets: Target[];
  /** Null where there is a layout. */
  unmet: Shortfall | null;
  /** Each layout tried. */
  rows: JudgedRow[];
}

/**
 * The fewest booths, lanes or places to wait with which a model is stable and meets every target. With several of
 * them, every layout that does unless another has no more of any: 3 lanes of 2 booths stand beside 5 lanes of 1.
 *
 * A lane of K booths takes the model's first K, and repeats the last where the model has fewer. An unstable layout
 * is a row, not an error. What no exact method gives is simulated.
 *
 * @throws InputError for a faulty model, or one that names the nearest valid target.
 */
export async function size(model: Model, options: SizeOptions): Promise<SizeResult> {
  checkOptions(options, ["targets", "vary", "maxBooths", "maxLanes", "maxRoom", "seed", "vehicles"]);
  const plaza = steady(parsePlaza(model));
  const counts = readCounts(options?.vary ?? "booths", plaza, options ?? {});
  for (const [limit, name] of Object.entries({ maxBooths: "booths", maxLanes: "lanes", maxRoom: "room" })) {
    if (options?.[limit as keyof CountLimits] !== undefined && !counts.some((count) => count.limit === limit))
      throw new InputError(`${limit} has no effect unless vary has ${name}.`, { path: [limit] });
  }
  const booths = counts.find(({ name }) => name === "booths")?.to ?? plaza.booths.length;
  const goals = parseTargets(options?.targets, { unit: plaza.unit, booths });
  const { rows, found, stop } = await scan(plaza, counts, goals, options, pacer(options));
  const vary = counts.map(({ name }) => name);
  const isBooths = vary.join() === "booths";
  for (const row of rows)
    Object.assign(row, isBooths ? { gain: row.capacity / rows[0].capacity } : { lanes: row.lanes ?? 1 });
  return {
    vary,
    ...(counts.length === 1 && { [vary[0]]: found[0]?.counts[0] ?? null }),
    layouts: found.map(({ row }) => row),
    unit: plaza.unit,
    ...evidenceOf(rows),
    targets: goals.map(({ target }) => target),
    ...Object.fromEntries(counts.map(({ limit, to }) => [limit, to])),
    unmet:
      stop &&
      (isBooths ? unmetByBooths(stop, plaza, goals) : { reason: stop.reason, targets: textsOf(stop) }),
    rows,
  };
}

/** Why no number of booths was found. */
export interface Unmet extends Required<Shortfall> {
  reason: "bound" | "settled" | "maxBooths";
}

const textsOf = ({ goals }: Stop) => goals.map(({ target }) => target.text);

export function unmetByBooths(stop: Stop, plaza: SteadyPlaza, goals: readonly Goal[]): Unmet {
  return {
    reason: stop.reason === "limit" ? "maxBooths" : stop.reason,
    targets: textsOf(stop),
    infiniteLane: limitsOf(
      plaza,
      goals.map(({ measure }) => measure),
    ),
  };
}
