import type { MeasureKind } from "../evaluate/measures.js";
import type { Measure } from "../evaluate/paths.js";
import type { Unit } from "../model/lane.js";
import { boothsOf, lanesOf, type Site } from "../model/site.js";
import type { Range } from "../uncertainty/ranges.js";

/** The value of each measure, by its path. Null where the lane is unstable or has no such value. */
export type MeasureValues = Record<string, number | null>;

/** One lane that a sweep or a search looked at. Times are in the model's unit, and rates are per that unit. */
export interface LaneRow {
  /** The number of booths, or null for the infinite lane. */
  booths: number | null;
  arrivalRate: number;
  load: number;
  /** Null for the infinite lane. */
  capacity: number | null;
  /** Whether there is a steady state: the room is limited, or the load is below 1 by more than 1e-8. */
  stable: boolean;
  values: MeasureValues;
  /** The lanes side by side, where there are several or their number is varied. */
  lanes?: number;
  /** The places to wait, where they are limited. */
  room?: number;
  /** In a sweep with `ranges`: the range that the data support, by path. */
  ranges?: Record<string, Range>;
  /** In a search with limited room: the share of vehicles that are turned away. */
  lost?: number;
  /** Present where a value is simulated, since no exact method gives it. */
  simulation?: RowSimulation;
}

/** The run behind a row's simulated values. Every row has the same seed, so rows differ by less than their noise. */
export interface RowSimulation {
  vehicles: number;
  /** The 95% interval of each simulated value, by path. Null where it has none, as for a variance. */
  intervals: Record<string, [low: number, high: number] | null>;
  /** Reasons to distrust the run, as sentences. */
  warnings: string[];
}

/** A row that was held against targets. */
export interface JudgedRow extends LaneRow {
  booths: number;
  capacity: number;
  /** Where a count has a name, as `pay.room`: each count that varies. */
  counts?: Record<string, number>;
  /** Where the model rests on measurements: the share of plausible models in which it meets the targets. */
  confidence?: number;
  /** Where only booths vary: the capacity over that of the first booth alone. */
  gain?: number;
  /** Whether it is stable and meets every target. */
  meets: boolean;
  /** For a simulated row: whether `meets` could be otherwise within the intervals. */
  withinNoise?: boolean;
}

/** What a search says of itself where it rests on simulated figures. Both fields are absent where it is exact. */
export interface Evidence {
  method?: "simulation";
  /** Whether the answer could be another within the intervals. */
  withinNoise?: boolean;
}

export function evidenceOf(rows: readonly Pick<JudgedRow, "simulation" | "withinNoise">[]): Evidence {
  if (!rows.some(({ simulation }) => simulation)) return {};
  return { method: "simulation", withinNoise: rows.some(({ withinNoise }) => withinNoise) };
}

/** Measures over demand, booths, lanes or room. */
export interface Sweep {
  /** Present where any row is simulated. */
  method?: "simulation";
  unit: Unit | null;
  /** The keys of each row's `values`, in the order asked for. */
  measures: string[];
  /** What each of them measures, which gives its unit. */
  kinds: Record<string, MeasureKind>;
  rows: LaneRow[];
}

/** The fields of a row that say which layout it is. */
export function shapeOf(site: Site): Pick<LaneRow, "lanes" | "room"> & { booths: number } {
  const [booths, lanes, room] = [
    boothsOf(site),
    lanesOf(site),
    Math.min(...site.groups.map((group) => group.room)),
  ];
  return { ...(lanes > 1 && { lanes }), booths: booths.length, ...(room < Infinity && { room }) };
}

export function valuesOf(
  measures: readonly Measure[],
  value: (measure: Measure) => number | null,
): MeasureValues {
  return Object.fromEntries(measures.map((measure) => [measure.path, value(measure)]));
}
