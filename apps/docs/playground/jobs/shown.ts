import { counted, formatCell } from "@phasetype/files";
import type { Page, Section } from "@phasetype/files/tables";
import type { ModelDescription } from "@phasetype/tollbooth";
import { csvOf } from "./csv.js";

/** More would only slow the page. */
const MOST_ROWS = 200;

/** One of the command's answers, as the page shows it and saves it. */
export interface Shown {
  sections: (Omit<Section, "rows"> & { rows?: string[][] })[];
  caveats: string[];
  csv: string;
}

/** Advice for a model file or the command line, in the words of the page's controls. */
export const forPage = (line: string): string =>
  line
    .replace("set moveUp", "set the move-up time")
    .replace(/a target such as probability\.lost<=1%/, "a target for the share lost")
    .replace(/, as with time\.waiting\.p95/, "")
    .replace(/ ?"tollbooth [^"]*"[^.]*\./g, "");

function sectionOf({ lines, rows, ...rest }: Section): Shown["sections"] {
  const left = (rows?.length ?? 0) - MOST_ROWS;
  const kept = left > 0 ? rows?.toSpliced(MOST_ROWS - 1, left) : rows;
  return [
    { ...rest, lines: lines?.map(forPage), rows: kept?.map((row) => row.map(formatCell)) },
    ...(left > 0
      ? [{ lines: [`${counted(left, "row")} before the last ${left > 1 ? "are" : "is"} only in the CSV.`] }]
      : []),
  ];
}

export function shown({ sections, caveats, csv }: Page, lane: ModelDescription): Shown {
  return { sections: sections.flatMap(sectionOf), caveats: caveats.map(forPage), csv: csvOf(csv(), lane) };
}
