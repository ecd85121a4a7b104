import { checkOptions, InputError } from "@phasetype/linalg";
import { describeModel, type Model } from "@phasetype/tollbooth";
import type { Source } from "../bytes/source.js";
import { OPTION_NAMES } from "../options.js";
import { readDocument } from "./document.js";
import { type Context, type Opener, withMeasuredTimes } from "./measured.js";
import { namesDemand, withPeriods } from "./scheduled.js";
import { isEntry, respell } from "./spelling.js";

/** Options of {@link readModel}. */
export interface ModelOptions {
  /** Fetches a data file that the model names. Without it, such a model is refused. */
  open?: Opener;
}

/**
 * Reads and checks a model file. The model is what the library takes: keys are in their usual letter case,
 * the times in a booth's `file` have become its `values`, and the demand in a schedule's its `periods`.
 */
export async function readModel(
  source: Source,
  options: ModelOptions = {},
): Promise<{ model: Model; warnings: string[] }> {
  checkOptions(options, ["open"], { shared: OPTION_NAMES, strict: true });
  const { value, warnings, locate } = await readDocument(source, "model");
  try {
    return await fill(respell(value), { open: options.open, warnings });
  } catch (error) {
    throw locate(error);
  }
}

/** Checks the value that `parseModelText` gives, and reads the data files that it names, as {@link readModel} does. */
export async function withDataFiles(
  value: unknown,
  { open }: ModelOptions = {},
): Promise<{ model: Model; warnings: string[] }> {
  return fill(value, { open, warnings: [] });
}

async function fill(value: unknown, context: Context): Promise<{ model: Model; warnings: string[] }> {
  let model = value;
  if (isEntry(model) && "local" in model && !("booths" in model))
    throw new InputError('This is a chain, not the model of a lane. Use "tollbooth chain".');
  if (isEntry(model) && namesDemand(model.arrivals))
    model = await withPeriods(model, model.arrivals, context);
  if (isEntry(model)) model = await withMeasuredTimes(model, context);
  describeModel(model as Model);
  return { model: model as Model, warnings: context.warnings };
}

/** The text of a model file, for an editor. It is decoded as {@link readModel} decodes it, and is valid YAML or JSON. */
export async function readModelText(source: Source): Promise<string> {
  return (await readDocument(source, "model")).text;
}
