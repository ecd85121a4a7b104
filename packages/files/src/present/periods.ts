import type { PeriodRow, PeriodSizing } from "@phasetype/tollbooth";
import { formatTime } from "../format.js";
import { type Column, field, loadColumn, measureColumns, rateColumns, type Table } from "./columns.js";
import { lossNotes, noiseNotes, targetsInWords } from "./notes.js";
import { explainUnmet } from "./size.js";

/** How many periods without an answer are explained one by one. */
const EXPLAINED = 3;

/** What a reader of the table must know: the assumption, and the periods where it or the search fails. */
function caveatsOf(sizing: PeriodSizing): string[] {
  const { rows } = sizing;
  const caveats = ["Each period is treated as steady: no queue is carried from one period into the next."];
  const short = rows.filter((row) => row.tooShort).length;
  if (short > 0) {
    caveats.push(
      `${short} of ${rows.length} periods ${short === 1 ? "is" : "are"} too short for that, at under three times ` +
        "what the lane takes to settle. There the real queue is shorter than shown after a quieter period, and " +
        'can be longer after a busier one. "tollbooth day --demand FILE --target …" carries the queue over.',
    );
  }
  const unanswered = rows.flatMap(({ label, unmet }) =>
    unmet ? [`${label}: ${explainUnmet(unmet, sizing)}`] : [],
  );
  caveats.push(...unanswered.slice(0, EXPLAINED));
  if (unanswered.length > EXPLAINED) caveats.push(`In all, ${unanswered.length} periods have no answer.`);
  return [
    ...caveats,
    ...lossNotes(
      rows.map(({ lost }) => lost),
      sizing.targets,
    ),
    ...noiseNotes(sizing, rows),
  ];
}

function noteOn({ booths, tooShort, withinNoise }: PeriodRow): string {
  if (booths === null) return "no count meets the targets";
  return booths === 0
    ? "no demand"
    : [tooShort && "too short to be steady", withinNoise && "within the noise"].filter(Boolean).join(", ");
}

/** The booths to open in each period. */
export function periodsTable(sizing: PeriodSizing): Table<PeriodRow> {
  const { targets, unit, rows } = sizing;
  const columns: Column<PeriodRow>[] = [
    { key: "period", title: "period", value: (row) => row.label },
    field("duration"),
    ...rateColumns<PeriodRow, "arrivalRate">("arrivalRate", "demand", unit),
    field("booths", "booths"),
    ...rateColumns<PeriodRow, "capacity">("capacity", "capacity", unit),
    loadColumn(),
    ...measureColumns<PeriodRow>(
      targets,
      unit,
      ["load", "capacity", "arrivalRate"],
      sizing.method !== undefined,
    ),
    { ...field("settlingTime", "settles in"), show: (row) => formatTime(row.settlingTime, unit) },
    field("tooShort"),
    { title: "", show: noteOn },
  ];
  const caveats = caveatsOf(sizing);
  return {
    answer: `Booths to open for ${targetsInWords(targets, unit)}`,
    columns,
    rows,
    caveats,
    notes: caveats,
  };
}
