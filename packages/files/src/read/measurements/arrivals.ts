import { InputError } from "@phasetype/linalg";
import type { Tables } from "../column/collect.js";
import { typical } from "../column/conventions.js";
import { kept } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan } from "../table/remarks.js";
import { countsOf } from "./counts.js";
import type { Demand } from "./demand.js";
import { type ArrivalKind, closeBreaks, type Gaps, gapsOf } from "./gaps.js";
import { readLog } from "./log.js";
import { type FileReport, type Measurements, measureGroups, reportOn } from "./reading.js";
import { holdsCounts } from "./table-kind.js";

/** The gaps between the arrivals of a log. */
export interface ArrivalGaps extends Measurements<Gaps> {
  readAs: ArrivalKind;
}

/** A log, ready to be replayed. */
export interface Trace extends FileReport {
  /** In seconds, sorted, the first at 0, with breaks in observation closed up. */
  times: Float64Array;
}

/** In seconds. Vehicles in one lane do not follow each other more closely. */
const SHORTEST_GAP = 0.5;

function gapsIn(tables: Tables, selectors: Selectors): ArrivalGaps & { description: string } {
  const log = readLog(tables, selectors);
  const { pool, values, description } = log;
  const measure = (members: Uint32Array) => gapsOf(log, members, selectors);
  const whole = measure(kept(values));
  if (pool.sheets.every((rows) => rows.isUnitless) && typical(whole.values) < SHORTEST_GAP) {
    pool.remarks.warn(
      `As seconds, the numbers make a typical gap ${formatSpan(typical(whole.values))}, which is very short for one lane. ` +
        `Name another ${selectors.spell("unit")}, or give ${selectors.spell("clock", "h:mm")} if 8.05 means 8:05.`,
    );
  }
  const groups = measureGroups(pool, values, measure);
  return { readAs: log.kinds[0], description, whole, groups, ...reportOn(pool, description) };
}

/** The gaps of a log, or the periods of a table of counts. */
export function arrivalsOf(
  tables: Tables,
  selectors: Selectors,
): ArrivalGaps | (Demand & { readAs: "counts" }) {
  if (!holdsCounts(tables, selectors)) {
    const { description: _, ...gaps } = gapsIn(tables, selectors);
    return gaps;
  }
  const stray = (["by", "unit", "break", "dropSuspect"] as const).find((option) => selectors[option]);
  if (stray === undefined) return countsOf(tables, selectors);
  throw new OptionError(
    `${selectors.spell(stray)} is for a log of one row per vehicle, but ${tables.file} holds counts by period. ${selectors.spell("as")} says otherwise.`,
    { option: stray },
  );
}

export function traceOf(tables: Tables, selectors: Selectors): Trace {
  if (holdsCounts(tables, selectors)) {
    throw new OptionError(
      `${tables.file} holds counts by period, and a replay needs the time of each arrival. ${selectors.spell("as")} says otherwise.`,
      { option: "as" },
    );
  }
  const { readAs, description, whole, notes, warnings, skipped } = gapsIn(tables, selectors);
  const times = closeBreaks(whole);
  if (!(times[times.length - 1] > 0))
    throw new InputError(`${tables.file} needs at least two different arrival times.`);
  const closed =
    whole.breaks.length > 0
      ? ["Each break is replayed as one gap of mean length, so a queue carries over it."]
      : [];
  // Nobody reads the notes of a replay, so a guess at what the file holds is a warning.
  const guess =
    selectors.as === undefined && readAs !== "timestamps"
      ? [`${tables.file} is taken to hold ${description}. ${selectors.spell("as")} says otherwise.`]
      : [];
  return { times, notes, skipped, warnings: [...guess, ...warnings, ...whole.warnings, ...closed] };
}
