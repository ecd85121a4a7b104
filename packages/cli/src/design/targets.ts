import type { Sizing } from "@phasetype/tollbooth";
import { warn } from "../output/index.js";

export const TARGET_HELP =
  "one or more of PATH<=VALUE or PATH>=VALUE, each in quotes: 'time.waiting.p95<=60s'";

/** The model's path. `--target` takes every word up to the next flag, and so takes a model that is named after it. */
export function modelAmong(given: string | undefined, targets: string[] = []): string | undefined {
  const isModelLast =
    given === undefined && targets.length > 1 && !/[<>=≤≥]/.test(targets[targets.length - 1]);
  return isModelLast ? targets.pop() : given;
}

/** The same for several models. */
export function modelsAmong(given: readonly string[], targets: string[] = []): string[] {
  const last = targets.findLastIndex((word) => /[<>=≤≥]/.test(word));
  return [...given, ...(last < 0 ? [] : targets.splice(last + 1))];
}

/** Rates are printed per hour, so a plain bound of more than one a second or ten a minute was likely meant so too. */
export function warnOfPlainRates({ targets, unit }: Pick<Sizing, "targets" | "unit">): void {
  if (unit === null || unit === "h") return;
  for (const { text, kind, bound } of targets) {
    if (kind !== "rate" || !/[<>=≤≥]\s*[\d.]+$/.test(text) || bound <= (unit === "s" ? 1 : 10)) continue;
    warn(`In ${text} the rate is per ${unit}, the model's unit. For vehicles an hour, write ${text}/h.`);
  }
}
