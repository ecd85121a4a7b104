import { secondsIn } from "../cell/value.js";
import { OptionError, type Selectors } from "../options.js";

/** Demand in one period. */
export interface DemandPeriod {
  /** As the file names it, or its date and time. */
  label: string;
  /** Arrivals per second; may be 0. */
  rate: number;
  /** In seconds. */
  duration: number;
  /** In seconds from the midnight before the earliest period. Either every period has it, or none. */
  start?: number;
  /** Where a table has it, as "line 4". */
  place?: string;
}

/** The length of a period, where the options say. */
export function givenLength(selectors: Selectors): number | undefined {
  const { periodLength, spell } = selectors;
  if (periodLength === undefined) return undefined;
  const length = secondsIn("periodLength", selectors);
  if (length >= 60 || /\p{L}/u.test(periodLength)) return length;
  throw new OptionError(
    `${spell("periodLength")} is "${periodLength}", but needs its unit, as "15 min" or "1 h".`,
    {
      option: "periodLength",
    },
  );
}
