// The vehicles of a survey, and what their own times say of the lane.
import { InputError } from "@phasetype/linalg";
import { seededRandom } from "@phasetype/map-ph";
import type { ModelDescription } from "../model/public.js";
import { finiteValues } from "./sample.js";

/** The vehicles of one spell of observation, which began with the lane empty. Times are in seconds on any one clock. */
export interface SurveyDay {
  arrival: ArrayLike<number>;
  start: ArrayLike<number>;
  end: ArrayLike<number>;
}

/** Such a day in order of arrival, from 0. */
export type Day = Record<keyof SurveyDay | "service", Float64Array>;

export const meanOf = (values: readonly number[]) =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function checkedDays(days: readonly SurveyDay[]): Day[] {
  if (!Array.isArray(days)) throw new InputError("days must be a list of { arrival, start, end }.");
  return days.flatMap((day: SurveyDay, d) => {
    const times = (["arrival", "start", "end"] as const).map((key) =>
      finiteValues(day?.[key], `days[${d}].${key}`),
    );
    const [came, began, ended] = times;
    if (began.length !== came.length || ended.length !== came.length)
      throw new InputError(`days[${d}] must have as many starts and ends as arrivals.`, {
        path: ["days", d],
      });
    const stray = came.findIndex((time, i) => began[i] < time || ended[i] < began[i]);
    if (stray >= 0)
      throw new InputError(
        `In days[${d}], vehicle ${stray} starts before it arrives, or ends before it starts.`,
        { path: ["days", d] },
      );
    const order = Array.from(came.keys()).sort((a, b) => came[a] - came[b] || began[a] - began[b]);
    // Microseconds, since differences of large clock readings carry noise.
    const [arrival, start, end] = times.map((all) =>
      Float64Array.from(order, (i) => Math.round(1e6 * (all[i] - came[order[0]])) / 1e6),
    );
    const service = end.map((time, i) => Math.round(1e6 * (time - start[i])) / 1e6);
    return order.length > 0 ? { arrival, start, end, service } : [];
  });
}

/** From one service's end to the next one's start, wherever the next vehicle was already there. Below 0 they overlap. */
export function pausesOf({ arrival, start, end }: Day): number[] {
  const order = Array.from(start.keys()).sort((a, b) => start[a] - start[b]);
  return order
    .slice(1)
    .flatMap((next, i) => (arrival[next] < end[order[i]] ? start[next] - end[order[i]] : []));
}

/** Like lanes, in seconds. */
export type Layout = Pick<ModelDescription, "choice"> & { booths: number; lanes: number; moveUp: number };

/**
 * The sum of the waits of a day's vehicles, each with its own service time, by the lane's rules. All of them
 * found room. The simulator draws its own service times, and so cannot do this.
 */
export function replayedWaits(
  { arrival, service }: Day,
  { booths, lanes, moveUp, choice }: Layout,
  seed: number,
): number {
  const random = seededRandom(seed);
  const all = Array.from({ length: lanes }, () => ({
    passed: [] as { start: number; free: number; booth: number }[],
    entered: 0,
  }));
  const joined = (now: number) => {
    const lengths = all.map((lane) => {
      while (lane.passed[lane.entered]?.start <= now) lane.entered++;
      const last = lane.passed[lane.entered - 1];
      return choice === "random"
        ? 0
        : lane.passed.length - lane.entered + (last?.free > now ? last.booth : 0);
    });
    const least = Math.min(...lengths);
    const shortest = all.filter((_, i) => lengths[i] === least);
    return shortest[Math.floor(random() * shortest.length)];
  };
  return arrival.reduce((sum, now, i) => {
    const { passed } = lanes === 1 ? all[0] : joined(now);
    const ahead = passed.at(-1) ?? { start: -Infinity, free: -Infinity, booth: 0 };
    const start = Math.max(now, ahead.booth < booths ? ahead.start + moveUp : ahead.free);
    const free = Math.max(start + service[i], ahead.free) + moveUp;
    passed.push({ start, free, booth: start >= ahead.free - 1e-9 ? 1 : ahead.booth + 1 });
    return sum + start - now;
  }, 0);
}
