import { checkWhole, InputError } from "@phasetype/linalg";
import { checkCount, checkLaneSize, LIMITS } from "../model/limits.js";
import { isMarkovian } from "../model/plaza.js";
import { listOf, quote, suggestion } from "../model/problem.js";
import type { Site } from "../model/site.js";

/** The most of each count that a search considers. */
export interface CountLimits {
  /** The default is the most that can be solved: 200, or 600 / arrival phases. */
  maxBooths?: number;
  /** The default is 200. */
  maxLanes?: number;
  /** The default is 1,000. */
  maxRoom?: number;
}

const phasesOf = ({ arrivals }: Site) => (isMarkovian(arrivals) ? arrivals.order : 1);

/** What can be counted, in the order in which a search nests them, outermost first. */
export const COUNTED = {
  lanes: {
    limit: "maxLanes",
    from: 1,
    most: () => 200,
    check: (count: number) => checkCount("lanes", "The plaza", count),
  },
  booths: {
    limit: "maxBooths",
    from: 1,
    most: (site: Site) => Math.min(LIMITS.booths, Math.floor(LIMITS.boothPhases / phasesOf(site))),
    check: (count: number, site: Site) => checkLaneSize(count, phasesOf(site)),
  },
  room: {
    limit: "maxRoom",
    from: 0,
    most: () => 1000,
    check: (count: number) => checkCount("room", "The lane", count),
  },
} as const;

export type Counted = keyof typeof COUNTED;

const ALL = Object.keys(COUNTED) as Counted[];

/** Something that a search may vary. */
export interface Count {
  /** As `booths` or `pay.room`. */
  readonly name: string;
  readonly what: Counted;
  /** The groups and the later stops whose count it is. */
  readonly places: readonly number[];
  readonly from: number;
  readonly to: number;
}

/** Checks a number of booths, lanes or places for this site. `name` is what an error calls it. */
export function readCount(what: Counted, count: number, site: Site, name: string): number {
  COUNTED[what].check(checkWhole(count, name, COUNTED[what].from), site);
  return count;
}

/** Every count of a site. A plain word is that of the first stop. */
function countsOf({ groups, later, names }: Site): Omit<Count, "from" | "to">[] {
  const first = [...groups.keys()];
  const owners = [
    ...["", ...names.stops.slice(0, 1)].map((name) => ({ name, places: first })),
    ...names.groups.map((name, g) => ({ name, places: [g] })),
    ...later.map(({ name }, j) => ({ name, places: [groups.length + j] })),
  ];
  return ALL.flatMap((what) =>
    owners.flatMap(({ name, places }) => {
      const stop = later[places[0] - groups.length];
      const hasIt = what === "lanes" ? !stop && places.length === 1 : what === "room" || !stop?.signal;
      return hasIt ? { name: name ? `${name}.${what}` : what, what, places } : [];
    }),
  );
}

/** The counts that `vary` names, in a list or with commas. */
export function readCounts(vary: string | readonly string[], site: Site, limits: CountLimits = {}): Count[] {
  const known = countsOf(site);
  const asked = [vary].flat().flatMap((text) =>
    String(text)
      .split(",")
      .map((name) => name.trim().toLowerCase()),
  );
  const refuse = (complaint: string) => new InputError(`vary ${complaint}`, { path: ["vary"] });
  const stray =
    asked.length > 0 ? asked.find((name) => !known.some((count) => count.name.toLowerCase() === name)) : "";
  if (stray !== undefined) {
    const names = known.map(({ name }) => name);
    throw refuse(`has ${quote(stray)}, but takes ${listOf(names, "or")}.${suggestion(stray, names)}`);
  }
  const chosen = known.filter(({ name }) => asked.includes(name.toLowerCase()));
  return chosen.map((count) => {
    const { limit, from, most } = COUNTED[count.what];
    const twin = chosen.find(
      (other) =>
        other !== count &&
        other.what === count.what &&
        other.places.some((place) => count.places.includes(place)),
    );
    if (twin) throw refuse(`has both ${count.name} and ${twin.name}, which count the same thing.`);
    return { ...count, from, to: readCount(count.what, limits[limit] ?? most(site), site, limit) };
  });
}

/** Refuses a limit on something that does not vary, since it would be ignored. */
export function checkLimits(counts: readonly Count[], limits: CountLimits): void {
  for (const what of ALL) {
    const { limit } = COUNTED[what];
    if (limits[limit] !== undefined && !counts.some((count) => count.what === what))
      throw new InputError(`${limit} has no effect unless vary has ${what}.`, { path: [limit] });
  }
}
