import { checkWhole } from "@phasetype/linalg";
import { parsePlaza } from "../model/parse.js";
import { withBooths } from "../model/plaza.js";
import { clockTime } from "../model/schedule.js";
import type { Model } from "../model/schema.js";
import { checkOptions } from "../options.js";
import { pacer } from "../pacing.js";
import { capacityOf } from "../simulation/capacity.js";
import { checkPresent } from "../simulation/engine/records.js";
import { daysJob } from "../simulation/runs/day-batches.js";
import { DayRun, type Request } from "../simulation/runs/days.js";
import { EVERYTHING } from "../simulation/runs/reader.js";
import { type Slot, scheduled, type Timetable, timetableOf } from "../simulation/sources/timetable.js";
import { WHOLE } from "../simulation/tally/sheets.js";
import type { AsyncDayOptions, Day, DayFields, DayOptions, DayOverall, DayPeriod } from "./day-types.js";
import { plainData, Seen } from "./seen.js";
import type { SimulatedQueue, SimulatedTime } from "./simulation-types.js";

/** The days that these options ask for. */
export function requestOf({ seed = 1, days }: DayOptions): Request {
  const count = days === undefined ? undefined : checkWhole(days, "days", 1);
  return { seed: checkWhole(seed, "seed", 0), needs: EVERYTHING, firstDay: 0, days: count };
}

/** The capacity of what is open in a period. */
export const capacityIn = (
  { plaza }: Timetable,
  { lanes, booths }: Pick<Slot, "lanes" | "booths">,
): number => (booths > 0 ? lanes * capacityOf(withBooths(plaza, booths)) : 0);

/** A run of days, unless its queue would outgrow the memory: it is never shorter than a fluid's. */
export function dayRun(timetable: Timetable, request: Request): DayRun {
  let queue = 0;
  for (const slot of timetable.slots) {
    queue = Math.max(0, queue + slot.duration * (slot.rate - capacityIn(timetable, slot)));
    checkPresent(Math.min(queue, timetable.plaza.lanes * timetable.plaza.room));
  }
  return new DayRun(timetable, request);
}

/** The figures of one period of a run, or of its whole day. */
export function seenIn(run: DayRun, period = WHOLE): Seen {
  const { timetable } = run;
  const slots = period === WHOLE ? timetable.slots : [timetable.slots[period]];
  const duration = slots.reduce((sum, slot) => sum + slot.duration, 0);
  const mean = (of: (slot: Slot) => number) =>
    slots.reduce((sum, slot) => sum + of(slot) * (slot.duration / duration), 0);
  const arrivalRate = period === WHOLE ? timetable.plaza.arrivals.rate : slots[0].rate;
  const capacity = mean((slot) => capacityIn(timetable, slot));
  return new Seen(run, period, { arrivalRate, capacity, load: capacity > 0 ? arrivalRate / capacity : null });
}

/** The result of a run of days. */
export function dayOf(run: DayRun): Day {
  const { plaza, slots } = run.timetable;
  const whole = seenIn(run);
  const fields: DayFields<SimulatedQueue, SimulatedTime> = {
    method: "simulation",
    unit: plaza.unit,
    seed: run.request.seed,
    days: run.days,
    startsAt: plaza.arrivals.start === null ? null : clockTime(plaza.arrivals.start),
    overall: {
      ...whole.fields<DayOverall>("site", "", "day"),
      duration: slots[slots.length - 1].end,
      booths: whole.booths(plaza.booths),
      intervals: whole.intervals,
    },
    periods: slots.map(({ label, start, duration, booths, lanes }, i) => {
      const seen = seenIn(run, i);
      const figures = seen.fields<Omit<DayPeriod, keyof Slot>>("site", "", "period");
      return {
        label,
        start,
        duration,
        booths,
        lanes,
        ...figures,
        byBooth: seen.booths(plaza.booths),
        intervals: seen.intervals,
      };
    }),
    warnings: run.warnings,
  };
  return { ...fields, toJSON: (options) => plainData(fields, options, plaza.lanes * plaza.booths.length) };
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
  checkOptions(options, ["days", "seed"]);
  const plaza = scheduled(parsePlaza(model));
  const run = dayRun(timetableOf(plaza), requestOf(options)).complete(daysJob(plaza), (progress) => {
    options.onProgress?.(progress);
    options.signal?.throwIfAborted();
  });
  return dayOf(run);
}

/** {@link simulateDay}, with the same figures. It lets other events be handled, and can use threads. */
export async function simulateDayAsync(model: Model, options: AsyncDayOptions = {}): Promise<Day> {
  checkOptions(options, ["days", "seed", "workers"]);
  const plaza = scheduled(parsePlaza(model));
  const run = dayRun(timetableOf(plaza), requestOf(options));
  return dayOf(await run.completeOn(daysJob(plaza), options.workers, pacer(options)));
}
