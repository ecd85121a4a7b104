import { parseSite } from "../model/parse.js";
import { hasSchedule } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { lanesOf, type Site, type SteadySite } from "../model/site.js";
import { checkOptions } from "../options.js";
import { Fate, type Records } from "./engine/records.js";
import { DayFeed } from "./sources/day-feed.js";
import { SteadyFeed } from "./sources/steady-feed.js";
import { type Timetable, timetableOf } from "./sources/timetable.js";
import { replayable, type Source, sourceOf, type TrafficOptions } from "./sources/traffic.js";

/** Options of {@link simulateVehicles}. */
export interface VehicleOptions extends TrafficOptions {
  /** Whether to list the vehicles that find no room too. The default is to leave them out. */
  includeLost?: boolean;
}

/** One vehicle's passage through one stop. Times are in the model's unit. */
export interface Visit {
  arrival: number;
  /** The index of its booth in the lane, from 0 for the one furthest downstream. */
  booth: number;
  /** When it enters the booth. */
  start: number;
  /** When its service ends. It is blocked from then until `departure`. */
  finish: number;
  departure: number;
}

/** One vehicle, with its passage through the first stop. */
export interface Vehicle extends Visit {
  /** The index of its lane, from 0, where there are several. They count on from one group to the next. */
  lane?: number;
  /** The index of its class, where there are several. */
  class?: number;
  /** Its passage through each later stop, where there are any. */
  later?: Visit[];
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
  checkOptions(options, ["seed", "arrivalTimes", "classes", "includeLost"]);
  const site = parseSite(model);
  const source = sourceOf(site, options);
  const includeLost = options.includeLost === true;
  if (source.trace || !hasSchedule(site))
    return vehiclesIn(steadyBlocks(replayable(site, source), source), site, includeLost);
  const timetable = timetableOf(site);
  return vehiclesIn(dayBlocks(timetable, source), timetable.site, includeLost);
}

function* steadyBlocks(site: SteadySite, source: Source): Generator<Records> {
  const feed = new SteadyFeed(site, source, true);
  for (const until = source.trace?.length ?? Infinity; feed.count < until; )
    yield* feed.engine.finished(feed.next(until));
  feed.finish();
  yield* feed.engine.finished(null);
}

function* dayBlocks(timetable: Timetable, { seed }: Source): Generator<Records> {
  const feed = new DayFeed(timetable, seed);
  for (const records of feed.blocks(0, [...timetable.slots.keys()])) yield* feed.engine.finished(records);
}

function visitIn({ arrival, booth, start, service, departure }: Records, i: number): Visit {
  return {
    arrival: arrival[i],
    booth: booth[i],
    start: start[i],
    finish: start[i] + service[i],
    departure: departure[i],
  };
}

function* vehiclesIn(blocks: Iterable<Records>, site: Site, includeLost: boolean): Generator<Vehicle, void> {
  const lanes = lanesOf(site);
  for (const records of blocks) {
    for (let i = 0; i < records.length; i++) {
      const arrival = records.arrival[i];
      const isLost = records.fate[i] === Fate.lost;
      if (isLost && !includeLost) continue;
      const vehicle: Vehicle = isLost
        ? { arrival, booth: -1, start: arrival, finish: arrival, departure: arrival, lost: true }
        : visitIn(records, i);
      if (lanes > 1) vehicle.lane = records.lane[i];
      if (site.classes.length > 1) vehicle.class = records.kind[i];
      if (site.later.length > 0 && !isLost) vehicle.later = records.later.map((stop) => visitIn(stop, i));
      yield vehicle;
    }
  }
}
