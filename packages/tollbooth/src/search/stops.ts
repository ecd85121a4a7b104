// When a scan of one count of plain lanes need go no further.
import { lazy } from "../lazy.js";
import type { SteadyPlaza } from "../model/plaza.js";
import type { Site } from "../model/site.js";
import type { Counted } from "./counts.js";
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

/** Why no higher count need be tried: a proof, figures that have settled, or the last count. */
export interface Stop {
  readonly reason: "bound" | "settled" | "limit";
  readonly goals: readonly Goal[];
}

/** The first of these that names a goal. */
function firstStop(...stops: [Stop["reason"], () => readonly Goal[]][]): Stop | null {
  for (const [reason, find] of stops) {
    const goals = find();
    if (goals.length > 0) return { reason, goals };
  }
  return null;
}

/** For one scan up to `to` of a site that is this plaza: what says, after each layout that misses, whether to go on. */
type Stops = (
  site: Site,
  plaza: SteadyPlaza,
  goals: readonly Goal[],
  to: number,
) => (trial: Trial, count: number) => Stop | null;

export const STOPS: Record<Counted, Stops> = {
  lanes: (site, plaza, goals) => lazy(() => firstStop(["bound", () => beyondAnyLanes(site, plaza, goals)])),
  booths(site, plaza, goals, to) {
    const limits = lazy(() =>
      limitsOf(
        site,
        goals.map(({ measure }) => measure),
      ),
    );
    const proven = lazy(() => beyondAnyBooths(site, plaza, goals));
    const beyondMax = lazy(() => basicsBeyond(site, goals, to));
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
  },
  room(_, plaza, goals) {
    const recent: Trial[] = [];
    return (trial) =>
      firstStop(
        ["bound", () => beyondAnyRoom(trial, plaza, goals)],
        ["settled", () => settledWithRoom(recent, trial, goals)],
      );
  },
};
