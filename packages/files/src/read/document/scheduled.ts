import { InputError, nearestName } from "@phasetype/linalg";
import { sourceOf } from "../../format.js";
import { readDemand } from "../data.js";
import { scheduleOf } from "../measurements/schedule.js";
import { bareKey, dataOptions, optionsAmong, reworded } from "../options.js";
import { type Context, openFile, unitOf } from "./measured.js";
import { type Entry, isEntry } from "./spelling.js";

const KEYS = [
  "type",
  "file",
  "start",
  "observed",
  "source",
  "bursts",
  ...dataOptions("demand").map(({ key }) => key),
];

/** Whether arrivals take their periods from a data file. */
export function namesDemand(arrivals: unknown): arrivals is Entry {
  return isEntry(arrivals) && arrivals.type === "schedule" && "file" in arrivals;
}

/** The model with the `periods` of the file that its schedule names. */
export async function withPeriods(model: Entry, arrivals: Entry, context: Context): Promise<Entry> {
  const stray = Object.keys(arrivals).find((key) => !KEYS.some((name) => bareKey(name) === bareKey(key)));
  if (stray !== undefined) {
    const nearest = nearestName(stray, KEYS);
    throw new InputError(
      `arrivals.${stray} is not a field of a schedule that names a file, which takes ${KEYS.join(", ")}.` +
        (nearest ? ` Did you mean "${nearest}"?` : ""),
      { path: ["arrivals", stray] },
    );
  }
  try {
    const { start, observed, source = sourceOf(arrivals.file), bursts, ...selectors } = arrivals;
    const demand = await readDemand(await openFile(arrivals, context), optionsAmong(selectors, "demand"));
    const plain = hasNoUnits(model);
    const schedule = scheduleOf(demand, { plain });
    Object.assign(schedule.arrivals, { source });
    if (observed !== undefined) Object.assign(schedule.arrivals, { observed });
    if (bursts !== undefined) Object.assign(schedule.arrivals, { bursts });
    const warnings = [...demand.warnings, ...schedule.warnings];
    if (plain) warnings.push('The model has no unit, so it is taken to be in seconds. Set "unit" to say.');
    context.warnings.push(...warnings.map((text) => `${arrivals.file}: ${text}`));
    if (start === undefined || start === null) return { ...model, arrivals: schedule.arrivals };
    // A start that the model gives names the periods, in place of the file's labels.
    const periods = schedule.arrivals.periods.map(({ duration, rate }) => ({ duration, rate }));
    return { ...model, arrivals: { ...schedule.arrivals, start, periods } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw reworded(error, `arrivals: ${error.message}`, [
      "arrivals",
      ...(error.path.length > 0 ? error.path : ["file"]),
    ]);
  }
}

/** Whether the rest of the model is in plain numbers. Any other fault in it is reported later. */
function hasNoUnits(model: Entry): boolean {
  try {
    return unitOf({ ...model, arrivals: { type: "poisson", rate: 1 } }) === null;
  } catch {
    return false;
  }
}
