import { InputError } from "@phasetype/linalg";
import { quote } from "../model/problem.js";
import { type JSONOptions, readOptions } from "../result/json.js";
import { type Needs, TIMES } from "../simulation/runs/reader.js";
import type { Estimate, Pooled } from "../simulation/tally/pooled.js";
import type { Tally } from "../simulation/tally/tally.js";
import {
  type Address,
  exactly,
  type Figure,
  type Quantity,
  quantitiesOf,
  type ScopeKind,
} from "./measures.js";
import type { SimulatedQueue, Simulation } from "./simulation-types.js";

/** What a run must tally to give these measures. */
export function needsOf(measures: readonly Address[]): Needs {
  const needs = { laws: [] as string[], census: false };
  for (const { quantity, statistic } of measures) {
    const name = quantity.tailOf ?? quantity.name;
    if (!TIMES.some((time) => time === name))
      needs.census ||= !quantity.isBasic && !["probability.lost", "throughput", "queueAtEnd"].includes(name);
    else if (statistic !== "mean" && !needs.laws.includes(name)) needs.laws.push(name);
  }
  return needs;
}

/** What is known of a run, or of a period, before it is run. */
export interface Basics {
  readonly arrivalRate: number;
  readonly capacity: number;
  readonly load: number | null;
}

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
  /** The interval of each figure that `fields` has given, by its path. */
  readonly intervals: Simulation["intervals"] = {};

  constructor(
    private readonly run: { readonly tally: Tally; readonly hasIntervals: boolean },
    private readonly period: number,
    readonly basics: Basics,
  ) {}

  figure({ quantity, scope, statistic, at = 0 }: Address): Figure {
    const { name, kind, tailOf } = quantity;
    if (quantity.isBasic) return exactly(this.basics[name as keyof Basics]);
    if (name === "throughput") {
      const { value = 0, halfWidth = 0 } = this.pooled("probability.lost")?.mean() ?? {};
      const rate = this.basics.arrivalRate;
      return this.estimated({ value: rate * (1 - value), halfWidth: rate * halfWidth }, rate);
    }
    const pooled = this.pooled(scope + (tailOf ?? name));
    if (!pooled) return NOTHING;
    if (statistic === "variance") return { ...NOTHING, value: pooled.variance() };
    if (typeof statistic === "number") return this.percentile(pooled, statistic);
    const { value, halfWidth } = tailOf ? pooled.tail(at) : pooled.mean();
    return this.estimated(
      { value: quantity.isComplement ? 1 - value : value, halfWidth },
      kind === "fraction" ? 1 : Infinity,
    );
  }

  /** Every figure of a scope, nested as the names are. `only` admits the quantities of a period or of a day too. */
  fields<Fields>(kind: ScopeKind, scope = "", only?: Quantity["only"]): Fields {
    const fields: Record<string, unknown> = {};
    for (const quantity of quantitiesOf(kind)) {
      if (quantity.takesTime || (quantity.only && quantity.only !== only)) continue;
      const value = quantity.isLaw ? this.law({ quantity, scope }) : this.noted({ quantity, scope }, "");
      const [group, key] = quantity.name.split(".");
      fields[group] = key ? Object.assign(fields[group] ?? {}, { [key]: value }) : value;
    }
    return fields as Fields;
  }

  /** The fields of each booth of a lane. */
  booths<Booth>(booths: readonly { name: string }[]): Booth[] {
    return booths.map(({ name }, k) => ({ name, ...this.fields<Booth>("booths", `booths.${k}.`) }));
  }

  /** A law with its usual statistics. */
  law(address: Address): object {
    const pooled = this.pooled(address.scope + address.quantity.name);
    if (!pooled) return { ...UNOBSERVED };
    const percentile = (percent: number) =>
      this.noted({ ...address, statistic: percent / 100 }, `.p${percent}`);
    const isCount = address.quantity.kind === "count";
    const checked = (x: number) =>
      isCount
        ? check("n", x, Number.isSafeInteger(x), "a whole number")
        : check("t", x, !Number.isNaN(x), "a number");
    const tail = (x: number) => (checked(x) < 0 ? 1 : Math.min(1, pooled.tail(x).value));
    return {
      mean: this.noted({ ...address, statistic: "mean" }, ".mean"),
      halfWidth: this.run.hasIntervals ? pooled.mean().halfWidth : null,
      variance: pooled.variance(),
      p50: percentile(50),
      p85: percentile(85),
      p95: percentile(95),
      p99: percentile(99),
      quantile: (p: number) => pooled.quantile(check("p", p, p >= 0 && p <= 1, "from 0 to 1")),
      tail,
      ...(isCount && { pmf: (n: number) => (checked(n) < 0 ? 0 : pooled.mass(n)) }),
    };
  }

  private pooled(name: string): Pooled | null {
    return this.run.tally.at(name, this.period);
  }

  private noted(address: Address, ending: string): number | null {
    const { value, interval } = this.figure(address);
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
  private percentile(law: Pooled, p: number): Figure {
    const value = law.quantile(p);
    if (!this.run.hasIntervals) return { ...NOTHING, value };
    const { halfWidth } = law.tail(value);
    return {
      ...NOTHING,
      value,
      interval: [law.quantile(Math.max(0, p - halfWidth)), law.quantile(Math.min(1, p + halfWidth))],
    };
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
