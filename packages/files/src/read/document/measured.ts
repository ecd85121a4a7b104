import { InputError, nearestName } from "@phasetype/linalg";
import { describeModel, type Model, parseTime, type Unit } from "@phasetype/tollbooth";
import { sourceOf } from "../../format.js";
import type { Source } from "../bytes/source.js";
import { readServiceTimes } from "../data.js";
import { bareKey, dataOptions, optionsAmong, reworded } from "../options.js";
import { type Entry, type Path, replaceFiles } from "./spelling.js";

/** Fetches a file by the path that a model gives, with "/" between folders. */
export type Opener = (path: string) => Source | Promise<Source>;

/** What reading the files of a model needs. */
export interface Context {
  readonly open: Opener | undefined;
  readonly warnings: string[];
}

const EMPIRICAL_KEYS = dataOptions("service").flatMap(({ key }) => (key === "by" ? [] : key));

/** What a booth that names a data file keeps once the file is read. */
const BOOTH_KEYS = ["type", "name", "count", "shift", "observed", "source", "byClass", "cost"];

const nameOf = (path: Path) =>
  path.map((step, i) => (typeof step === "number" ? `[${step}]` : i ? `.${step}` : step)).join("");

/** The model with `values` in each law that names a `file`. */
export async function withMeasuredTimes(model: Entry, context: Context): Promise<Entry> {
  const laws: [Entry, Path][] = [];
  replaceFiles(model, (law, path) => laws.push([law, path]));
  if (laws.length === 0) return model;
  const unit = unitOf(model);
  const times: number[][] = [];
  for (const [law, path] of laws) times.push(await readTimes(law, path, context, unit));
  return {
    ...(replaceFiles(model, (law, path) => withValues(law, path, times.shift() ?? [])) as Entry),
    unit,
  };
}

/** Checks the rest of the model before any data is read, with one time standing in for each file. */
export function unitOf(model: Entry): Unit | null {
  const unitWith = (time: number | string) =>
    describeModel(replaceFiles(model, (law, path) => withValues(law, path, [time])) as Model).unit;
  try {
    return unitWith(1);
  } catch (error) {
    // A plain stand-in is itself at fault in a model whose values all carry units.
    if (error instanceof InputError && error.path.includes("values")) return unitWith("1 s");
    throw error;
  }
}

function withValues(booth: Entry, path: Path, values: readonly unknown[]): Entry {
  const known = [...BOOTH_KEYS, "file", ...EMPIRICAL_KEYS];
  const stray = Object.keys(booth).find((key) => !known.some((name) => bareKey(name) === bareKey(key)));
  if (stray !== undefined) {
    const nearest = nearestName(stray, known);
    throw new InputError(
      `${nameOf(path)}.${stray} is not a field of a booth that names a file, which takes ${known.join(", ")}.` +
        (nearest ? ` Did you mean "${nearest}"?` : ""),
      { path: [...path, stray] },
    );
  }
  const kept = Object.entries(booth).filter(([key]) => BOOTH_KEYS.includes(key));
  return {
    ...(values.length > 1 &&
      path.at(-2) !== "laws" && { observed: values.length, source: sourceOf(booth.file) }),
    ...Object.fromEntries(kept),
    values,
  };
}

export function openFile({ file, type }: Entry, { open }: Context): Source | Promise<Source> {
  if (typeof file !== "string" || file.trim() === "")
    throw new InputError(`file is ${JSON.stringify(file)}, but must be the path of a data file.`);
  const what = type === "schedule" ? 'demand as "periods"' : 'times as "values"';
  if (!open) throw new InputError(`The file ${file} is not at hand. Give its ${what}.`);
  // A model written on Windows works elsewhere too.
  return open(file.replaceAll("\\", "/"));
}

/** A booth's times in `unit`. Plain numbers in its file mean what they mean in the model. */
async function readTimes(booth: Entry, path: Path, context: Context, unit: Unit | null): Promise<number[]> {
  try {
    const options = optionsAmong(booth, "service");
    const { whole, warnings, isUnitless } = await readServiceTimes(await openFile(booth, context), options);
    if (!whole.values.some((value) => value > 0))
      throw new InputError(`${booth.file} has no service time above 0.`);
    const { values } = whole;
    context.warnings.push(...[...warnings, ...whole.warnings].map((text) => `${booth.file}: ${text}`));
    if (isUnitless) {
      if (unit !== null && unit !== "s") {
        context.warnings.push(
          `${booth.file} names no unit, so it is read in the model's, ${unit}. Give the booth a "unit" to settle it.`,
        );
      }
      return Array.from(values);
    }
    if (unit === null) {
      throw new InputError(
        `The times in ${booth.file} have a unit, but the model has none. Say what its numbers mean with "unit: s" (or min, or h).`,
      );
    }
    const secondsPerUnit = parseTime(`1 ${unit}`, "s");
    return Array.from(values, (seconds) => seconds / secondsPerUnit);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw reworded(error, `${nameOf(path)}: ${error.message}`, [
      ...path,
      ...(error.path.length > 0 ? error.path : ["file"]),
    ]);
  }
}
