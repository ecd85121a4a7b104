import * as Plot from "@observablehq/plot";
import { InputError } from "@phasetype/linalg";
import { checkOptions } from "../options.js";
import { scaleOf, tickWidth } from "./axes.js";
import type { Chart } from "./chart.js";
import { layOutLegend, SVG_NAMESPACE } from "./legend.js";
import { LABELLED_ROWS, MARKS } from "./marks.js";
import { FONT_SIZE, fitText, TARGET, textWidth } from "./style.js";

/** Options of {@link drawChart}. */
export interface DrawOptions {
  /** In pixels, at least 200. The default is 640. */
  width?: number;
  /** In pixels, at least 200. The default suits the width, or the number of rows. */
  height?: number;
  /** Where to create the element. Node has no document of its own: pass one from linkedom or jsdom. */
  document?: Document;
}

const SMALLEST = 200;
const ROW_HEIGHT = 26;
const MARGIN_BOTTOM = 42;

/**
 * Draws a chart with Observable Plot, as one SVG element that holds its own legend. Text takes the colour
 * of the page around it, and names are always set as text, never as markup.
 *
 * @throws InputError if there is no document to draw in, or the size is too small.
 */
export function drawChart(chart: Chart, options: DrawOptions = {}): SVGSVGElement {
  checkOptions(options, ["width", "height", "document"], { strict: false });
  const { width = 640, document = globalThis.document } = options;
  checkDrawing(chart, { ...options, width, document });

  const legend = layOutLegend(chart, width);
  const marginTop = legend.height + 28 + (chart.rules?.length ? 23 : 0);
  const { height: plotHeight, ...layout } = chart.rows
    ? rowLayout(chart, chart.rows, width)
    : planeLayout(chart, width);
  const plotWidth = width - layout.marginLeft - layout.marginRight;
  const xs = xValues(chart);
  const ticks = Math.max(2, plotWidth / Math.max(70, tickWidth(chart.x, xs) + 36));

  const svg = Plot.plot({
    ...layout,
    document,
    className: "tollbooth-chart",
    ariaLabel: chart.title,
    width,
    height: options.height ?? marginTop + plotHeight + MARGIN_BOTTOM,
    marginTop,
    marginBottom: MARGIN_BOTTOM,
    x: { ...scaleOf(chart.x, xs, ticks), insetLeft: chart.kind === "ranks" ? 10 : 0 },
    marks: [
      Plot.frame({ anchor: "bottom", strokeOpacity: 0.45 }),
      Plot.text([chart.x.label], { frameAnchor: "bottom", dy: MARGIN_BOTTOM - 5, fillOpacity: 0.75 }),
      Plot.text([fitText(chart.y.label, width)], {
        frameAnchor: "top-left",
        dx: -layout.marginLeft,
        dy: legend.height + 2 - marginTop,
        fillOpacity: 0.75,
      }),
      ...ruleMarks(chart),
      ...MARKS[chart.kind](chart, plotWidth),
      ...levelMarks(chart),
    ],
  }) as SVGSVGElement;

  svg.append(legend.draw(document));
  // A browser writes the namespace itself when it serialises, but linkedom does not.
  svg.setAttribute("xmlns", SVG_NAMESPACE);
  svg.setAttribute("role", "img");
  svg.setAttribute("font-size", String(FONT_SIZE));
  return svg;
}

function checkDrawing(chart: Chart, { width, height, document }: DrawOptions): void {
  if (!Object.hasOwn(MARKS, chart?.kind)) {
    throw new InputError("drawChart takes a chart, such as timeChart(result) or boothChart(result) returns.");
  }
  if (!document) {
    throw new InputError(
      "There is no document to draw in. In Node, pass one, such as linkedom's " +
        'parseHTML("<html></html>").document.',
      { path: ["document"] },
    );
  }
  for (const [name, size] of Object.entries({ width, height })) {
    if (size !== undefined && !(Number.isFinite(size) && size >= SMALLEST)) {
      throw new InputError(`${name} is ${size}, but must be at least ${SMALLEST} pixels.`, { path: [name] });
    }
  }
}

function xValues({ series, rules = [] }: Chart): number[] {
  return [...series.flatMap(({ points }) => points), ...rules].map(({ x }) => x);
}

function planeLayout(chart: Chart, width: number) {
  const ys = [
    ...chart.series.flatMap(({ points }) => points.flatMap(({ y, high }) => high ?? y ?? [])),
    ...(chart.levels ?? []).map(({ y }) => y),
  ];
  const height = Math.round(Math.min(260, Math.max(150, 0.44 * width)));
  const y = scaleOf(chart.y, chart.y.scale === "log" ? ys : [0, ...ys], height / 40);
  const marginLeft = Math.ceil(Math.max(54, tickWidth(chart.y, ys) + 16));
  const marginRight = Math.ceil(tickWidth(chart.x, xValues(chart)) / 2 + 8);
  return { height, marginLeft, marginRight, y: { ...y, grid: true } };
}

function rowLayout(chart: Chart, rows: string[], width: number) {
  const every = Math.ceil(rows.length / LABELLED_ROWS);
  const labels = rows.map((row) => fitText(row, 0.45 * width));
  const domain = rows.map((_, i) => i);
  const y: Plot.ScaleOptions = {
    type: "band",
    domain,
    padding: every > 1 ? 0 : 0.2,
    round: every === 1,
    label: null,
    tickSize: 0,
    ticks: domain.filter((i) => i % every === 0),
    tickFormat: (i: number) => labels[i],
  };
  return {
    height: ROW_HEIGHT * Math.min(chart.kind === "stacks" ? rows.length + 2 : rows.length, LABELLED_ROWS),
    marginLeft: Math.ceil(labels.reduce((widest, label) => Math.max(widest, textWidth(label)), 0)) + 12,
    marginRight: chart.kind === "ranks" ? 64 : 20,
    y,
  };
}

/** Labels end at their lines. Each second one sits higher, so that those of near lines do not collide. */
function ruleMarks({ rules = [] }: Chart): Plot.Markish[] {
  return rules.map((rule, i) => [
    Plot.ruleX([rule], { x: "x", strokeOpacity: 0.5, strokeDasharray: "3 3", insetTop: i % 2 ? -30 : -17 }),
    Plot.text([rule], {
      x: "x",
      text: "label",
      frameAnchor: "top",
      textAnchor: "end",
      dx: -4,
      dy: i % 2 ? -32 : -19,
    }),
  ]);
}

function levelMarks({ levels = [] }: Chart): Plot.Markish[] {
  return levels.map((level) => [
    Plot.ruleY([level], { y: "y", stroke: TARGET, strokeWidth: 1.5 }),
    Plot.text([level], { y: "y", text: "label", fill: TARGET, frameAnchor: "left", dx: 4, dy: -8 }),
  ]);
}
