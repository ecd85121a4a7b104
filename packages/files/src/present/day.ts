import {
  type DayJSON,
  describeMeasure,
  type ModelDescription,
  type PeriodVerdict,
  type PlanSummary,
  type Uncertainty,
} from "@phasetype/tollbooth";
import { counted, formatNumber, formatPercent, formatTime } from "../format.js";
import {
  type Column,
  confidenceColumn,
  field,
  formatEstimate,
  loadColumn,
  rateColumns,
  type Table,
} from "./columns.js";
import { figureAt } from "./figures.js";
import { valueAt } from "./flatten.js";
import { CONFIDENCE, idealNote, lossNotes, PLUS_MINUS, targetsInWords, whichBooths } from "./notes.js";
import { type Page, pageOf } from "./page.js";
import { rangeSections } from "./ranges.js";
import { isSite, siteSections } from "./site.js";
import { worded } from "./words.js";

/** The JSON of a day, or of a plan. */
export type DayResult = DayJSON & { plan?: PlanSummary; uncertainty?: Uncertainty };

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

const isOverall = (path: string) => /^overall\.|longest|spillDay/.test(path);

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
    .filter((path) => !["arrivalRate", "capacity", "load"].includes(path) && !isOverall(path));
  const shown = [
    ...(targets ?? ["time.waiting.p95", "queue.waiting.mean"]),
    "time.waiting.mean",
    "queueAtEnd.mean",
    ...(lane.room === undefined ? [] : ["probability.lost"]),
    ...(lane.storage === undefined || plan ? [] : ["probability.spill"]),
    ...(plan?.minimize && !isOverall(plan.minimize) ? [plan.minimize] : []),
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
    count("lanes", hasLanes && !lane.groups ? "lanes" : undefined),
    ...(lane.groups ?? []).map(
      ({ name }, g): Column<DayRow> => ({
        key: `${name}.lanes`,
        title: name,
        value: (row) => (row.lanes === null ? "" : row.figures.groups?.[g].count),
      }),
    ),
    count("booths", lane.groups && plan?.vary !== "booths" ? undefined : "booths"),
    ...rateColumns<DayRow, "capacity">("capacity", undefined, unit),
    { ...loadColumn<DayRow>(), show: (row) => row.load?.toFixed(2) },
    ...[
      ...new Set([
        ...(targets ?? []),
        ...MEASURES,
        ...shown,
        ...(lane.currency === undefined ? [] : ["cost.total"]),
      ]),
    ].flatMap(measure),
    ...at.map((time, i): Column<DayRow> => {
      const value = (row: DayRow) => valueAt(row.figures, `time.waiting.tail.${i}`);
      return {
        key: `time.waiting.tail(${time})`,
        title: `wait over ${formatTime(time, unit)}`,
        value,
        show: (row) => formatPercent(value(row)),
      };
    }),
    ...(plan?.confidence === undefined
      ? []
      : [confidenceColumn<DayRow>((row) => row.verdict?.confidence ?? plan.confidence)]),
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
function caveatsOf(
  { verdicts, vary, searchDays, overall }: PlanSummary,
  advice: string | undefined,
): string[] {
  const missed = verdicts.filter(({ meets }) => !meets).length;
  const close = verdicts.filter(({ meets, withinNoise }) => meets && withinNoise).length;
  return [
    ...(overall?.meets === false
      ? ["No plan was found that meets the targets on the whole day. The nearest is shown."]
      : []),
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

/** "59 booth-hours". */
export function boothTime({ periods, unit }: Pick<DayJSON, "periods" | "unit">): string {
  const boothsIn = ({ booths, lanes, groups }: (typeof periods)[number]) =>
    groups?.reduce((sum, { count, booths: own }) => sum + count * Math.min(booths, own.length), 0) ??
    booths * lanes;
  const open = periods.reduce((sum, period) => sum + boothsIn(period) * period.duration, 0);
  return unit
    ? `${formatNumber(Number((open / { s: 3600, min: 60, h: 1 }[unit]).toPrecision(12)))} booth-hours`
    : `a booth time of ${formatNumber(open)}`;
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
    ? [
        ...caveatsOf(plan, advice),
        ...lossNotes([overall.probability.lost], plan.minimize === "cost.total" ? null : plan.targets),
      ]
    : [];
  const whole = { ...overall, unit };
  const aims =
    plan &&
    [plan.minimize && `the least ${describeMeasure(plan.minimize).label}`, targetsInWords(plan.targets, unit)]
      .filter(Boolean)
      .join(" with ");
  return {
    answer: plan
      ? `${plan.vary === "lanes" ? "Lanes" : "Booths"}${plan.group ? ` of ${plan.group}` : ""} to open for ${aims}, simulated`
      : `A day of ${counted(periods.length, "period")}, simulated`,
    columns: columnsOf(day, lane, at),
    rows: periods.map((period, i) => ({ ...period, figures: period, verdict: plan?.verdicts[i] })),
    total: { ...overall, label: "whole day", start: null, booths: null, lanes: null, figures: overall },
    caveats,
    notes: [
      ...(plan ? [`The plan takes ${boothTime(day)}.`] : []),
      ...caveats,
      ...(plan?.vary === "booths" ? whichBooths(lane.booths) : []),
      `The day's longest queue in any lane is ${formatNumber(longestQueue.mean, 3)} vehicles on average, and at most ${longestQueue.p95} on 95% of days.`,
      ...(isSite(lane)
        ? [
            `It reaches back ${figureAt(whole, "longestReach.mean")} on average, and at most ${formatNumber(overall.longestReach.p95)} m on 95% of days.`,
          ]
        : []),
      ...(lane.storage === undefined
        ? []
        : [
            `It spills back beyond ${formatNumber(lane.storage)} m on ${figureAt(whole, "probability.spillDay")} of days.`,
          ]),
      ...(plan?.confidence === undefined ? [] : [CONFIDENCE]),
      "Waits are of the vehicles that arrive in the period. Those still there at the end are served by the booths last open.",
      ...idealNote(lane),
      `Simulated over ${counted(days, "day")} with seed ${seed}${plan ? ", none of which the search saw" : ""}.${days > 1 ? ` ${PLUS_MINUS}` : ""}`,
    ],
  };
}

/** A day's table, then the whole day by class, group and stop. */
export function dayPage(
  day: DayResult,
  lane: ModelDescription,
  options?: Parameters<typeof dayTable>[2],
): Page {
  const page = pageOf(dayTable(day, lane, options));
  const whole = { ...day.overall, unit: day.unit, uncertainty: day.uncertainty };
  return worded(
    { ...page, sections: [...page.sections, ...rangeSections(whole), ...siteSections(whole, lane)] },
    lane,
  );
}
