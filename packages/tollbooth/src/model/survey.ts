import type { Fields } from "./fields.js";
import type { Time } from "./units.js";

/** The check of a model against the mean wait of the survey that it was fitted to, for a report. `fitLane` writes it. */
export interface SurveyModel<Wait = Time> {
  vehicles: number;
  wait: Wait;
  /** Of the same vehicles, each with its own service time, and the middle 95% with services drawn afresh. */
  replayed: Wait;
  low: Wait;
  high: Wait;
  /** `unsteady` passed, but the steady state at the survey's rate has quite another wait. */
  verdict: "passed" | "unsteady" | "failed";
}

export function readSurvey(survey: Fields): SurveyModel<number> {
  const waits = ["wait", "replayed", "low", "high"];
  survey.allowOnly(["vehicles", ...waits, "verdict"], "a survey");
  const [wait, replayed, low, high] = waits.map((key) => survey.time(key, "nonnegative"));
  const verdict = survey.choice("verdict", [
    { type: "passed" },
    { type: "unsteady" },
    { type: "failed" },
  ] as const).type;
  return { vehicles: survey.count("vehicles"), wait, replayed, low, high, verdict };
}
