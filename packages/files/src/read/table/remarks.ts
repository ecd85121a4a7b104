import { nearestName } from "@phasetype/linalg";
import { counted, formatTime } from "../../format.js";
import { shown } from "../cell/reading.js";

/** Rows that were left out for one reason. */
export interface Skipped {
  sheet?: string;
  reason: string;
  count: number;
  /** The first thousand. */
  lines: number[];
}

const KEPT_LINES = 1000;

/** The most items that a message lists. */
export const LISTED = 12;

/** Seconds in the unit that suits them. */
export function formatSpan(seconds: number): string {
  if (seconds < 300) return formatTime(seconds, "s");
  return seconds < 5400 ? formatTime(seconds / 60, "min") : formatTime(seconds / 3600, "h");
}

/** "a, b and c", or the first few and how many more there are. */
export function listed(items: readonly (string | number)[], total = items.length): string {
  const first = items.slice(0, LISTED);
  const last = total > first.length ? `${(total - first.length).toLocaleString("en-US")} more` : first.pop();
  return first.length > 0 ? `${first.join(", ")} and ${last}` : String(last ?? "none");
}

/** The names to choose from, and the nearest to what was given, to end a sentence. */
export function choices(given: string, names: readonly string[]): string {
  const nearest = nearestName(given, names);
  return `${listed(names.slice(0, LISTED).map(shown), names.length)}.${nearest ? ` Did you mean ${shown(nearest)}?` : ""}`;
}

/** "line 4", or 'lines 4 and 9 of sheet "Day 1"'. */
export function place(lines: readonly number[], sheet: string | undefined, total = lines.length): string {
  return `line${total === 1 ? "" : "s"} ${listed(lines, total)}${sheet === undefined ? "" : ` of sheet "${sheet}"`}`;
}

/** What there is to say about the reading of one file. */
export class Remarks {
  /** How it was read. */
  readonly notes = new Set<string>();
  private readonly doubts = new Set<string>();
  private readonly skips = new Map<string, Skipped & { example?: string }>();

  warn(message: string): void {
    this.doubts.add(message);
  }

  /** Counts a row as left out. `example` is the cell at fault. */
  skip(sheet: string | undefined, line: number, reason: string, example?: string): void {
    const key = sheet === undefined ? reason : `${sheet}\n${reason}`;
    const entry = this.skips.get(key) ?? { sheet, reason, count: 0, lines: [], example };
    if (entry.count++ === 0) this.skips.set(key, entry);
    if (entry.lines.length < KEPT_LINES) entry.lines.push(line);
  }

  get skipped(): Skipped[] {
    return Array.from(this.skips.values(), ({ example: _, ...entry }) => entry);
  }

  /** The skipped rows, a sentence for each reason. */
  get skipWarnings(): string[] {
    return Array.from(this.skips.values(), ({ sheet, reason, count, lines, example }) => {
      const instance = example === undefined ? "" : ` (${count > 1 ? "first " : ""}${shown(example)})`;
      return `Skipped ${counted(count, "row")}, ${place(lines, sheet, count)}: ${reason}${instance}.`;
    });
  }

  /** What may make the figures wrong. */
  get warnings(): string[] {
    return [...this.skipWarnings, ...this.doubts];
  }
}
