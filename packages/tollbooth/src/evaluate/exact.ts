import { InputError, UnstableError } from "@phasetype/linalg";
import { type Distribution, timeDistribution } from "@phasetype/map-ph";
import { lazy } from "../lazy.js";
import type { Lane } from "../model/lane.js";
import { laneOf } from "../model/plaza.js";
import { lanesOf, openCostOf, type SteadySite } from "../model/site.js";
import { type Part, partsOf } from "../model/split.js";
import { unstableLane } from "../model/unstable.js";
import { sideBySide } from "../result/lanes.js";
import { average, mixedResult, mixedTime } from "../result/mixed.js";
import { createResult, type Result } from "../result/result.js";
import type { Solution } from "../result/solution.js";
import { bottleneckOf, capacityOf } from "../simulation/capacity.js";
import { nodeAt } from "./fields.js";
import { type Address, basicFigure, derived, exactly, ownScope, quantityNamed } from "./measures.js";
import { parseMeasure } from "./paths.js";

/** A statistic of a law, or a plain number. */
function statisticOf(node: unknown, { statistic }: Address): number | null {
  if (node === undefined || node === null || statistic === undefined) return (node ?? null) as number | null;
  return typeof statistic === "number"
    ? (node as Distribution).quantile(statistic)
    : (node as Distribution)[statistic];
}

/** A figure of a result. Null where it has none: a lane may lack a booth, and a heavy tail has no decay rate. */
export function valueIn(result: object, address: Address): number | null {
  const { quantity, scope, at } = address;
  if (at === undefined) return statisticOf(nodeAt(result, scope + quantity.name), address);
  return (nodeAt(result, scope + quantity.tailOf) as Distribution | undefined)?.tail(at) ?? null;
}

/**
 * The number that a path names in a result, such as `time.waiting.p95`. Any percentile may be named (`p90`,
 * `p99.9`), booths count from 0 (`booths.0.share` or `booths[0].share`), and a name may stand for an index.
 *
 * @throws InputError that names the nearest valid path, or says why the result has no such value.
 */
export function measure(result: Result, path: string): number {
  const lists = [result.classes, result.groups, result.stops].map((list = []) =>
    list.map(({ name }) => name),
  );
  const booths = Math.max(...[result, ...(result.stops ?? [])].map((owner) => owner.booths.length));
  const parsed = parseMeasure(path, {
    unit: result.unit,
    booths,
    names: { classes: lists[0], groups: lists[1], stops: lists[2] },
  });
  return valueIn(result, parsed) ?? missing(parsed.path, parsed);
}

export function missing(path: string, { quantity }: Address): never {
  const reason =
    quantity.only === "steady"
      ? "room is limited, or a service time has a tail that is heavier than exponential"
      : quantity.name === "meanDepartureDelay"
        ? "too few vehicles reach that booth"
        : "it has no such booth or field";
  throw new InputError(`The lane has no value for ${path}: ${reason}.`);
}

/** The error for a site whose load is 1 or more. */
export function unstable(site: SteadySite, load: number, rate = site.arrivals.rate): UnstableError {
  return unstableLane({ ...site, arrivals: { rate }, lanes: lanesOf(site) }, load, bottleneckOf(site));
}

/** A site whose every lane is solved by itself. It gives only what `isSimulated` says that it does. */
export class Solved {
  /** One for each group. */
  readonly groups: readonly Result[];
  readonly load: number;
  readonly arrivalRate: number;
  readonly capacity: number;
  readonly openCost: number;
  private readonly parts: readonly Part[];
  private readonly whole: () => object;

  constructor(
    readonly site: SteadySite,
    method: (lane: Lane) => Solution,
  ) {
    this.parts = partsOf(site) as Part[];
    this.groups = this.parts.map(({ plaza, share }) => {
      const lane = laneOf(plaza, share);
      try {
        return createResult(
          lane,
          plaza.lanes === 1 ? method(lane) : sideBySide(method(lane), plaza.lanes),
          plaza.lanes,
        );
      } catch (error) {
        if (!(error instanceof UnstableError) || lanesOf(site) === 1) throw error;
        throw unstable(
          site,
          this.parts.length === 1 ? error.load : site.arrivals.rate / capacityOf(site).value,
        );
      }
    });
    const [first, second] = this.groups;
    this.load = Math.max(...this.groups.map(({ load }) => load));
    this.arrivalRate = second ? site.arrivals.rate : first.arrivalRate;
    this.capacity = this.arrivalRate / this.load;
    this.openCost = openCostOf(site);
    this.whole = lazy(() =>
      second
        ? mixedResult(
            this.groups,
            site.groups.map(({ count }) => count),
          )
        : first,
    );
  }

  value(address: Address): number | null {
    const { quantity, scope, at } = address;
    if (at === undefined) return statisticOf(this.node(address), address);
    return (
      (this.node({ quantity: quantityNamed(quantity.tailOf as string), scope }) as Distribution | null)?.tail(
        at,
      ) ?? null
    );
  }

  /** The law or the number at an address. */
  node({ quantity, scope }: Address): unknown {
    const { site, groups } = this;
    const { name } = quantity;
    if (quantity.isBasic) return name === "load" ? this.load : basicFigure(this, name).value;
    if (quantity.derive) return derived(quantity, site, (address) => exactly(this.value(address))).value;
    if (name === "queue.reach" || name === "probability.spill") {
      const reach = stretched(
        groups[0].queue.waiting,
        average(
          site.classes,
          site.classes.map(({ share }) => share),
          ({ length }) => length,
        ),
      );
      return name === "queue.reach" ? reach : reach.tail(site.storage);
    }
    const [list, index, ...rest] = scope.split(".");
    if (list === "groups" && name === "share" && rest.length === 1)
      return groups[Number(index)].throughput / groups.reduce((sum, { throughput }) => sum + throughput, 0);
    if (list === "groups") return nodeAt(groups[Number(index)], rest.join(".") + name);
    return ownScope(site, scope).startsWith("classes")
      ? this.ofClass(Number(index), name)
      : nodeAt(this.whole(), ownScope(site, scope) + name);
  }

  /** A class waits as its lanes do. Where each has one booth, it then stays for its own service. */
  private ofClass(kind: number, name: string): unknown {
    const { groups, parts, site } = this;
    const arriving = parts.map(({ shares }) => shares[kind]);
    if (!arriving.some((share) => share > 0)) return null;
    if (name === "probability.lost") return average(groups, arriving, ({ probability }) => probability.lost);
    const staying = groups.map(({ probability }, g) => arriving[g] * (1 - probability.lost));
    const law = mixedTime(
      groups.map((group) => nodeAt(group, name) as Result["time"]["waiting"]),
      staying,
    );
    if (name !== "time.sojourn" || site.groups.some(({ booths }, g) => staying[g] > 0 && booths.length > 1))
      return law;
    const mean = average(
      groups,
      staying,
      ({ time }, g) => time.waiting.mean + site.groups[g].booths[0].services[kind].law.mean,
    );
    return new Proxy(law, { get: (_, field) => (field === "mean" ? mean : Reflect.get(law, field)) });
  }
}

/** The law of a count times a length. */
function stretched(count: Distribution, length: number): Distribution {
  const tail = (x: number) => count.tail(Math.floor(x / length + 1e-9));
  const law = timeDistribution(() => ({
    mean: length * count.mean,
    get variance() {
      return length ** 2 * count.variance;
    },
    tail,
    density: () => 0,
    moment: (k) => length ** k * count.moment(k),
  }));
  const own: Record<PropertyKey, unknown> = { quantile: (p: number) => length * count.quantile(p) };
  return new Proxy(law, {
    get: (_, field) =>
      own[field] ??
      (/^p\d\d$/.test(String(field)) ? length * count[field as "p50"] : Reflect.get(law, field)),
  });
}
