import { InputError } from "@phasetype/linalg";
import { MarkovianArrivalProcess } from "@phasetype/map-ph";
import type { Lane, ServiceLaw } from "./lane.js";

/** Independent gaps between vehicles, of a law that is not phase-type. */
export interface Headways {
  readonly rate: number;
  readonly headway: Pick<ServiceLaw, "sampler">;
  /** The variance of a gap over the square of its mean. */
  readonly dispersion: number;
}

/** Demand that does not change with the time of day. */
export type SteadyArrivals = MarkovianArrivalProcess | Headways;

/** A checked period. `booths` and `lanes` are null where it opens those of the model. `lanes` has a number for each group. */
export interface SchedulePeriod {
  readonly label: string | null;
  readonly duration: number;
  readonly rate: number;
  readonly booths: number | null;
  readonly lanes: readonly (number | null)[] | null;
}

export interface Schedule {
  /** The mean rate over all periods. */
  readonly rate: number;
  /** Seconds after midnight, or null. */
  readonly start: number | null;
  readonly periods: readonly SchedulePeriod[];
  /** The process whose clock runs at each period's rate. Null for Poisson arrivals. */
  readonly bursts: SteadyArrivals | null;
}

/** Like lanes side by side, which share the arrivals. */
export interface Plaza<Arrivals = SteadyArrivals | Schedule> extends Omit<Lane, "arrivals"> {
  readonly arrivals: Arrivals;
  readonly lanes: number;
  /** An arrival joins the lane whose last vehicle is furthest forward, or any lane with equal chance. */
  readonly choice: "shortest" | "random";
}

/** A plaza that may have a steady state. */
export type SteadyPlaza = Plaza<SteadyArrivals>;

export function isMarkovian(arrivals: Plaza["arrivals"]): arrivals is MarkovianArrivalProcess {
  return arrivals instanceof MarkovianArrivalProcess;
}

type Fed<Layout, Arrivals> = Omit<Layout, "arrivals"> & { readonly arrivals: Arrivals };

export function hasSchedule<Layout extends Pick<Plaza, "arrivals">>(
  layout: Layout,
): layout is Layout & { readonly arrivals: Schedule } {
  return "periods" in layout.arrivals;
}

/** @throws InputError for a schedule. */
export function steady<Layout extends Pick<Plaza, "arrivals">>(layout: Layout): Fed<Layout, SteadyArrivals> {
  if (!("periods" in layout.arrivals)) return layout as Fed<Layout, SteadyArrivals>;
  throw new InputError(
    'The arrivals follow a schedule, so there is no steady state. Simulate its days with "tollbooth day" ' +
      "(simulateDay), which also finds what to open in each period (planDay).",
    { path: ["arrivals", "type"] },
  );
}

/** Whether each lane can be solved exactly by itself. */
export function isSolvable({ arrivals, lanes, choice }: Plaza): boolean {
  return isMarkovian(arrivals) && (lanes === 1 || choice === "random");
}

/** One lane of a plaza that `isSolvable`. With a share p of the arrivals, it sees D₀ + (1 − p)·D₁ and p·D₁. */
export function laneOf({ arrivals, lanes, choice, ...lane }: Plaza, share = 1): Lane {
  const all = arrivals as MarkovianArrivalProcess;
  return { ...lane, arrivals: share === lanes ? all : all.thinned(share / lanes) };
}

/** The first `count` booths, with the last one repeated where there are fewer. */
export function withBooths<Layout extends { readonly booths: readonly unknown[] }>(
  layout: Layout,
  count: number,
): Layout {
  const { booths } = layout;
  return {
    ...layout,
    booths: Array.from({ length: count }, (_, k) => booths[Math.min(k, booths.length - 1)]),
  };
}

/** The variance of a long count over its mean: 1 for Poisson arrivals. */
export function dispersionOf(arrivals: Plaza["arrivals"]): number {
  if ("periods" in arrivals) return arrivals.bursts ? dispersionOf(arrivals.bursts) : 1;
  return isMarkovian(arrivals) ? arrivals.indexOfDispersion() : arrivals.dispersion;
}

/** The arrivals with their clock run `factor` times as fast, which keeps their burstiness. */
export function scaledArrivals<Arrivals extends Plaza["arrivals"]>(
  given: Arrivals,
  factor: number,
): Arrivals {
  const arrivals: Plaza["arrivals"] = given;
  if (isMarkovian(arrivals)) return arrivals.scaled(factor) as Arrivals;
  const rate = arrivals.rate * factor;
  if ("periods" in arrivals)
    return {
      ...given,
      rate,
      periods: arrivals.periods.map((period) => ({ ...period, rate: period.rate * factor })),
    };
  const sampler = (random: () => number) => {
    const draw = arrivals.headway.sampler(random);
    return () => draw() / factor;
  };
  return { ...given, rate, headway: { sampler } };
}
