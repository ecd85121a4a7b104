import {
  type DayJSON,
  describeMeasure,
  type Model,
  type ModelDescription,
  type PeriodVerdict,
  type PlanSummary,
} from "@phasetype/tollbooth";
import { counted, formatNumber, formatPercent, formatTime } from "../format.js";
import { type Column, field, formatEstimate, loadColumn, rateColumns, type Table } from "./columns.js";
import { valueAt } from "./flatten.js";
import { idealNote, lossNotes, PLUS_MINUS, targetsInWords, whichBooths } from "./notes.js";

/** The JSON of a day, or of a plan. */
export type DayResult = DayJSON & { plan?: PlanSummary };

/** A period, or in the table's last row the whole day. */
export interface DayRow extends Pick<DayJSON["overall"], "arrivalRate" | "capacity" | "load" | "duration"> {
  label: string;
  start: number | null;
  booths: number | null;
  lanes: number | null;
  figures: DayJSON["periods"][number] | DayJSON["overall"];
  verdict?: PeriodVerdict;
}

/** The figures that every day has in CSV. */
const MEASURES = [
  "time.waiting.mean",
  "time.waiting.p95",
  "probability.wait",
  "time.sojourn.mean",
  "queue.waiting.mean",
  "queue.waiting.p95",
  "queueAtEnd.mean",
  "probability.lost",
];

function columnsOf(
  { unit, periods, plan }: DayResult,
  lane: ModelDescription,
  at: readonly number[],
): Column<DayRow>[] {
  const measure = (path: string): Column<DayRow>[] => {
    const { kind, label } = describeMeasure(path);
    const title = shown.includes(path) ? label : undefined;
    const value = (row: DayRow) => row.verdict?.values[path] ?? valueAt(row.figures, path);
    const interval = (row: DayRow) => row.verdict?.intervals[path] ?? row.figures.intervals[path];
    return [
      { key: path, title, value, show: (row) => formatEstimate(value(row), interval(row), kind, unit) },
      { key: `${path}.low`, value: (row) => interval(row)?.[0] },
      { key: `${path}.high`, value: (row) => interval(row)?.[1] },
    ];
  };
  const targets = plan?.targets
    .map(({ path }) => path)
    .filter((path) => !["arrivalRate", "capacity", "load"].includes(path));
  const shown = [
    ...(targets ?? ["time.waiting.p95", "queue.waiting.mean"]),
    "time.waiting.mean",
    "queueAtEnd.mean",
    ...(lane.room === undefined ? [] : ["probability.lost"]),
  ];
  const hasLanes = plan?.vary === "lanes" || periods.some(({ lanes }) => lanes !== 1);
  const count = (key: "booths" | "lanes", title: string | undefined): Column<DayRow> => ({
    ...field(key, title),
    show: (row) => row[key] ?? "",
  });
  return [
    { key: "period", title: "period", value: (row) => row.label },
    field("start"),
    field("duration"),
    ...rateColumns<DayRow, "arrivalRate">("arrivalRate", "demand", unit),
    count("lanes", hasLanes ? "lanes" : undefined),
    count("booths", "booths"),
    ...rateColumns<DayRow, "capacity">("capacity", undefined, unit),
    { ...loadColumn<DayRow>(), show: (row) => row.load?.toFixed(2) },
    ...[...new Set([...(targets ?? []), ...MEASURES])].flatMap(measure),
    ...at.map((time, i): Column<DayRow> => {
      const value = (row: DayRow) => valueAt(row.figures, `time.waiting.tail.${i}`);
      return {
        key: `time.waiting.tail(${time})`,
        title: `wait over ${formatTime(time, unit)}`,
        value,
        show: (row) => formatPercent(value(row)),
      };
    }),
    ...(plan
      ? [
          { key: "meets", value: (row: DayRow) => row.verdict?.meets },
          { key: "withinNoise", value: (row: DayRow) => row.verdict?.withinNoise },
          {
            title: "",
            show: ({ verdict }: DayRow) =>
              verdict?.meets === false ? "misses a target" : verdict?.withinNoise ? "within the noise" : "",
          },
        ]
      : []),
  ];
}

/** What a reader of a plan must know: where it fails, and where other days might choose otherwise. */
function caveatsOf({ verdicts, vary, searchDays }: PlanSummary, advice: string | undefined): string[] {
  const missed = verdicts.filter(({ meets }) => !meets).length;
  const close = verdicts.filter(({ meets, withinNoise }) => meets && withinNoise).length;
  return [
    ...(missed > 0
      ? [
          `In ${counted(missed, "period")} no number of ${vary} was found that meets the targets. The nearest is shown.`,
        ]
      : []),
    ...(close > 0
      ? [
          `In ${counted(close, "period")} the choice is within the noise: one more may be needed, or one fewer may do. The search ran ${searchDays} days${advice ? `; ${advice}` : ""}.`,
        ]
      : []),
  ];
}

/**
 * A day or its plan, with a row for each period. `total` is the whole day, which CSV leaves out.
 * `at` are the times that the JSON has tails for, and `advice` says how to make a plan's search longer.
 */
export function dayTable(
  day: DayResult,
  lane: ModelDescription,
  { at = [], advice }: { at?: readonly number[]; advice?: string } = {},
): Table<DayRow> & { total: DayRow } {
  const { periods, overall, plan, days, seed, unit } = day;
  const { longestQueue } = overall;
  const caveats = plan
    ? [...caveatsOf(plan, advice), ...lossNotes([overall.probability.lost], plan.targets)]
    : [];
  const open = periods.reduce((sum, { booths, lanes, duration }) => sum + booths * lanes * duration, 0);
  const hours = unit && open / { s: 3600, min: 60, h: 1 }[unit];
  const cost =
    hours === null
      ? `a booth time of ${formatNumber(open)}`
      : `${formatNumber(Number(hours.toPrecision(12)))} booth-hours`;
  return {
    answer: plan
      ? `${plan.vary === "lanes" ? "Lanes" : "Booths"} to open for ${targetsInWords(plan.targets, unit)}, simulated`
      : `A day of ${counted(periods.length, "period")}, simulated`,
    columns: columnsOf(day, lane, at),
    rows: periods.map((period, i) => ({ ...period, figures: period, verdict: plan?.verdicts[i] })),
    total: { ...overall, label: "whole day", start: null, booths: null, lanes: null, figures: overall },
    caveats,
    notes: [
      ...(plan ? [`The plan takes ${cost}.`] : []),
      ...caveats,
      ...(plan?.vary === "booths" ? whichBooths(lane.booths) : []),
      `The day's longest queue in any lane is ${formatNumber(longestQueue.mean, 3)} vehicles on average, and at most ${longestQueue.p95} on 95% of days.`,
      "Waits are of the vehicles that arrive in the period. Those still there at the end are served by the booths last open.",
      ...idealNote(lane),
      `Simulated over ${counted(days, "day")} with seed ${seed}${plan ? ", none of which the search saw" : ""}.${days > 1 ? ` ${PLUS_MINUS}` : ""}`,
    ],
  };
}

/** The model with the plan written into its periods. */
export function withPlan(
  model: Model,
  { plan: { vary }, periods }: { plan: PlanSummary; periods: readonly Record<PlanSummary["vary"], number>[] },
): Model {
  const { arrivals } = model;
  if (!("periods" in arrivals)) return model;
  return {
    ...model,
    arrivals: {
      ...arrivals,
      periods: arrivals.periods.map((period, i) => ({ ...period, [vary]: periods[i][vary] })),
    },
  };
}
