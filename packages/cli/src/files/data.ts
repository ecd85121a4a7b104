// The options of a data file, as flags.
import { type DataOptions, dataOptions, type Purpose, type Source, type Spelling } from "@phasetype/files";
import { InputError } from "@phasetype/linalg";
import { type Command, Option } from "commander";
import { oneOf, repeated } from "../options.js";
import { openFile } from "./disk.js";

/** The flags that choose from a data file. */
export type Selectors = Omit<DataOptions, "spell">;

const spell: Spelling = (option, value) =>
  `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}${value ? ` ${value}` : ""}`;

/** How every command describes a data file. */
export const DATA_HELP = "CSV, TSV, plain columns or .xlsx; - for standard input";

/** The words that give these options to a command that reads for a purpose. */
export function flagsFor(purpose: Purpose, options: Selectors): string[] {
  return dataOptions(purpose).flatMap(({ key }) =>
    [options[key] ?? []]
      .flat()
      .flatMap((value) => (value === true ? spell(key) : [spell(key), String(value)])),
  );
}

/** Adds the flags that choose from a data file. The command's options then serve as its `Selectors`. */
export function addSelectorOptions(command: Command, purpose?: Purpose): Command {
  for (const { key, value, help, choices } of dataOptions(purpose)) {
    // Only `fit` has groups, and adds that flag itself.
    if (key === "by" || (!purpose && key === "class")) continue;
    const option = new Option(value ? `${spell(key)} <${value}>` : spell(key), help);
    if (choices) option.choices(choices).argParser(oneOf(choices));
    if (key === "where") option.argParser(repeated);
    command.addOption(option.helpGroup("Reading the data file:"));
  }
  if (purpose === "arrivals" || purpose === "trace") {
    for (const flag of ["--start", "--end"]) {
      const refuse = () => {
        throw new InputError(
          `${flag} is for service times. An arrival is one moment: name its column with --column.`,
        );
      };
      command.addOption(new Option(`${flag} <column>`).argParser(refuse).hideHelp());
    }
  }
  return command;
}

const KEYS: readonly string[] = dataOptions().map(({ key }) => key);

/** Reads a data file with one of the readers of `@phasetype/files`, whose messages then name flags. */
export async function readData<T>(
  read: (source: Source, options: DataOptions) => Promise<T>,
  path: string,
  flags: Selectors,
): Promise<T> {
  const options = Object.fromEntries(Object.entries(flags).filter(([key]) => KEYS.includes(key)));
  return read(await openFile(path, "data"), { ...options, spell });
}
