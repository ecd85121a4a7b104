// Periods that are made of a file's own: longer ones, and those of a mean day.

import { counted, formatClock } from "../../format.js";
import { DAY, timeOfDay } from "../cell/reading.js";
import type { Pool } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan } from "../table/remarks.js";
import { type DemandPeriod, givenLength } from "./demand-period.js";

type Timed = DemandPeriod & { start: number };

const areTimed = (periods: readonly DemandPeriod[]): periods is Timed[] =>
  periods.every(({ start }) => start !== undefined);

const inOrder = (periods: readonly Timed[]) => periods.toSorted((a, b) => a.start - b.start);

/** Adds short periods up into those of `periodLength`, on the clock's multiples. None reaches over a hole. */
export function addedUp(
  periods: DemandPeriod[],
  { file, remarks }: Pool,
  selectors: Selectors,
): DemandPeriod[] {
  const length = givenLength(selectors);
  if (length === undefined || !areTimed(periods) || periods.every(({ duration }) => duration === length))
    return periods;
  const odd = periods.find(({ duration }) => length % duration !== 0);
  if (odd) {
    throw new OptionError(
      `${selectors.spell("periodLength")} is ${formatSpan(length)}, but must be a multiple of the ${formatSpan(odd.duration)} of the periods in ${file}.`,
      { option: "periodLength" },
    );
  }
  const sums: Timed[] = [];
  for (const period of inOrder(periods)) {
    const last = sums.at(-1);
    if (
      !last ||
      last.start + last.duration !== period.start ||
      Math.floor(last.start / length) !== Math.floor(period.start / length)
    ) {
      sums.push({
        ...period,
        label: period.label.replace(/(?<=\d[:.]\d\d) ?(-|–|—|to) ?\d\d?[:.]\d\d$/, ""),
      });
      continue;
    }
    last.rate =
      (last.rate * last.duration + period.rate * period.duration) / (last.duration + period.duration);
    last.duration += period.duration;
  }
  remarks.notes.add(`The periods are added up into periods of ${formatSpan(length)}.`);
  return sums;
}

/** The mean rate at each time of day, over the days that have that period. The day begins after its longest hole. */
export function meanDay(
  periods: readonly DemandPeriod[],
  { file, remarks }: Pool,
  { spell }: Selectors,
): DemandPeriod[] {
  const refuse = (cause: string) =>
    new OptionError(`${spell("average")} takes the mean of each time of day, but ${cause}.`, {
      option: "average",
    });
  if (!areTimed(periods)) throw refuse(`${file} does not say when its periods start`);
  const slots = new Map<number, Timed[]>();
  for (const period of inOrder(periods)) {
    const slot = slots.get(timeOfDay(period.start)) ?? [];
    const last = slot.at(-1);
    if (last?.start === period.start)
      throw refuse(`${file} has ${period.label} twice. Choose one site or direction with ${spell("where")}`);
    if (last && last.duration !== period.duration)
      throw refuse(`in ${file} the periods ${last.label} and ${period.label} differ in length`);
    slot.push(period);
    slots.set(timeOfDay(period.start), slot);
  }
  const day = inOrder(
    Array.from(slots, ([start, slot]) => ({
      label: formatClock(start, start % 60 > 0),
      rate: slot.reduce((sum, { rate }) => sum + rate, 0) / slot.length,
      duration: slot[0].duration,
      start,
    })),
  );
  const sizes = Array.from(slots.values(), ({ length }) => length).sort((a, b) => a - b);
  const [fewest, most] = [sizes[0], sizes[sizes.length - 1]];
  if (most === 1)
    remarks.warn(`No time of day comes twice in ${file}, so ${spell("average")} changes nothing.`);
  else if (fewest === most) remarks.notes.add(`Each period is the mean of ${counted(most, "day")}.`);
  else
    remarks.warn(
      `Each period is the mean of the days that cover it: from ${fewest} to ${counted(most, "day")}.`,
    );
  const holes = day.map(({ start }, i) => {
    const before = day[(i + day.length - 1) % day.length];
    return timeOfDay(start - before.start - before.duration);
  });
  const first = holes.reduce((longest, hole, i) => (hole > holes[longest] ? i : longest), 0);
  return [
    ...day.slice(first),
    ...day.slice(0, first).map((period) => ({ ...period, start: period.start + DAY })),
  ];
}
