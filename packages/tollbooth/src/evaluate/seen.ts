import { InputError } from "@phasetype/linalg";
import { quote } from "../model/problem.js";
import { reachStep, type Site } from "../model/site.js";
import { type JSONOptions, readOptions } from "../result/json.js";
import { TIMES } from "../simulation/runs/ledger.js";
import type { Needs } from "../simulation/runs/reader.js";
import type { Estimate, Pooled } from "../simulation/tally/pooled.js";
import type { Tally } from "../simulation/tally/tally.js";
import { type Address, type Basics, basicFigure, derived, type Figure, ownScope } from "./measures.js";
import type { SimulatedQueue, Simulation } from "./simulation-types.js";

/** What a run must tally to give these measures. */
export function needsOf(site: Site, measures: readonly Address[]): Needs {
  const needs = { laws: [] as string[], census: false, scopes: false };
  for (const { quantity, scope, statistic } of measures) {
    const [name, own] = [quantity.tailOf ?? quantity.name, ownScope(site, scope)];
    needs.scopes ||= own !== "" && !own.startsWith("booths");
    if (!TIMES.some((time) => time === name))
      needs.census ||=
        !quantity.isBasic &&
        !quantity.derive &&
        !["probability.lost", "throughput", "queueAtEnd"].includes(name);
    else if (statistic !== "mean" && !needs.laws.includes(own + name)) needs.laws.push(own + name);
  }
  return needs;
}

/** The name under which a run tallies what a measure is read from. */
export const talliedAs = (site: Site, { quantity, scope }: Address): string =>
  ownScope(site, scope) + (quantity.tailOf ?? quantity.name);

const NOTHING: Figure = { value: null, isExact: false, interval: null };
const UNOBSERVED = {
  mean: null,
  halfWidth: null,
  variance: null,
  p50: null,
  p85: null,
  p95: null,
  p99: null,
};

function check(name: string, value: number, holds: boolean, expected: string): number {
  if (typeof value === "number" && holds) return value;
  throw new InputError(`${name} is ${quote(value)}, but must be ${expected}.`);
}

/** The figures of a steady run, of a period or of a whole day, read from its tally. */
export class Seen {
  /** The interval of each figure that `field` has given, by its path. */
  readonly intervals: Simulation["intervals"] = {};

  constructor(
    private readonly site: Site,
    private readonly run: { readonly tally: Tally; readonly hasIntervals: boolean },
    private readonly period: number,
    private readonly basics: Basics,
  ) {}

  figure(address: Address): Figure {
    const { quantity, scope, statistic } = address;
    const { name, kind, tailOf } = quantity;
    if (quantity.isBasic) return basicFigure(this.basics, name);
    if (quantity.derive) return derived(quantity, this.site, (other) => this.figure(other));
    if (name === "throughput") {
      const { value = 0, halfWidth = 0 } = this.pooled("", "probability.lost")?.mean() ?? {};
      const rate = this.basics.arrivalRate;
      return this.estimated({ value: rate * (1 - value), halfWidth: rate * halfWidth }, rate);
    }
    if (scope + name === "groups.0.share" && this.site.groups.length === 1)
      return this.estimated({ value: 1, halfWidth: 0 }, 1);
    const pooled = this.pooled(scope, tailOf ?? name);
    if (!pooled) return NOTHING;
    const step = this.stepOf(address);
    if (statistic === "variance") return { ...NOTHING, value: step ** 2 * pooled.variance() };
    if (typeof statistic === "number") return this.percentile(pooled, statistic, step);
    const at =
      quantity.needs === "storage" ? this.site.storage / reachStep(this.site) + 1e-9 : (address.at ?? 0);
    const { value, halfWidth } = tailOf ? pooled.tail(at) : pooled.mean();
    return this.estimated(
      { value: step * (quantity.isComplement ? 1 - value : value), halfWidth: step * halfWidth },
      kind === "fraction" ? 1 : Infinity,
    );
  }

  /** The number at an address, or the law with its usual statistics. */
  readonly field = (address: Address): unknown => {
    if (!address.quantity.isLaw) return this.noted(address, "", this.figure(address));
    const pooled = this.pooled(address.scope, address.quantity.name);
    if (!pooled) return { ...UNOBSERVED };
    const { kind } = address.quantity;
    const step = this.stepOf(address);
    const percentile = (p: number, ending: string) =>
      this.noted(address, ending, this.percentile(pooled, p, step));
    const checked = (x: number) =>
      kind === "count"
        ? check("n", x, Number.isSafeInteger(x), "a whole number")
        : check("t", x, !Number.isNaN(x), "a number");
    return {
      mean: this.noted(
        address,
        ".mean",
        this.figure({ quantity: address.quantity, scope: address.scope, statistic: "mean" }),
      ),
      halfWidth: this.run.hasIntervals ? step * pooled.mean().halfWidth : null,
      variance: step ** 2 * pooled.variance(),
      p50: percentile(0.5, ".p50"),
      p85: percentile(0.85, ".p85"),
      p95: percentile(0.95, ".p95"),
      p99: percentile(0.99, ".p99"),
      quantile: (p: number) => step * pooled.quantile(check("p", p, p >= 0 && p <= 1, "from 0 to 1")),
      tail: (x: number) =>
        checked(x) < 0 ? 1 : Math.min(1, pooled.tail(kind === "length" ? x / step + 1e-9 : x).value),
      ...(kind === "count" && { pmf: (n: number) => (checked(n) < 0 ? 0 : pooled.mass(n)) }),
    };
  };

  /** Lengths are tallied in steps. */
  private stepOf({ quantity }: Address): number {
    return quantity.kind === "length" ? reachStep(this.site) : 1;
  }

  /** The reach of one plain lane is its queue. */
  private pooled(scope: string, name: string): Pooled | null {
    const at = (key: string) => this.run.tally.at(ownScope(this.site, scope) + key, this.period);
    return at(name) ?? (name === "queue.reach" ? at("queue.waiting") : null);
  }

  private noted(address: Address, ending: string, { value, interval }: Figure): number | null {
    if (interval) this.intervals[address.scope + address.quantity.name + ending] = interval;
    return value;
  }

  private estimated({ value, halfWidth }: Estimate, most: number): Figure {
    const clip = (x: number) => Math.min(most, Math.max(0, x));
    const interval: Figure["interval"] = this.run.hasIntervals
      ? [clip(value - halfWidth), clip(value + halfWidth)]
      : null;
    return { value: clip(value), isExact: false, interval };
  }

  /** The interval of the share above a percentile, carried through the law (Woodruff 1952). */
  private percentile(law: Pooled, p: number, step: number): Figure {
    const value = law.quantile(p);
    if (!this.run.hasIntervals) return { ...NOTHING, value: step * value };
    const { halfWidth } = law.tail(value);
    const low = law.quantile(Math.max(0, p - halfWidth));
    const high = law.quantile(Math.min(1, p + halfWidth));
    return { value: step * value, isExact: false, interval: [step * low, step * high] };
  }
}

/** A copy of simulated fields with each law as plain data. `booths` is the most vehicles that can be at booths. */
export function plainData<Plain>(fields: object, options: JSONOptions | undefined, booths: number): Plain {
  const { pmf, at } = readOptions(options);
  const copy = (node: unknown, key: string, parent: string): unknown => {
    if (typeof node !== "object" || node === null) return node;
    if (Array.isArray(node)) return node.map((item) => copy(item, key, parent));
    if (!("quantile" in node)) {
      const plain: Record<string, unknown> = {};
      for (const own in node) plain[own] = copy(node[own as never], own, key);
      return plain;
    }
    const { quantile, tail, pmf: massAt, ...summary } = node as SimulatedQueue;
    if (parent === "time") return at ? { ...summary, tail: Array.from(at, (t) => tail(t)) } : summary;
    if (!pmf || !massAt) return summary;
    const [largest, length] = [quantile(1), key === "atBooths" ? Math.min(pmf, booths + 1) : pmf];
    return { ...summary, pmf: Array.from({ length }, (_, n) => (n > largest ? 0 : massAt(n))) };
  };
  return copy(fields, "", "") as Plain;
}
