import {
  type CountLimits,
  describeMeasure,
  type Evidence,
  type JudgedRow,
  type ModelDescription,
  type Shortfall,
  type SizeResult,
} from "@phasetype/tollbooth";
import { counted, formatPercent, formatTime } from "../format.js";
import {
  type Column,
  field,
  formatValue,
  loadColumn,
  measureColumns,
  rateColumns,
  type Table,
} from "./columns.js";
import { idealNote, lossNotes, noiseNotes, targetsInWords, whichBooths } from "./notes.js";

/** What a search was asked. Without `vary`, it varied booths. */
type Asked = Pick<SizeResult, "targets" | "unit"> & CountLimits & { vary?: readonly string[] };

type Found<Row> = Asked & Evidence & { unmet: Shortfall | null; rows: readonly Row[] };

/** Each count in words: what there is a fewest of, "No … can meet", and the largest that was considered. */
const COUNTS: Record<string, { noun: string; any: string; upTo(limits: CountLimits): string }> = {
  booths: {
    noun: "booths",
    any: "number of booths",
    upTo: ({ maxBooths = 0 }) => `lane of up to ${counted(maxBooths, "booth")}`,
  },
  lanes: {
    noun: "lanes",
    any: "number of lanes",
    upTo: ({ maxLanes = 0 }) => `plaza of up to ${counted(maxLanes, "lane")}`,
  },
  room: {
    noun: "places to wait",
    any: "amount of room",
    upTo: ({ maxRoom = 0 }) => `room of up to ${counted(maxRoom, "place")}`,
  },
};

/** Why no layout was found, in a sentence or two. */
export function explainUnmet(
  { reason, targets: texts, infiniteLane = {} }: Shortfall,
  asked: Asked,
  lane?: ModelDescription,
): string {
  const { targets, unit, vary = ["booths"] } = asked;
  const isLimit = reason === "limit" || reason === "maxBooths";
  const faulty =
    texts.length === 0 && targets.length === 1 ? targets : targets.filter(({ text }) => texts.includes(text));
  // A small layout may have met the faulty target and missed another.
  const others = targets.length > 1 && !isLimit ? " along with the other targets" : "";
  const which = faulty.length > 0 ? targetsInWords(faulty, unit, "or") + others : "all the targets at once";
  const any = vary.length > 1 ? "layout" : COUNTS[vary[0]].any;
  const verdict = isLimit
    ? `No ${vary.map((name) => COUNTS[name].upTo(asked)).join(" with a ")} meets ${which}.`
    : reason === "bound"
      ? `No ${any} can meet ${which}.`
      : `No ${any} meets ${which}: the figures have settled short of it, so no more were tried.`;
  const limits = targets.flatMap(({ path, kind }) => {
    const value = infiniteLane[path] ?? null;
    return value === null ? [] : `the ${describeMeasure(path).label} is ${formatValue(value, kind, unit)}`;
  });
  const floor =
    lane?.moveUp &&
    !vary.includes("lanes") &&
    faulty.some(({ path, relation }) => path === "probability.wait" && relation === "<=") &&
    `Those who follow another within the move-up time of ${formatTime(lane.moveUp, unit)} always wait, if only briefly: ` +
      `about ${formatPercent(Math.min(1, (lane.arrivalRate * lane.moveUp) / (lane.lanes ?? 1)))} of vehicles. Bound a percentile of the wait instead, as with time.waiting.p95.`;
  return [verdict, limits.length > 0 && `In an infinite lane, ${[...new Set(limits)].join(" and ")}.`, floor]
    .filter(Boolean)
    .join(" ");
}

function verdictOf({ meets, stable, withinNoise }: JudgedRow): string {
  const verdict = meets ? "meets the targets" : withinNoise ? "misses" : stable ? "" : "unstable";
  return withinNoise ? `${verdict}, within the noise` : verdict;
}

function countColumns(vary: readonly string[], lane: ModelDescription): Column<JudgedRow>[] {
  const [lanes, booths, room] = ["lanes", "booths", "room"].map((name) => vary.includes(name));
  const columns: (Column<JudgedRow> | false)[] = [
    lanes && { key: "lanes", title: "lanes", value: (row) => row.lanes },
    (booths || lanes) &&
      field("booths", !booths ? undefined : lanes || lane.lanes ? "booths in each lane" : "booths"),
    lanes && booths && { key: "totalBooths", title: "in all", value: (row) => (row.lanes ?? 1) * row.booths },
    room && { key: "room", title: "room", value: (row) => row.room },
  ];
  return columns.filter((column) => column !== false);
}

/** The answer of `size`. It has a row for each layout tried, or where several counts vary for each that no smaller one beats. */
export function sizeTable<Row extends JudgedRow>(found: Found<Row>, lane: ModelDescription): Table<Row> {
  const { unmet, targets, unit, method, vary = ["booths"] } = found;
  const layouts = found.rows.filter(({ meets }) => meets);
  const rows = vary.length > 1 ? layouts : found.rows;
  const hasGain = rows[0]?.gain !== undefined;
  const columns: Column<JudgedRow>[] = [
    ...countColumns(vary, lane),
    ...rateColumns<JudgedRow, "capacity">("capacity", "capacity", unit),
    ...(hasGain
      ? [
          {
            key: "gain",
            title: "gain",
            value: (row: JudgedRow) => row.gain,
            show: (row: JudgedRow) => `${row.gain?.toFixed(2)}×`,
          },
        ]
      : []),
    loadColumn(),
    field("stable"),
    ...measureColumns<JudgedRow>(targets, unit, ["load", "capacity"], method !== undefined),
    { key: "meets", title: "", value: (row) => row.meets, show: verdictOf },
    ...(method ? [{ key: "withinNoise", value: (row: JudgedRow) => row.withinNoise ?? false }] : []),
  ];
  const nameOf = ({ lanes = 1, booths, room = 0 }: JudgedRow) =>
    (vary.includes("lanes") ? `${counted(lanes, "lane")} of ${booths}` : counted(booths, "booth")) +
    (vary.includes("room") ? ` with ${counted(room, "place")}` : "");
  const wanted = targetsInWords(targets, unit);
  const isOverloaded = rows.length > 0 && rows.every((row) => !row.stable);
  const answer = unmet
    ? explainUnmet(unmet, found, lane) +
      (isOverloaded ? " The demand is beyond the capacity of every lane tried." : "")
    : vary.length > 1
      ? `The layouts that meet ${wanted}, and that no smaller one beats: ${layouts.map(nameOf).join(", ")}`
      : `The fewest ${COUNTS[vary[0]].noun} that meet ${wanted}: ${layouts[0][vary[0] as "booths"]}`;
  const close = vary.length > 1 ? found.rows.filter((row) => row.withinNoise && !row.meets).map(nameOf) : [];
  const caveats = [
    ...lossNotes(
      layouts.map(({ lost }) => lost),
      targets,
    ),
    ...noiseNotes(found, rows),
  ];
  const notes = [
    ...caveats,
    ...(close.length > 0 ? [`These miss by less than the noise: ${close.join(", ")}.`] : []),
    ...(hasGain ? ["Gain is the capacity over that of the first booth alone."] : []),
    ...(vary.includes("booths") ? whichBooths(lane.booths) : []),
    ...(vary.includes("room")
      ? [`Places are those behind the booths${lane.lanes ? ", in each lane" : ""}.`]
      : []),
    ...idealNote(lane),
  ];
  return { answer, columns, rows, caveats: unmet ? [answer, ...caveats] : caveats, notes };
}

const tableOf =
  (...vary: string[]): typeof sizeTable =>
  (found, lane) =>
    sizeTable({ ...found, vary }, lane);

/** @deprecated Use `sizeTable`. */
export const sizingTable = tableOf("booths");
/** @deprecated Use `sizeTable`. */
export const roomTable = tableOf("room");
/** @deprecated Use `sizeTable`. */
export const lanesTable = tableOf("lanes");
/** @deprecated Use `sizeTable`. */
export const layoutsTable = tableOf("lanes", "booths");
