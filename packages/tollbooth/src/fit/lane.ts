// A whole model from one survey, and the check of that model against the survey's own waits.
import { InputError, LimitError, UnstableError } from "@phasetype/linalg";
import { simulate } from "../evaluate/simulate.js";
import { solve } from "../evaluate/solve.js";
import { hourly, rounded, time } from "../model/laws/fitting/written.js";
import { type BoothModel, describeModel, type Model, parseTime } from "../model/public.js";
import { checkOptions } from "../options.js";
import { simulateVehicles } from "../simulation/vehicles.js";
import { findingsOf, type LaneFinding, seconds } from "./findings.js";
import { resolutionOf, summarize } from "./sample.js";
import { FEW, fitService } from "./service.js";
import {
  checkedDays,
  type Day,
  type Layout,
  meanOf,
  pausesOf,
  replayedWaits,
  type SurveyDay,
} from "./survey.js";

/** Options of {@link fitLane}. */
export interface FitLaneOptions {
  /** The layout, where it is not one booth: the number of booths, `lanes`, `choice`, `room` and `moveUp`. */
  model?: Model;
  /** Fixes the draws of the check. The default is 1. */
  seed?: number;
}

/** Three mean waits by the model, in seconds, to set beside the observed one. */
export interface LaneCheck {
  /** Of the same vehicles, each with its own service time. With several lanes it is simulated, since drivers choose. */
  replayed: number;
  /** The middle 95% over simulated surveys of the same arrivals, with services drawn afresh. */
  range: [low: number, high: number];
  /** In the steady state. Null where there is none. */
  steady: number | null;
  /** Present where no exact method takes the model, and `steady` is simulated: its 95% half-width. */
  steadyHalfWidth?: number;
  /** Whether the rules and the law both give the observed waits. A survey need not be a steady state. */
  passed: boolean;
  /** The outcome, in words. */
  verdict: string;
  /** What can be seen in the survey that the model leaves out. Empty where all three figures agree with it. */
  findings: LaneFinding[];
}

/** What `fitLane` finds. Times are in seconds. */
export interface LaneFit {
  /** Ready for `solve`. */
  model: Model;
  observed: {
    vehicles: number;
    days: number;
    /** Start less arrival. */
    meanWait: number;
    meanService: number;
    /** At one booth, the mean pause between two services behind a queue. Null where there is none. */
    moveUp: number | null;
  };
  check: LaneCheck;
  warnings: string[];
}

/** The range rests on this many surveys; on fewer, down to the first, where they would pass the vehicles below. */
const SURVEYS = [79, 399];
const VEHICLES = 2e6;

/** A replay this near, as a share of the observed wait or of a service, agrees. Real pauses vary, and the rules' do not. */
const [OF_WAIT, OF_SERVICE] = [0.2, 0.1];

/** A steady wait that is off by this factor answers another question than the survey does. */
const UNSTEADY = 1.5;

const LAYOUT_KEYS = [
  "name",
  "unit",
  "arrivals",
  "booths",
  "moveUp",
  "room",
  "lanes",
  "choice",
  "costs",
  "length",
  "storage",
  "survey",
  "words",
];

function layoutOf(model: Model | undefined): Layout & { room?: number } {
  if (!model) return { booths: 1, lanes: 1, moveUp: 0 };
  const { unit, booths, lanes = 1, choice, room, moveUp = 0 } = describeModel(model);
  const stray = Object.entries(model).find(
    ([key, value]) =>
      value !== undefined && (!LAYOUT_KEYS.includes(key) || (key === "lanes" && Array.isArray(value))),
  );
  if (stray)
    throw new InputError(
      `A survey is fitted to like lanes with one stop and one kind of vehicle. Leave "${stray[0]}" out of the model.`,
      { path: [stray[0]] },
    );
  return { booths: booths.length, lanes, choice, room, moveUp: moveUp * parseTime(`1 ${unit ?? "s"}`, "s") };
}

/** The likeliest law among those that keep the mean, on which the load depends. */
function boothOf(services: readonly number[]): { booth: BoothModel; warnings: string[] } {
  const { sample, fits, warnings } = fitService(services);
  if (sample.sd === 0)
    return {
      booth: { type: "deterministic", value: time(sample.mean), observed: sample.count },
      warnings: [],
    };
  const { compact, booth } = fits.find(({ mean }) => Math.abs(mean / sample.mean - 1) < 0.01) ?? fits[0];
  return {
    booth: compact ?? booth,
    warnings: warnings.filter((warning) => !warning.startsWith("The best law's mean")),
  };
}

function rangeOf(model: Model, days: readonly Day[], vehicles: number, seed: number): [number, number] {
  // A call costs as much as some hundred vehicles.
  const surveys = Math.max(
    SURVEYS[0],
    Math.min(SURVEYS[1], Math.floor(VEHICLES / (vehicles + 300 * days.length))),
  );
  const means = Float64Array.from({ length: surveys }, (_, survey) => {
    let sum = 0;
    for (const [d, { arrival: arrivalTimes }] of days.entries()) {
      if (arrivalTimes.length < 2) continue;
      // Everybody in the survey found room.
      const options = { arrivalTimes, seed: (seed * 1_000_003 + survey * days.length + d) % 2 ** 31 };
      for (const { arrival, start } of simulateVehicles({ ...model, room: undefined }, options))
        sum += start - arrival;
    }
    return sum / vehicles;
  }).sort();
  const tail = Math.floor(0.025 * (surveys + 1));
  return [means[tail - 1], means[surveys - tail]];
}

function steadyOf(model: Model, seed: number): Pick<LaneCheck, "steady" | "steadyHalfWidth"> {
  try {
    if (!describeModel(model).needs) return { steady: solve(model).time.waiting.mean };
  } catch (error) {
    if (error instanceof UnstableError) return { steady: null };
    if (!(error instanceof LimitError)) throw error;
  }
  const { stable, time } = simulate(model, { seed });
  return stable
    ? { steady: time.waiting.mean, steadyHalfWidth: time.waiting.halfWidth ?? Infinity }
    : { steady: null };
}

function verdictOf(
  { replayed, range: [low, high], steady }: Pick<LaneCheck, "replayed" | "range" | "steady">,
  { meanWait, meanService }: LaneFit["observed"],
) {
  const slack = OF_SERVICE * meanService;
  const followsRules = Math.abs(replayed - meanWait) <= Math.max(OF_WAIT * meanWait, slack);
  const isInRange = (wait: number) => wait >= low - 0.1 * slack && wait <= high + 0.1 * slack;
  // Where the rules miss, the law is judged by the replay, which shares them.
  const followsLaw = isInRange(replayed) || (followsRules && isInRange(meanWait));
  const isSteady =
    steady !== null &&
    (Math.abs(steady - meanWait) <= slack || Math.abs(Math.log(steady / meanWait)) <= Math.log(UNSTEADY));
  const passed = followsRules && followsLaw;
  const sentences = [
    passed
      ? "The model gives the waits that were seen."
      : "The model does not give the waits that were seen.",
    !followsRules &&
      `With their own service times the vehicles would wait ${seconds(replayed)}, not ${seconds(meanWait)}, so the lane's rules or its move-up time do not hold here.`,
    !followsLaw &&
      `Services drawn afresh give ${seconds(low)} to ${seconds(high)} and the measured ones ${seconds(replayed)}, so one law of independent times does not describe them.`,
    steady === null
      ? "At the survey's demand the lane cannot keep up, so it has no steady state."
      : passed &&
        !isSteady &&
        `But the survey was no steady state: arrivals at random at its rate would in the long run wait ${seconds(steady)}, not ${seconds(meanWait)}.`,
  ];
  return { passed, isSteady, verdict: sentences.filter(Boolean).join(" ") };
}

/**
 * Fits a whole model to a survey of arrival, start and end times: Poisson demand, one law for every booth, and
 * at one booth the move-up time. Then checks the model against the waits in the survey.
 *
 * @param days Each starts with the lane empty.
 */
export function fitLane(days: readonly SurveyDay[], options: FitLaneOptions = {}): LaneFit {
  checkOptions(options, ["model", "seed"]);
  const { seed = 1 } = options;
  if (!Number.isSafeInteger(seed) || seed < 0)
    throw new InputError(`seed is ${seed}, but must be a whole number of at least 0.`, { path: ["seed"] });
  const sorted = checkedDays(days);
  const given = layoutOf(options.model);
  const services = sorted.flatMap(({ service }) => Array.from(service));
  const { booth, warnings } = boothOf(services);
  const gaps = Float64Array.from(
    sorted.flatMap(({ arrival }) => Array.from(arrival.subarray(1), (now, i) => now - arrival[i])),
  );
  const rate = 1 / summarize(gaps, "gaps between arrivals").mean;

  const { booths, lanes, choice, room } = given;
  const isSingle = booths * lanes === 1;
  const pauses = isSingle ? sorted.flatMap(pausesOf) : [];
  const tick = resolutionOf(Float64Array.from(services));
  // Services that overlap by more than the clock explains have no pause between them.
  const usable = pauses.filter((pause) => pause >= -tick - 1e-6);
  const measured = usable.length > 0 ? rounded(Math.max(0, meanOf(usable))) : null;
  const moveUp = measured ?? given.moveUp;
  if (measured === null && moveUp === 0) {
    warnings.push(
      `${isSingle ? "No service follows another behind a queue, so the move-up time cannot be measured" : "The move-up time is measured only at one booth"}. It is left out, which overstates capacity: give it in a model.`,
    );
  } else if (measured !== null && usable.length < FEW / 2)
    warnings.push(`The move-up time is rough: the pauses behind a queue number only ${usable.length}.`);
  if (options.model && moveUp > 0 && measured === null && describeModel(options.model).unit === null)
    warnings.push("The model has no units, so its times are taken as seconds.");
  const model: Model = {
    arrivals: { type: "poisson", rate: hourly(rate, 6), observed: gaps.length },
    ...(moveUp > 0 && { moveUp: time(moveUp) }),
    ...(room !== undefined && { room }),
    ...(lanes > 1 && { lanes, choice }),
    booths: [booths > 1 ? { ...booth, count: booths } : booth],
  };

  const vehicles = services.length;
  const waits = sorted.flatMap(({ arrival, start }) => Array.from(start, (began, i) => began - arrival[i]));
  const observed = {
    vehicles,
    days: sorted.length,
    meanWait: meanOf(waits),
    meanService: meanOf(services),
    moveUp: measured,
  };
  const runs = lanes === 1 ? 1 : Math.ceil(Math.min(100, VEHICLES / 10 / vehicles));
  const replays = Array.from({ length: runs }, (_, run) =>
    sorted.reduce(
      (sum, day, d) => sum + replayedWaits(day, { ...given, moveUp }, seed + run * sorted.length + d),
      0,
    ),
  );
  const figures = {
    replayed: meanOf(replays) / vehicles,
    range: rangeOf(model, sorted, vehicles, seed),
    ...steadyOf(model, seed),
  };
  const { passed, isSteady, verdict } = verdictOf(figures, observed);
  const findings = passed && isSteady ? [] : findingsOf(sorted, gaps, pauses, tick);
  const [wait, replayed, low, high] = [observed.meanWait, figures.replayed, ...figures.range].map((value) =>
    time(Number(Math.max(0, value).toPrecision(3))),
  );
  model.survey = {
    vehicles,
    wait,
    replayed,
    low,
    high,
    verdict: !passed ? "failed" : isSteady ? "passed" : "unsteady",
  };
  return { model, observed, check: { ...figures, passed, verdict, findings }, warnings };
}
