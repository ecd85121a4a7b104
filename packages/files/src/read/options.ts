import { InputError } from "@phasetype/linalg";

/** What a data file is read for. */
export type Purpose = "service" | "arrivals" | "demand" | "trace" | "lane";

/** How messages write an option, with or without a value: as a flag, a key or a control's label. */
export type Spelling = (option: DataOptionName, value?: string) => string;

/** Which part of a data file to read, and how. What is left out is judged from the file. */
export interface DataOptions {
  column?: string;
  arrival?: string;
  start?: string;
  end?: string;
  where?: readonly string[];
  sheet?: string;
  by?: string;
  class?: string;
  distinct?: string;
  unit?: string;
  as?: string;
  break?: string;
  period?: string;
  periodLength?: string;
  blank?: string;
  average?: boolean;
  dropSuspect?: boolean;
  dateOrder?: string;
  clock?: string;
  decimal?: string;
  delimiter?: string;
  encoding?: string;
  headerRow?: string;
  /** The default writes `"dateOrder: dmy"`, as a model file would. */
  spell?: Spelling;
}

/** The name of an option that says how to read. */
export type DataOptionName = Exclude<keyof DataOptions, "spell">;

/** What a command or a form needs to offer an option. */
export interface DataOption {
  readonly key: DataOptionName;
  /** A word for its value. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** The purposes that it serves, where not all. */
  readonly only?: readonly Purpose[];
  readonly choices?: readonly string[];
}

/** A file cannot be read until an option is given, or changed. */
export class OptionError extends InputError {
  readonly option: DataOptionName;
  /** Values of the option that may settle it. Empty where it takes free text. */
  readonly choices: readonly string[];

  constructor(
    message: string,
    details: { option: DataOptionName; choices?: readonly string[]; path?: InputError["path"] },
  ) {
    super(message, details);
    this.option = details.option;
    this.choices = details.choices ?? OPTIONS.find(({ key }) => key === details.option)?.choices ?? [];
  }
}

/** The same error in other words, or at another place. */
export function reworded(error: InputError, message: string, path = error.path): InputError {
  return error instanceof OptionError
    ? new OptionError(message, { ...error, path })
    : new InputError(message, { path });
}

const TIMED = ["service", "arrivals", "trace", "lane"] as const;
const ARRIVING = ["arrivals", "demand", "trace"] as const;
const COUNTED = ["arrivals", "demand"] as const;

const OPTIONS: readonly DataOption[] = [
  {
    key: "column",
    value: "name",
    help: "the column to read, by name, number or letter",
    only: ["service", ...ARRIVING],
  },
  { key: "arrival", value: "column", help: "the column of arrival times", only: ["lane"] },
  { key: "start", value: "column", help: "the column of start times", only: ["service", "lane"] },
  { key: "end", value: "column", help: "the column of end times", only: ["service", "lane"] },
  {
    key: "where",
    value: "column=value",
    help: "keep only such rows; also !=, <, <=, >, >=; may be repeated",
  },
  { key: "sheet", value: "name", help: "the sheet of a workbook, by name or number (default: all alike)" },
  {
    key: "by",
    value: "column",
    help: 'group the rows; "sheet" groups by sheet',
    only: ["service", "arrivals"],
  },
  { key: "class", value: "column", help: "the column that names each vehicle's class", only: ["trace"] },
  { key: "distinct", value: "column", help: "keep one row for each value, as of a receipt's number" },
  { key: "unit", value: "unit", help: "what plain numbers mean: ms, s, min, h or d" },
  {
    key: "as",
    value: "kind",
    help: "what the column holds (default: judged from it)",
    only: ARRIVING,
    choices: ["timestamps", "cumulative", "gaps", "counts", "rates", "totals"],
  },
  {
    key: "break",
    value: "time",
    help: 'a longer gap is a break in observation, as "30 min", or "none" (default: judged from the gaps)',
    only: [...ARRIVING, "lane"],
  },
  { key: "period", value: "column", help: "the column that names each period", only: COUNTED },
  {
    key: "periodLength",
    value: "time",
    help: 'the length of a period, as "15 min" (default: from the period column; 15 min for a log)',
    only: COUNTED,
  },
  {
    key: "blank",
    value: "meaning",
    help: "what an empty count means (default: judged from the others)",
    only: COUNTED,
    choices: ["zero", "missing"],
  },
  { key: "average", help: "take the mean day of the dates that are chosen", only: ["demand"] },
  { key: "dropSuspect", help: "leave out the values that are named as suspect", only: TIMED },
  { key: "dateOrder", value: "order", help: "how to read 01/02/2024", choices: ["dmy", "mdy", "ymd"] },
  {
    key: "clock",
    value: "form",
    help: "how to read 1:30, 1.30 or 0:12:87",
    choices: ["m:ss", "h:mm", "m:ss:cc"],
  },
  { key: "decimal", value: "mark", help: "the decimal mark in 1,250", choices: ["point", "comma"] },
  { key: "delimiter", value: "character", help: 'what separates columns, or "tab", "space" or "none"' },
  { key: "encoding", value: "name", help: "the file's encoding, as windows-1250" },
  { key: "headerRow", value: "line", help: "the line that names the columns; 0 where none does" },
];

/** The options of all this package's functions. */
export const OPTION_NAMES = [...OPTIONS.map(({ key }) => key), "spell", "open"];

/** The options that serve a purpose, or all of them. */
export function dataOptions(purpose?: Purpose): DataOption[] {
  return OPTIONS.filter(({ only }) => !only || !purpose || only.includes(purpose));
}

/** Options that have been checked. */
export type Selectors = DataOptions & { spell: Spelling; purpose?: Purpose };

export const asKey: Spelling = (option, value) => {
  const setting = option === "dropSuspect" || option === "average" ? "true" : value;
  return `"${option}${setting ? `: ${setting}` : ""}"`;
};

function readKey({ key, value: takesValue, choices }: DataOption, given: unknown, name: string): unknown {
  const refuse = (expected: string) =>
    new OptionError(`${name} is ${JSON.stringify(given)}, but must be ${expected}.`, {
      option: key,
      path: [name],
    });
  const isScalar = (item: unknown) => ["string", "number", "boolean"].includes(typeof item);
  if (key === "where") {
    const conditions = [given]
      .flat()
      .flatMap((item) =>
        typeof item === "object" && item !== null
          ? Object.entries(item).flatMap(([column, values]) =>
              [values].flat().map((one) => isScalar(one) && `${column}=${one}`),
            )
          : item,
      );
    if (conditions.every((condition) => typeof condition === "string")) return conditions;
    throw refuse("COLUMN=VALUE, a list of such, or { COLUMN: VALUE }");
  }
  if (!isScalar(given)) throw refuse("a single value");
  const word = String(given).trim().toLowerCase();
  const words = takesValue ? choices : ["true", "yes", "false", "no"];
  if (!words) return String(given);
  if (!words.includes(word)) throw refuse(takesValue ? words.join(" or ") : "true or false");
  return takesValue ? word : words.indexOf(word) < 2;
}

/** A key as it is compared: letter case, "-" and "_" do not count. */
export const bareKey = (key: string): string => key.toLowerCase().replace(/[-_]/g, "");

/** The options among the keys of an object, such as a booth that names a file. */
export function optionsAmong(entry: object, purpose?: Purpose): DataOptions {
  const pairs = Object.entries(entry).flatMap(([name, given]) => {
    const option = dataOptions(purpose).find(({ key }) => bareKey(key) === bareKey(name));
    return option && given !== null && given !== undefined
      ? [[option.key, readKey(option, given, name)]]
      : [];
  });
  return Object.fromEntries(pairs);
}
