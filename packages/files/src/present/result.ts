import {
  describeMeasure,
  type ExtendedResultJSON,
  type ModelDescription,
  type ResultJSON,
  type SimulationJSON,
} from "@phasetype/tollbooth";
import { formatMeasure, formatNumber, formatPercent, formatRate, formatTime } from "../format.js";
import { formatEstimate, formatLoad, formatValue } from "./columns.js";
import { flatten, valueAt } from "./flatten.js";
import { idealNote, PLUS_MINUS } from "./notes.js";
import type { Page, Section } from "./page.js";

/** The figures of steady demand, solved or simulated. */
export type SteadyResult = ResultJSON | SimulationJSON;

const TIMES = [
  ["time.waiting", "waiting for a booth"],
  ["time.departureDelay", "blocked after service"],
  ["time.sojourn", "in the lane, in all"],
];

const QUEUES = [
  ["waiting", "waiting for a booth"],
  ["atBooths", "at the booths"],
  ["total", "in the lane, in all"],
];

const STATISTICS = ["mean", "p50", "p85", "p95", "p99"];
const TITLES = ["mean", "median", "85%", "95%", "99%"];

/** The figure at a path, with its noise if it is simulated. `isComplement` gives the share that is left. */
export function figureAt(result: SteadyResult, path: string, isComplement = false): string {
  const { kind } = describeMeasure(path);
  const own = valueAt(result, path);
  const ends = (result.method === "simulation" ? result : result.simulation)?.intervals[path];
  const value = isComplement && own !== null ? 1 - own : own;
  if (!ends) return formatMeasure(value, kind, result.unit);
  return formatEstimate(value, isComplement ? [1 - ends[1], 1 - ends[0]] : ends, kind, result.unit);
}

function lawTable(heading: string, laws: readonly string[][], cell: (path: string) => string): Section {
  const rows = laws.map(([law, label]) => [label, ...STATISTICS.map((key) => cell(`${law}.${key}`))]);
  return { heading, head: ["", ...TITLES], rows };
}

/** The tables of waits and of queues. Over several lanes, the queues are totals. */
export function lawSections(result: SteadyResult, { lanes }: ModelDescription): Section[] {
  const queues = lanes
    ? [QUEUES[0], ["waitingPerLane", "waiting, in one lane"], QUEUES[1], ["total", "in all lanes"]]
    : QUEUES;
  const cell = (path: string) => figureAt(result, path);
  return [
    lawTable("Time per vehicle", TIMES, cell),
    lawTable(
      "Vehicles at a random moment",
      queues.map(([key, label]) => [`queue.${key}`, label]),
      cell,
    ),
  ];
}

export function boothSection(result: SteadyResult, lane: ModelDescription): Section {
  return {
    heading: "Booths, downstream first",
    head: ["#", "name", "mean service", "share of vehicles", "time serving", "blocked", "idle"],
    rows: result.booths.map(({ name, utilization, blocked }, k) => [
      k + 1,
      name,
      formatTime(lane.booths[k].mean, result.unit),
      ...["share", "utilization", "blocked"].map((key) => figureAt(result, `booths.${k}.${key}`)),
      formatPercent(Math.max(0, 1 - utilization - blocked)),
    ]),
  };
}

/** "3 booths in a row", or "2 lanes of 3 booths". */
function layoutOf({ booths: { length }, lanes }: ModelDescription): string {
  if (lanes) return `${lanes} lanes of ${length === 1 ? "one booth" : `${length} booths`}`;
  return length === 1 ? "One booth" : `${length} booths in a row`;
}

function capacitySection(result: SteadyResult, lane: ModelDescription): Section {
  const { moveUp, room, choice, lanes, unit } = lane;
  const isRun = result.method === "simulation";
  const how = isRun ? `, simulated${result.stable ? "" : ": no steady state"}` : " (demand over capacity)";
  const lost = isRun
    ? figureAt(result, "probability.lost")
    : formatValue(result.probability.lost, "fraction", unit);
  const rows = [
    ["demand", formatRate(result.arrivalRate, unit)],
    ["capacity", figureAt(result, "capacity")],
    moveUp !== undefined && ["move-up time", formatTime(moveUp, unit)],
    room !== undefined && [`places to wait${choice ? " in each lane" : ""}`, String(room)],
    choice !== undefined && ["choice of lane", choice],
    room !== undefined && ["vehicles that find no room", lost],
    room !== undefined && ["throughput", figureAt(result, "throughput")],
    ["vehicles that wait for a booth", figureAt(result, "probability.wait")],
    ["vehicles blocked after service", figureAt(result, "probability.noDepartureDelay", true)],
    [`time that ${lanes ? "a" : "the"} lane is empty`, figureAt(result, "probability.empty")],
  ];
  return {
    lines: [`${layoutOf(lane)} at load ${formatLoad(result.load, 3)}${how}`],
    rows: rows.filter((row) => row !== false),
  };
}

function notesOn(result: SteadyResult, lane: ModelDescription): string[] {
  if (result.method === "simulation") {
    const { vehicles, warmUp, replays, seed, time } = result;
    const start = warmUp > 0 ? `after a warm-up of ${warmUp}` : "from an empty lane";
    const again = replays ? `, replayed ${replays} times` : "";
    const errors = time.waiting.halfWidth === null ? "" : ` ${PLUS_MINUS}`;
    return [
      ...idealNote(lane),
      `Measured on ${vehicles} vehicles ${start}${again}, with seed ${seed}.${errors}`,
    ];
  }
  return [
    "A served vehicle is blocked while one in front of it is still being served.",
    "Columns such as 95% are percentiles: that share of cases is no higher.",
    ...(result.queue.total.p50 === null
      ? ['A dash is a figure that this method does not give. "tollbooth simulate" estimates it.']
      : []),
    ...idealNote(lane),
    `The figures are exact for the model (method ${result.method}).`,
    ...(result.simulation ? ["Only the percentiles of queues that the method lacks are simulated."] : []),
  ];
}

function tailSection(result: SteadyResult, at: readonly number[]): Section {
  return {
    heading: "Probability that a vehicle's time is longer",
    head: ["than", ...TIMES.map(([, label]) => label)],
    rows: at.map((t, i) => [
      formatTime(t, result.unit),
      ...TIMES.map(([law]) => valueAt(result, `${law}.tail.${i}`)),
    ]),
  };
}

function massSections(result: SteadyResult, count: number): Section[] {
  return Object.entries({
    queue: "at a random moment",
    queueAtArrival: "as an arriving vehicle finds it",
  }).map(([group, when]) => {
    const mass = (key: string, n: number) => valueAt(result, `${group}.${key}.pmf.${n}`);
    return {
      heading: `Probability of each number of vehicles, ${when}`,
      head: ["vehicles", ...QUEUES.map(([, label]) => label)],
      rows: Array.from({ length: count }, (_, n) => [
        n,
        ...QUEUES.map(([key]) => (mass(key, 0) === null ? null : (mass(key, n) ?? 0))),
      ]),
    };
  });
}

/** What only the matrix method gives. An R of order above 8 would not fit a line. */
function extendedSections(extended: ExtendedResultJSON, { unit }: ModelDescription): Section[] {
  const { R, booths } = extended;
  const times = (law: string) =>
    STATISTICS.map((key) => formatTime(valueAt(extended, `${law}.${key}`), unit));
  const after = QUEUES.map(([key, label]) => [`queueAfterCompletion.${key}`, label]);
  return [
    lawTable("Vehicles just after a service", after, (path) => formatNumber(valueAt(extended, path))),
    {
      heading: "Time blocked after service, by booth",
      head: ["#", "name", ...TITLES],
      rows: booths.map(({ name }, k) => [k + 1, name, ...times(`booths.${k}.departureDelay`)]),
    },
    {
      heading: "Time from an arrival until the rearmost booth is free",
      head: TITLES,
      rows: [times("remainingTime")],
    },
    {
      heading: `Rate matrix R, of order ${R.length}`,
      ...(R.length <= 8 ? { rows: R } : { lines: ["  Add --json for its entries."] }),
    },
  ];
}

/** A solved or simulated lane, for a reader who knows traffic but not the method. `at` and `pmf` are those of its JSON. */
export function resultPage(
  result: SteadyResult & { extended?: ExtendedResultJSON },
  lane: ModelDescription,
  { at, pmf }: { at?: readonly number[]; pmf?: number } = {},
): Page {
  return {
    sections: [
      capacitySection(result, lane),
      ...lawSections(result, lane),
      boothSection(result, lane),
      { lines: notesOn(result, lane) },
      ...(at ? [tailSection(result, at)] : []),
      ...(pmf ? massSections(result, pmf) : []),
      ...(result.extended ? extendedSections(result.extended, lane) : []),
    ],
    csv: () => [["measure", "value"], ...flatten(result, at)],
    caveats: [],
  };
}
