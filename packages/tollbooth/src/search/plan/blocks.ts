import { InputError } from "@phasetype/linalg";
import { parseTime, type Time } from "../../model/units.js";
import type { Timetable } from "../../simulation/sources/timetable.js";
import type { PlanTrial } from "./trial.js";

/** Periods in a row through which what is open stays the same. */
export interface Block {
  readonly periods: readonly number[];
  readonly start: number;
  /** The mean. */
  readonly rate: number;
}

/** A block starts with each period that starts a multiple of `length` after the day does. By default each period is one. */
export function blocksOf({ site, slots }: Timetable, length: Time | undefined): Block[] {
  const step = length === undefined ? 0 : parseTime(length, site.unit, "block");
  if (length !== undefined && step === 0)
    throw new InputError("block is 0, but must be a time such as 1h.", { path: ["block"] });
  const lists: number[][] = [];
  for (const [i, { start }] of slots.entries()) {
    if (step === 0 || Math.abs(start / step - Math.round(start / step)) < 1e-6) lists.push([]);
    lists[lists.length - 1].push(i);
  }
  return lists.map((periods) => {
    const { start } = slots[periods[0]];
    const vehicles = periods.reduce((sum, i) => sum + slots[i].rate * slots[i].duration, 0);
    return { periods, start, rate: vehicles / (slots[periods[periods.length - 1]].end - start) };
  });
}

/** A trial of the periods of these blocks, with each block as one period that is as bad as its worst. */
export function byBlock(trial: PlanTrial, blocks: readonly Block[]): PlanTrial {
  let next = 0;
  const periods = blocks.map(({ periods: { length } }) => {
    const own = trial.periods.slice(next, next + length);
    next += length;
    return own.reduce((sofar, period) => ({
      readings: period.readings.map((reading, g) =>
        reading.miss > sofar.readings[g].miss ? reading : sofar.readings[g],
      ),
      queueAtEnd: period.queueAtEnd,
      clearedBy: Math.max(sofar.clearedBy, period.clearedBy),
    }));
  });
  return { ...trial, periods };
}
