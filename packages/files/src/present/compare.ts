import { type Alternative, type Comparison, describeMeasure } from "@phasetype/tollbooth";
import { formatPercent } from "../format.js";
import { type Cell, formatEstimate, formatRounded, formatValue } from "./columns.js";
import { PLUS_MINUS } from "./notes.js";
import type { Page, Section } from "./page.js";
import { formatRange } from "./ranges.js";

/** The alternatives side by side, with a row for each measure. `digits` rounds the figures that are known better than that. */
export function sideBySide(
  { unit, measures, kinds, alternatives, targets }: Comparison,
  digits?: number,
): Section {
  const cell = ({ values, intervals, ranges, stable }: Alternative, path: string) => {
    const [value, range, kind] = [values[path], ranges?.[path], kinds[path]];
    if (value === null) return stable ? "-" : "no end";
    const [low, high] = intervals[path] ?? [value, value];
    const isKnown = !range || range[0] === range[1];
    // Noise that the rounding hides is left out.
    if (isKnown && digits && high - low <= 2 * value * 10 ** (1 - digits))
      return formatRounded(value, kind, unit, digits);
    if (isKnown) return formatEstimate(value, intervals[path], kind, unit);
    return `${formatRounded(value, kind, unit, path === "capacity" || kind === "cost" ? 3 : 2)} (${formatRange(range, kind, unit)})`;
  };
  const verdict = ({ meets, confidence }: Alternative) =>
    (meets ? "yes" : "no") +
    (confidence === undefined ? "" : ` (in ${formatPercent(confidence, { decimals: 0 })})`);
  const rows = measures.map((path) => [
    describeMeasure(path).label,
    ...alternatives.map((own) => cell(own, path)),
  ]);
  for (const path of new Set(alternatives.flatMap(({ worst }) => Object.keys(worst ?? {})))) {
    const cells = alternatives.map(({ worst }) =>
      typeof worst?.[path] === "number" ? formatRounded(worst[path], kinds[path], unit, 3) : "-",
    );
    rows.push([`${describeMeasure(path).label} in the worst period`, ...cells]);
  }
  return {
    head: ["", ...alternatives.map(({ name }) => name)],
    rows: targets.length > 0 ? [...rows, ["meets the targets", ...alternatives.map(verdict)]] : rows,
  };
}

/** How each differs from the first. */
export function differences({
  unit,
  measures,
  kinds,
  alternatives: [first, ...others],
}: Comparison): Section {
  const cell = ({ differences: own }: Alternative, path: string) => {
    const { value, interval } = own[path];
    if (value === null) return "-";
    const sign = value > 0 ? "+" : "";
    if (interval[0] === interval[1] && interval[0] !== null)
      return sign + formatValue(value, kinds[path], unit);
    return `${sign}${formatRounded(value, kinds[path], unit, 3)} (${formatRange(interval, kinds[path], unit)})`;
  };
  const rows = measures.map((path) => [describeMeasure(path).label, ...others.map((own) => cell(own, path))]);
  return { heading: `Difference from ${first.name}`, head: ["", ...others.map(({ name }) => name)], rows };
}

/** What the brackets and the ± of a comparison mean. */
export function notesOnComparison({ alternatives }: Comparison): string[] {
  const isRun = alternatives.some(({ intervals }) => Object.keys(intervals).length > 0);
  const hasRanges = alternatives.some(({ ranges }) => ranges);
  return [
    ...(isRun
      ? [`Figures that no exact method gives are simulated, all on the same vehicles. ${PLUS_MINUS}`]
      : []),
    ...(hasRanges
      ? [
          "Brackets hold the middle 95% over the models that fit the data, noise included. Alternatives share those models.",
        ]
      : isRun && alternatives.length > 1
        ? ["The brackets of a difference hold its 95% interval."]
        : []),
    ...alternatives.flatMap(({ name, stable }) =>
      stable ? [] : `${name} cannot keep up with the demand, so its queue grows without end.`,
    ),
  ];
}

export function comparePage(comparison: Comparison): Page {
  const { measures, alternatives } = comparison;
  const notes = notesOnComparison(comparison);
  const csv = (): Cell[][] => [
    [
      "name",
      "stable",
      ...measures.flatMap((path) =>
        ["", ".difference", ".difference.low", ".difference.high"].map((end) => path + end),
      ),
    ],
    ...alternatives.map(({ name, stable, values, differences: own }) => [
      name,
      stable,
      ...measures.flatMap((path) => [values[path], own[path].value, ...own[path].interval]),
    ]),
  ];
  return {
    sections: [
      sideBySide(comparison),
      ...(alternatives.length > 1 ? [differences(comparison)] : []),
      ...(notes.length > 0 ? [{ lines: notes }] : []),
    ],
    csv,
    caveats: notes,
  };
}
