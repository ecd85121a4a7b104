import type { RunOptions } from "../evaluate/evaluation.js";
import { namesOf, parseMeasure, parseMeasures } from "../evaluate/paths.js";
import type { Unit } from "../model/lane.js";
import { parseSite } from "../model/parse.js";
import { hasSchedule } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { canLose, type Site } from "../model/site.js";
import { checkOptions } from "../options.js";
import { pacer, type SearchOptions } from "../pacing.js";
import { samplingOf } from "../uncertainty/ranges.js";
import { Sample } from "../uncertainty/sample.js";
import { type ConfidenceOptions, jointShareOf, passesOf, readConfidence } from "./confidence.js";
import { COUNTED, type CountLimits, checkLimits, readCounts } from "./counts.js";
import { limitsOf } from "./infinite-lane.js";
import { type Evidence, evidenceOf, type JudgedRow, type MeasureValues } from "./rows.js";
import { scan, type Tried } from "./scan.js";
import type { Stop } from "./stops.js";
import { type Goal, parseTargets, type Target } from "./targets.js";

/** Options of a search for a layout that meets targets. */
export interface TargetOptions extends SearchOptions, RunOptions {
  /** Bounds that must all hold, such as `"time.waiting.p95<=60s"` or `"booths.0.utilization>=50%"`. */
  targets: readonly string[];
}

/** Options of {@link size}. */
export interface SizeOptions extends Partial<TargetOptions>, CountLimits, ConfidenceOptions {
  /** What to find the fewest of: `booths`, which is the default, `lanes`, `room`, those of a group or a stop as `pay.room`, or several. */
  vary?: string | readonly string[];
  /** A measure to make least, such as `cost.total`, in place of the counts. Targets are then optional. */
  minimize?: string;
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
  /** The path that was made least. `layouts` then has the best alone. */
  minimize?: string;
  /** The confidence that was asked for. */
  confidence?: number;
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
 * is a row, not an error. What no exact method gives is simulated. With a schedule, a target must hold in every
 * period, unless its path starts with `overall.`.
 *
 * @throws InputError for a faulty model, or one that names the nearest valid target.
 */
export async function size(model: Model, options: SizeOptions): Promise<SizeResult> {
  checkOptions(options, [
    "targets",
    "vary",
    "minimize",
    "maxBooths",
    "maxLanes",
    "maxRoom",
    "seed",
    "vehicles",
    "confidence",
    "ranges",
    "draws",
    "workers",
  ]);
  const site = parseSite(model);
  const { vary: asked = "booths", minimize, seed, vehicles } = options ?? {};
  const counts = readCounts(asked, site, options);
  checkLimits(counts, options ?? {});
  const names = {
    ...namesOf(site),
    booths: counts.find(({ what }) => what === "booths")?.to ?? namesOf(site).booths,
  };
  const goals = parseTargets(options?.targets, names, minimize !== undefined);
  const least = minimize === undefined ? null : parseMeasure(minimize, names);
  const losing = canLose(site) || counts.some(({ what }) => what === "room");
  const parts =
    least?.quantity.name === "cost.total"
      ? parseMeasures(["cost.open", "cost.time", ...(losing ? ["cost.lost"] : [])], names)
      : [];

  const wanted = readConfidence(site, options, goals);
  const sampling = samplingOf(options, (draws) => 4 * draws);
  const weigh = async ({ changes, trial, row }: Tried) => {
    row.confidence ??= jointShareOf(await passesOf(new Sample(site, changes, trial.layout, sampling), goals));
    row.meets &&= row.confidence >= (wanted ?? 0);
    return (wanted ?? 0) - row.confidence;
  };
  const objective = least ? [least, ...parts] : undefined;
  const { tried, found, stop } = await scan(site, {
    counts,
    goals,
    settings: { seed, vehicles },
    objective,
    confirm: wanted ? weigh : undefined,
    pace: pacer(options),
  });
  const rows = tried.map(({ row }) => row);
  // Each row costs a run for every draw, so of many simulated ones only those near the answer are weighed.
  const near = rows.some((row) => row.simulation)
    ? counts.length > 1 || found.length === 0
      ? []
      : tried.slice(hasSchedule(site) ? -2 : -4)
    : tried.slice(-60);
  for (const entry of wanted === null ? [] : [...found, ...near]) await weigh(entry);

  const vary = counts.map(({ name }) => name);
  const isBooths = vary.join() === "booths";
  for (const { row, counts: own } of tried) {
    Object.assign(row, isBooths ? { gain: row.capacity / rows[0].capacity } : { lanes: row.lanes ?? 1 });
    if (vary.some((name) => name.includes(".")))
      row.counts = Object.fromEntries(vary.map((name, i) => [name, own[i]]));
  }
  const [best] = found;
  const reach = (row: JudgedRow, end: 0 | 1) => row.simulation?.intervals[least?.path ?? ""]?.[end];
  const rivals =
    least && best
      ? rows.filter(
          (row) =>
            row.meets && row !== best.row && (reach(row, 0) ?? Infinity) <= (reach(best.row, 1) ?? -Infinity),
        )
      : [];
  for (const row of rivals.length > 0 ? [best.row, ...rivals] : []) row.withinNoise = true;
  return {
    vary,
    ...(least && { minimize: least.path }),
    ...(wanted ? { confidence: wanted } : {}),
    ...((counts.length === 1 || least) &&
      Object.fromEntries(
        counts.flatMap(({ what, name }, i) =>
          counts.length === 1 || what === name ? [[what, best?.counts[i] ?? null]] : [],
        ),
      )),
    layouts: found.map(({ row }) => row),
    unit: site.unit,
    ...evidenceOf(rows),
    targets: goals.map(({ target }) => target),
    ...Object.fromEntries(counts.map(({ what, to }) => [COUNTED[what].limit, to])),
    unmet:
      stop && (isBooths ? unmetByBooths(stop, site, goals) : { reason: stop.reason, targets: textsOf(stop) }),
    rows,
  };
}

/** Why no number of booths was found. */
export interface Unmet extends Required<Shortfall> {
  reason: "bound" | "settled" | "maxBooths";
}

const textsOf = ({ goals }: Stop) => goals.map(({ target }) => target.text);

export function unmetByBooths(stop: Stop, site: Site, goals: readonly Goal[]): Unmet {
  return {
    reason: stop.reason === "limit" ? "maxBooths" : stop.reason,
    targets: textsOf(stop),
    infiniteLane: limitsOf(
      site,
      goals.map(({ measure }) => measure),
    ),
  };
}
