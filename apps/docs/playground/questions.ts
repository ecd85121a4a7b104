/** What a model can be asked: the measures that a target may bound, and the counts that a search may vary. */
import { describeMeasure, type ModelDescription } from "@phasetype/tollbooth";
import type { Field } from "./form/values.js";

export function measuresOf(_lane?: ModelDescription): string[] {
  return [
    ...["p95", "p90", "p85", "p99", "mean"].map((statistic) => `time.waiting.${statistic}`),
    ...["time.sojourn.p90", "time.sojourn.mean", "queue.waiting.p95", "queue.waiting.mean"],
    ...["probability.wait", "probability.lost", "load"],
  ];
}

export function variedOf(_lane: ModelDescription | undefined, isDay: boolean): Record<string, string> {
  return {
    booths: "booths",
    lanes: "lanes",
    ...(!isDay && { room: "places to wait", "lanes,booths": "lanes and booths" }),
  };
}

const KINDS: Record<string, Field["kind"]> = {
  time: "time",
  rate: "rate",
  fraction: "share",
  length: "length",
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

/** A target to start from. */
export function targetOn(path: string, hasUnit: boolean): string {
  const bounds: Record<string, string> = {
    time: hasUnit ? "60s" : "1",
    share: path === "load" ? "80%" : "5%",
    length: "30m",
  };
  return `${path}<=${bounds[boundOn(path).kind] ?? 3}`;
}
