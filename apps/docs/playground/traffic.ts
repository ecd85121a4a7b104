/** Where each vehicle of a run stands at one moment, in metres along a site that is drawn from above. */
import { formatNumber } from "@phasetype/files";
import type { ModelDescription, Unit, Vehicle, Visit } from "@phasetype/tollbooth";
import { PER_HOUR } from "./form/values.js";

/** The part of a description that the picture needs. */
type Site = Pick<ModelDescription, "booths" | "lanes" | "length" | "classes" | "groups" | "later">;

/** One lane of one stop. Traffic runs from `from` to `to`, and its queue ends at `head`. */
export interface Stretch {
  name: string;
  /** Lanes side by side count from 0. A later stop lies level with their middle. */
  row: number;
  from: number;
  head: number;
  to: number;
  /** The names of its booths, booth 1 first, and where a vehicle's front stands at each. */
  booths: { name: string; front: number }[];
  signal?: { cycle: number; green: number };
}

export interface Plan {
  rows: number;
  width: number;
  /** The length of a usual vehicle in a queue. */
  slot: number;
  first: Stretch[];
  later: Stretch[];
}

/** More lanes than these are left out of the picture. */
export const MOST_LANES = 10;

/** @param slots About how many vehicles fit across the picture. The first queue takes what the stops leave. */
export function planOf(site: Site, slots: number): Plan {
  const slot = site.classes?.[0].length ?? site.length ?? 7.5;
  const groups = site.groups ?? [{ name: "", count: site.lanes ?? 1, booths: site.booths }];
  const lanes = groups
    .flatMap((group) => Array.from({ length: group.count }, () => group))
    .slice(0, MOST_LANES);
  const [longest, gap] = [Math.max(...lanes.map(({ booths }) => booths.length)), 1.1 * slot];
  const stretch = (
    name: string,
    row: number,
    from: number,
    head: number,
    to: number,
    booths: { name: string }[],
  ) => ({
    ...{ name, row, from, head, to },
    booths: booths.map((booth, k) => ({ name: booth.name, front: to - k * gap })),
  });
  const places = ({ room = 3 }: { room?: number }) => slot * Math.min(room, 4);
  const rest = (site.later ?? []).reduce(
    (sum, stop) => sum + places(stop) + (stop.signal ? 0 : stop.booths.length * gap) + 0.3 * slot,
    0.5 * slot,
  );
  let end = Math.max(3 * slot + longest * gap, slots * slot - rest);
  const first = lanes.map(({ name, booths }, row) =>
    stretch(name, row, 0, end - booths.length * gap, end, booths),
  );
  const later = (site.later ?? []).map((stop) => {
    const [from, head] = [end, end + 0.3 * slot + places(stop)];
    end = head + (stop.signal ? 0 : stop.booths.length * gap);
    return {
      ...stretch(stop.name, (lanes.length - 1) / 2, from, head, end, stop.booths),
      signal: stop.signal,
    };
  });
  return { rows: lanes.length, width: end + 0.5 * slot, slot, first, later };
}

export type VehicleState = "coming" | "queueing" | "serving" | "blocked" | "gone" | "lost";

export interface Car {
  id: number;
  state: VehicleState;
  /** The index of its class. */
  kind: number;
  row: number;
  front: number;
  length: number;
  /** Through its service. */
  progress: number;
}

export interface Scene {
  /** Those just outside the picture are there too, so that they can drive in and out. */
  cars: Car[];
  /** By stretch, the vehicles that queue beyond its start. */
  hidden: Map<Stretch, number>;
  counts: Record<VehicleState, number>;
}

/** @param span How long before it arrives, and after it leaves, a vehicle is still drawn. */
export function sceneAt(
  site: Site,
  plan: Plan,
  vehicles: readonly Vehicle[],
  time: number,
  span: number,
): Scene {
  const scene: Scene = {
    cars: [],
    hidden: new Map(),
    counts: { coming: 0, queueing: 0, serving: 0, blocked: 0, gone: 0, lost: 0 },
  };
  const queues = new Map<Stretch, { car: Car; arrival: number }[]>();
  for (const [id, vehicle] of vehicles.entries()) {
    if (vehicle.arrival > time + span) break;
    const visits = [vehicle, ...(vehicle.later ?? [])];
    const stop = visits.findIndex(({ departure }) => departure > time);
    const visit = visits.at(stop) as Visit;
    const state = stateOf(visit, stop, time, vehicle.lost);
    scene.counts[state]++;
    const own =
      stop === 0 || visits.length === 1
        ? plan.first[vehicle.lost ? 0 : (vehicle.lane ?? 0)]
        : plan.later.at(stop < 0 ? stop : stop - 1);
    if (!own || visit.departure < time - span || (vehicle.lost && state === "coming")) continue;
    const kind = vehicle.class ?? 0;
    const length = site.classes?.[kind].length ?? plan.slot;
    const car = { id, state, kind, row: own.row, length, front: 0, progress: 0 };
    if (state === "queueing") {
      if (!queues.has(own)) queues.set(own, []);
      queues.get(own)?.push({ car, arrival: visit.arrival });
      continue;
    }
    if (state === "lost")
      Object.assign(car, { row: plan.rows, front: ((time - visit.arrival) / span) * (plan.width + length) });
    else if (state === "gone") car.front = plan.width + length;
    else if (state !== "coming") car.front = own.booths[visit.booth].front;
    if (state === "serving") car.progress = (time - visit.start) / (visit.finish - visit.start);
    scene.cars.push(car);
  }
  for (const [own, queue] of queues) {
    // A long vehicle may overhang the last booth.
    const atBooths = scene.cars.filter(
      ({ row, front }) => row === own.row && front > own.head && front <= own.to,
    );
    let front = Math.min(own.head, ...atBooths.map((car) => car.front - car.length));
    for (const { car } of queue.sort((a, b) => a.arrival - b.arrival)) {
      const isSeen = front - own.from > (own.from > 0 ? 0.9 * plan.slot : 0);
      if (!isSeen) scene.hidden.set(own, (scene.hidden.get(own) ?? 0) + 1);
      if (isSeen || (own.from === 0 && front > -2 * plan.slot)) scene.cars.push({ ...car, front });
      front -= car.length;
    }
  }
  scene.cars.sort((a, b) => a.id - b.id);
  return scene;
}

/** @param stop The first stop that the vehicle has not left, or −1. */
function stateOf(
  { arrival, start, finish }: Visit,
  stop: number,
  time: number,
  isLost = false,
): VehicleState {
  if (stop === 0 && time < arrival) return "coming";
  if (stop < 0) return isLost ? "lost" : "gone";
  return time < start ? "queueing" : time < finish ? "serving" : "blocked";
}

/** A moment of the simulation, as "1:05:20". */
export function formatElapsed(time: number, unit: Unit | null): string {
  if (!unit) return `time ${formatNumber(time, 2)}`;
  const seconds = Math.floor((3600 * time) / PER_HOUR[unit]);
  const twoDigits = (count: number) => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** Where to start the picture so that it is not of an empty site: when the vehicle with the longest wait of the first 100 arrives. */
export function openingTime(vehicles: readonly Vehicle[]): number {
  const wait = ({ start, arrival }: Vehicle) => start - arrival;
  return vehicles
    .slice(0, 100)
    .reduce((longest, vehicle) => (wait(vehicle) > wait(longest) ? vehicle : longest)).arrival;
}
