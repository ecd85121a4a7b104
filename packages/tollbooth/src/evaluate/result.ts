import { InputError } from "@phasetype/linalg";
import { type QueueDistribution, timeJSON } from "@phasetype/map-ph";
import { lazy } from "../lazy.js";
import { type JSONOptions, readOptions } from "../result/json.js";
import { record, STATISTICS } from "../result/measures.js";
import type { Result, ResultJSON } from "../result/result.js";
import { bottleneckOf } from "../simulation/capacity.js";
import type { Solved } from "./exact.js";
import { nodeAt, withFields } from "./fields.js";
import type { Address } from "./measures.js";
import { isSimulated } from "./method.js";
import type { Simulation } from "./simulation-types.js";

type Tree = Record<PropertyKey, unknown>;

/** The result of a solved site. `run` supplies what the exact methods lack; without it, that is null or an error. */
export function resultOf(solved: Solved, run?: () => Simulation): Result {
  const { site, groups } = solved;
  const bottleneck = bottleneckOf(site);
  const head = { method: groups[0].method, unit: site.unit, ...(bottleneck && { bottleneck }) };
  const pathOf = ({ scope, quantity }: Address) => scope + quantity.name;
  const isGap = (address: Address) => isSimulated(site, address);
  const hasMean = (address: Address) => !isGap({ ...address, statistic: "mean" });
  const checks = lazy(() =>
    groups.reduce<Record<string, number>>((worst, group) => {
      for (const [name, residual] of Object.entries(group.checks))
        worst[name] = Math.max(residual, worst[name] ?? residual);
      return worst;
    }, {}),
  );

  const field = (address: Address) => {
    if (!isGap(address)) return solved.node(address) ?? null;
    if (!address.quantity.isLaw) return run ? nodeAt(run(), pathOf(address)) : null;
    const read = (key: PropertyKey) => {
      if (key === "mean" && hasMean(address)) return solved.value({ ...address, statistic: "mean" });
      if (
        ![
          "quantile",
          "tail",
          "pmf",
          "density",
          "cdf",
          "moment",
          "generatingFunction",
          ...STATISTICS,
        ].includes(key as string)
      )
        return undefined;
      const found = run && (nodeAt(run(), pathOf(address)) as Tree)[key];
      if (found !== undefined) return found;
      const given = hasMean(address)
        ? `Only the mean of ${pathOf(address)} is exact`
        : `No exact method gives ${pathOf(address)}`;
      throw new InputError(
        `${given} in this model. ${run ? `A run gives no ${String(key)}.` : "Use evaluate, which simulates the rest."}`,
      );
    };
    return new Proxy({}, { get: (_, key) => read(key) });
  };

  const simulation = lazy((): Result["simulation"] => {
    const paths: string[] = [];
    const note = (address: Address) => {
      const endings = address.quantity.isLaw
        ? STATISTICS.slice(Number(hasMean(address))).map((key) => `.${key}`)
        : [""];
      if (isGap(address)) paths.push(...endings.map((ending) => pathOf(address) + ending));
    };
    if (run) withFields({}, site, note);
    if (!run || paths.length === 0) return undefined;
    const { seed, vehicles, intervals, warnings } = run();
    return { seed, vehicles, intervals: record(paths, (path) => intervals[path] ?? null), warnings };
  });

  const toJSON = (options?: JSONOptions) => {
    const asked = readOptions(options);
    const [own, simulated] = [
      groups.map((group) => lazy(() => group.toJSON(options))),
      lazy(() => run?.().toJSON(options)),
    ];
    const plain = (address: Address) => {
      const { quantity, scope } = address;
      if (!quantity.isLaw) return field(address);
      const { kind, name } = quantity;
      const nulls = {
        ...record(STATISTICS, () => null),
        ...(asked.pmf && kind === "count" && { pmf: null }),
      };
      if (isGap(address)) {
        const { halfWidth, ...rest } = (nodeAt(simulated(), pathOf(address)) ?? nulls) as Tree;
        return hasMean(address) ? { ...rest, mean: solved.value({ ...address, statistic: "mean" }) } : rest;
      }
      const group = scope.startsWith("groups")
        ? Number(scope.split(".")[1])
        : scope === "" && groups.length === 1
          ? 0
          : -1;
      if (group >= 0 && kind !== "length") return nodeAt(own[group](), name);
      const law = solved.node(address) as QueueDistribution | null;
      if (!law) return nulls;
      const pmf = kind === "count" &&
        asked.pmf && { pmf: Array.from({ length: asked.pmf }, (_, n) => law.pmf(n)) };
      return { ...timeJSON(law, kind === "time" ? asked : {}), ...pmf };
    };
    const json = withFields<ResultJSON>({ ...head }, site, plain, { only: "steady" });
    return {
      ...json,
      checks: { ...checks() },
      ...(simulation() && { simulation: structuredClone(simulation()) }),
    };
  };

  const result = withFields<Result>({ ...head, toJSON }, site, field, { only: "steady", isLazy: true });
  return Object.defineProperties(result, {
    checks: { enumerable: true, get: checks },
    simulation: { get: simulation },
  });
}
