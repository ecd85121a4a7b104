import { InputError } from "@phasetype/linalg";
import { hasSchedule, type Schedule, withBooths } from "../../model/plaza.js";
import { labelsOf } from "../../model/schedule.js";
import type { Site } from "../../model/site.js";

/** How many booths in each lane, or lanes of one group, to open in each period, in place of what the schedule says. */
export interface Staffing {
  readonly vary: "booths" | "lanes";
  readonly group?: number;
  readonly counts: readonly number[];
}

/** What is open: all the lanes, the most booths in any of them, and both for each group. */
export interface Open {
  readonly lanes: number;
  readonly booths: number;
  readonly byGroup: readonly { readonly lanes: number; readonly booths: number }[];
}

/** A period on the day's clock, with what is open in it. */
export interface Slot extends Open {
  readonly label: string;
  readonly start: number;
  readonly duration: number;
  readonly end: number;
  readonly rate: number;
}

/** Finds the period of a moment, quickly where that is near the last one asked for. */
export class PeriodFinder {
  /** When each period ends, and then Infinity. */
  readonly ends: Float64Array;
  private last = 0;

  constructor(slots: readonly Slot[]) {
    this.ends = Float64Array.from([...slots.map(({ end }) => end), Infinity]);
  }

  /** The first that ends after the moment, or the number of periods if none does. */
  at(moment: number): number {
    const { ends } = this;
    let period = this.last;
    while (ends[period] <= moment) period++;
    while (period > 0 && ends[period - 1] > moment) period--;
    this.last = period;
    return period;
  }
}

/** A day, ready to run. */
export interface Timetable {
  /** It has as many booths and lanes as are ever open. */
  readonly site: Site<Schedule>;
  readonly slots: readonly Slot[];
  /** Its booths serve those still there at the end: they are the last that were open. */
  readonly lastOpen: Open;
  /** The mean number of arrivals. */
  readonly vehicles: number;
}

/** @throws InputError unless the model's arrivals are a schedule. */
export function scheduled(site: Site): Site<Schedule> {
  if (hasSchedule(site)) return site;
  throw new InputError(
    "A day needs demand by period, but the model's arrivals are steady. " +
      "Give them as { type: schedule, periods: [{ duration: 15 min, rate: 150/h }, …] }.",
    { path: ["arrivals", "type"] },
  );
}

/** What is open with so many booths in each lane and lanes in each group. Null is as many as the site has. */
export function openIn(
  { groups }: Site,
  booths: number | null = null,
  lanes: readonly (number | null)[] | null = null,
): Open {
  const byGroup = groups.map((group, g) => ({
    lanes: lanes?.[g] ?? group.count,
    booths: booths ?? group.booths.length,
  }));
  return {
    lanes: byGroup.reduce((sum, own) => sum + own.lanes, 0),
    booths: Math.max(...byGroup.map((own) => own.booths)),
    byGroup,
  };
}

/** The site with just what is open. */
export function opened<Layout extends Site>(site: Layout, { byGroup }: Pick<Open, "byGroup">): Layout {
  return {
    ...site,
    groups: site.groups.map((group, g) => ({
      ...withBooths(group, byGroup[g].booths),
      count: byGroup[g].lanes,
    })),
  };
}

export function timetableOf(site: Site<Schedule>, staffing?: Staffing): Timetable {
  const labels = labelsOf(site.arrivals, site.unit);
  let end = 0;
  const slots = site.arrivals.periods.map(({ duration, rate, booths, lanes }, i): Slot => {
    const start = end;
    end += duration;
    const count = staffing?.counts[i] ?? null;
    const planned = site.groups.map((_, g) =>
      staffing?.vary === "lanes" && g === (staffing.group ?? 0) ? count : (lanes?.[g] ?? null),
    );
    return {
      label: labels[i],
      start,
      duration,
      end,
      rate,
      ...openIn(site, staffing?.vary === "booths" ? count : booths, planned),
    };
  });
  const lastOpen = slots.findLast(({ booths }) => booths > 0);
  if (lastOpen === undefined) {
    throw new InputError("arrivals.periods never open a booth, so no vehicle would ever be served.", {
      path: ["arrivals", "periods"],
    });
  }
  const most = (g: number, key: Staffing["vary"]) =>
    slots.reduce((highest, slot) => Math.max(highest, slot.byGroup[g][key]), 1);
  const byGroup = site.groups.map((_, g) => ({ lanes: most(g, "lanes"), booths: most(g, "booths") }));
  return { site: opened(site, { byGroup }), slots, lastOpen, vehicles: site.arrivals.rate * end };
}
