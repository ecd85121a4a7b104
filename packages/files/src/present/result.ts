import type { ExtendedResultJSON, ModelDescription, ResultJSON, SimulationJSON } from "@phasetype/tollbooth";
import { formatNumber, formatRate, formatTime } from "../format.js";
import { formatLoad, formatValue } from "./columns.js";
import { type Figures, figureAt } from "./figures.js";
import { flatten, valueAt } from "./flatten.js";
import { idealNote, PLUS_MINUS } from "./notes.js";
import type { Page, Section } from "./page.js";
import { rangeSections } from "./ranges.js";
import { boothSection, isSite, layoutOf, siteSections } from "./site.js";
import { worded } from "./words.js";

/** The figures of steady demand, solved or simulated. */
export type SteadyResult = (ResultJSON | SimulationJSON) & Pick<Figures, "uncertainty">;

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

function lawTable(heading: string, laws: readonly string[][], cell: (path: string) => string): Section {
  const rows = laws.map(([law, label]) => [label, ...STATISTICS.map((key) => cell(`${law}.${key}`))]);
  return { heading, head: ["", ...TITLES], rows };
}

/** The tables of waits and of queues. Over several lanes, the queues are totals. */
export function lawSections(result: SteadyResult, lane: ModelDescription): Section[] {
  const { lanes } = lane;
  const queues = lanes
    ? [QUEUES[0], ["waitingPerLane", "waiting, in one lane"], QUEUES[1], ["total", "in all lanes"]]
    : QUEUES;
  const cell = (path: string) => figureAt(result, path);
  return [
    lawTable("Time per vehicle", TIMES, cell),
    lawTable(
      "Vehicles at a random moment",
      [...queues, ...(isSite(lane) ? [["reach", "reach of the longest queue"]] : [])].map(([key, label]) => [
        `queue.${key}`,
        label,
      ]),
      cell,
    ),
  ];
}

function capacitySection(result: SteadyResult, lane: ModelDescription): Section {
  const { moveUp, room, choice, lanes, unit } = lane;
  const isRun = result.method === "simulation";
  const how = isRun ? `, simulated${result.stable ? "" : ": no steady state"}` : " (demand over capacity)";
  const lost =
    isRun || result.uncertainty
      ? figureAt(result, "probability.lost")
      : formatValue(result.probability.lost, "fraction", unit);
  const rows = [
    ["demand", formatRate(result.arrivalRate, unit)],
    ["capacity", figureAt(result, "capacity")],
    result.bottleneck !== undefined && ["bottleneck", result.bottleneck],
    moveUp !== undefined && ["move-up time", formatTime(moveUp, unit)],
    room !== undefined && !lane.groups && [`places to wait${choice ? " in each lane" : ""}`, String(room)],
    choice !== undefined && ["choice of lane", choice],
    room !== undefined && ["vehicles that find no room", lost],
    room !== undefined && ["throughput", figureAt(result, "throughput")],
    ["vehicles that wait for a booth", figureAt(result, "probability.wait")],
    ["vehicles blocked after service", figureAt(result, "probability.noDepartureDelay", true)],
    [`time that ${lanes ? "a" : "the"} lane is empty`, figureAt(result, "probability.empty")],
    lane.storage !== undefined && [
      `time that a queue is longer than ${formatValue(lane.storage, "length", unit)}`,
      figureAt(result, "probability.spill"),
    ],
  ];
  return {
    lines: [`${layoutOf(lane)} at load ${formatLoad(result.load, result.uncertainty ? 2 : 3)}${how}`],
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
    ...(result.simulation ? [`Only what the method lacks is simulated. ${PLUS_MINUS}`] : []),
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
  const page: Page = {
    sections: [
      capacitySection(result, lane),
      ...rangeSections(result),
      ...lawSections(result, lane),
      ...siteSections(result, lane),
      boothSection(result, lane),
      { lines: notesOn(result, lane) },
      ...(at ? [tailSection(result, at)] : []),
      ...(pmf ? massSections(result, pmf) : []),
      ...(result.extended ? extendedSections(result.extended, lane) : []),
    ],
    csv: () => [["measure", "value"], ...flatten(result, at)],
    caveats: [],
  };
  return worded(page, lane);
}
