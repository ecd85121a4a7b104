import { InputError } from "@phasetype/linalg";
import type { Simulation } from "../evaluate/simulation-types.js";
import type { ServiceLaw, Unit } from "../model/lane.js";
import { parseSite } from "../model/parse.js";
import type { Model } from "../model/schema.js";
import { checkOptions } from "../options.js";
import type { Result } from "../result/result.js";
import type { Chart, ChartSeries } from "./chart.js";
import { checkChoice, checkChoices, measureAxis, TIME_NAMES, titled, withRuns } from "./labels.js";

/** Options of {@link serviceChart}. */
export interface CurveOptions {
  /** `tail`, the default, is the share of vehicles that take longer than each time. */
  curve?: "tail" | "density";
}

/** Options of {@link timeChart}. */
export interface TimeChartOptions extends CurveOptions {
  /** The times to draw. The default is all three. */
  times?: readonly ("waiting" | "sojourn" | "departureDelay")[];
}

interface Curve {
  name: string;
  /** Where the tail has fallen to `RAREST`. */
  end: number;
  at(t: number): number;
  /** Times at which the curve jumps, to be drawn as upright steps. */
  jumps?: number[];
}

/** Curves are followed out to one vehicle in a thousand. */
const RAREST = 1e-3;
const STEPS = 80;
const DENSITY_DECADES = 4;

/** More laws than this cannot be told apart on one chart. */
const MOST_LAWS = 12;

/**
 * Tails or densities of the wait, the time in the lane and the time blocked, on a log scale: Fig. 2(b) of
 * He & Chao (2014). A density is that of the continuous part, without the vehicles whose time is zero.
 * A time that is zero for all but one vehicle in a thousand has no curve.
 */
export function timeChart(result: Result | Simulation, options: TimeChartOptions = {}): Chart {
  checkOptions(options, ["curve", "times"], { strict: false });
  const { curve = "tail", times = ["waiting", "departureDelay", "sojourn"] } = options;
  checkChoice("curve", curve, ["tail", "density"]);
  checkChoices("times", times, TIME_NAMES);
  const curves = times.map((key) => {
    const time = result.time[key];
    const at = curve === "tail" ? time.tail : "density" in time && time.density;
    if (!at) throw new InputError("A simulation gives no densities. Draw its tails.", { path: ["curve"] });
    return { name: TIME_NAMES[key], end: time.quantile(1 - RAREST), at };
  });
  const title = curve === "tail" ? "How long vehicles are held up" : "Densities of the times";
  return curveChart(titled(title, result), curves, curve, result.unit);
}

/**
 * Tails or densities of the booths' service times, on a log scale: Fig. 2(a) of He & Chao (2014). Booths with
 * one law share a curve. Of more than twelve laws, twelve are drawn, from the quickest to the slowest.
 *
 * @throws InputError for the density of a constant or of measured times, which have none.
 */
export function serviceChart(model: Model, options: CurveOptions = {}): Chart {
  checkOptions(options, ["curve"], { strict: false });
  const { curve = "tail" } = options;
  checkChoice("curve", curve, ["tail", "density"]);
  const { groups, later, classes, unit } = parseSite(model);
  const [names, byKey] = [new Map<ServiceLaw, Set<string>>(), new Map<string, ServiceLaw>()];
  for (const group of [...groups, ...later].filter(({ signal }) => !signal)) {
    for (const { name, services } of group.booths) {
      const place = groups.length + later.length > 1 && /^booth \d+$/.test(name) ? group.name : name;
      services.forEach(({ law: own }, kind) => {
        if (!group.accepts[kind]) return;
        const law = byKey.get(own.key) ?? own;
        const whose = services.some((other) => other.law !== own) ? `${classes[kind].name} at ` : "";
        byKey.set(own.key, law);
        names.set(law, (names.get(law) ?? new Set<string>()).add(whose + place));
      });
    }
  }

  let laws = [...names];
  if (laws.length > MOST_LAWS) {
    const sorted = laws.sort(([a], [b]) => a.mean - b.mean);
    laws = Array.from(
      { length: MOST_LAWS },
      (_, i) => sorted[Math.round((i * (sorted.length - 1)) / (MOST_LAWS - 1))],
    );
  }
  const curves = laws.map(([law, named]) => {
    const name = jointName([...named]);
    if (curve === "density" && law.atoms) {
      throw new InputError(`The service time of "${name}" is discrete, and has no density. Draw its tail.`);
    }
    const at = curve === "tail" ? (t: number) => law.tail(t) : (t: number) => slopeOfTail(law, t);
    const jumps = law.atoms && law.atoms.values.length <= STEPS ? Array.from(law.atoms.values) : [];
    return { name, end: law.inverseTail(RAREST), at, jumps };
  });
  const title =
    names.size > MOST_LAWS ? `Service times: ${MOST_LAWS} of ${names.size} laws` : "Service times";
  return curveChart(title, curves, curve, unit);
}

/** The names of booths that share a law. Those that are only numbered are shortened: "booths 1–6 9". */
function jointName(names: string[]): string {
  const numbers = names.map((name) => Number(/^booth (\d+)$/.exec(name)?.[1]));
  return names.length > 1 && numbers.every(Boolean) ? `booths ${withRuns(numbers)}` : names.join(", ");
}

/** The density, by a central difference. Near zero the tail is almost 1, and a wider step limits cancellation. */
export function slopeOfTail(law: ServiceLaw, t: number): number {
  const step = Math.min(1e-5 * Math.max(t, law.mean), t / 100);
  return (law.tail(t - step) - law.tail(t + step)) / (2 * step);
}

function curveChart(title: string, curves: Curve[], curve: "tail" | "density", unit: Unit | null): Chart {
  const sampled = curves
    .filter(({ end }) => end > 0)
    .map(({ name, end, at, jumps = [] }) => {
      // Points crowd towards zero, where curves bend most. A density may have no value at zero itself.
      const first = curve === "density" ? 0.1 : 0;
      const grid = Array.from({ length: STEPS + 1 }, (_, i) => end * (Math.max(i, first) / STEPS) ** 1.5);
      const times = new Set([...grid, ...jumps.flatMap((t) => [t * (1 - 1e-9), t])]);
      return { name, points: [...times].sort((a, b) => a - b).map((x) => ({ x, y: at(x) })) };
    });

  const peak = Math.max(...sampled.flatMap(({ points }) => points.map(({ y }) => y)), 0);
  const top = curve === "tail" || peak === 0 ? 1 : 10 ** Math.ceil(Math.log10(peak) - 1e-9);
  const bottom = curve === "tail" ? RAREST : top / 10 ** DENSITY_DECADES;
  return {
    kind: "curves",
    title,
    x: measureAxis("time", unit),
    y: {
      label: curve === "tail" ? "Share of vehicles that take longer" : `Density (per ${unit ?? "time unit"})`,
      scale: "log",
      percent: curve === "tail",
      domain: [bottom, top],
    },
    series: sampled.map(({ name, points }) => ({ name, points: cutOff(points, bottom) })),
  };
}

/** Ends a curve where it passes `bottom`, which on a log scale may be infinitely far above its next point. */
function cutOff(points: { x: number; y: number }[], bottom: number): ChartSeries["points"] {
  return points.flatMap((point, i): ChartSeries["points"] => {
    const shown = { x: point.x, y: point.y >= bottom ? point.y : null };
    const last = points[i - 1];
    if (!last || last.y >= bottom === point.y >= bottom) return [shown];
    const [high, low] = last.y > point.y ? [last, point] : [point, last];
    const along = low.y > 0 ? Math.log(high.y / bottom) / Math.log(high.y / low.y) : 1;
    return [{ x: high.x + along * (low.x - high.x), y: bottom }, shown];
  });
}
