import { InputError, LimitError } from "@phasetype/linalg";
import { evaluationOf } from "../evaluate/evaluation.js";
import { type Measure, namesOf, parseMeasures } from "../evaluate/paths.js";
import { type Change, changed } from "../model/changes.js";
import { inputsOf } from "../model/describe.js";
import { LIMITS } from "../model/limits.js";
import { parseSite } from "../model/parse.js";
import { steady } from "../model/plaza.js";
import { quote } from "../model/problem.js";
import type { Model } from "../model/schema.js";
import { canLose, type Site } from "../model/site.js";
import type { Rate } from "../model/units.js";
import { checkOptions } from "../options.js";
import { pacer } from "../pacing.js";
import { type RangeOptions, rangesOf, samplingOf } from "../uncertainty/ranges.js";
import { Sample } from "../uncertainty/sample.js";
import { type Counted, readCount, readCounts } from "./counts.js";
import { readDemand } from "./demand.js";
import { hasInfiniteLane, limitsOf } from "./infinite-lane.js";
import { type LaneRow, type Sweep, shapeOf, valuesOf } from "./rows.js";
import { rowOf } from "./trial.js";

/** Options of {@link sweep}. Give one list, or several for every combination. */
export interface SweepOptions extends RangeOptions {
  /** The group or the stop whose booths, lanes and room are meant. The default is the first stop. */
  of?: string;
  /** Whether each row gets the range that the data support, where the model says what was `observed`. */
  ranges?: boolean;
  /** Arrival rates, such as `0.05` or `"180/h"`. The model's arrivals are sped up or slowed down to each. */
  rates?: readonly Rate[];
  /**
   * Numbers of booths. A lane takes the model's booths from the first, and repeats the last. `Infinity` is
   * the infinite lane.
   */
  booths?: readonly number[];
  /** Numbers of lanes side by side. */
  lanes?: readonly number[];
  /** Numbers of places to wait. `Infinity` is a queue with no end. */
  room?: readonly number[];
  /** Paths of the measures to tabulate. The default is the mean queue, batches ahead and three times, and with limited room the share lost. */
  measures?: readonly string[];
}

/** The columns of Table 2 in He & Chao (2014). */
const DEFAULT_MEASURES = [
  "queue.waiting.mean",
  "queueAtArrival.batchesAhead.mean",
  "time.waiting.mean",
  "time.sojourn.mean",
  "time.departureDelay.mean",
];

const MAX_ROWS = 100_000;

/**
 * Tabulates measures over lanes, booths, room and demand, with the last changing fastest.
 * An unstable lane is a row with `stable: false` and null values. A rate of 0 has null values too. What
 * no exact method gives is simulated, and its row says so.
 *
 * @throws InputError for a faulty model, rate or count, or one that names the nearest valid path.
 * @throws LimitError before anything is solved, for too long a lane or over 100,000 rows.
 */
export async function sweep(model: Model, options: SweepOptions): Promise<Sweep> {
  checkOptions(options, [
    "rates",
    "booths",
    "lanes",
    "room",
    "of",
    "measures",
    "seed",
    "vehicles",
    "ranges",
    "draws",
    "workers",
  ]);
  const site = steady(parseSite(model));
  const { rates: givenRates, booths, lanes, room, of, seed, vehicles } = options ?? {};
  if (!givenRates && !booths && !lanes && !room)
    throw new InputError("A sweep needs rates, booths, lanes or room.");
  const rates =
    givenRates &&
    listed("rates", givenRates).map(
      (rate): Change => ({ what: "rate", value: readDemand(rate, site, "A rate") }),
    );
  const steps = (what: Counted, list: readonly number[] | undefined, name: string): Change[][] => {
    if (!list) return [];
    const [{ places }] = readCounts(of ? `${of}.${what}` : what, site);
    return [
      listed(what, list).map((count) => ({
        what,
        places,
        value: count === Infinity && what !== "lanes" ? count : readCount(what, count, site, name),
      })),
    ];
  };
  const axes = [
    ...steps("lanes", lanes, "A number of lanes"),
    ...steps("booths", booths, "A number of booths"),
    ...steps("room", room, "A number of places"),
    ...(rates ? [rates] : []),
  ];
  const total = axes.reduce((product, { length }) => product * length, 1);
  if (total > MAX_ROWS) {
    throw new LimitError(`The sweep has ${total} rows, and the limit is ${MAX_ROWS}. Take fewer steps.`, {
      size: total,
      limit: MAX_ROWS,
    });
  }
  const widest = changed(
    site,
    ...(lanes ? [axes[0].reduce((most, change) => (change.value > most.value ? change : most))] : []),
  );
  if (booths?.includes(Infinity) && !hasInfiniteLane(widest)) {
    throw new InputError(
      "The infinite lane is solved only where there is no moveUp, and an exact method takes the model. Give a large number of booths instead.",
      { path: ["booths"] },
    );
  }
  const usual = [
    ...DEFAULT_MEASURES,
    ...((room ? room.some(Number.isFinite) : canLose(site)) ? ["probability.lost"] : []),
  ];
  const names = {
    ...namesOf(site),
    ...(booths && { booths: Math.min(LIMITS.booths, Math.max(...new Set(booths))) }),
  };
  const measures = parseMeasures(options.measures ?? usual, names);

  const pace = pacer(options);
  const rows: LaneRow[] = [];
  const sampling = options.ranges &&
    inputsOf(site).length > 0 && { ...samplingOf(options, () => 0), advance: () => pace(rows.length, total) };
  for (const changes of axes.reduce<Change[][]>(
    (all, axis) => all.flatMap((before) => axis.map((change) => [...before, change])),
    [[]],
  )) {
    await pace(rows.length, total);
    const arrivalRate = changes.find(({ what }) => what === "rate")?.value ?? site.arrivals.rate;
    const isEndless = changes.some(({ what, value }) => what === "booths" && value === Infinity);
    const own = changed(
      site,
      ...changes.filter(({ what, value }) => (what === "rate" ? value > 0 : what !== "booths" || !isEndless)),
    );
    const layout =
      isEndless || arrivalRate === 0 ? null : evaluationOf(own, measures, { seed, vehicles, arrivalRate });
    const row = layout ? rowOf(layout, measures) : limitRow(own, isEndless, arrivalRate, measures);
    if (layout && sampling)
      row.ranges = (await rangesOf(new Sample(site, changes, layout, sampling), measures)).ranges;
    // A row tells the counts of what was swept.
    for (const { what, value } of changes)
      if (what !== "rate" && (of || what === "lanes"))
        Object.assign(row, { [what]: value < Infinity ? value : undefined });
    rows.push(row);
  }
  options.onProgress?.({ done: total, total });
  const kinds = Object.fromEntries(measures.map(({ path, kind }) => [path, kind]));
  return {
    ...(rows.some((row) => row.simulation) && { method: "simulation" }),
    unit: site.unit,
    measures: Object.keys(kinds),
    kinds,
    rows,
  };
}

function listed<T>(name: string, list: readonly T[]): readonly T[] {
  if (Array.isArray(list) && list.length > 0) return list;
  throw new InputError(`${name} is ${quote(list)}, but must be a list with at least one entry.`, {
    path: [name],
  });
}

/** The row of an infinite lane, or of one with no demand. */
function limitRow(
  site: Site,
  isEndless: boolean,
  arrivalRate: number,
  measures: readonly Measure[],
): LaneRow {
  const basics: Record<string, number | null> = {
    arrivalRate,
    load: 0,
    capacity: isEndless ? null : evaluationOf(site).basics.capacity,
  };
  const values =
    arrivalRate > 0 ? limitsOf(site, measures) : valuesOf(measures, ({ path }) => basics[path] ?? null);
  return {
    ...shapeOf(site),
    ...(isEndless && { booths: null }),
    arrivalRate,
    load: 0,
    capacity: basics.capacity,
    stable: true,
    values,
  };
}
