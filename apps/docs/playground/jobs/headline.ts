/** The few figures that the page leads with. */
import { formatPercent, formatRate } from "@phasetype/files";
import { formatEstimate, type SteadyResult, valueAt } from "@phasetype/files/tables";
import { type DayJSON, describeMeasure, type ModelDescription } from "@phasetype/tollbooth";

export interface Tile {
  path: string;
  label: string;
  value: string;
  /** Of a simulated value. */
  error?: string;
  note?: string;
}

type Figures = SteadyResult | DayJSON["overall"] | DayJSON["periods"][number];

function tileOf(figures: Figures, path: string, { unit }: ModelDescription, note?: string): Tile {
  const { label, kind } = describeMeasure(path);
  const interval = "intervals" in figures ? figures.intervals[path] : figures.simulation?.intervals[path];
  const [value, error] = formatEstimate(valueAt(figures, path), interval, kind, unit).split(" ± ");
  return { path, label, value, error: error && `± ${error}`, note };
}

const lostTiles = (figures: Figures, lane: ModelDescription) =>
  lane.room === undefined ? [] : [tileOf(figures, "probability.lost", lane, "find no place, and drive on")];

export function steadyTiles(figures: SteadyResult, lane: ModelDescription): Tile[] {
  const share = (value: number) => formatPercent(value, { decimals: 0 });
  return [
    tileOf(figures, "capacity", lane, `demand is ${share(figures.load)} of it`),
    ...lostTiles(figures, lane),
    tileOf(figures, "time.waiting.mean", lane, `${share(figures.probability.wait)} have to wait`),
    tileOf(figures, "time.waiting.p95", lane, "1 in 20 waits longer"),
    ...(lane.room === undefined ? [tileOf(figures, "queue.waiting.mean", lane, "vehicles")] : []),
  ];
}

export function dayTiles({ overall, periods, unit }: DayJSON, lane: ModelDescription): Tile[] {
  const most = (path: string) =>
    periods.reduce((best, period) =>
      (valueAt(period, path) ?? 0) > (valueAt(best, path) ?? 0) ? period : best,
    );
  const [busiest, worst] = [most("arrivalRate"), most("time.waiting.mean")];
  return [
    {
      path: "peak",
      label: "peak demand",
      value: formatRate(busiest.arrivalRate, unit),
      note: `in period ${busiest.label}`,
    },
    ...lostTiles(overall, lane),
    tileOf(overall, "time.waiting.mean", lane, "over the whole day"),
    {
      ...tileOf(worst, "time.waiting.mean", lane, `in period ${worst.label}`),
      path: "worst",
      label: "worst mean wait",
    },
    tileOf(overall, "longestQueue.p95", lane, "longer on 1 day in 20"),
  ];
}

/** Limited places keep the wait short at any demand, which would hide an overload. */
export function overloadOf({ load, probability }: Figures, { room }: ModelDescription): string[] {
  return room !== undefined && (load ?? 0) >= 1
    ? [
        `Demand exceeds capacity, so ${formatPercent(probability.lost)} of the vehicles drive on. The waits are of those that stay.`,
      ]
    : [];
}
