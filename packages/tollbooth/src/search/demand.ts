import { InputError } from "@phasetype/linalg";
import { isComputable, MAGNITUDE } from "../model/limits.js";
import { quote } from "../model/problem.js";
import type { Site } from "../model/site.js";
import { parseRate, type Rate } from "../model/units.js";

/** Reads a demand, which may be 0, in the site's unit. `name` is what an error calls it. */
export function readDemand(given: Rate, { unit }: Site, name: string): number {
  const rate = parseRate(given, unit, name);
  if (rate === 0 || isComputable(rate)) return rate;
  throw new InputError(`${name} is ${quote(given)}, outside ${1 / MAGNITUDE} to ${MAGNITUDE}.`);
}
