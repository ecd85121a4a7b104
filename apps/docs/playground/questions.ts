/** What a model can be asked: the measures that a target may bound, and the counts that a search may vary. */
import { describeMeasure, type ModelDescription } from "@phasetype/tollbooth";
import { boothListsOf, entriesIn, partAt } from "./entries.js";
import type { Field } from "./form/values.js";

type Site = Partial<ModelDescription>;

export function measuresOf({ storage, currency, classes = [], later = [], needs }: Site = {}): string[] {
  const spills =
    needs === "simulateDay" ? ["probability.spill", "probability.spillDay"] : ["probability.spill"];
  return [
    ...["p95", "p90", "p85", "p99", "mean"].map((statistic) => `time.waiting.${statistic}`),
    ...[
      "time.sojourn.p90",
      "time.sojourn.mean",
      "queue.waiting.p95",
      "queue.waiting.mean",
      "queue.reach.p95",
    ],
    ...["probability.wait", "probability.lost", "load"],
    ...(storage === undefined ? [] : spills),
    ...(currency === undefined ? [] : ["cost.open", "cost.total"]),
    ...classes.flatMap(({ name }) => ["p95", "mean"].map((end) => `classes.${name}.time.waiting.${end}`)),
    ...later.map(({ name }) => `stops.${name}.time.waiting.p95`),
  ];
}

/** What a search may vary, with its words. */
export function variedOf({ groups, later = [] }: Site = {}, isDay = false): Record<string, string> {
  const lanes = groups?.map(({ name }) => [`${name}.lanes`, `${name} lanes`]) ?? [["lanes", "lanes"]];
  if (isDay)
    return Object.fromEntries(groups ? [...lanes, ["booths", "booths"]] : [["booths", "booths"], ...lanes]);
  const first = groups
    ? groups.flatMap(({ name }, i) => [
        lanes[i],
        [`${name}.booths`, `booths at ${name}`],
        [`${name}.lanes,${name}.booths`, `${name} lanes and their booths`],
      ])
    : [["booths", "booths"], ...lanes, ["lanes,booths", "lanes and booths"]];
  const others = later.flatMap(({ name, signal }) => [
    ...(signal ? [] : [[`${name}.booths`, `booths at ${name}`]]),
    [`${name}.room`, `places before ${name}`],
  ]);
  return Object.fromEntries([...first, ["room", "places to wait"], ...others]);
}

/** The lists of booths that have more than one order. The model's own list goes by the first group that uses it. */
export function rankable(model: unknown): ReturnType<typeof boothListsOf> {
  const groups = entriesIn(partAt(model, ["lanes"]));
  const user = groups.findIndex(({ booths }) => booths === undefined);
  return boothListsOf(model).flatMap((list) => {
    if (list.booths.length < 2) return [];
    if (list.owner !== undefined || groups.length === 0) return list;
    return user < 0 ? [] : { ...list, owner: String(groups[user].name ?? `group ${user + 1}`) };
  });
}

const KINDS: Record<string, Field["kind"]> = {
  time: "time",
  rate: "rate",
  fraction: "share",
  length: "length",
  cost: "rate",
};

/** The input for a bound on this measure. */
export function boundOn(path: string): Field {
  const { label, kind } = describeMeasure(path);
  return { key: path, label, kind: KINDS[kind] ?? "number" };
}

/** A target's parts, or undefined for a text that names no measure, as an old link may hold. */
export function partsOf(target: string): { field: Field; relation: string; bound: string } | undefined {
  const [, path, sign, bound] = /^(.*?)(<=|>=|≤|≥)(.*)$/.exec(target) ?? [];
  try {
    return { field: boundOn(path.trim()), relation: /[>≥]/.test(sign) ? ">=" : "<=", bound: bound.trim() };
  } catch {
    return undefined;
  }
}

/** The targets that are not half made. */
export const wholeTargets = (targets: readonly string[]): string[] =>
  targets.filter((target) => partsOf(target)?.bound);

/** A target to start from. */
export function targetOn(path: string, hasUnit: boolean): string {
  const bounds: Record<string, string> = {
    time: hasUnit ? "60s" : "1",
    share: path === "load" ? "80%" : "5%",
    length: "30m",
    rate: hasUnit ? "100/h" : "1",
  };
  return `${path}<=${bounds[boundOn(path).kind] ?? 3}`;
}
