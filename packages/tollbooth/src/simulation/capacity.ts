import { seededRandom } from "@phasetype/map-ph";
import { type Group, lanesOf, type Site, type SteadySite, withGroups } from "../model/site.js";
import { partsOf } from "../model/split.js";
import { tieOf } from "./engine/ties.js";
import type { EventEngine } from "./events/engine.js";
import { laneCapacity } from "./lane-capacity.js";
import { eventEngine } from "./sources/engines.js";
import { SteadyFeed } from "./sources/steady-feed.js";
import { streamsOf } from "./sources/traffic.js";
import { student } from "./tally/pooled.js";
import { BATCHES } from "./tally/tally.js";

/** The highest demand at which no queue grows without end, were the first stop's room unlimited. */
export interface Capacity {
  readonly value: number;
  /** Where it is simulated: half the width of its 95% interval, and the vehicles run. */
  readonly run: { readonly halfWidth: number; readonly vehicles: number } | null;
  /** The group at which the queue then stands. */
  readonly group: number;
}

/** A simulated capacity is known to this share, or rests on this many vehicles. */
const PRECISION = 0.005;
const MOST_VEHICLES = 4_000_000;

const known = new Map<string, Capacity>();

/** By formula where the arrivals can be split beforehand. With `vehicles`, a simulated one is rough and quick. */
export function capacityOf(site: Site, vehicles?: number): Capacity {
  const parts = partsOf(site);
  if (parts) {
    const limits = parts.map(({ plaza, share }) => (plaza.lanes * laneCapacity(plaza)) / share);
    const value = Math.min(...limits);
    return { value, run: null, group: limits.indexOf(value) };
  }
  const free = withGroups(site, (group) => site.groups.includes(group) && { room: Infinity });
  const { arrivals, storage, costs, names, counted, ...layout } = free;
  const key = JSON.stringify([layout, vehicles], (name, value) => (name === "law" ? value.key : value));
  const capacity = known.get(key) ?? saturated(free, vehicles);
  if (known.size >= 1000) known.clear();
  known.set(key, capacity);
  return capacity;
}

/**
 * The rate at which vehicles leave while a fixed number are kept on the site. With enough of them, whatever is the
 * bottleneck always has a queue, and they keep their shares.
 */
function saturated(site: Site, rough?: number): Capacity {
  const lanes = lanesOf(site);
  const places = site.later.reduce(
    (sum, { room, booths }) => sum + booths.length + (room < Infinity ? room : 0),
    0,
  );
  const kept = places + Math.min(20_000, Math.max(500, (site.choice === "random" ? 300 : 30) * lanes));
  const engine = eventEngine(site, streamsOf(site, seededRandom(1), tieOf(site)), false);
  let batch = Math.ceil(Math.max(rough ?? 40_000, 20 * kept) / BATCHES);
  engine.saturate(kept, 4 * batch);
  const times = [engine.clock.now];
  for (;;) {
    while (times.length <= BATCHES) {
      engine.saturate(kept, engine.left + batch);
      times.push(engine.clock.now);
    }
    const mean = (times[BATCHES] - times[0]) / BATCHES;
    const squares = times.slice(1).reduce((sum, time, i) => sum + (time - times[i] - mean) ** 2, 0);
    const precision = (student(BATCHES - 1) * Math.sqrt(squares / BATCHES / (BATCHES - 1))) / mean;
    if (rough || precision <= PRECISION || engine.left >= MOST_VEHICLES) {
      const queues = engine.groups.map(
        (own) => own.reduce((sum, { waiting }) => sum + waiting, 0) / own.length,
      );
      // Drivers even out the queues that they can choose among. Of those, it is the group that most have to take.
      const taken = site.groups.map(({ accepts }, g) =>
        queues[g] < Math.max(...queues) / 2
          ? 0
          : site.classes.reduce(
              (sum, { share }, kind) => sum + (accepts[kind] ? share : 0),
              queues[g] * 1e-9,
            ),
      );
      const value = batch / mean;
      return {
        value,
        run: { halfWidth: value * precision, vehicles: engine.left },
        group: taken.indexOf(Math.max(...taken)),
      };
    }
    times.splice(0, times.length, ...times.filter((_, i) => i % 2 === 0));
    batch *= 2;
  }
}

/** The name of the group or the stop that could carry least by itself. Undefined where there is only one. */
export function bottleneckOf(site: Site): string | undefined {
  const { groups, later, names, classes } = site;
  if (groups.length + later.length === 1) return undefined;
  const first = capacityOf({ ...site, later: [] });
  const pause = classes.reduce((sum, { share, moveUp }) => sum + share * moveUp, 0);
  const alone = (stop: Group) =>
    stop.signal
      ? Math.ceil(stop.signal.green / pause) / stop.signal.cycle
      : capacityOf({ ...site, groups: [stop], later: [] }).value;
  const limits = [first.value, ...later.map(alone)];
  const stop = limits.indexOf(Math.min(...limits));
  return stop > 0 || groups.length === 1 ? names.stops[stop] : groups[first.group].name;
}

/** So many vehicles are run to see whether a queue grows, and it does if so many are then present beyond all room. */
const [TRIED, GROWN] = [100_000, 400];

/**
 * Whether no queue grows without end. Past the capacity, that takes limited room where the overload is. Where only
 * some of the room is limited, a run tells.
 */
export function isStable(site: SteadySite, isBelowCapacity: boolean): boolean {
  const all = [...site.groups, ...site.later];
  if (isBelowCapacity || all.every(({ room }) => room < Infinity)) return true;
  if (site.groups.every(({ room }) => room === Infinity)) return false;
  const parts = partsOf(site);
  if (parts) {
    const { rate } = site.arrivals;
    return parts.every(
      ({ plaza, share }) =>
        plaza.room < Infinity || share * rate < (1 - 1e-8) * plaza.lanes * laneCapacity(plaza),
    );
  }
  const feed = new SteadyFeed(site, { seed: 1, trace: null });
  while (feed.count < TRIED) Array.from(feed.engine.finished(feed.next(TRIED)));
  const places = all.reduce(
    (sum, { count, room, booths }) => sum + count * (booths.length + (room < Infinity ? room : 0)),
    0,
  );
  return (feed.engine as EventEngine).present <= GROWN + places;
}
