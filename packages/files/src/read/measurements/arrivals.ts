import { InputError } from "@phasetype/linalg";
import { isMissing } from "../cell/reading.js";
import { typical } from "../column/conventions.js";
import { kept } from "../column/pool.js";
import { OptionError, type Selectors } from "../options.js";
import { formatSpan } from "../table/remarks.js";
import { countsOf } from "./counts.js";
import type { Demand } from "./demand.js";
import { type ArrivalKind, closeBreaks, type Gaps, gapsOf, type Log, sortedGaps } from "./gaps.js";
import { readLog } from "./log.js";
import { type FileReport, type Measurements, measureGroups, reportOn } from "./reading.js";
import type { Judged } from "./table-kind.js";

/** The gaps between the arrivals of a log. */
export interface ArrivalGaps extends Measurements<Gaps> {
  readAs: ArrivalKind;
}

/** A log, ready to be replayed. */
export interface Trace extends FileReport {
  /** In seconds, sorted, the first at 0, with breaks in observation closed up. */
  times: Float64Array;
  /** The class of each arrival, where `class` names their column. */
  classes?: string[];
}

/** In seconds. Vehicles in one lane do not follow each other more closely. */
const SHORTEST_GAP = 0.5;

function gapsIn(log: ReturnType<typeof readLog>, selectors: Selectors): ArrivalGaps {
  const { pool, values, description } = log;
  const measure = (members: Uint32Array) => gapsOf(log, members, selectors);
  const whole = measure(kept(values));
  if (pool.sheets.every((rows) => rows.isUnitless) && typical(whole.values) < SHORTEST_GAP) {
    pool.remarks.warn(
      `As seconds, the numbers make a typical gap ${formatSpan(typical(whole.values))}, which is very short for one lane. ` +
        `Name another ${selectors.spell("unit")}, or give ${selectors.spell("clock", "h:mm")} if 8.05 means 8:05.`,
    );
  }
  const groups = selectors.by === undefined ? [] : measureGroups(pool, values, measure);
  return { readAs: log.kinds[0], whole, groups, ...reportOn(pool, description) };
}

/** The gaps of a log, or the periods of a table of counts. */
export function arrivalsOf(
  tables: Judged,
  selectors: Selectors,
): ArrivalGaps | (Demand & { readAs: "counts" }) {
  if (!tables.isByPeriod) return gapsIn(readLog(tables, selectors), selectors);
  const stray = (["by", "unit", "break", "dropSuspect"] as const).find((option) => selectors[option]);
  if (stray === undefined) return countsOf(tables, selectors);
  throw new OptionError(
    `${selectors.spell(stray)} is for a log of one row per vehicle, but ${tables.file} holds counts by period. ${selectors.spell("as")} says otherwise.`,
    { option: stray },
  );
}

/** The label of each arrival, in order of time. The vehicle from which a first gap is measured has no row, and takes the next one's. */
function classesOf(log: Log, { spell }: Selectors): string[] {
  const { pool } = log;
  const { ends, first = ends[0] } = sortedGaps(log, kept(log.values));
  const groups = pool.groups();
  return [first, ...ends].map((row) => {
    const label = pool.labels[groups[row]];
    if (!isMissing(label)) return label;
    throw new OptionError(
      `In ${pool.file}, the vehicle on ${pool.place(row)} has no class. Fill it in, or leave out such rows with ${spell("where")}.`,
      { option: "class" },
    );
  });
}

export function traceOf(tables: Judged, selectors: Selectors): Trace {
  if (tables.isByPeriod) {
    throw new OptionError(
      `${tables.file} holds counts by period, and a replay needs the time of each arrival. ${selectors.spell("as")} says otherwise.`,
      { option: "as" },
    );
  }
  const log = readLog(tables, selectors);
  const { description } = log;
  const { readAs, whole, notes, warnings, skipped } = gapsIn(log, selectors);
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
  const classes = selectors.class === undefined ? {} : { classes: classesOf(log, selectors) };
  return {
    times,
    ...classes,
    notes,
    skipped,
    warnings: [...guess, ...warnings, ...whole.warnings, ...closed],
  };
}
