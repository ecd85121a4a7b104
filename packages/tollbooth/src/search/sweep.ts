import { InputError, LimitError } from "@phasetype/linalg";
import { Evaluation, type RunOptions } from "../evaluate/evaluation.js";
import { type Measure, parseMeasure } from "../evaluate/paths.js";
import { LIMITS } from "../model/limits.js";
import { parsePlaza } from "../model/parse.js";
import { type SteadyPlaza, steady, withBooths } from "../model/plaza.js";
import { quote } from "../model/problem.js";
import type { Model } from "../model/schema.js";
import type { Rate } from "../model/units.js";
import { checkOptions } from "../options.js";
import { pacer, type SearchOptions } from "../pacing.js";
import { hasInfiniteLane, limitsOf } from "./infinite-lane.js";
import { type LaneRow, type Sweep, shapeOf, valuesOf } from "./rows.js";
import { rowOf } from "./trial.js";
import { readCount, readDemand, readLanes, readRoom, withRate } from "./variants.js";

/** Options of {@link sweep}. Give one list, or several for every combination. */
export interface SweepOptions extends SearchOptions, RunOptions {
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
  checkOptions(options, ["rates", "booths", "lanes", "room", "measures", "seed", "vehicles"]);
  const lane = steady(parsePlaza(model));
  const { rates: givenRates, booths: givenCounts, lanes: givenLanes, room: givenRoom } = options ?? {};
  if (!givenRates && !givenCounts && !givenLanes && !givenRoom)
    throw new InputError("A sweep needs rates, booths, lanes or room.");
  const rates = listed("rates", givenRates ?? [lane.arrivals.rate]).map((rate) =>
    readDemand(rate, lane, "A rate"),
  );
  const counts = listed("booths", givenCounts ?? [lane.booths.length]).map((count) =>
    count === Infinity ? count : readCount(count, lane, "A number of booths"),
  );
  const widths = listed("lanes", givenLanes ?? [lane.lanes]).map((count) =>
    readLanes(count, "A number of lanes"),
  );
  const rooms = listed("room", givenRoom ?? [lane.room]).map((room) =>
    room === Infinity ? room : readRoom(room, "A number of places"),
  );
  if (counts.includes(Infinity) && !widths.every((lanes) => hasInfiniteLane({ ...lane, lanes }))) {
    throw new InputError(
      "The infinite lane is solved only where there is no moveUp, and an exact method takes the model. Give a large number of booths instead.",
      { path: ["booths"] },
    );
  }
  const paths = options.measures ?? [
    ...DEFAULT_MEASURES,
    ...(rooms.some(Number.isFinite) ? ["probability.lost"] : []),
  ];
  const total = rates.length * counts.length * widths.length * rooms.length;
  if (total > MAX_ROWS) {
    throw new LimitError(`The sweep has ${total} rows, and the limit is ${MAX_ROWS}. Take fewer steps.`, {
      size: total,
      limit: MAX_ROWS,
    });
  }
  const longest = Math.min(LIMITS.booths, Math.max(...new Set(counts)));
  const measures = listed("measures", paths).map((path) =>
    parseMeasure(path, { unit: lane.unit, booths: longest }),
  );

  const pace = pacer(options);
  const rows: LaneRow[] = [];
  const layouts = widths.flatMap((lanes) =>
    counts.flatMap((count) => rooms.map((room) => ({ lanes, count, room }))),
  );
  for (const { lanes, count, room } of layouts) {
    for (const rate of rates) {
      await pace(rows.length, total);
      rows.push({
        ...(givenLanes && { lanes }),
        ...rowAt({ ...lane, lanes, room }, count, rate, measures, options),
      });
    }
  }
  options.onProgress?.({ done: total, total });
  const kinds = Object.fromEntries(measures.map(({ path, kind }) => [path, kind]));
  return {
    ...(rows.some((row) => row.simulation) && { method: "simulation" }),
    unit: lane.unit,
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

function rowAt(
  lane: SteadyPlaza,
  count: number,
  rate: number,
  measures: readonly Measure[],
  settings: RunOptions,
): LaneRow {
  const booths = count === Infinity ? null : count;
  if (rate === 0) {
    const basics = {
      arrivalRate: 0,
      load: 0,
      capacity: booths && new Evaluation(withBooths(lane, booths)).capacity,
    };
    return {
      ...shapeOf(lane),
      booths,
      ...basics,
      stable: true,
      values: valuesOf(measures, ({ quantity }) =>
        quantity.isBasic ? basics[quantity.name as "load"] : null,
      ),
    };
  }
  const scaled = withRate(lane, rate);
  if (booths !== null)
    return rowOf(
      new Evaluation(withBooths(scaled, booths), measures, { ...settings, arrivalRate: rate }),
      measures,
    );
  return {
    ...shapeOf(lane),
    booths,
    arrivalRate: rate,
    load: 0,
    capacity: null,
    stable: true,
    values: limitsOf(scaled, measures),
  };
}
