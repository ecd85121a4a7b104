/** The command's CSV for a reader of a spreadsheet: each path has its words and its unit. */
import { toCsv } from "@phasetype/files";
import { type Cell, wordsOf } from "@phasetype/files/tables";
import { describeMeasure, InputError, type MeasureKind, type ModelDescription } from "@phasetype/tollbooth";

const ENDS = ["low", "high"];

/** The words and the kind of a key that holds a measure, an end of its interval, or its difference. */
function measureIn(key: string): { label: string; kind: MeasureKind | "hourly" } | undefined {
  if (key === "start" || key === "duration") return { label: key, kind: "time" };
  const [, isRange, bounded, end] =
    /^(?:(uncertainty\.ranges)|(?:simulation\.)?intervals)\.(.*)\[([01])\]$/.exec(key) ?? [];
  const [, path, perHour, rest] =
    /^(.*?)(PerHour)?((?:\.(?:difference|low|high|halfWidth))*)$/.exec(bounded ?? key) ?? [];
  try {
    const { label, kind } = describeMeasure(rest === ".halfWidth" ? `${path}.mean` : path);
    const parts = [...rest.split("."), isRange && "range from the data", ENDS[Number(end)]];
    return {
      label: [label, ...parts].filter(Boolean).join(", ").replace("halfWidth", "±"),
      kind: perHour ? "hourly" : kind,
    };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function unitOf(kind: MeasureKind | "hourly", { unit, currency = "" }: ModelDescription): string {
  const timed = unit && {
    time: unit,
    squaredTime: `${unit}²`,
    rate: `per ${unit}`,
    cost: `${currency} per ${unit}`.trim(),
  };
  const units: Record<string, string> = { ...timed, hourly: "per h", length: "m", fraction: "fraction" };
  return units[kind] ?? "";
}

/** A list of measures gains two columns. A table has other headings, and the same cells. */
export function csvOf([head, ...rows]: Cell[][], lane: ModelDescription): string {
  const say = wordsOf(lane);
  const explain = (key: Cell) => {
    const found = measureIn(String(key));
    return found ? [unitOf(found.kind, lane), say(found.label)] : ["", ""];
  };
  if (head[0] === "measure")
    return toCsv([[...head, "unit", "in words"], ...rows.map((row) => [...row, ...explain(row[0])])]);
  const titles = head.map((key) => {
    const [unit, label] = explain(key);
    return unit ? `${label} (${unit})` : label || key;
  });
  return toCsv([titles, ...rows]);
}
