import { parsePlaza } from "../model/parse.js";
import { hasSchedule, type Plaza, type SteadyPlaza } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { checkOptions } from "../options.js";
import { Fate, type Records } from "./engine/records.js";
import { DayFeed } from "./sources/day-feed.js";
import { SteadyFeed } from "./sources/steady-feed.js";
import { timetableOf } from "./sources/timetable.js";
import { replayable, type Source, sourceOf } from "./sources/traffic.js";

/** Where a simulated lane's vehicles come from. */
export interface TrafficOptions {
  /** A whole number that fixes every random draw. The default is 1. */
  seed?: number;
  /**
   * Ascending arrival times in the model's unit, replayed in place of the model's arrivals. Ties are
   * allowed. Service times are still drawn from the booths' laws.
   */
  arrivalTimes?: ArrayLike<number>;
}

/** Options of {@link simulateVehicles}. */
export interface VehicleOptions extends TrafficOptions {
  /** Whether to list the vehicles that find no room too. The default is to leave them out. */
  includeLost?: boolean;
}

/** One vehicle's passage. Times are in the model's unit. */
export interface Vehicle {
  arrival: number;
  /** The index of its booth in the lane, from 0 for the one furthest downstream. */
  booth: number;
  /** When it enters the booth. */
  start: number;
  /** When its service ends. It is blocked from then until `departure`. */
  finish: number;
  departure: number;
  /** The index of its lane, from 0, where there are several. */
  lane?: number;
  /** Set for a vehicle that found no room. Its booth is −1, and all its times are that of its arrival. */
  lost?: true;
}

/**
 * The vehicles that pass through a lane, one at a time in order of arrival, starting with the lane empty.
 * The first arrives at time 0 and they never run out; with `arrivalTimes`, they arrive at those times. An
 * overloaded lane runs like any other. These are the vehicles that {@link simulate} sees with the same seed, in its first replay.
 * For a schedule they are those of the first day of {@link simulateDay}, and end with it.
 *
 * @throws InputError at the call, for a faulty model or option.
 */
export function simulateVehicles(model: Model, options: VehicleOptions = {}): Generator<Vehicle, void> {
  checkOptions(options, ["seed", "arrivalTimes", "includeLost"]);
  const plaza = parsePlaza(model);
  const source = sourceOf(options);
  const includeLost = options.includeLost === true;
  if (source.trace || !hasSchedule(plaza))
    return vehiclesIn(steadyBlocks(replayable(plaza, source), source), plaza, includeLost);
  const timetable = timetableOf(plaza);
  return vehiclesIn(
    new DayFeed(timetable, source.seed).blocks(0, [...timetable.slots.keys()]),
    timetable.plaza,
    includeLost,
  );
}

function* steadyBlocks(plaza: SteadyPlaza, source: Source): Generator<Records> {
  const feed = new SteadyFeed(plaza, source, true);
  for (const until = source.trace?.length ?? Infinity; feed.count < until; ) yield feed.next(until);
}

function* vehiclesIn(
  blocks: Iterable<Records>,
  { lanes }: Plaza,
  includeLost: boolean,
): Generator<Vehicle, void> {
  for (const records of blocks) {
    for (let i = 0; i < records.length; i++) {
      const [arrival, booth, start] = [records.arrival[i], records.booth[i], records.start[i]];
      const isLost = records.fate[i] === Fate.lost;
      if (isLost && !includeLost) continue;
      const vehicle: Vehicle = isLost
        ? { arrival, booth: -1, start: arrival, finish: arrival, departure: arrival, lost: true }
        : { arrival, booth, start, finish: start + records.service[i], departure: records.departure[i] };
      if (lanes > 1) vehicle.lane = records.lane[i];
      yield vehicle;
    }
  }
}
