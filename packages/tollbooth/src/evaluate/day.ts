import { checkWhole } from "@phasetype/linalg";
import { parseSite } from "../model/parse.js";
import { clockTime } from "../model/schedule.js";
import type { Model } from "../model/schema.js";
import { mostAtBooths, openCostOf } from "../model/site.js";
import { checkOptions } from "../options.js";
import { pacer } from "../pacing.js";
import { bottleneckOf, type Capacity, capacityOf } from "../simulation/capacity.js";
import { checkPresent } from "../simulation/engine/records.js";
import { daysJob } from "../simulation/runs/day-batches.js";
import { DayRun, type Request } from "../simulation/runs/days.js";
import { EVERYTHING } from "../simulation/runs/reader.js";
import {
  type Open,
  opened,
  type Slot,
  scheduled,
  type Timetable,
  timetableOf,
} from "../simulation/sources/timetable.js";
import { WHOLE } from "../simulation/tally/sheets.js";
import type { AsyncDayOptions, Day, DayFields, DayOptions, DayOverall, DayPeriod } from "./day-types.js";
import { withFields } from "./fields.js";
import type { Basics } from "./measures.js";
import { plainData, Seen } from "./seen.js";
import type { SimulatedQueue, SimulatedTime } from "./simulation-types.js";

/** What a brief day keeps for each period, beside its times. The costs follow from these. */
const BRIEF = ["probability.lost", "queue.waiting", "queue.reach", "queueAtEnd"];

/** The days that these options ask for. `also` names more quantities for the periods of a brief day. */
export function requestOf({ seed = 1, days, brief }: DayOptions, also: readonly string[] = []): Request {
  const count = days === undefined ? undefined : checkWhole(days, "days", 1);
  const needs = brief ? { ...EVERYTHING, byPeriod: [...BRIEF, ...also] } : EVERYTHING;
  return { seed: checkWhole(seed, "seed", 0), needs, firstDay: 0, days: count };
}

const NO_CAPACITY: Capacity = { value: 0, run: null, group: 0 };

const capacities = new WeakMap<Timetable, Map<string, Capacity>>();

/** The capacity of what is open. It is 0 where some class has no lane. */
export function capacityIn(timetable: Timetable, open: Open): Capacity {
  const known = capacities.get(timetable) ?? new Map<string, Capacity>();
  const key = open.byGroup.map(({ lanes, booths }) => `${lanes}×${booths}`).join();
  if (!known.has(key)) {
    const site = opened(timetable.site, open);
    const groups = site.groups.filter(({ count, booths }) => count * booths.length > 0);
    const isServed = site.classes.every(
      ({ share }, kind) => share === 0 || groups.some(({ accepts }) => accepts[kind]),
    );
    capacities.set(timetable, known.set(key, isServed ? capacityOf({ ...site, groups }) : NO_CAPACITY));
  }
  return known.get(key) as Capacity;
}

/** A run of days, unless its queue would outgrow the memory: it is never shorter than a fluid's. */
export function dayRun(timetable: Timetable, request: Request): DayRun {
  const room = timetable.site.groups.reduce((sum, group) => sum + group.count * group.room, 0);
  let queue = 0;
  for (const slot of timetable.vehicles > 1e6 ? timetable.slots : []) {
    queue = Math.max(0, queue + slot.duration * (slot.rate - capacityIn(timetable, slot).value));
    checkPresent(Math.min(queue, room));
  }
  return new DayRun(timetable, request);
}

/** Of one period, or averaged over the whole day. Each is worked out only if it is read. */
export function basicsIn(timetable: Timetable, period = WHOLE): Basics {
  const slots = period === WHOLE ? timetable.slots : [timetable.slots[period]];
  const duration = slots.reduce((sum, slot) => sum + slot.duration, 0);
  const mean = (of: (slot: Slot) => number) =>
    slots.reduce((sum, slot) => sum + of(slot) * (slot.duration / duration), 0);
  return {
    arrivalRate: period === WHOLE ? timetable.site.arrivals.rate : slots[0].rate,
    get capacity() {
      return mean((slot) => capacityIn(timetable, slot).value);
    },
    get capacityError() {
      return mean((slot) => capacityIn(timetable, slot).run?.halfWidth ?? 0) || undefined;
    },
    get openCost() {
      return mean((slot) => openCostOf(opened(timetable.site, slot)));
    },
  };
}

/** The figures of one period of a run, or of its whole day. */
export const seenIn = (run: DayRun, period = WHOLE): Seen =>
  new Seen(run.timetable.site, run, period, basicsIn(run.timetable, period));

/** The result of a run of days. */
export function dayOf(run: DayRun): Day {
  const { site, slots } = run.timetable;
  const [whole, bottleneck] = [seenIn(run), bottleneckOf(site)];
  const fields: DayFields<SimulatedQueue, SimulatedTime> = {
    method: "simulation",
    unit: site.unit,
    seed: run.request.seed,
    days: run.days,
    startsAt: site.arrivals.start === null ? null : clockTime(site.arrivals.start),
    overall: {
      ...withFields<DayOverall>({ duration: slots[slots.length - 1].end }, site, whole.field, {
        only: "day",
      }),
      ...(bottleneck && { bottleneck }),
      intervals: whole.intervals,
    },
    periods: slots.map(({ label, start, duration, booths, lanes, byGroup }, i) => {
      const { field, intervals } = seenIn(run, i);
      const layout = { only: "period", lanes: byGroup.map((open) => open.lanes) } as const;
      const figures = withFields<DayPeriod & Pick<DayOverall, "booths">>(
        { label, start, duration, lanes },
        site,
        field,
        layout,
      );
      return { ...figures, booths, byBooth: figures.booths, intervals };
    }),
    warnings: run.warnings,
  };
  return { ...fields, toJSON: (options) => plainData(fields, options, mostAtBooths(site)) };
}

/**
 * Simulates independent days of a model whose arrivals are a schedule. Each starts empty, and carries its queue
 * from one period into the next. The same seed gives the same result, and memory does not grow with the days.
 *
 * The call does not yield, so only `onProgress` itself can abort `signal`. {@link simulateDayAsync} yields.
 *
 * @throws InputError for a faulty model or option, or for steady arrivals.
 * @throws LimitError for more than 5·10¹⁰ vehicles in all.
 */
export function simulateDay(model: Model, options: DayOptions = {}): Day {
  checkOptions(options, ["days", "seed", "brief"]);
  const site = scheduled(parseSite(model));
  const run = dayRun(timetableOf(site), requestOf(options)).complete(daysJob(site), (progress) => {
    options.onProgress?.(progress);
    options.signal?.throwIfAborted();
  });
  return dayOf(run);
}

/** {@link simulateDay}, with the same figures. It lets other events be handled, and can use threads. */
export async function simulateDayAsync(model: Model, options: AsyncDayOptions = {}): Promise<Day> {
  checkOptions(options, ["days", "seed", "brief", "workers"]);
  const site = scheduled(parseSite(model));
  const run = dayRun(timetableOf(site), requestOf(options));
  return dayOf(await run.completeOn(daysJob(site), options.workers, pacer(options)));
}
