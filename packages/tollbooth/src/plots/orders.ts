import type { OrderRanking } from "../search/order/rank.js";
import type { Chart } from "./chart.js";
import { axisFactor, measureAxis, measureName, withRuns } from "./labels.js";

/**
 * The best and the worst orders of a ranking, with the order given and the fastest-first one, best at the top.
 * The axis does not start at zero, as orders often differ by little.
 */
export function orderChart(ranking: OrderRanking): Chart {
  const { measure, kind, unit, best, worst, given, fastestFirst } = ranking;
  const [givenKey, fastestKey] = [given, fastestFirst].map(({ order }) => labelOf(order));
  const values = new Map(
    [...best, ...worst, fastestFirst, given].map(({ order, value }) => [labelOf(order), value]),
  );
  const rows = [...values].sort(([, a], [, b]) => a - b);

  const givenName = givenKey === fastestKey ? "As given (fastest first)" : "As given";
  const nameOf = (key: string) =>
    key === givenKey ? givenName : key === fastestKey ? "Fastest first" : "Other orders";
  const factor = axisFactor(kind, unit);
  const series = ["Other orders", givenName, "Fastest first"].map((name) => ({
    name,
    points: rows.flatMap(([key, value], y) => (nameOf(key) === name ? { x: value * factor, y } : [])),
  }));
  return {
    kind: "ranks",
    title: `The best and worst orders${ranking.method ? ", simulated" : ""}`,
    x: measureAxis(kind, unit, measureName(measure)),
    y: { label: "Order of the booths, from the exit back", scale: "count" },
    rows: rows.map(([key]) => key),
    series: series.filter(({ points }) => points.length > 0),
  };
}

/** "2 1 3". In a long lane, runs are shortened: "1–6 12 7–11". */
function labelOf(order: readonly number[]): string {
  return order.length <= 8 ? order.join(" ") : withRuns(order);
}
