import type { DayFields } from "../evaluate/day-types.js";
import type { SimulatedSummary } from "../evaluate/simulation-types.js";
import { secondsPer } from "../model/units.js";
import { checkOptions } from "../options.js";
import type { Chart, ChartAxis, ChartSeries } from "./chart.js";
import { checkChoice, measureAxis, measureName, rateFactor } from "./labels.js";

/** Options of {@link dayChart}. */
export interface DayChartOptions {
  /** `demand` against capacity, the `wait`, which is the default, the `queue`, or the `plan` of what is open. */
  show?: "demand" | "wait" | "queue" | "plan";
}

type Days = DayFields<SimulatedSummary, SimulatedSummary>;
type Period = Days["periods"][number];

/** The highest point of some lines and their bands. */
export const topOf = (series: readonly ChartSeries[]): number =>
  series.reduce(
    (most, { points }) => points.reduce((m, { y, high }) => Math.max(m, high ?? y ?? 0), most),
    0,
  );

/**
 * A simulated day, period by period. The wait and the queue have their mean and their 95th percentile, each in the
 * band of its 95% interval. It takes what `simulateDay` or `planDay` gives, or its JSON.
 */
export function dayChart(day: Days, options: DayChartOptions = {}): Chart {
  checkOptions(options, ["show"], { strict: false });
  const { show = "wait" } = options;
  checkChoice("show", show, ["demand", "wait", "queue", "plan"]);
  const { unit, periods, overall, startsAt } = day;
  const [hours, minutes, seconds = 0] = startsAt?.split(":").map(Number) ?? [0, 0];
  const perUnit = unit || startsAt ? secondsPer(unit ?? "s") / 3600 : 1;
  // Over many days, every tick of a clock would read alike.
  const inDays = Boolean(startsAt) && overall.duration * perUnit > 72;
  const at = (time: number) => (hours + minutes / 60 + seconds / 3600 + time * perUnit) / (inDays ? 24 : 1);
  const domain: [number, number] = [at(0), at(overall.duration)];
  const x: ChartAxis =
    startsAt && !inDays
      ? { label: "Time of day", scale: "linear", clock: true, domain }
      : {
          label: inDays ? "Days" : `Time since the start (${unit ? "h" : "model units"})`,
          scale: "linear",
          domain,
        };

  const steps = (name: string, value: (period: Period) => number | null, path = ""): ChartSeries => ({
    name,
    points: periods.flatMap((period) => {
      const [low, high] = period.intervals[path] ?? [];
      const level = { y: value(period), ...(low !== undefined && { low, high }) };
      return [period.start, period.start + period.duration].map((time) => ({ x: at(time), ...level }));
    }),
  });
  const chart = (title: string, y: ChartAxis, series: ChartSeries[]): Chart => {
    const top = topOf(series);
    return {
      kind: "curves",
      title,
      x,
      y: { ...y, domain: [0, y.scale === "count" ? top : 1.05 * top || 1] },
      series,
    };
  };

  if (show === "demand") {
    const rates = (name: string, key: "arrivalRate" | "capacity") =>
      steps(name, (period) => period[key] * rateFactor(unit));
    return chart("Demand against capacity", measureAxis("rate", unit), [
      rates("Demand", "arrivalRate"),
      rates("Capacity", "capacity"),
    ]);
  }
  if (show === "plan") {
    const hasLanes = periods.some(({ lanes }) => lanes !== 1);
    const booths = steps(hasLanes ? "Booths in each lane" : "Booths", (period) => period.booths);
    return chart(
      "What is open",
      { label: "Number open", scale: "count" },
      hasLanes ? [steps("Lanes", ({ lanes }) => lanes), booths] : [booths],
    );
  }
  const group = show === "wait" ? "time" : "queue";
  const series = (["mean", "p95"] as const).map((key) => {
    const path = `${group}.waiting.${key}`;
    return steps(measureName(path), (period) => period[group].waiting[key], path);
  });
  return chart(
    `The ${show} through the day (simulated)`,
    measureAxis(show === "wait" ? "time" : "count", unit),
    series,
  );
}
