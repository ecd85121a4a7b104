import { fromMatrix, rowTimes } from "@phasetype/linalg";
import { infiniteLane } from "../clearing/index.js";
import { lazy } from "../lazy.js";
import { isSolvable, laneOf, type SteadyPlaza } from "../model/plaza.js";
import { type Goal, isOn, shortfall } from "./targets.js";

/** The infinite lane's own error must not decide a proof. */
const SAFETY = 1e-4;

/** Steps of the sum that bounds a mean from below. */
const STEPS = 100;

/** Vehicles ahead are counted until the chance of more is this small, and no further than any lane is long. */
const NEGLIGIBLE = 1e-9;
const MOST_AHEAD = 1000;

/**
 * Proves that no lane of K or more identical booths meets a target on the departure delay D, which is not
 * monotone in K. The function returned is false wherever there is no proof.
 *
 * Suppose that in the infinite lane a vehicle is held for more than t, and that the nearest vehicle to hold
 * it so is J places ahead. Waiting only brings starts closer, so the same holds with K booths, unless that
 * one took one of the last J of them. Booths further back serve fewer, so this has chance at most J / K;
 * given the arrival phase, which is all that ties it to what follows, at most J / (K·π), with π the least
 * chance of a phase just after an arrival. J is at most the number N that an arrival finds in the infinite
 * lane. So with g = P(D > t) there,
 *
 *     P(D > t) ≥ g − Σ_{j≥0} min(g, P(N > j)) / (K·π).
 *
 * Losses thin the vehicles ahead, and a move-up time spaces their starts, so there is no proof with either. Where
 * drivers choose a lane at random it holds for each.
 */
export function delayFloor(plaza: SteadyPlaza): (goal: Goal, booths: number) => boolean {
  if (!isSolvable(plaza) || plaza.moveUp > 0 || plaza.room < Infinity) return () => false;
  const lane = laneOf(plaza);
  const { arrivals, booths } = lane;
  const { law } = booths[0];
  if (booths.some((booth) => booth.law !== law)) return () => false;

  const limit = lazy(() => infiniteLane(lane));
  const afterArrival = rowTimes(fromMatrix(arrivals.stationary).data, fromMatrix(arrivals.D1));
  const rarest = Math.min(...afterArrival.filter((rate) => rate > 0)) / arrivals.rate;
  const ahead = lazy(() => {
    const found = limit().queueAtArrival.total;
    const tails = [found.tail(0)];
    while (tails.length < MOST_AHEAD && tails[tails.length - 1] > NEGLIGIBLE)
      tails.push(found.tail(tails.length));
    return { tails, rest: Math.max(0, found.mean - tails.reduce((sum, tail) => sum + tail)) };
  });
  const floor = (g: number, count: number) => {
    const { tails, rest } = ahead();
    const lost = tails.reduce((sum, tail) => sum + Math.min(g, tail), rest) / (count * rarest);
    return Math.max(0, g - lost) * (1 - SAFETY);
  };
  const curve = lazy(() => {
    const delay = limit().time.departureDelay;
    const step = delay.mean > 0 ? delay.quantile(1 - 1e-3 * delay.tail(0)) / STEPS : 0;
    return { step, tails: Array.from({ length: STEPS }, (_, i) => delay.tail((i + 1) * step)) };
  });
  const meanFloor = (count: number) =>
    curve().tails.reduce((sum, g) => sum + floor(g, count) * curve().step, 0);
  const tailFloor = (t: number, count: number) => floor(limit().time.departureDelay.tail(t), count);

  return (goal, count) => {
    const { relation, bound } = goal.target;
    const { statistic } = goal.measure;
    const isMissedAt = (value: number) => shortfall(goal.target, value) > SAFETY * bound;
    if (relation === ">=")
      return isOn(goal, "probability.noDepartureDelay") && isMissedAt(1 - tailFloor(0, count));
    if (isOn(goal, "queue.atBooths"))
      return statistic === "mean" && isMissedAt(arrivals.rate * (law.mean + meanFloor(count)));
    if (!isOn(goal, "time.departureDelay")) return false;
    if (statistic === "mean") return isMissedAt(meanFloor(count));
    return typeof statistic === "number" && tailFloor(bound * (1 + SAFETY), count) > 1 - statistic;
  };
}
