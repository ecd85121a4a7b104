import type { Site } from "../model/site.js";

/** What a measure's value is, which decides its unit. A length is in metres, and a cost is for each unit of time. */
export type MeasureKind =
  "time" | "rate" | "count" | "fraction" | "squaredTime" | "number" | "length" | "cost";

/** What a figure can be of. */
export type ScopeKind = "site" | "classes" | "groups" | "stops" | "booths";

/** What the exact methods must know of a scope, to say whether they give a figure of it. */
export interface Setting {
  readonly lanes: number;
  readonly hasMoveUp: boolean;
  readonly hasOneBooth: boolean;
  readonly hasOneLength: boolean;
  /** Its vehicles are served as the others in their lanes are. */
  readonly isTypical: boolean;
}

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
  /** It is the share of this law above 0: or above the time in its path where it `takesTime`, or the storage that it `needs`. */
  readonly tailOf?: string;
  readonly takesTime?: true;
  /** It is the share that is not above. */
  readonly isComplement?: true;
  /** The field without which a model has no such figure. */
  readonly needs?: "storage" | "costs";
  /** It belongs to a steady state, to each period of a day, or to the whole day. */
  readonly only?: "steady" | "period" | "day";
  /** What the exact methods give of it, where that may not be all. */
  exact?(setting: Setting): "all" | "mean" | "none";
  /** Its value from other figures of the site. It must rise with each. */
  derive?(of: (name: string, statistic?: "mean") => number, site: Site): number;
}

const overLanes = ({ lanes }: Setting) => (lanes > 1 ? "mean" : "all");
const atBooths = (setting: Setting) => (setting.hasMoveUp ? "mean" : overLanes(setting));

const time = { kind: "time", isLaw: true, scopes: ["site", "classes", "groups", "stops"] } as const;
const count = { kind: "count", isLaw: true } as const;
const queue = { ...count, scopes: ["site", "groups", "stops"] } as const;
const share = { kind: "fraction" } as const;
const ofBooth = { scopes: ["booths"] } as const;
const cost = { kind: "cost", needs: "costs" } as const;

/** Every measure. A new one is a row here, and unless it follows from others, its code in the methods. */
export const QUANTITIES: readonly Quantity[] = [
  { name: "time.waiting", label: "wait", ...time },
  {
    name: "time.sojourn",
    label: "time in the lane",
    ...time,
    exact: ({ isTypical, hasOneBooth }) => (isTypical ? "all" : hasOneBooth ? "mean" : "none"),
  },
  {
    name: "time.departureDelay",
    label: "time blocked",
    ...time,
    exact: ({ isTypical, hasOneBooth }) => (isTypical || hasOneBooth ? "all" : "none"),
  },
  { name: "queue.waiting", label: "queue", ...queue, exact: overLanes },
  { name: "queue.atBooths", label: "number at booths", ...queue, exact: atBooths },
  { name: "queue.total", label: "number in all", ...queue, exact: atBooths },
  { name: "queue.waitingPerLane", label: "queue in one lane", ...queue },
  {
    name: "queue.reach",
    label: "reach of the queue",
    kind: "length",
    isLaw: true,
    exact: ({ lanes, hasOneLength }) => (lanes > 1 ? "none" : hasOneLength ? "all" : "mean"),
  },
  { name: "queueAtArrival.waiting", label: "queue on arrival", ...count, exact: overLanes },
  { name: "queueAtArrival.atBooths", label: "number at booths on arrival", ...count, exact: atBooths },
  { name: "queueAtArrival.total", label: "number in all on arrival", ...count, exact: atBooths },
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
  { name: "probability.lost", label: "share lost", ...share, scopes: ["site", "classes"] },
  {
    name: "probability.waitOver",
    label: "share who wait over",
    ...share,
    scopes: time.scopes,
    tailOf: "time.waiting",
    takesTime: true,
  },
  {
    name: "probability.spill",
    label: "share of time spilling back",
    ...share,
    tailOf: "queue.reach",
    needs: "storage",
  },
  { name: "load", label: "load", ...share, isBasic: true },
  { name: "capacity", label: "capacity", kind: "rate", isBasic: true },
  { name: "arrivalRate", label: "demand", kind: "rate", isBasic: true },
  { name: "throughput", label: "throughput", kind: "rate" },
  { name: "decay.queue", label: "decay of the queue", kind: "number", only: "steady" },
  { name: "decay.time", label: "decay of the wait", kind: "rate", only: "steady" },
  { name: "share", label: "share of vehicles", ...share, scopes: ["booths", "groups"] },
  { name: "utilization", label: "time serving", ...share, ...ofBooth },
  { name: "blocked", label: "time blocked", ...share, ...ofBooth },
  { name: "meanDepartureDelay", label: "mean time blocked", kind: "time", ...ofBooth },
  { name: "queueAtEnd", label: "queue at end", ...count, only: "period" },
  { name: "longestQueue", label: "longest queue of the day", ...count, only: "day" },
  { name: "longestReach", label: "longest reach of the day", kind: "length", isLaw: true, only: "day" },
  {
    name: "probability.spillDay",
    label: "share of days that spill back",
    ...share,
    tailOf: "longestReach",
    needs: "storage",
    only: "day",
  },
  { name: "cost.open", label: "cost of what is open", ...cost, isBasic: true },
  {
    name: "cost.time",
    label: "cost of time",
    ...cost,
    derive: (of, { costs }) => (costs?.time ?? 0) * of("throughput") * of("time.sojourn", "mean"),
  },
  {
    name: "cost.lost",
    label: "cost of those lost",
    ...cost,
    derive: (of, { costs }) => (costs?.lost ?? 0) * of("arrivalRate") * of("probability.lost"),
  },
  {
    name: "cost.total",
    label: "total cost",
    ...cost,
    derive: (of) => of("cost.open") + of("cost.time") + of("cost.lost"),
  },
];

const BY_NAME = new Map(QUANTITIES.map((quantity) => [quantity.name, quantity]));

export const quantityNamed = (name: string): Quantity => BY_NAME.get(name) as Quantity;

export const quantitiesOf = (scope: ScopeKind): Quantity[] =>
  QUANTITIES.filter(({ scopes = ["site"] }) => scopes.includes(scope));

/** Whether a model has what a quantity needs. */
export const isGiven = ({ storage, costs }: Site, { needs }: Quantity): boolean =>
  !needs || (needs === "storage" ? storage < Infinity : costs !== null);

/** A quantity of some scope, and for a law what is asked of it. */
export interface Address {
  readonly quantity: Quantity;
  /** Empty for the site, or as `booths.0.` or `groups.1.booths.0.`. */
  readonly scope: string;
  /** A percentile is its level, from 0 to 1. */
  readonly statistic?: "mean" | "variance" | number;
  /** The time in its path. */
  readonly at?: number;
}

/** The scope under which the methods know a figure. The only class is the site, and the only group is the first stop. */
export function ownScope({ classes, groups, later }: Site, scope: string): string {
  if (classes.length === 1 && scope.startsWith("classes.")) return "";
  return groups.length === 1 ? scope.replace("groups.0.", later.length > 0 ? "stops.0." : "") : scope;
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

/** The figure of a quantity that follows from others. Its interval takes all of theirs at one end together. */
export function derived(quantity: Quantity, site: Site, figure: (address: Address) => Figure): Figure {
  const used: Figure[] = [];
  const at = (end?: 0 | 1) =>
    quantity.derive?.((name, statistic) => {
      const own = figure({ quantity: quantityNamed(name), scope: "", statistic });
      used.push(own);
      return (end === undefined ? own.value : (own.interval?.[end] ?? own.value)) ?? 0;
    }, site) ?? 0;
  const value = at();
  return {
    value,
    isExact: used.every(({ isExact }) => isExact),
    interval: used.some(({ interval }) => interval) ? [at(0), at(1)] : null,
  };
}

/** What is known of a layout, or of a period, before it is solved or run. */
export interface Basics {
  readonly arrivalRate: number;
  readonly capacity: number;
  /** Where the capacity is simulated: half the width of its 95% interval. */
  readonly capacityError?: number;
  readonly openCost: number;
}

export function basicFigure(basics: Basics, name: string): Figure {
  if (name === "arrivalRate" || name === "cost.open")
    return exactly(name === "cost.open" ? basics.openCost : basics.arrivalRate);
  const { arrivalRate, capacity, capacityError: error } = basics;
  if (name === "load" && capacity === 0) return exactly(null);
  const [value, ...ends] = [0, -(error ?? 0), error ?? 0].map((step) =>
    name === "load" ? arrivalRate / (capacity - step) : capacity + step,
  );
  return error === undefined ? exactly(value) : { value, isExact: false, interval: [ends[0], ends[1]] };
}
