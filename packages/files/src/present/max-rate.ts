import {
  type LaneRow,
  type MaxRate,
  type ModelDescription,
  parseRate,
  type Unit,
} from "@phasetype/tollbooth";
import { counted, formatNumber, formatRate } from "../format.js";
import { type Column, field, loadColumn, measureColumns, rateColumns, type Table } from "./columns.js";
import { idealNote, lossNotes, noiseNotes, targetsInWords } from "./notes.js";

type Row = LaneRow & { demand: string };

/** Rounded down to the digits shown, so that the rate as printed still meets an upper bound. */
function roundedDown(rate: number, unit: Unit | null): number {
  const perHour = unit ? parseRate(`1/${unit}`, "h") : 1;
  const step = 10 ** Math.min(0, Math.floor(Math.log10(rate * perHour)) - 3);
  // The search stops within 1e-7 below the answer, which must not turn 150 into 149.9.
  return (Math.floor(((rate * perHour) / step) * (1 + 2e-7)) * step) / perHour;
}

function verdictOf(
  { maxRate, scale, years, limitedBy, targets, unit, given, found, method }: MaxRate,
  site: ModelDescription,
): string {
  const lane =
    site.groups || site.later
      ? "As the site is"
      : `With ${given.lanes ? `${given.lanes} lanes of ` : ""}${counted(given.booths ?? 0, "booth")}`;
  const wanted = targetsInWords(targets, unit);
  const limit = targetsInWords(
    targets.filter(({ text }) => text === limitedBy),
    unit,
  );
  if (maxRate === null) {
    return `${lane}, no demand meets ${limit}${targets.length > 1 ? " along with the other targets" : ""}.`;
  }
  if (limitedBy === null && given.room !== undefined) {
    return `${lane}, ${wanted} still holds at ${formatRate(found.arrivalRate, unit)}, ten times the capacity.`;
  }
  if (limitedBy === null) {
    return `${lane}, ${wanted} still holds as demand nears the capacity, ${formatRate(given.capacity, unit)}.`;
  }
  const rate = formatRate(roundedDown(maxRate, unit), unit);
  const binding = targets.length > 1 ? ` More would miss ${limit}.` : "";
  const grown =
    years === undefined
      ? ""
      : years
        ? ` At this growth it lasts ${formatNumber(years, 2)} more years.`
        : " It is missed already.";
  if (site.needs === "simulateDay")
    return `${lane}, the day meets ${wanted} up to about ${formatNumber(scale, 3)} times its demand.${binding}${grown}`;
  return `${lane}, the highest demand that meets ${wanted} is ${method ? "about " : ""}${rate}.${binding}${grown}`;
}

/** The highest demand, and the lane there beside the lane at the model's own demand. */
export function maxRateTable(result: MaxRate, lane: ModelDescription): Table<Row> {
  const { maxRate, found, given, targets, unit } = result;
  const rows: Row[] = [
    { ...found, demand: maxRate === null ? "lightest tried" : "highest" },
    { ...given, demand: "in the model" },
  ];
  const columns: Column<Row>[] = [
    field("demand", ""),
    ...rateColumns<Row, "arrivalRate">("arrivalRate", undefined, unit),
    {
      title: "demand",
      show: (row) =>
        formatRate(row === rows[0] && maxRate ? roundedDown(maxRate, unit) : row.arrivalRate, unit),
    },
    ...rateColumns<Row, "capacity">("capacity", "capacity", unit),
    loadColumn(),
    field("stable"),
    ...measureColumns<Row>(targets, unit, ["load", "capacity", "arrivalRate"], result.method !== undefined),
    { title: "", show: (row) => (row.stable ? "" : "unstable") },
  ];
  const answer = verdictOf(result, lane);
  const caveats = [
    ...(maxRate === null ? [] : lossNotes([found.lost], targets)),
    ...noiseNotes(result, rows),
  ];
  return {
    answer,
    columns,
    rows,
    caveats: maxRate === null ? [answer, ...caveats] : caveats,
    notes: [...caveats, ...idealNote(lane)],
  };
}
