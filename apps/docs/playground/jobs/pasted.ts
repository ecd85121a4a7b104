/** Times pasted into a booth's form, read as the command reads a booth's `file`. */
import { type DataOptions, OptionError, readServiceTimes } from "@phasetype/files";
import { PhasetypeError, parseTime, type Unit } from "@phasetype/tollbooth";
import { spell } from "../data-options.js";
import type { Problem } from "../model-text.js";
import type { Job } from "./protocol.js";

export interface Pasted {
  /** In the model's unit. */
  times: number[];
  /** How the text was read and what was left out, or why it cannot be read. */
  notes: string[];
  /** What must be chosen before it can. */
  question?: Problem["question"];
}

/** @param unit The model's. Bare numbers are in it, unless the text or the options say otherwise. */
export async function readPasted(
  text: string,
  unit: Unit | null,
  options: DataOptions = {},
): Promise<Pasted> {
  if (text.trim() === "") return { times: [], notes: [] };
  try {
    const source = { name: "the pasted text", bytes: new TextEncoder().encode(text) };
    const { whole, isUnitless, notes, warnings } = await readServiceTimes(source, { ...options, spell });
    if (!isUnitless && !unit)
      return {
        times: [],
        notes: ['These times have a unit, but the model has none. Give it "unit: s" in the YAML.'],
      };
    const seconds = isUnitless ? 1 : parseTime(`1 ${unit}`, "s");
    return {
      times: Array.from(whole.values, (time) => Number((time / seconds).toPrecision(10))),
      // The reader takes bare numbers for seconds, and says so.
      notes: [...(isUnitless ? [] : notes.slice(1)), ...warnings, ...whole.warnings],
    };
  } catch (error) {
    if (!(error instanceof PhasetypeError)) throw error;
    const notes = [error.message.replace(/^the/, "The")];
    return {
      times: [],
      notes,
      ...(error instanceof OptionError && { question: { option: error.option, choices: error.choices } }),
    };
  }
}

export const paste: Job<Parameters<typeof readPasted>, { pasted: Pasted }> = async (input, { send }) =>
  send({ pasted: await readPasted(...input) });
