import { formatCell, toCsv } from "@phasetype/files";
import type { Page, Section } from "@phasetype/files/tables";

/** More would only slow the page. */
export const MOST_ROWS = 200;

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

export function shown({ sections, caveats, csv }: Page): Shown {
  return {
    sections: sections.map(({ lines, rows, ...rest }) => ({
      ...rest,
      lines: lines?.map(forPage),
      rows: rows?.map((row) => row.map(formatCell)),
    })),
    caveats: caveats.map(forPage),
    csv: toCsv(csv()),
  };
}
