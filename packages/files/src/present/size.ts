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
  confidenceColumn,
  field,
  formatValue,
  loadColumn,
  measureColumns,
  rateColumns,
  type Table,
} from "./columns.js";
import { CONFIDENCE, idealNote, lossNotes, noiseNotes, targetsInWords, whichBooths } from "./notes.js";
import { countsInWords } from "./site.js";

/** What a search was asked. Without `vary`, it varied booths. */
type Asked = Pick<SizeResult, "targets" | "unit" | "minimize" | "confidence"> &
  CountLimits & { vary?: readonly string[] };

type Found<Row> = Asked &
  Evidence & { unmet: Shortfall | null; rows: readonly Row[]; layouts?: readonly Row[] };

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

/** The words of a count, which may be that of a group or a stop. */
function wordsFor(key: string): (typeof COUNTS)[string] {
  const [what, name] = key.split(".").reverse();
  const { noun, any, upTo } = COUNTS[what];
  if (!name) return COUNTS[what];
  const place = ` ${what === "room" ? "before" : "at"} ${name}`;
  return {
    noun: what === "lanes" ? `${name} lanes` : noun + place,
    any: any + place,
    upTo: (limits) => upTo(limits) + place,
  };
}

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
  const sure = asked.confidence ? ` with ${formatPercent(asked.confidence, { decimals: 0 })} confidence` : "";
  const which =
    (faulty.length > 0
      ? targetsInWords(faulty, unit, "or") + others
      : targets.length > 0
        ? "all the targets at once"
        : "the demand") + sure;
  const any = vary.length > 1 ? "layout" : wordsFor(vary[0]).any;
  const verdict = isLimit
    ? `No ${vary.map((name) => wordsFor(name).upTo(asked)).join(" with a ")} meets ${which}.`
    : reason === "bound"
      ? `No ${any} can meet ${which}.`
      : `No ${any} meets ${which}: the figures have settled short of it, so no more were tried.`;
  const limits = targets.flatMap(({ path, kind }) => {
    const value = infiniteLane[path] ?? null;
    return value === null ? [] : `the ${describeMeasure(path).label} is ${formatValue(value, kind, unit)}`;
  });
  const floor =
    lane?.moveUp &&
    !vary.join().includes("lanes") &&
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
  if (vary.some((name) => name.includes(".")))
    return vary.map((key) => ({ key, title: wordsFor(key).noun, value: (row) => row.counts?.[key] }));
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
  const { unmet, targets, unit, method, minimize, vary = ["booths"] } = found;
  const layouts = found.layouts ?? found.rows.filter(({ meets }) => meets);
  const value = (row: Row) => row.values[minimize ?? ""] ?? Infinity;
  const nearBest = () =>
    found.rows
      .filter(({ meets }) => meets)
      .sort((a, b) => value(a) - value(b))
      .slice(0, 8);
  const rows = vary.length === 1 ? found.rows : minimize ? nearBest() : layouts;
  const measures = Object.keys(found.rows[0]?.values ?? {}).map(describeMeasure);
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
    ...measureColumns<JudgedRow>(measures, unit, ["load", "capacity"], method !== undefined),
    ...(rows.some(({ confidence }) => confidence !== undefined)
      ? [confidenceColumn<JudgedRow>(({ confidence }) => confidence)]
      : []),
    {
      key: "meets",
      title: "",
      value: (row) => row.meets,
      show: (row) => (minimize && row.meets ? (row === layouts[0] ? "least" : "") : verdictOf(row)),
    },
    ...(method ? [{ key: "withinNoise", value: (row: JudgedRow) => row.withinNoise ?? false }] : []),
  ];
  const nameOf = ({ lanes = 1, booths, room = 0, counts }: JudgedRow) => {
    if (counts) return countsInWords(counts);
    if (vary.join() === "lanes,booths") return `${counted(lanes, "lane")} of ${booths}`;
    return countsInWords(
      Object.fromEntries(vary.map((name) => [name, { lanes, booths, room }[name as "room"]])),
    );
  };
  const sure = found.confidence ? ` with ${formatPercent(found.confidence, { decimals: 0 })} confidence` : "";
  const wanted = targetsInWords(targets, unit) + sure;
  const isOverloaded = rows.length > 0 && rows.every((row) => !row.stable);
  const answer = unmet
    ? explainUnmet(unmet, found, lane) +
      (isOverloaded ? " The demand is beyond the capacity of every lane tried." : "")
    : minimize
      ? `The least ${describeMeasure(minimize).label}${targets.length > 0 ? ` that meets ${wanted}` : ""} is with ${nameOf(layouts[0])}.`
      : vary.length > 1
        ? `The layouts that meet ${wanted}, and that no smaller one beats: ${layouts.map(nameOf).join(layouts[0].counts ? "; " : ", ")}`
        : `The fewest ${wordsFor(vary[0]).noun} that meet ${wanted}: ${layouts[0].counts?.[vary[0]] ?? layouts[0][vary[0] as "booths"]}`;
  const close = vary.length > 1 ? found.rows.filter((row) => row.withinNoise && !row.meets).map(nameOf) : [];
  const caveats = [
    ...lossNotes(
      layouts.map(({ lost }) => lost),
      minimize === "cost.total" ? null : targets,
    ),
    ...noiseNotes(found, rows),
  ];
  const notes = [
    ...caveats,
    ...(close.length > 0 ? [`These miss by less than the noise: ${close.join(", ")}.`] : []),
    ...(rows.some(({ confidence }) => confidence !== undefined) ? [CONFIDENCE] : []),
    ...(minimize?.startsWith("cost") && lane.currency ? [`Costs are in ${lane.currency}.`] : []),
    ...(lane.needs === "simulateDay"
      ? ["A target's figure is that of the worst period, unless it is on the whole day."]
      : []),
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
