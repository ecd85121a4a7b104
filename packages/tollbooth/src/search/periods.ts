import { InputError } from "@phasetype/linalg";
import { MarkovianArrivalProcess } from "@phasetype/map-ph";
import type { Evaluation, RunOptions } from "../evaluate/evaluation.js";
import { namesOf } from "../evaluate/paths.js";
import { changed } from "../model/changes.js";
import type { Unit } from "../model/lane.js";
import { parseSite } from "../model/parse.js";
import { hasSchedule, steady } from "../model/plaza.js";
import type { Model } from "../model/schema.js";
import type { SteadySite } from "../model/site.js";
import { parseTime, type Rate, type Time } from "../model/units.js";
import { checkOptions } from "../options.js";
import { pacer } from "../pacing.js";
import { type Count, readCounts } from "./counts.js";
import { readDemand } from "./demand.js";
import { type Evidence, evidenceOf, type MeasureValues, type RowSimulation, valuesOf } from "./rows.js";
import { scan } from "./scan.js";
import { type TargetOptions, type Unmet, unmetByBooths } from "./size.js";
import { type Goal, parseTargets, type Target } from "./targets.js";

/** The demand in one period. */
export interface Period {
  /** The default is the period's number, from 1. */
  label?: string;
  /** May be 0. */
  rate: Rate;
  duration: Time;
}

/** Options of {@link sizeByPeriod}. */
export interface PeriodOptions extends TargetOptions {
  maxBooths?: number;
  periods: readonly Period[];
}

/** The booths to open in one period, and how that lane fares. Figures are in the model's unit. */
export interface PeriodRow {
  label: string;
  arrivalRate: number;
  duration: number;
  /** 0 where there is no demand. Null where no number meets the targets; `unmet` then says why. */
  booths: number | null;
  load: number | null;
  capacity: number | null;
  values: MeasureValues;
  /** About how long the lane takes, from empty, to come near its steady state. */
  settlingTime: number | null;
  /** Whether the period lasts less than three settling times, so that the steady figures may not hold in it. */
  tooShort: boolean;
  unmet: Unmet | null;
  /** With limited room: the share of vehicles that are turned away. */
  lost?: number;
  /** Present where a value is simulated. */
  simulation?: RowSimulation;
  /** Where the search was simulated: whether the number could be another within the intervals. */
  withinNoise?: boolean;
}

/** The fewest booths for each period. */
export interface PeriodSizing extends Evidence {
  /** The most that any period needs, or null if one has no answer. */
  booths: number | null;
  unit: Unit | null;
  targets: Target[];
  maxBooths: number;
  rows: PeriodRow[];
}

/** Over this many settling times, a queue that starts empty averages within about a tenth of its steady mean. */
const SETTLING_TIMES = 3;

/** Where fewer vehicles than this wait, the queue matters less and less to how soon the lane settles. */
const RARE = 0.01;

/** What depends on a period's rate alone. */
type Answer = Omit<PeriodRow, "label" | "arrivalRate" | "duration" | "tooShort">;

/**
 * The fewest booths for each period of a day. The model's arrivals are sped up or slowed down to each
 * period's rate. Each period is treated as steady: no queue is carried from one into the next, as it is by `planDay`.
 *
 * @throws InputError for a faulty model or period, or one that names the nearest valid target.
 */
export async function sizeByPeriod(model: Model, options: PeriodOptions): Promise<PeriodSizing> {
  checkOptions(options, ["targets", "periods", "maxBooths", "seed", "vehicles"]);
  const given = parseSite(model);
  // Within each period of a schedule, arrivals are its bursts, or Poisson.
  const lane = steady(
    hasSchedule(given)
      ? { ...given, arrivals: given.arrivals.bursts ?? MarkovianArrivalProcess.poisson(1) }
      : given,
  );
  const counts = readCounts("booths", lane, options ?? {});
  const maxBooths = counts[0].to;
  const goals = parseTargets(options?.targets, { ...namesOf(lane), booths: maxBooths });
  const periods = readPeriods(options.periods, lane);
  const pace = pacer(options);
  const answers = new Map<number, Answer>();
  const rows: PeriodRow[] = [];
  for (const period of periods) {
    const { arrivalRate, duration } = period;
    const answer =
      answers.get(arrivalRate) ??
      (await answerFor(lane, arrivalRate, goals, counts, options, () => pace(rows.length, periods.length)));
    answers.set(arrivalRate, answer);
    const tooShort = duration < SETTLING_TIMES * (answer.settlingTime ?? 0);
    rows.push({ ...period, ...structuredClone(answer), tooShort });
  }
  options.onProgress?.({ done: rows.length, total: rows.length });
  const most = rows.reduce((sofar, { booths }) => Math.max(sofar, booths ?? Infinity), 0);
  const targets = goals.map(({ target }) => target);
  return {
    booths: most === Infinity ? null : most,
    unit: lane.unit,
    ...evidenceOf(rows),
    targets,
    maxBooths,
    rows,
  };
}

function readPeriods(periods: readonly Period[], lane: SteadySite) {
  if (!Array.isArray(periods) || periods.length === 0) {
    throw new InputError("periods must list at least one period.", { path: ["periods"] });
  }
  return periods.map((period: Period, i) => {
    const arrivalRate = readDemand(period?.rate, lane, `periods[${i}].rate`);
    const duration = parseTime(period.duration, lane.unit, `periods[${i}].duration`);
    if (duration > 0) return { label: String(period.label ?? i + 1), arrivalRate, duration };
    throw new InputError(`periods[${i}].duration is 0, but must be more.`, {
      path: ["periods", i, "duration"],
    });
  });
}

async function answerFor(
  lane: SteadySite,
  rate: number,
  goals: readonly Goal[],
  counts: readonly Count[],
  settings: RunOptions,
  pace: () => Promise<void>,
): Promise<Answer> {
  const plaza = rate > 0 ? changed(lane, { what: "rate", value: rate }) : null;
  const search = plaza && (await scan(plaza, { counts, goals, settings, pace }));
  const rows = search?.tried.map(({ row }) => row) ?? [];
  const { row, trial } = search?.found[0] ?? {};
  return {
    booths: search ? (row?.booths ?? null) : 0,
    load: row?.load ?? null,
    capacity: row?.capacity ?? null,
    values:
      row?.values ??
      valuesOf(
        goals.map(({ measure }) => measure),
        () => null,
      ),
    settlingTime: trial ? settlingTime(trial.layout) : null,
    unmet: plaza && search?.stop ? unmetByBooths(search.stop, plaza, goals) : null,
    ...(row?.lost !== undefined && { lost: row.lost }),
    ...(row?.simulation && { simulation: row.simulation }),
    ...(rows.some((row) => row.simulation) && {
      withinNoise: rows.some((row) => row.withinNoise),
    }),
  };
}

/**
 * A queue, while there is one, moves like reflected Brownian motion with drift d = capacity − λ. Its mean
 * is then m = σ² / 2d, and from empty it comes near that in the relaxation time 2σ² / d² = 4m / d (Abate &
 * Whitt 1987). With room for N it has forgotten its start once it could have crossed that room, by drift or by
 * diffusion, whichever is sooner. The booths themselves fill in about one sojourn.
 */
function settlingTime(layout: Evaluation): number {
  const { capacity, arrivalRate } = layout.basics;
  const at = (path: string) => layout.at(path).value ?? 0;
  const queued = at("queue.waiting.mean") / Math.max(at("probability.wait"), RARE);
  const room = layout.site.groups.reduce((sum, group) => sum + group.count * group.room, 0);
  const byDrift = (capacity > arrivalRate ? 4 * queued : room) / Math.abs(capacity - arrivalRate);
  return Math.min(byDrift || 0, room ** 2 / (capacity + arrivalRate)) + at("time.sojourn.mean");
}
