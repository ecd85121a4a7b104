// What a fit does to a lane: its mean wait, beside that of the measured arrivals themselves.
import { ConvergenceError, LimitError, sum, UnstableError } from "@phasetype/linalg";
import type { MarkovianArrivalProcess } from "@phasetype/map-ph";
import { simulateSite } from "../evaluate/simulate.js";
import { solveSite } from "../evaluate/solve.js";
import { rounded } from "../model/laws/fitting/written.js";
import { parseSite } from "../model/parse.js";
import type { ArrivalsModel, Model } from "../model/public.js";
import { type Site, servicesOf } from "../model/site.js";
import { isExact } from "../model/split.js";
import { secondsPer } from "../model/units.js";
import { BLOCK, Fate, Records } from "../simulation/engine/records.js";
import { recursionOf } from "../simulation/engine/ties.js";
import { trafficOf } from "../simulation/sources/traffic.js";

/** The measured arrivals, run through a lane that starts empty after each break. Times are in seconds. */
export interface Replay {
  /** Where the lane draws anything at random, this is simulated: the mean of `runs` replays. */
  meanWait: number;
  runs: number;
  /** The lane's load at the log's rate is 1 or more, so no fit has a steady state and none is judged. */
  overloaded: boolean;
  /**
   * By simulation, the replays of 98 in 100 logs of this length lie between these multiples of their process's
   * true mean wait. Null where that wait is 0 or there is none.
   */
  chance: { low: number; high: number } | null;
}

/** What a fit predicts for that lane. */
export interface FitWait {
  /** In the steady state, in seconds. Null where the lane is unstable. */
  meanWait: number | null;
  /** Present where no exact method takes the lane, and `meanWait` is simulated: its 95% half-width. */
  meanWaitHalfWidth?: number;
}

/** The load of the lane that is used where none is named. */
const LOAD = 0.8;

/** Demand that drifts overloads that lane for hours, and so may a fit. This load tests the fit's peaks. */
export const LIGHT_LOAD = 0.5;

/** A first fit that is off by more than this factor misleads. */
const MISLEADING = 1.5;

/** Vehicles over which a random lane's replay is averaged, and those of a simulated steady state. */
const AVERAGED = 200_000;

/** The least and the greatest of so many logs hold 98 in 100 between them. */
const LOGS = 99;

/** Longer logs are simulated at this length, and their range is narrowed by the square root of the ratio. */
const LONGEST = 6000;

/** A lane through which logs and fits are run. */
export class TrialLane {
  private readonly site: Site;
  private readonly seconds: number;

  /** The default is one constant booth at `load`. A model's own arrivals are not used. */
  constructor(model: Model | undefined, meanGap: number, load = LOAD) {
    const booths = [{ type: "deterministic", value: load * meanGap }];
    this.site = parseSite(model ?? { unit: "s", arrivals: { type: "poisson", rate: 1 }, booths });
    this.seconds = secondsPer(this.site.unit ?? "s");
  }

  get hasUnit(): boolean {
    return this.site.unit !== null;
  }

  waitOf(arrivals: ArrivalsModel): FitWait {
    const site = this.fedBy(arrivals);
    try {
      if (isExact(site)) return { meanWait: this.seconds * solveSite(site).time.waiting.mean };
    } catch (error) {
      if (error instanceof UnstableError) return { meanWait: null };
      if (!(error instanceof LimitError || error instanceof ConvergenceError)) throw error;
    }
    const { stable, time } = simulateSite(site, { vehicles: AVERAGED });
    if (!stable) return { meanWait: null };
    return {
      meanWait: this.seconds * time.waiting.mean,
      meanWaitHalfWidth: this.seconds * (time.waiting.halfWidth ?? Infinity),
    };
  }

  /**
   * @param stretches The gaps between breaks. Each has one more vehicle than gaps.
   * @param steady A process whose logs show how far chance goes, and its true mean wait.
   */
  replay(stretches: readonly Float64Array[], steady: { arrivals: ArrivalsModel } & FitWait): Replay {
    const site = this.fedBy(steady.arrivals);
    const traffic = trafficOf(site, { seed: 1, trace: null });
    const [engine, records] = [traffic.engine, new Records()];
    const meanWait = (logs: readonly Float64Array[], unit: number) => {
      let [total, count] = [0, 0];
      const read = (admitted: Records | null) => {
        for (const gone of engine.finished(admitted)) {
          count += gone.length - gone.lost;
          for (const { fate, start, arrival } of [gone, ...gone.later])
            for (let i = 0; i < gone.length; i++) if (fate[i] === Fate.waits) total += start[i] - arrival[i];
        }
      };
      for (const gaps of logs) {
        engine.empty();
        for (let first = 0, clock = 0; first <= gaps.length; first += BLOCK) {
          records.length = Math.min(BLOCK, gaps.length + 1 - first);
          for (let i = 0; i < records.length; i++) {
            if (first + i > 0) clock += gaps[first + i - 1] / unit;
            records.arrival[i] = clock;
          }
          engine.admit(records);
          read(records);
          records.first += records.length;
        }
        engine.finish();
        read(null);
      }
      return (this.seconds * total) / count;
    };

    const length = sum(stretches.map((gaps) => gaps.length));
    const isRandom = recursionOf(site)?.lanes !== 1 || servicesOf(site).some(({ law }) => law.variance > 0);
    const runs = isRandom ? Math.ceil(AVERAGED / length) : 1;
    const replayed = sum(Array.from({ length: runs }, () => meanWait(stretches, this.seconds))) / runs;
    const replay = { meanWait: replayed, runs, overloaded: steady.meanWait === null };
    if (!steady.meanWait) return { ...replay, chance: null };

    let left = LONGEST;
    const logs = stretches.flatMap(({ length: own }) => {
      const size = Math.min(own, left);
      left -= size;
      return size > 0 ? [new Float64Array(size)] : [];
    });
    const ratios = Array.from({ length: LOGS }, () => {
      // A fit has its log's own rate, so each log is stretched to the rate of the process.
      const meanGap = sum(logs.map((gaps) => sum(traffic.gaps(gaps)))) / (LONGEST - left);
      return meanWait(logs, meanGap * site.arrivals.rate) / (steady.meanWait as number);
    });
    const [middle, narrowing] = [sum(ratios) / LOGS, Math.sqrt((LONGEST - left) / length)];
    const [low, high] = [Math.min(...ratios), Math.max(...ratios)].map(
      (end) => middle + narrowing * (end - middle),
    );
    return { ...replay, chance: { low, high } };
  }

  private fedBy(arrivals: ArrivalsModel): Site<MarkovianArrivalProcess> {
    const fed = parseSite({
      unit: this.site.unit ?? "s",
      arrivals,
      booths: [{ type: "exponential", mean: 1 }],
    });
    return { ...this.site, arrivals: fed.arrivals as MarkovianArrivalProcess };
  }
}

/**
 * The warning for a first fit whose wait is further from the replay's than chance explains, or null.
 *
 * @param where Names the lane, if it is not the one whose figures are shown.
 */
export function warnOfWaits(
  fits: readonly ({ type: string } & FitWait)[],
  { meanWait, chance, overloaded }: Replay,
  where = "",
): string | null {
  if (overloaded)
    return "At the log's rate the lane is overloaded, so the fits have no steady wait to compare with the replay.";
  const first = fits[0].meanWait;
  if (!first || !chance) return null;
  const ratio = meanWait / first;
  if (ratio >= Math.min(1 / MISLEADING, chance.low) && ratio <= Math.max(MISLEADING, chance.high))
    return null;
  const distance = ({ meanWait: own }: FitWait) =>
    meanWait > 0 ? Math.abs(Math.log((own ?? Infinity) / meanWait)) : (own ?? Infinity);
  const nearest = fits.reduce((best, fit) => (distance(fit) < distance(best) ? fit : best));
  const seconds = (value: number | null) => `${rounded(value ?? Infinity, 3)} s`;
  const other =
    nearest === fits[0]
      ? "No other fit is nearer"
      : `The nearest fit is ${nearest.type}, with ${seconds(nearest.meanWait)}`;
  return (
    `The first fit (${fits[0].type}) misleads: ${where}its mean wait is ${seconds(first)}, and the replay of the log gives ${seconds(meanWait)}, ` +
    `which chance does not explain. ${other}. Replay the log with "tollbooth simulate --trace", or follow its demand with "tollbooth day".`
  );
}
