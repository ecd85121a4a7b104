import type { Plaza } from "../model/plaza.js";

/** What a measure's value is, which decides its unit. */
export type MeasureKind = "time" | "rate" | "count" | "fraction" | "squaredTime" | "number";

/** What a figure can be of. */
export type ScopeKind = "site" | "booths";

/** One row of the table of measures. Unless it says otherwise, it is one number of the site, which every method gives. */
export interface Quantity {
  /** Its path within its scope. The methods give it under the same name. */
  readonly name: string;
  readonly kind: MeasureKind;
  readonly label: string;
  readonly scopes?: readonly ScopeKind[];
  /** A law has a mean, a variance and percentiles. */
  readonly isLaw?: true;
  /** It needs no solution, so an unstable lane has it too. */
  readonly isBasic?: true;
  /** It is the share of this law above 0, or above the time in its path where it `takesTime`. */
  readonly tailOf?: string;
  readonly takesTime?: true;
  /** It is the share that is not above. */
  readonly isComplement?: true;
  /** It belongs to a steady state, to each period of a day, or to the whole day. */
  readonly only?: "steady" | "period" | "day";
  /** Where the exact methods give its mean alone. */
  meanOnly?(plaza: Plaza): boolean;
}

const overLanes = ({ lanes }: Plaza) => lanes > 1;
const atBooths = (plaza: Plaza) => overLanes(plaza) || plaza.moveUp > 0;

const time = { kind: "time", isLaw: true } as const;
const count = { kind: "count", isLaw: true } as const;
const share = { kind: "fraction" } as const;
const ofBooth = { scopes: ["booths"] } as const;

/** Every measure. A new one is a row here, and unless it is a tail of another, its code in the methods. */
export const QUANTITIES: readonly Quantity[] = [
  { name: "time.waiting", label: "wait", ...time },
  { name: "time.sojourn", label: "time in the lane", ...time },
  { name: "time.departureDelay", label: "time blocked", ...time },
  { name: "queue.waiting", label: "queue", ...count, meanOnly: overLanes },
  { name: "queue.atBooths", label: "number at booths", ...count, meanOnly: atBooths },
  { name: "queue.total", label: "number in all", ...count, meanOnly: atBooths },
  { name: "queue.waitingPerLane", label: "queue in one lane", ...count },
  { name: "queueAtArrival.waiting", label: "queue on arrival", ...count, meanOnly: overLanes },
  { name: "queueAtArrival.atBooths", label: "number at booths on arrival", ...count, meanOnly: atBooths },
  { name: "queueAtArrival.total", label: "number in all on arrival", ...count, meanOnly: atBooths },
  { name: "queueAtArrival.batchesAhead", label: "batches ahead", ...count },
  { name: "probability.empty", label: "share of time empty", ...share },
  { name: "probability.wait", label: "share who wait", ...share, tailOf: "time.waiting" },
  {
    name: "probability.noDepartureDelay",
    label: "share never blocked",
    ...share,
    tailOf: "time.departureDelay",
    isComplement: true,
  },
  { name: "probability.lost", label: "share lost", ...share },
  {
    name: "probability.waitOver",
    label: "share who wait over",
    ...share,
    tailOf: "time.waiting",
    takesTime: true,
  },
  { name: "load", label: "load", ...share, isBasic: true },
  { name: "capacity", label: "capacity", kind: "rate", isBasic: true },
  { name: "arrivalRate", label: "demand", kind: "rate", isBasic: true },
  { name: "throughput", label: "throughput", kind: "rate" },
  { name: "decay.queue", label: "decay of the queue", kind: "number", only: "steady" },
  { name: "decay.time", label: "decay of the wait", kind: "rate", only: "steady" },
  { name: "share", label: "share of vehicles", ...share, ...ofBooth },
  { name: "utilization", label: "time serving", ...share, ...ofBooth },
  { name: "blocked", label: "time blocked", ...share, ...ofBooth },
  { name: "meanDepartureDelay", label: "mean time blocked", kind: "time", ...ofBooth },
  { name: "queueAtEnd", label: "queue at end", ...count, only: "period" },
  { name: "longestQueue", label: "longest queue of the day", ...count, only: "day" },
];

export const quantitiesOf = (scope: ScopeKind): Quantity[] =>
  QUANTITIES.filter(({ scopes = ["site"] }) => scopes.includes(scope));

/** A quantity of some scope, and for a law what is asked of it. */
export interface Address {
  readonly quantity: Quantity;
  /** Empty for the site, or as `booths.0.`. */
  readonly scope: string;
  /** A percentile is its level, from 0 to 1. */
  readonly statistic?: "mean" | "variance" | number;
  /** The time in its path. */
  readonly at?: number;
}

/** A value that knows whether it is exact. */
export interface Figure {
  /** Null where there is no such value. */
  readonly value: number | null;
  readonly isExact: boolean;
  /** The 95% interval of a simulated value. Null where it has none, as for a variance. */
  readonly interval: [low: number, high: number] | null;
}

export const exactly = (value: number | null): Figure => ({ value, isExact: true, interval: null });
