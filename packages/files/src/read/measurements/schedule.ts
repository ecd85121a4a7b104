import { InputError } from "@phasetype/linalg";
import type { PeriodModel, ScheduleModel } from "@phasetype/tollbooth";
import { counted, formatClock } from "../../format.js";
import { formatSpan, LISTED, listed } from "../table/remarks.js";
import type { Demand } from "./demand.js";
import type { DemandPeriod } from "./demand-period.js";

/** Options of {@link scheduleOf}. */
export interface ScheduleOptions {
  /** Gives plain numbers in seconds, for a model without units. Otherwise each value carries its unit. */
  plain?: boolean;
}

const placeOf = ({ label, place }: DemandPeriod) => (place ? `${label} on ${place}` : label);

/**
 * The `arrivals` of a model, from demand by period. Periods are put in order of time. A hole between two becomes
 * a period without arrivals, so that the clock stays true, and a warning says so.
 *
 * @throws InputError for periods that overlap, with their lines.
 */
export function scheduleOf(
  { periods: given, observed = 0 }: Pick<Demand, "periods" | "observed">,
  { plain = false }: ScheduleOptions = {},
): { arrivals: ScheduleModel & { observed?: number }; warnings: string[] } {
  const sorted = [...given].sort((a, b) => (a.start ?? 0) - (b.start ?? 0));
  const digits = (value: number) => Number(value.toPrecision(12));
  const written = (label: string, duration: number, rate: number): PeriodModel => ({
    label,
    duration: plain ? duration : duration % 60 === 0 ? `${duration / 60} min` : `${digits(duration)} s`,
    rate: plain ? rate : `${digits(3600 * rate)}/h`,
  });
  const holes: string[] = [];
  const periods = sorted.flatMap((period, i) => {
    const own = written(period.label, period.duration, period.rate);
    const before = sorted[i - 1];
    if (before?.start === undefined || period.start === undefined) return [own];
    const end = before.start + before.duration;
    if (period.start <= end - 1) {
      throw new InputError(
        `The period ${placeOf(period)} overlaps ${placeOf(before)}, which lasts until ${formatClock(end)}. ` +
          "A day needs each moment once: correct the rows, or choose one day or direction.",
      );
    }
    if (period.start < end + 1) return [own];
    holes.push(`${formatSpan(period.start - end)} after ${before.label}`);
    return [written(`${formatClock(end)} (no data)`, period.start - end, 0), own];
  });
  const start = sorted[0]?.start;
  const warnings =
    holes.length === 0
      ? []
      : [
          `The demand is missing for ${counted(holes.length, "stretch").replace("hs", "hes")}: ${listed(holes.slice(0, LISTED), holes.length)}. ` +
            "Nobody is taken to arrive then. If vehicles did, the waits that follow are too short.",
        ];
  return {
    arrivals: {
      type: "schedule",
      ...(start !== undefined && { start: formatClock(start, start % 60 > 0) }),
      ...(observed >= 2 && { observed }),
      periods,
    },
    warnings,
  };
}
