// What can be seen in a survey that a steady model with independent services leaves out.
import { hourly, rounded } from "../model/laws/fitting/written.js";
import { fitCounts } from "./counts.js";
import { countSlices, type Drift, findDrift } from "./drift.js";
import { type Day, meanOf } from "./survey.js";

/** One way in which a survey is unlike its model. */
export interface LaneFinding {
  type: "demandDrifts" | "serviceDrifts" | "serviceCorrelated" | "longPause" | "overlap" | "outOfTurn";
  message: string;
}

/** The normal deviate from which a pattern counts: chance reaches it in one survey of a hundred. */
const SIGNIFICANT = 2.6;

export const seconds = (value: number): string => `${value >= 100 ? Math.round(value) : rounded(value, 3)} s`;

const medianOf = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** A survey is often too short to tell drift from bursts, so its counts are also set beside those of arrivals at random. */
function demandDrift(gaps: Float64Array): Drift | null {
  const windows = Math.min(12, Math.floor(gaps.length / 10));
  const duration = gaps.reduce((sum, gap) => sum + gap, 0) / windows;
  const periods = Array.from(countSlices(gaps, duration * windows, windows), (count) => ({
    rate: count / duration,
    duration,
  }));
  return findDrift(gaps) ?? (windows > 1 ? fitCounts(periods).drift : null);
}

/** Each value's rank, less the mean rank, so that one wild time cannot make or hide a pattern. */
function ranksOf(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  const [first, last] = [new Map<number, number>(), new Map<number, number>()];
  for (const [i, value] of sorted.entries()) {
    if (!first.has(value)) first.set(value, i);
    last.set(value, i);
  }
  return values.map((value) => ((first.get(value) ?? 0) + (last.get(value) ?? 0) - values.length + 1) / 2);
}

/** The strongest difference between one part of the services and the rest: a day, or a third of the survey. */
function serviceDrift(
  days: readonly Day[],
  services: readonly number[],
  ranks: readonly number[],
): string | undefined {
  const { length } = services;
  const variance = meanOf(ranks.map((rank) => rank * rank));
  let before = 0;
  const parts = [
    ...["first", "middle", "last"].map((name, i) => ({
      name: `in the ${name} third of the survey`,
      from: Math.round((i * length) / 3),
      to: Math.round(((i + 1) * length) / 3),
    })),
    ...days.map(({ service }, i) => {
      before += service.length;
      return { name: `on day ${i + 1}`, from: before - service.length, to: before };
    }),
  ].filter(({ from, to }) => to - from >= 5 && to - from <= length - 5);
  const [strongest] = parts
    .map(({ name, from, to }) => {
      const size = to - from;
      const deviate =
        meanOf(ranks.slice(from, to)) / Math.sqrt((variance * (length - size)) / size / (length - 1));
      return { name, from, to, deviate: Math.abs(deviate) };
    })
    .sort((a, b) => b.deviate - a.deviate);
  if (!(strongest?.deviate > Math.sqrt(SIGNIFICANT ** 2 + 2 * Math.log(parts.length)))) return undefined;
  const { name, from, to } = strongest;
  const [own, others] = [services.slice(from, to), services.toSpliced(from, to - from)].map(medianOf);
  return `Service times drift: their median is ${seconds(own)} ${name}, and ${seconds(others)} otherwise.`;
}

/** @param pauses Those behind a queue, where there is one booth. */
export function findingsOf(
  days: readonly Day[],
  gaps: Float64Array,
  pauses: readonly number[],
  tick: number,
): LaneFinding[] {
  const services = days.flatMap(({ service }) => Array.from(service));
  const ranks = ranksOf(services);
  const correlation =
    meanOf(ranks.slice(1).map((rank, i) => rank * ranks[i])) / meanOf(ranks.map((rank) => rank * rank));
  const drift = demandDrift(gaps);
  const usual = medianOf(pauses);
  const typical = medianOf(services);
  const long = pauses.filter((pause) => pause > Math.max(5 * usual, usual + typical));
  const overlaps = pauses.filter((pause) => pause < -tick - 1e-6).length;
  const passed = days.flatMap(({ start }) =>
    Array.from(start).filter((time, i) => time > start[i + 1]),
  ).length;
  const found: Record<LaneFinding["type"], string | false | null | undefined> = {
    overlap:
      overlaps > 0 &&
      `In ${overlaps} of ${pauses.length} pairs behind a queue, a service starts before the last one ends. There is more than one booth, or a time is mistyped.`,
    outOfTurn:
      pauses.length > 0 &&
      20 * passed > services.length &&
      `${passed} vehicles start before one that came earlier, which a lane does not allow.`,
    longPause:
      long.length > 0 &&
      `The booth stood idle before a waiting vehicle for up to ${seconds(long.reduce((a, b) => Math.max(a, b)))}, where the usual pause is ${seconds(usual)}. Such long pauses: ${long.length} of ${pauses.length}.`,
    serviceDrifts: serviceDrift(days, services, ranks),
    serviceCorrelated:
      Math.abs(correlation) * Math.sqrt(services.length) > SIGNIFICANT &&
      Math.abs(correlation) > 0.1 &&
      `Service times follow each other: a long one tends to come after a ${correlation > 0 ? "long" : "short"} one (rank correlation ${correlation.toFixed(2)}).`,
    demandDrifts:
      drift &&
      `Demand drifts, from ${hourly(drift.lowest, 3)} to ${hourly(drift.highest, 3)} between windows of ${rounded(drift.window / 60, 3)} min.`,
  };
  return Object.entries(found).flatMap(([type, message]) =>
    message ? { type: type as LaneFinding["type"], message } : [],
  );
}
