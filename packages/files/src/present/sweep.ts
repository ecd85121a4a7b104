import type { LaneRow, ModelDescription, Sweep } from "@phasetype/tollbooth";
import { type Column, field, loadColumn, measureColumns, rateColumns, type Table } from "./columns.js";
import { idealNote, noiseNotes, whichBooths } from "./notes.js";

/** What a sweep was given lists of. */
type Varied = Partial<Record<"rate" | "booths" | "lanes" | "room", unknown>>;

const titleIf = (isShown: unknown, title: string) => (isShown ? title : undefined);

function columnsOf({ unit, measures, kinds, rows, method }: Sweep, varied: Varied): Column<LaneRow>[] {
  const { rate, booths, lanes, room } = varied;
  const note = (row: LaneRow) => (!row.stable ? "unstable" : row.arrivalRate === 0 ? "no vehicles" : "");
  const asked = measures.map((path) => ({ path, kind: kinds[path] }));
  const has = (key: "lanes" | "room") => rows.some((row) => row[key] !== undefined);
  return [
    {
      key: has("lanes") ? "lanes" : undefined,
      title: titleIf(lanes, "lanes"),
      value: (row) => row.lanes ?? 1,
    },
    {
      key: "booths",
      title: titleIf(booths, "booths"),
      value: (row) => row.booths ?? "inf",
      show: (row) => row.booths ?? Infinity,
    },
    {
      key: room || has("room") ? "room" : undefined,
      title: titleIf(room, "room"),
      value: (row) => row.room ?? "inf",
      show: (row) => row.room ?? Infinity,
    },
    ...rateColumns<LaneRow, "arrivalRate">(
      "arrivalRate",
      titleIf(rate || "arrivalRate" in kinds, "demand"),
      unit,
    ),
    loadColumn(),
    ...rateColumns<LaneRow, "capacity">(
      "capacity",
      titleIf(booths || lanes || "capacity" in kinds, "capacity"),
      unit,
    ),
    field("stable"),
    ...measureColumns<LaneRow>(asked, unit, ["load", "capacity", "arrivalRate"], method !== undefined),
    { title: rows.some(note) ? "" : undefined, show: note },
  ];
}

export function sweepTable(sweep: Sweep, lane: ModelDescription, varied: Varied): Table<LaneRow> {
  const caveats = noiseNotes(sweep, sweep.rows);
  const notes = [...(varied.booths ? whichBooths(lane.booths) : []), ...caveats, ...idealNote(lane)];
  return { answer: "", columns: columnsOf(sweep, varied), rows: sweep.rows, caveats, notes };
}
