/** One axis of a chart. */
export interface ChartAxis {
  /** What the axis measures, with its unit: "Time (s)". */
  label: string;
  /** How values are placed. A `count` axis has its ticks at whole numbers. */
  scale: "linear" | "log" | "count";
  /** Whether the values are fractions, written as percentages. */
  percent?: boolean;
  /** Whether the values are hours since a midnight, written as times of day. */
  clock?: boolean;
  /** The range shown. Without it the axis fits the points. */
  domain?: [number, number];
}

/** Points that are drawn alike, under one name in the legend. */
export interface ChartSeries {
  name: string;
  /** A null `y` is a gap in a line, such as an unstable point of a sweep. `low` and `high` bound a band around it. */
  points: { x: number; y: number | null; low?: number; high?: number }[];
}

/**
 * What a chart shows, as plain data that `drawChart` turns into SVG. It survives `JSON.stringify` and
 * `postMessage`, so a worker can do the mathematics once and a page can redraw it at any width.
 */
export interface Chart {
  /**
   * `curves` are lines, `points` are dots joined by lines, and `columns` stand side by side at whole `x`.
   * `stacks` (bars laid end to end) and `ranks` (dots) have one row for each of `rows`, and `y` is its index.
   * A `histogram` has bars for its first series, each from its `x` to the next point's, and lines for the others.
   */
  kind: "curves" | "points" | "columns" | "stacks" | "ranks" | "histogram";
  /** One line that says what is shown. It is the SVG's accessible name, and is not drawn. */
  title: string;
  x: ChartAxis;
  y: ChartAxis;
  series: ChartSeries[];
  /** Labels of the rows, top first. */
  rows?: string[];
  /** Labelled vertical lines, such as the lane's capacity. */
  rules?: { x: number; label: string }[];
  /** Labelled level lines, such as a target. */
  levels?: { y: number; label: string }[];
}
