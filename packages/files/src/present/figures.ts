import { describeMeasure, type Uncertainty, type Unit } from "@phasetype/tollbooth";
import { formatMeasure } from "../format.js";
import { formatEstimate, formatRounded } from "./columns.js";
import { valueAt } from "./flatten.js";

type Intervals = Record<string, readonly [number, number] | null>;

/** The JSON of a solved site, of a run, or of a whole day. */
export interface Figures {
  unit: Unit | null;
  intervals?: Intervals;
  simulation?: { intervals: Intervals };
  /** How sure the data make them. */
  uncertainty?: Uncertainty;
}

/** The significant digits that the data support, by the range of the mean wait. Undefined where the model is taken as known. */
function digitsOf({ uncertainty }: Figures, path: string): number | undefined {
  const range = uncertainty?.ranges[path] ?? uncertainty?.ranges["time.waiting.mean"];
  if (!range) return undefined;
  const [low, high] = [range[0] ?? 0, range[1] ?? Infinity];
  return high <= 1.01 * low ? 4 : high <= (path === "capacity" ? 1.5 : 1.1) * low ? 3 : 2;
}

/** The figure at a path, with its noise if it is simulated. `isComplement` gives the share that is left. */
export function figureAt(figures: Figures, path: string, isComplement = false): string {
  const [{ kind }, own, digits] = [describeMeasure(path), valueAt(figures, path), digitsOf(figures, path)];
  const given = (figures.intervals ?? figures.simulation?.intervals)?.[path];
  const value = isComplement && own !== null ? 1 - own : own;
  const ends = given && isComplement ? ([1 - given[1], 1 - given[0]] as const) : given;
  // Noise that the rounding hides is left out.
  if (digits && value !== null && (!ends || ends[1] - ends[0] < value * 10 ** (1 - digits)))
    return formatRounded(value, kind, figures.unit, digits);
  return ends ? formatEstimate(value, ends, kind, figures.unit) : formatMeasure(value, kind, figures.unit);
}
