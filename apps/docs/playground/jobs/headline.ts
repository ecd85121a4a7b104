/** The few figures that the page leads with. */
import { formatPercent, formatRate } from "@phasetype/files";
import {
  type DayResult,
  type Figures,
  figureAt,
  formatRange,
  formatRounded,
  type SteadyResult,
  valueAt,
} from "@phasetype/files/tables";
import { describeMeasure, type ModelDescription } from "@phasetype/tollbooth";

export interface Tile {
  path: string;
  label: string;
  value: string;
  isSimulated?: boolean;
  /** Of a simulated value, unless it is slight. */
  error?: string;
  /** What the data support. */
  range?: string;
  note?: string;
}

/** Noise up to this share of a figure is left to the tables. The note under the tiles says so. */
const SLIGHT = 0.03;

function tileOf(figures: Figures, path: string, note?: string): Tile {
  const { label, kind } = describeMeasure(path);
  const [written, noise] = figureAt(figures, path).split(" ± ");
  const isSlight = Number(noise) <= SLIGHT * Number.parseFloat(written);
  const [value, error] = isSlight
    ? [formatRounded(valueAt(figures, path) ?? 0, kind, figures.unit, 3)]
    : [written, noise];
  const range = figures.uncertainty?.ranges[path];
  return {
    ...{ path, label, value, note },
    isSimulated: noise !== undefined,
    error: error && `± ${error}`,
    range: range && formatRange(range, kind, figures.unit),
  };
}

const lostTiles = (figures: Figures, { room }: ModelDescription) =>
  room === undefined ? [] : [tileOf(figures, "probability.lost", "find no place")];

const costTiles = (figures: Figures, { currency }: ModelDescription) =>
  currency === undefined ? [] : [tileOf(figures, "cost.total", currency && `in ${currency}`)];

export function steadyTiles(figures: SteadyResult, lane: ModelDescription): Tile[] {
  const share = (value: number) => formatPercent(value, { decimals: 0 });
  const last = [
    ...costTiles(figures, lane),
    lane.storage === undefined
      ? tileOf(figures, "queue.waiting.mean", "vehicles waiting")
      : { ...tileOf(figures, "probability.spill", "of the time"), label: "queue spills back" },
  ];
  return [
    tileOf(figures, "capacity", `demand is ${share(figures.load)} of it`),
    ...lostTiles(figures, lane),
    tileOf(figures, "time.waiting.mean", `${share(figures.probability.wait)} have to wait`),
    tileOf(figures, "time.waiting.p95", "1 in 20 waits longer"),
    ...last,
  ].slice(0, lane.currency !== undefined && lane.room !== undefined ? 5 : 4);
}

export function dayTiles({ overall, periods, unit, uncertainty }: DayResult, lane: ModelDescription): Tile[] {
  const most = (path: string) =>
    periods.reduce((best, period) =>
      (valueAt(period, path) ?? 0) > (valueAt(best, path) ?? 0) ? period : best,
    );
  const [busiest, worst] = [most("arrivalRate"), most("time.waiting.mean")];
  const whole = { ...overall, unit, uncertainty };
  return [
    {
      path: "peak",
      label: "peak demand",
      value: formatRate(busiest.arrivalRate, unit),
      note: `in period ${busiest.label}`,
    },
    ...lostTiles(whole, lane),
    tileOf(whole, "time.waiting.mean", "over the whole day"),
    {
      ...tileOf({ ...worst, unit }, "time.waiting.mean", `in period ${worst.label}`),
      path: "worst",
      label: "worst mean wait",
    },
    costTiles(whole, lane)[0] ?? tileOf(whole, "longestQueue.p95", "longer on 1 day in 20"),
  ];
}

/** Limited places keep the wait short at any demand, which would hide an overload. */
export function overloadOf(
  { load, probability }: SteadyResult | DayResult["overall"],
  { room }: ModelDescription,
): string[] {
  return room !== undefined && (load ?? 0) >= 1
    ? [
        `Demand exceeds capacity, so ${formatPercent(probability.lost)} of the vehicles drive on. The waits are of those that stay.`,
      ]
    : [];
}
