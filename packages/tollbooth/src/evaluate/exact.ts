import { InputError } from "@phasetype/linalg";
import type { Distribution } from "@phasetype/map-ph";
import type { LaneMeasures } from "../result/measures.js";
import type { Result } from "../result/result.js";
import type { Address } from "./measures.js";
import { parseMeasure } from "./paths.js";

/** A figure of a solved lane. Null where it has none: a lane may lack a booth, and a heavy tail has no decay rate. */
export function valueIn(result: LaneMeasures, { quantity, scope, statistic, at }: Address): number | null {
  const walk = (name: string) =>
    (scope + name)
      .split(".")
      .reduce<unknown>((node, key) => (node as Record<string, unknown>)?.[key], result);
  if (at !== undefined)
    return (walk(quantity.tailOf as string) as Distribution | undefined)?.tail(at) ?? null;
  const found = walk(quantity.name) ?? null;
  if (found === null || statistic === undefined) return found as number | null;
  const law = found as Distribution;
  return typeof statistic === "number" ? law.quantile(statistic) : law[statistic];
}

/**
 * The number that a path names in a result, such as `time.waiting.p95`. Any percentile may be named (`p90`,
 * `p99.9`), and booths count from 0 (`booths.0.share` or `booths[0].share`).
 *
 * @throws InputError that names the nearest valid path, or says why the result has no such value.
 */
export function measure(result: Result, path: string): number {
  const parsed = parseMeasure(path, { unit: result.unit, booths: result.booths.length });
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
