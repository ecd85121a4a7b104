// From what a data file holds to the laws and processes that fit it.

import { InputError, LimitError } from "@phasetype/linalg";
import {
  type ArrivalFit,
  type ArrivalFits,
  type ArrivalsModel,
  type CountFits,
  type FitArrivalsOptions,
  type FitLaneOptions,
  fitArrivals,
  fitCounts,
  fitLane,
  fitService,
  type LaneFit,
  type LawModel,
  type SearchOptions,
  type ServiceFit,
  type ServiceFits,
} from "@phasetype/tollbooth";
import { counted, sourceOf } from "../format.js";
import type { ArrivalGaps } from "./measurements/arrivals.js";
import type { Demand } from "./measurements/demand.js";
import type { ArrivalKind } from "./measurements/gaps.js";
import type { Measurements } from "./measurements/reading.js";
import type { ServiceTimes } from "./measurements/service.js";
import type { Survey } from "./measurements/survey.js";
import type { Measured, SuspectValue } from "./measurements/suspects.js";
import { asKey, type DataOptions } from "./options.js";
import type { Skipped } from "./table/remarks.js";

/** The fits of a whole file or of one group. */
export type Fitted = (ServiceFits | ArrivalFits) & { suspects: SuspectValue[] };

/** The fits of a file of times or gaps, with how it was read. */
export type FitReport = Fitted & {
  readAs: ArrivalKind | ServiceTimes["readAs"];
  /** How the file was read. */
  notes: string[];
  skipped: Skipped[];
  groups?: (Fitted & { group: string })[];
  /** For service times in groups: each group as a class of vehicle, with its share of the rows. */
  classes?: { name: string; share: string }[];
  /** The best law of each of those classes, for a booth. */
  byClass?: Record<string, LawModel>;
};

/** A model that is fitted to a survey, with how the file was read. */
export type LaneReport = LaneFit & Pick<Survey, "notes" | "skipped" | "suspects">;

/** The same for a table of counts. */
export type CountsReport = CountFits & {
  readAs: "counts";
  notes: string[];
  skipped: Skipped[];
};

/** Options of {@link fitMeasurements}. Progress is through the groups. */
export interface FitOptions
  extends Pick<SearchOptions, "onProgress">,
    Pick<DataOptions, "spell">,
    Pick<FitArrivalsOptions, "model"> {}

const GROUP_LIMIT = 200;

function report<T extends Measured>(
  file: string,
  data: Measurements<T> & Pick<FitReport, "readAs">,
  fit: (measured: T) => ServiceFits | ArrivalFits,
  { onProgress, spell = asKey }: FitOptions,
): FitReport {
  const { readAs, notes, skipped } = data;
  if (data.groups.length > GROUP_LIMIT) {
    throw new LimitError(
      `${spell("by")} gives ${data.groups.length} groups, and the limit is ${GROUP_LIMIT}. Group by a column with fewer values, or choose some with ${spell("where")}.`,
      { size: data.groups.length, limit: GROUP_LIMIT },
    );
  }
  const attempt = (measured: T): Fitted | InputError => {
    try {
      const fitted = fit(measured);
      return { ...fitted, suspects: measured.suspects, warnings: [...measured.warnings, ...fitted.warnings] };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const whole = attempt(data.whole);
  if (whole instanceof InputError)
    throw new InputError([`${file}: ${whole.message}`, ...data.warnings].join(" "));
  const warnings = [...data.warnings, ...(data.groups.length > 0 ? [] : whole.warnings)];
  const groups = data.groups.flatMap((measured, i) => {
    onProgress?.({ done: i, total: data.groups.length });
    const fitted = attempt(measured);
    const said = fitted instanceof InputError ? [`Not fitted. ${fitted.message}`] : fitted.warnings;
    warnings.push(...said.map((text) => `Group "${measured.label}": ${text}`));
    return fitted instanceof InputError ? [] : { group: measured.label, ...fitted };
  });
  if (data.groups.length > 0 && groups.length === 0)
    throw new InputError(`${file} has no group with enough rows for a fit. ${warnings.at(-1)}`);
  groups.sort((a, b) => a.group.localeCompare(b.group, "en", { numeric: true }));
  return {
    readAs,
    ...whole,
    ...(groups.length > 0 ? { groups } : {}),
    notes,
    skipped,
    warnings,
  };
}

/** The groups as classes. One with too few rows for a law keeps its share, and takes the booth's own law. */
function classesOf(data: ServiceTimes, { groups }: FitReport): Pick<FitReport, "classes" | "byClass"> {
  if (!groups) return {};
  const filled = data.groups
    .filter(({ values }) => values.length > 0)
    .sort((a, b) => b.values.length - a.values.length);
  const total = filled.reduce((sum, { values }) => sum + values.length, 0);
  // Ten-thousandths of a percent. The largest class takes up the rounding.
  const parts = filled.map(({ values }) => Math.max(1, Math.round((1e6 * values.length) / total)));
  parts[0] += 1e6 - parts.reduce((sum, part) => sum + part);
  const nameOf = (label: string) => label || "unnamed";
  return {
    classes: filled.map(({ label }, i) => ({ name: nameOf(label), share: `${parts[i] / 1e4}%` })),
    byClass: Object.fromEntries(
      groups.map(({ group, fits }) => [nameOf(group), modelOfFit(fits[0]) as LawModel]),
    ),
  };
}

/**
 * Fits a whole model to what `readSurvey` gave, and checks it against the waits there.
 *
 * @param file What messages call it.
 */
export function fitSurvey(
  file: string,
  { days, notes, skipped, suspects, warnings }: Survey,
  options: FitLaneOptions = {},
): LaneReport {
  try {
    const fitted = fitLane(days, options);
    const { arrivals, booths } = fitted.model;
    for (const input of [arrivals, ...(booths ?? [])]) input.source = sourceOf(file);
    return { ...fitted, notes, skipped, suspects, warnings: [...warnings, ...fitted.warnings] };
  } catch (error) {
    if (!(error instanceof InputError) || error.path.length > 0) throw error;
    throw new InputError([`${file}: ${error.message}`, ...warnings].join(" "));
  }
}

/**
 * Fits what `readServiceTimes` or `readArrivals` gave: as a whole, and group by group.
 *
 * @param file What messages call it.
 */
export function fitMeasurements(
  file: string,
  data: ServiceTimes | ArrivalGaps | (Demand & { readAs: "counts" }),
  options: FitOptions = {},
): FitReport | CountsReport {
  if ("isUnitless" in data) {
    const fitted = report(file, data, ({ values }) => fitService(values), options);
    return { ...fitted, ...classesOf(data, fitted) };
  }
  const { model } = options;
  if (data.readAs !== "counts")
    return report(
      file,
      data,
      ({ values, breaks }) => fitArrivals({ gaps: values }, { breaks, model }),
      options,
    );
  const { readAs, periods, notes, skipped, warnings } = data;
  const fitted = fitCounts(periods);
  // A table of rates does not say how many vehicles were counted.
  if (data.observed === undefined) for (const { arrivals } of fitted.fits) delete arrivals.observed;
  const unused = model
    ? ['Counts cannot be replayed, so the model is not used. "tollbooth day" runs a lane on them.']
    : [];
  return { readAs, ...fitted, notes, skipped, warnings: [...warnings, ...fitted.warnings, ...unused] };
}

/** A fit in a few words, as "erlang (4 phases)". */
export function nameOfFit(fit: ServiceFit | ArrivalFit): string {
  const model = modelOfFit(fit);
  const law = model.type === "renewal" ? model.headway : model;
  const name = `${law === model ? "" : "renewal, "}${law.type === "hypererlang" ? "ph" : law.type}`;
  if (law.type === "hypererlang") return `${name} (hypererlang, ${law.phases.join(" + ")} phases)`;
  const size =
    "phases" in law
      ? law.phases
      : "alpha" in law
        ? law.alpha.length
        : "probabilities" in law && law.probabilities.length;
  return size ? `${name} (${counted(size, "phase")})` : name;
}

/** The shortest way to write a fit: a booth, or a model's `arrivals`. */
export function modelOfFit(fit: ServiceFit | ArrivalFit): LawModel | ArrivalsModel {
  return fit.compact ?? ("booth" in fit ? fit.booth : fit.arrivals);
}
