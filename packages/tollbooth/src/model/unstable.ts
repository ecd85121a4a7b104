import { UnstableError } from "@phasetype/linalg";
import type { Lane } from "./lane.js";
import { secondsPer } from "./units.js";

const round = (value: number) => Number(value.toPrecision(4));

/** The error for a lane whose load is 1 or more. Load is proportional to the arrival rate and to service times. */
export function unstableLane(
  {
    unit,
    arrivals,
    moveUp,
    lanes = 1,
  }: Pick<Lane, "unit" | "moveUp"> & { arrivals: { rate: number }; lanes?: number },
  load: number,
  bottleneck?: string,
): UnstableError {
  const capacity = arrivals.rate / load;
  const rate = (value: number) =>
    unit ? `${round((value * 3600) / secondsPer(unit))}/h` : `${round(value)}`;
  const cut = Math.floor(100 * (1 - 1 / load)) + 1;
  const faster =
    cut < 100
      ? `, shorten every service${moveUp > 0 ? " and the move-up time" : ""} by ${Math.max(cut, 1)}%`
      : "";
  return new UnstableError(
    `The ${bottleneck ? "site" : lanes > 1 ? "plaza" : "lane"} is unstable${bottleneck ? `, as "${bottleneck}" cannot keep up` : ""}: its load is ${round(load)}, and the queue grows without end unless that is below 1. ` +
      `Vehicles arrive at ${rate(arrivals.rate)} and its capacity is ${rate(capacity)}. ` +
      `To make it stable, bring the arrival rate below ${rate(capacity)}${faster}, or add booths${lanes > 1 ? " or lanes" : ""}${bottleneck ? " there" : ""}.`,
    { load, capacity },
  );
}
