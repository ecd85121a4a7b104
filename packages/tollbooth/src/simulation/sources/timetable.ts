import { InputError } from "@phasetype/linalg";
import { hasSchedule, type Plaza, withBooths } from "../../model/plaza.js";
import { labelsOf, type Schedule } from "../../model/schedule.js";

/** How many booths or lanes to open in each period, in place of what the schedule says. */
export interface Staffing {
  readonly vary: "booths" | "lanes";
  readonly counts: readonly number[];
}

/** A period on the day's clock, with what is open in it. */
export interface Slot {
  readonly label: string;
  readonly start: number;
  readonly duration: number;
  readonly end: number;
  readonly rate: number;
  readonly booths: number;
  readonly lanes: number;
}

/** A day, ready to run. */
export interface Timetable {
  /** It has as many booths and lanes as are ever open. */
  readonly plaza: Plaza<Schedule>;
  readonly slots: readonly Slot[];
  /** The booths that serve those still there at the end: the last that were open. */
  readonly lastOpen: number;
  /** The mean number of arrivals. */
  readonly vehicles: number;
}

/** @throws InputError unless the model's arrivals are a schedule. */
export function scheduled(plaza: Plaza): Plaza<Schedule> {
  if (hasSchedule(plaza)) return plaza;
  throw new InputError(
    "A day needs demand by period, but the model's arrivals are steady. " +
      "Give them as { type: schedule, periods: [{ duration: 15 min, rate: 150/h }, …] }.",
    { path: ["arrivals", "type"] },
  );
}

export function timetableOf(plaza: Plaza<Schedule>, staffing?: Staffing): Timetable {
  const labels = labelsOf(plaza.arrivals, plaza.unit);
  let end = 0;
  const slots = plaza.arrivals.periods.map(({ duration, rate, booths, lanes }, i): Slot => {
    const start = end;
    end += duration;
    const open = { booths: booths ?? plaza.booths.length, lanes: lanes ?? plaza.lanes };
    if (staffing) open[staffing.vary] = staffing.counts[i];
    return { label: labels[i], start, duration, end, rate, ...open };
  });
  const lastOpen = slots.findLast(({ booths }) => booths > 0)?.booths;
  if (lastOpen === undefined) {
    throw new InputError("arrivals.periods never open a booth, so no vehicle would ever be served.", {
      path: ["arrivals", "periods"],
    });
  }
  const most = (key: Staffing["vary"]) => slots.reduce((highest, slot) => Math.max(highest, slot[key]), 1);
  return {
    plaza: { ...withBooths(plaza, most("booths")), lanes: most("lanes") },
    slots,
    lastOpen,
    vehicles: plaza.arrivals.rate * end,
  };
}
