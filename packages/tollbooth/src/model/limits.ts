import { LimitError } from "@phasetype/linalg";

/** The largest problems that are attempted. Each is checked before anything of its size is allocated. */
export const LIMITS = {
  /** Booths in a lane. */
  booths: 200,
  /** Booths × arrival phases: the order of the clearing method's boundary chain. */
  boothPhases: 600,
  /** Order of the rate matrix R, and of one booth's own matrix T. */
  order: 2500,
  /** Places to wait. */
  room: 100_000,
  /** Lanes side by side. */
  lanes: 1000,
  /** Classes of vehicle, groups of lanes, and stops after the first. */
  classes: 100,
  groups: 100,
  stops: 50,
  /** Periods of a schedule. */
  periods: 10_000,
  /** Vehicles expected in one day of a schedule. */
  vehicles: 100_000_000,
} as const;

/** Means and arrival rates beyond this, or below its inverse, would overflow in a third moment. */
export const MAGNITUDE = 1e60;

export const isComputable = (value: number): boolean => value >= 1 / MAGNITUDE && value <= MAGNITUDE;

/** Gives back the number of things that `owner` has, or throws a `LimitError` for too many. */
export function checkCount(
  things: "booths" | "lanes" | "room" | "periods" | "vehicles" | "classes" | "groups" | "stops",
  owner: string,
  size: number,
): number {
  const limit = LIMITS[things];
  if (size <= limit) return size;
  throw new LimitError(
    `${owner} has ${size} ${things === "room" ? "places to wait" : things}, and the limit is ${limit}.`,
    { size, limit },
  );
}

/** Throws a `LimitError` for a lane that no method attempts. */
export function checkLaneSize(booths: number, arrivalPhases: number): void {
  if (booths > LIMITS.booths) {
    throw new LimitError(
      `The lane has ${booths} booths, and the limit is ${LIMITS.booths}. ` +
        "Use fewer, or split the demand between parallel lanes and solve each.",
      { size: booths, limit: LIMITS.booths },
    );
  }
  const size = booths * arrivalPhases;
  if (size > LIMITS.boothPhases) {
    throw new LimitError(
      `Booths × arrival phases is ${booths} × ${arrivalPhases} = ${size}, and the limit is ${LIMITS.boothPhases}. ` +
        `Describe the arrivals with at most ${Math.floor(LIMITS.boothPhases / booths)} phases, or use fewer booths.`,
      { size, limit: LIMITS.boothPhases },
    );
  }
}
