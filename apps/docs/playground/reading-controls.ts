/** Which options of a data file the page offers, and with what choices. */
import { type DataOptionName, dataOptions, type SheetPreview } from "@phasetype/files";
import { OPTION_LABELS, wordsFor } from "./data-options.js";
import type { Holding } from "./jobs/findings.js";

export interface Control {
  key: DataOptionName;
  label: string;
  /** Pairs of a value and its words. A control without them takes text. */
  choices?: [string, string][];
  /** What an empty one means, or an example. */
  blank: string;
}

const CHOICES: Partial<Record<DataOptionName, string[]>> = {
  unit: ["ms", "s", "min", "h", "d"],
  periodLength: ["1 min", "5 min", "10 min", "15 min", "20 min", "30 min", "1 h", "2 h"],
};

const EXAMPLES: Partial<Record<DataOptionName, string>> = {
  sheet: "All that are alike",
  break: "30 min, or none",
  delimiter: "; or tab",
  encoding: "windows-1250",
  headerRow: "0 for none",
};

/** @param asked The choices that the reader has offered, by option. */
export function controlsOf(
  holding: Holding,
  sheets: readonly SheetPreview[],
  sheet: SheetPreview | undefined,
  asked: ReadonlyMap<DataOptionName, readonly string[]>,
): Control[] {
  const all =
    holding === "demand" ? [...dataOptions("arrivals"), ...dataOptions("demand")] : dataOptions(holding);
  const columns =
    sheet?.columns.map(({ key, name }, i): [string, string] => [key, name || `column ${i + 1}`]) ?? [];
  const names = sheets.flatMap(({ name, isHidden }): [string, string][] =>
    name === undefined ? [] : [[name, isHidden ? `${name} (hidden)` : name]],
  );
  return (Object.keys(OPTION_LABELS) as DataOptionName[]).flatMap((key) => {
    const option = all.find((one) => one.key === key);
    if (!option?.value || key === "by" || key === "where") return [];
    if (key === "sheet" && names.length < 2 && !asked.has(key)) return [];
    const values = CHOICES[key] ?? option.choices ?? (asked.get(key)?.length ? asked.get(key) : undefined);
    const choices =
      key === "sheet"
        ? names
        : key === "column" || option.value === "column"
          ? columns
          : values?.map((value): [string, string] => [value, wordsFor(key, value)]);
    return { key, label: OPTION_LABELS[key], choices, blank: EXAMPLES[key] ?? "Automatic" };
  });
}

/** Conditions on the columns whose values come again and again, such as a lane or a way to pay. */
export function conditionsOf({ columns, rows }: SheetPreview): string[] {
  return columns.flatMap(({ key, values = [] }, i) => {
    const repeats = new Set(rows.map(({ cells }) => cells[i])).size < rows.length;
    return repeats && values.length > 1 ? values.toSorted().map((value) => `${key}=${value}`) : [];
  });
}
