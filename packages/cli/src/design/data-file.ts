import { basename } from "node:path";
import { type Demand, readDemand, scheduleOf } from "@phasetype/files";
import { InputError } from "@phasetype/linalg";
import { describeModel, type Model, parseTime, type Unit } from "@phasetype/tollbooth";
import type { Command } from "commander";
import { readData, type Selectors } from "../files/data.js";

/** Refuses the flags that choose from a data file where none is named, since they would be ignored. */
export function checkDataFlags(
  command: Command,
  model: string,
  flag: string,
  file: string | undefined,
): void {
  if (model === "-" && file === "-")
    throw new InputError(`The model and ${flag} cannot both be standard input.`);
  const stray = command.options.find(
    (option) => option.helpGroupHeading && command.getOptionValue(option.attributeName()) !== undefined,
  );
  if (stray && file === undefined) {
    throw new InputError(`${stray.long} says how to read a data file, so it needs ${flag} FILE.`);
  }
}

/** Data files are read in seconds. A model without a unit is taken to be in seconds too, with a warning. */
export function secondsPerUnit(unit: Unit | null, warnings: string[]): number {
  if (unit === null)
    warnings.push('The model has no unit, so it is taken to be in seconds. Set "unit" to say.');
  return parseTime(`1 ${unit ?? "s"}`, "s");
}

/** The models with the demand of a file as their schedule. What the reader should know of that is added to `warnings`. */
export async function withDemand(
  models: readonly Model[],
  file: string,
  flags: Selectors,
  warnings: string[],
): Promise<Model[]> {
  const demand = await readData(readDemand, file, flags);
  return models.map((model) => underDemand(model, demand, file, warnings));
}

function underDemand(model: Model, demand: Demand, file: string, warnings: string[]): Model {
  const { unit } = describeModel(model);
  const schedule = scheduleOf(demand, { plain: unit === null });
  warnings.push(...demand.warnings, ...schedule.warnings);
  secondsPerUnit(unit, warnings);
  // The model's own arrivals give the bursts within each period.
  const { observed, source, ...own } = model.arrivals;
  const bursts = own.type === "schedule" ? own.bursts : own.type === "poisson" ? undefined : own;
  return {
    ...model,
    arrivals: {
      ...schedule.arrivals,
      ...(file !== "-" && { source: basename(file) }),
      ...(bursts && { bursts }),
    },
  };
}
