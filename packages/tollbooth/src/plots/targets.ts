import type { Day } from "../evaluate/day-types.js";
import { nodeAt } from "../evaluate/fields.js";
import { describeMeasure } from "../evaluate/paths.js";
import type { Unit } from "../model/lane.js";
import type { DayPlan } from "../search/plan/plan.js";
import type { Target } from "../search/targets.js";
import type { Chart } from "./chart.js";
import { dayChart, topOf } from "./day.js";
import { axisFactor, measureAxis, measureName } from "./labels.js";

/** A curve is cut off at this many times the highest target or the site's own figure, so that both can be read. */
const HEADROOM = 2.5;

/** The chart with a line for each target on a measure that it shows. `own` is the highest figure that must stay in sight. */
export function withTargets(
  chart: Chart,
  targets: readonly Target[],
  unit: Unit | null,
  own?: number,
): Chart {
  const shown = targets.filter(({ path }) => chart.series.some(({ name }) => name === measureName(path)));
  if (shown.length === 0) return chart;
  const levels = shown.map((target) => ({
    y: target.bound * axisFactor(target.kind, unit),
    label: chart.series.length > 1 ? `target, ${describeMeasure(target.path).label}` : "target",
  }));
  const highest = Math.max(...levels.map(({ y }) => y));
  const drawn = topOf(chart.series);
  const limit =
    own === undefined
      ? Infinity
      : HEADROOM * Math.max(highest, own * axisFactor(shown[0].kind, unit)) || Infinity;
  const top = Math.max(1.15 * highest, Math.min(1.05 * drawn, limit)) || 1;
  return {
    ...chart,
    levels,
    y: { ...chart.y, domain: [0, top] },
    series: chart.series.map((series) => ({ ...series, points: under(series.points, top) })),
  };
}

type Points = Chart["series"][number]["points"];

/** A line that ends where it leaves the top of the chart. */
function under(points: Points, top: number): Points {
  return points.flatMap((point, i): Points => {
    const { x, y, low, high } = point;
    if (y === null || y <= top)
      return [high === undefined ? point : { x, y, low, high: Math.min(high, top) }];
    const inside = [points[i - 1], points[i + 1]].find((other) => (other?.y ?? Infinity) < top);
    if (!inside || inside.y === null) return [{ x, y: null }];
    const along = (top - inside.y) / (y - inside.y);
    const band = low !== undefined && {
      low: Math.min(top, (inside.low ?? low) + along * (low - (inside.low ?? low))),
      high: top,
    };
    return [{ x: inside.x + along * (x - inside.x), y: top, ...band }];
  });
}

/** The charts of a day, with its targets drawn in. A target on another measure than the wait or the queue gets its own. */
export function dayCharts(day: Day | DayPlan, targets: readonly Target[]): Chart[] {
  const usual = (["demand", "plan", "wait", "queue"] as const).map((show) =>
    withTargets(dayChart(day, { show }), targets, day.unit),
  );
  const names = usual.flatMap(({ series }) => series.map(({ name }) => name));
  const others = targets.flatMap((target): Chart[] => {
    const { path, kind } = target;
    const name = measureName(path);
    const values = day.periods.map((period, i) =>
      "plan" in day ? day.plan.verdicts[i].values[path] : nodeAt(period, path),
    );
    if (names.includes(name) || !values.some((value) => typeof value === "number")) return [];
    // Each period has a point at its start and one at its end.
    const points = usual[0].series[0].points.map(({ x }, i) => {
      const value = values[i >> 1];
      return { x, y: typeof value === "number" ? value * axisFactor(target.kind, day.unit) : null };
    });
    const chart = {
      ...usual[0],
      title: `${name} (simulated)`,
      y: measureAxis(kind, day.unit),
      series: [{ name, points }],
    };
    return [withTargets(chart, [target], day.unit)];
  });
  return [...usual, ...others];
}
