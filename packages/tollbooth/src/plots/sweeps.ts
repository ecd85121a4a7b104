import { InputError } from "@phasetype/linalg";
import { evaluationOf } from "../evaluate/evaluation.js";
import { parseSite } from "../model/parse.js";
import { steady } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import { boothsOf, canLose } from "../model/site.js";
import { isExact } from "../model/split.js";
import { checkOptions } from "../options.js";
import { COUNTED } from "../search/counts.js";
import type { LaneRow, Sweep } from "../search/rows.js";
import { sweep } from "../search/sweep.js";
import type { RangeOptions } from "../uncertainty/ranges.js";
import type { Chart } from "./chart.js";
import { axisFactor, checkChoice, measureAxis, measureName, rateFactor, titled } from "./labels.js";

/** Options of {@link sweepChart}. */
export interface SweepChartOptions {
  /** Paths of measures of one kind. The default is the sweep's times, or else those like its first measure. */
  measures?: readonly string[];
}

/** Options of {@link demandChart} and {@link boothCountChart}. */
export interface LaneChartOptions extends RangeOptions {
  /** False leaves out the band that the data support, where the model says what was `observed`. */
  ranges?: boolean;
  /** Paths of measures of one kind. The default is the mean and the 95th percentile of the wait. */
  measures?: readonly string[];
}

export const WAITS = ["time.waiting.mean", "time.waiting.p95"];
const LOADS = [0.05, 0.2, 0.35, 0.5, 0.6, 0.7, 0.77, 0.83, 0.87, 0.9, 0.925, 0.95];
const LOADS_WITH_ROOM = [0.05, 0.25, 0.45, 0.6, 0.75, 0.9, 1, 1.1, 1.25, 1.5];

/** Every point has the same draws, so few make a smooth band. */
const banded = (site: Parameters<typeof isExact>[0]) => ({ ranges: true, draws: isExact(site) ? 79 : 39 });

/** What a sweep can vary. Infinity has no place on an axis. */
const DIMENSIONS = [
  { title: "demand", of: (row: LaneRow) => row.arrivalRate, noun: "" },
  { title: "the places to wait", of: (row: LaneRow) => row.room ?? Infinity, noun: "place" },
  { title: "the number of booths", of: (row: LaneRow) => row.booths ?? Infinity, noun: "booth" },
  { title: "the number of lanes", of: (row: LaneRow) => row.lanes ?? 1, noun: "lane" },
];

/**
 * The rows of a sweep, against the first that it varies of demand, room, booths and lanes, with a line for each
 * combination of the others. Unstable rows are gaps, and simulated ones lie in the band of their 95% interval.
 * With `ranges`, the band is the range that the data support.
 *
 * @throws InputError if the measures are not in the sweep, or cannot share an axis.
 */
export function sweepChart(table: Sweep, options: SweepChartOptions = {}): Chart {
  checkOptions(options, ["measures"], { strict: false });
  const { unit, rows, kinds, measures: swept } = table;
  const kindOf = (path: string) => kinds[path];
  const usual = swept.some((path) => kindOf(path) === "time") ? "time" : kindOf(swept[0]);
  const { measures = swept.filter((path) => kindOf(path) === usual) } = options;
  for (const path of measures) checkChoice("measures", path, swept);
  if (new Set(measures.map(kindOf)).size !== 1) {
    throw new InputError("measures must be of one kind, such as all times or all queues, to share an axis.", {
      path: ["measures"],
    });
  }

  const kind = kindOf(measures[0]);
  const [axis = DIMENSIONS[0], ...others] = DIMENSIONS.filter(({ of }) =>
    rows.some((row) => of(row) !== of(rows[0])),
  );
  const groups = new Map<string, LaneRow[]>();
  for (const row of rows.filter((row) => axis.of(row) < Infinity)) {
    const suffix = others
      .map(({ of, noun }) => `, ${of(row) < Infinity ? of(row) : "∞"} ${noun}${of(row) === 1 ? "" : "s"}`)
      .join("");
    if (!groups.get(suffix)?.push(row)) groups.set(suffix, [row]);
  }
  const factor = axisFactor(kind, unit);
  // A band may have no end, and must not squeeze the lines.
  const top = 1.5 * Math.max(...rows.flatMap(({ values }) => measures.map((path) => values[path] ?? 0)));
  const point = (path: string, row: LaneRow) => {
    const [value, interval] = [row.values[path], row.ranges?.[path] ?? row.simulation?.intervals[path]];
    return {
      x: axis.of(row) * (axis.noun ? 1 : rateFactor(unit)),
      y: value === null ? null : value * factor,
      ...(interval &&
        value !== null && {
          low: (interval[0] ?? value) * factor,
          high: Math.min(interval[1] ?? Infinity, Math.max(top, value)) * factor,
        }),
    };
  };
  return {
    kind: "points",
    title: titled(`Effect of ${axis.title}`, table),
    x: axis.noun ? { label: `Number of ${axis.noun}s`, scale: "count" } : measureAxis("rate", unit, "Demand"),
    y: measureAxis(kind, unit),
    series: measures.flatMap((path) =>
      Array.from(groups, ([suffix, group]) => ({
        name: measureName(path) + suffix,
        points: group.map((row) => point(path, row)).sort((a, b) => a.x - b.x),
      })),
    ),
  };
}

/**
 * The wait against demand, from a load of 5% to one of 95% or the model's own, with that demand and the
 * capacity marked. The lane itself may be unstable. With limited room, it goes on to a load of 150%.
 */
export async function demandChart(model: Model, options: LaneChartOptions = {}): Promise<Chart> {
  const { measures = WAITS, ...search } = options;
  return (await demandCharts(model, [measures], search))[0];
}

/** {@link demandChart} for each list of measures, from one sweep. */
export async function demandCharts(
  model: Model,
  lists: readonly (readonly string[])[],
  search: LaneChartOptions,
): Promise<Chart[]> {
  const lane = steady(parseSite(model));
  const {
    load,
    stable,
    basics: { capacity },
  } = evaluationOf(lane);
  const usual = canLose(lane) ? LOADS_WITH_ROOM : LOADS;
  const loads = stable ? [...usual.filter((other) => Math.abs(other - load) > 0.01), load] : usual;
  const table = await sweep(model, {
    ...banded(lane),
    ...search,
    measures: lists.length > 1 ? lists.flat() : lists[0],
    rates: loads.map((share) => share * capacity),
  });
  const rules = [
    { x: lane.arrivals.rate * rateFactor(lane.unit), label: "demand" },
    { x: capacity * rateFactor(lane.unit), label: "capacity" },
  ].sort((a, b) => a.x - b.x);
  return lists.map((measures) => ({
    ...sweepChart(table, { measures: lists.length > 1 ? measures : table.measures }),
    rules,
  }));
}

/**
 * The wait against the number of booths, from two fewer than the model's to four more. Booths are taken from
 * the back of the lane, or added there as copies of the last. The lane itself may be unstable.
 */
export async function boothCountChart(model: Model, options: LaneChartOptions = {}): Promise<Chart> {
  const { measures = WAITS, ...search } = options;
  const plaza = steady(parseSite(model));
  const booths = boothsOf(plaza);
  const fewest = Math.max(1, booths.length - 2);
  const most = Math.min(booths.length + 4, COUNTED.booths.most(plaza));
  const counts = Array.from({ length: most - fewest + 1 }, (_, i) => fewest + i);
  const table = await sweep(model, { ...banded(plaza), ...search, measures, booths: counts });
  const unstable = table.rows.findLast(({ stable }) => !stable)?.booths;
  const rules = [
    ...(unstable ? [{ x: unstable + 0.5, label: "unstable" }] : []),
    { x: booths.length, label: "now" },
  ];
  return { ...sweepChart(table, { measures: table.measures }), rules: rules.sort((a, b) => a.x - b.x) };
}
