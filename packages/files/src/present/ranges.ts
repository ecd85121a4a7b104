import {
  describeMeasure,
  type MeasureKind,
  type Range,
  type Uncertainty,
  type Unit,
} from "@phasetype/tollbooth";
import { counted, formatPercent } from "../format.js";
import { formatRounded } from "./columns.js";
import { type Figures, figureAt } from "./figures.js";
import type { Section } from "./page.js";

/** "26 to 98 s", to the digits that tell its ends apart. */
export function formatRange([low, high]: Range, kind: MeasureKind, unit: Unit | null): string {
  if (low === null) return high === null ? "without end" : `up to ${formatRounded(high, kind, unit, 2)}`;
  if (high === null) return `${formatRounded(low, kind, unit, 2)} to no end`;
  const size = Math.max(Math.abs(low), Math.abs(high));
  const digits =
    high > low ? Math.min(5, Math.max(2, 2 + Math.floor(Math.log10(size / (high - low)) + 0.3))) : 3;
  const [from, to] = [low, high].map((end) => formatRounded(end, kind, unit, digits));
  return from === to ? from : `${from.replace(/[^\d]+$/, "")} to ${to}`;
}

/** What to measure more of, and whether the data even rule out a queue without end. */
export function adviceOf({ sources, unstable, warnings }: Uncertainty): string[] {
  const [first, ...others] = sources;
  const more = first && counted(first.more, first.input === "arrivals" ? "more vehicle" : "more time");
  const advice =
    first &&
    `${others.length > 0 ? `Of the doubt, ${formatPercent(first.share, { decimals: 0 })} comes` : "The doubt comes"} from the ${first.label}, which rests on ${counted(first.observed, "measurement")}. ` +
      (first.isEnough
        ? `About ${more} would halve the range.`
        : `Halving the range takes about ${more}, and four times the data on ${others.length > 1 ? "the other inputs" : `the ${others[0].label}`} too.`);
  return [
    ...(unstable > 0
      ? [`In ${formatPercent(unstable)} of the models that fit the data, the queue grows without end.`]
      : []),
    ...(advice ? [advice] : []),
    ...warnings,
  ];
}

/** The headline figures beside the ranges that the data support. Nothing where the model is taken as known. */
export function rangeSections(figures: Figures): Section[] {
  const { uncertainty, unit } = figures;
  if (!uncertainty) return [];
  const rows = Object.entries(uncertainty.ranges).map(([path, range]) => {
    const { label, kind } = describeMeasure(path);
    return [label, figureAt(figures, path), formatRange(range, kind, unit)];
  });
  return [
    { heading: "How sure the data make it", head: ["", "for the model", "the data support (95%)"], rows },
    { lines: adviceOf(uncertainty) },
  ];
}
