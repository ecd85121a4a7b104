import { InputError } from "@phasetype/linalg";
import { lazy } from "../lazy.js";
import { type Plaza, type SteadyPlaza, withBooths } from "../model/plaza.js";
import { listOf, quote, suggestion } from "../model/problem.js";
import { delayFloor } from "./delay-floor.js";
import { limitsOf } from "./infinite-lane.js";
import {
  basicsBeyond,
  beyondAnyBooths,
  beyondAnyLanes,
  beyondAnyRoom,
  hasSettledShort,
  SETTLING_RUN,
  settledWithRoom,
} from "./out-of-reach.js";
import type { Goal } from "./targets.js";
import type { Trial } from "./trial.js";
import { longestLane, readCount, readLanes, readRoom } from "./variants.js";

/** The most of each count that a search considers. */
export interface CountLimits {
  /** The default is the most that can be solved: 200, or 600 / arrival phases. */
  maxBooths?: number;
  /** The default is 200. */
  maxLanes?: number;
  /** The default is 1,000. */
  maxRoom?: number;
}

/** Why no higher count need be tried: a proof, figures that have settled, or the last count. */
export interface Stop {
  readonly reason: "bound" | "settled" | "limit";
  readonly goals: readonly Goal[];
}

/** Something that a search may vary. */
export interface Count {
  readonly name: "booths" | "lanes" | "room";
  readonly limit: keyof CountLimits;
  readonly from: number;
  readonly to: number;
  with(plaza: SteadyPlaza, count: number): SteadyPlaza;
  /** For one scan of this count from `from` on: what says, after each layout that misses, whether to go on. */
  stops(plaza: SteadyPlaza, goals: readonly Goal[], to: number): (trial: Trial, count: number) => Stop | null;
}

/** The first of these that names a goal. */
function firstStop(...stops: [Stop["reason"], () => readonly Goal[]][]): Stop | null {
  for (const [reason, find] of stops) {
    const goals = find();
    if (goals.length > 0) return { reason, goals };
  }
  return null;
}

const boothStops: Count["stops"] = (plaza, goals, to) => {
  const limits = lazy(() =>
    limitsOf(
      plaza,
      goals.map(({ measure }) => measure),
    ),
  );
  const proven = lazy(() => beyondAnyBooths(plaza, goals));
  const beyondMax = lazy(() => basicsBeyond(plaza, goals, to));
  const isBelowFloor = delayFloor(plaza);
  const isNeverStable = plaza.room === Infinity && plaza.arrivals.rate * plaza.moveUp >= plaza.lanes;
  const recent: Trial[] = [];
  return (trial, count) => {
    if (!trial.layout.stable) return isNeverStable ? { reason: "bound", goals } : null;
    if (count >= plaza.booths.length && recent.push(trial) > SETTLING_RUN) recent.shift();
    const isSettled = (goal: Goal) =>
      recent.length === SETTLING_RUN && hasSettledShort(goal, recent, limits()[goal.target.path]);
    return firstStop(
      ["bound", () => goals.filter((goal) => proven().includes(goal) || isBelowFloor(goal, count + 1))],
      ["limit", beyondMax],
      ["settled", () => goals.filter(isSettled)],
    );
  };
};

/** In the order in which a search nests them, outermost first. */
const COUNTS: Record<Count["name"], (plaza: Plaza, limits: CountLimits) => Omit<Count, "name">> = {
  lanes: (_, { maxLanes = 200 }) => ({
    limit: "maxLanes",
    from: 1,
    to: readLanes(maxLanes, "maxLanes"),
    with: (plaza, lanes) => ({ ...plaza, lanes }),
    stops: (plaza, goals) => lazy(() => firstStop(["bound", () => beyondAnyLanes(plaza, goals)])),
  }),
  booths: (plaza, { maxBooths = longestLane(plaza) }) => ({
    limit: "maxBooths",
    from: 1,
    to: readCount(maxBooths, plaza, "maxBooths"),
    with: withBooths,
    stops: boothStops,
  }),
  room: (_, { maxRoom = 1000 }) => ({
    limit: "maxRoom",
    from: 0,
    to: readRoom(maxRoom, "maxRoom"),
    with: (plaza, room) => ({ ...plaza, room }),
    stops(_, goals) {
      const recent: Trial[] = [];
      return (trial) =>
        firstStop(
          ["bound", () => beyondAnyRoom(trial, goals)],
          ["settled", () => settledWithRoom(recent, trial, goals)],
        );
    },
  }),
};

/** The counts that `vary` names, in a list or with commas. */
export function readCounts(vary: string | readonly string[], plaza: Plaza, limits: CountLimits): Count[] {
  const known = Object.keys(COUNTS) as Count["name"][];
  const names = [vary].flat().flatMap((text) =>
    String(text)
      .split(",")
      .map((name) => name.trim().toLowerCase()),
  );
  const stray = names.length > 0 ? names.find((name) => !known.some((count) => count === name)) : "";
  if (stray !== undefined) {
    throw new InputError(
      `vary has ${quote(stray)}, but takes ${listOf(known, "or")}.${suggestion(stray, known)}`,
      { path: ["vary"] },
    );
  }
  return known
    .filter((name) => names.includes(name))
    .map((name) => ({ name, ...COUNTS[name](plaza, limits) }));
}
