import type { Chart } from "./chart.js";

export const FONT_SIZE = 12;

/** Mid tones, so that one set reads on a light page and on a dark one. Text takes the page's own colour. */
const COLORS = ["#3b7dd8", "#dd8413", "#2a9d78", "#c8558f", "#8a6fd1", "#8c8c8c"];

/** Lines differ by dash as well as by colour, for print in grey and for colour-blind readers. */
const DASHES = ["none", "7 3", "2 3", "9 3 2 3", "13 3"];

/** The last part of a stack is what is left over, such as idle time, and recedes. */
const REMAINDER = "#8f98a355";

export const TARGET = "#d6453d";

/** The bars of a histogram lie behind its curves. */
const BARS = "#8f98a388";

export function colorOf(chart: Chart, series: number): string {
  const isRemainder = chart.kind === "stacks" && series === chart.series.length - 1;
  if (chart.kind === "histogram") return series === 0 ? BARS : COLORS[(series - 1) % COLORS.length];
  return isRemainder ? REMAINDER : COLORS[series % COLORS.length];
}

export function dashOf(chart: Chart, series: number): string {
  return DASHES[Math.max(0, chart.kind === "histogram" ? series - 1 : series) % DASHES.length];
}

/** Widths of characters in ems, near those of DejaVu Sans, the widest of the usual system fonts. */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ .,:;'ijlI]/, 0.32],
  [/[-()/frt]/, 0.41],
  [/[mwMW%@…\u2e80-\u{10ffff}]/u, 1.02],
  [/[\p{Lu}<>=+#&]/u, 0.8],
];

/** An estimate that errs on the wide side, since text cannot be measured outside a browser. */
export function textWidth(text: string): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? 0.64;
  return ems * FONT_SIZE;
}

/** The text on one line, cut with an ellipsis where it is wider than `width`. */
export function fitText(text: string, width: number): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, " ");
  if (textWidth(line) <= width) return line;
  let kept = "";
  for (const character of line) {
    if (textWidth(`${kept}${character}…`) > width) break;
    kept += character;
  }
  return `${kept.trimEnd()}…`;
}
