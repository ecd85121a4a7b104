import {
  type CountsReport,
  countArrivals,
  counted,
  type DemandPeriod,
  fitMeasurements,
  formatRate,
  formatTime,
  modelOfFit,
  readArrivals,
  readDemand,
  scheduleOf,
} from "@phasetype/files";
import { formatEstimate } from "@phasetype/files/tables";
import {
  type ArrivalFits,
  describeModel,
  LimitError,
  type Model,
  PhasetypeError,
} from "@phasetype/tollbooth";
import type { Draft } from "../data-files.js";
import { spell } from "../data-options.js";
import { countsChart } from "./counts-chart.js";
import type { Offer, Reading } from "./findings.js";
import { modelOf } from "./model.js";

/** More periods would make the model slow to edit. */
const MOST_WRITTEN = 400;

const hourly = (rate: number) => formatRate(rate, "s");

const countIn = (periods: readonly DemandPeriod[]) =>
  periods.reduce((sum, { rate, duration }) => sum + rate * duration, 0);

/** Offers the counts of a file as a schedule, and then the steady processes that fit it. */
export async function offerDemand(reading: Reading, draft: Draft): Promise<void> {
  const { source, options, send } = reading;
  const { average: _average, ...plain } = options;
  const arrivals = await readArrivals(source, plain);
  const { schedules, warnings, chart } = await scheduleIn(reading, arrivals);
  const count = "whole" in arrivals ? arrivals.whole.values.length + 1 : countIn(arrivals.periods);
  const own = "whole" in arrivals ? arrivals.whole : { warnings: [], suspects: [] };
  const merged = (others: string[]) => [...new Set([...others, ...warnings])];
  send({
    summary: counted(Math.round(count), "vehicle"),
    notes: arrivals.notes,
    warnings: merged([...arrivals.warnings, ...own.warnings]),
    hasSuspects: own.suspects.length > 0,
    chart,
    head: ["mean demand"],
    offers: schedules,
  });

  const model = "whole" in arrivals ? await steadyLane(draft) : undefined;
  const report = fitMeasurements(source.name, arrivals, { spell, model }) as CountsReport | ArrivalFits;
  const fits = "replay" in report ? processesOf(report, model) : rateOf(report);
  send({
    ...fits,
    // The schedule that this sentence advises is on offer here.
    warnings: merged(report.warnings.map((warning) => warning.replace(/ Replay the log with .*/, ""))),
    offers: [...schedules, ...fits.offers],
    advised: ((report.drift && schedules[0]) || fits.offers[0]).name,
  });
}

/** A file that makes no schedule may still be fitted, so the reason becomes a warning. */
async function scheduleIn({ source, chosen, options }: Reading, read: Parameters<typeof countArrivals>[1]) {
  try {
    const demand = await (options.average
      ? readDemand(source, options)
      : countArrivals(source, read, options));
    const { periods } = demand;
    const { arrivals, warnings } = scheduleOf(demand);
    const { dropSuspect: _drop, ...fromFile } = chosen;
    const hasClock = "readAs" in demand;
    const chart = countsChart(periods);
    const isLong = arrivals.periods.length > MOST_WRITTEN;
    // A model can name only a file that has a clock.
    if (isLong && !(hasClock && isWithinLimit(arrivals))) {
      const advice = `make ${spell("periodLength")} longer, or choose some rows`;
      return { schedules: [], warnings: [`The file is too long for a schedule. For one, ${advice}.`], chart };
    }
    // That the rows of a log are counted into periods is plain from the chart.
    const doubts = hasClock ? demand.warnings.filter((warning) => !warning.startsWith("Each row of")) : [];
    const schedule: Offer = {
      name: `a schedule of ${counted(arrivals.periods.length, "period")}`,
      cells: [hourly(countIn(periods) / periods.reduce((sum, { duration }) => sum + duration, 0))],
      ...(isLong ? { entry: { type: "schedule" }, fromFile } : { entry: { ...arrivals } }),
      warnings: [
        ...doubts.filter((warning) => !read.warnings.includes(warning)),
        ...warnings,
        ...manyDays(periods),
      ],
    };
    return { schedules: [schedule], warnings: [], chart };
  } catch (error) {
    if (!(error instanceof PhasetypeError)) throw error;
    return { schedules: [], warnings: [`No schedule can be made. ${error.message}`] };
  }
}

function isWithinLimit(arrivals: Model["arrivals"]): boolean {
  try {
    describeModel({ arrivals, booths: [{ type: "exponential", mean: "1 s" }] });
    return true;
  } catch (error) {
    if (error instanceof LimitError) return false;
    throw error;
  }
}

function manyDays(periods: readonly DemandPeriod[]): string[] {
  const starts = periods.flatMap(({ start }) => start ?? []).sort((a, b) => a - b);
  return starts[starts.length - 1] - starts[0] >= 86_400
    ? [
        `The schedule runs the file's days one after another. To plan one day, tick ${spell("average")}, or choose its rows under “More ways to read it”, as date=2025-03-04 with the name of your column.`,
      ]
    : [];
}

/** The page's lane under steady demand, or undefined where its model is not valid. */
async function steadyLane(draft: Draft): Promise<Model | undefined> {
  const found = await modelOf(draft).catch(() => undefined);
  if (!found) return undefined;
  const { model } = found;
  if (!("periods" in model.arrivals)) return model;
  const rate = model.arrivals.periods.find((period) => Number.parseFloat(String(period.rate)) > 0)?.rate;
  return rate === undefined ? undefined : { ...model, arrivals: { type: "poisson", rate } };
}

const STEADY: Record<string, string> = {
  poisson: "at random",
  map: "in bursts",
  renewal: "independent gaps",
};

function processesOf({ fits, sample, replay }: ArrivalFits, model: Model | undefined) {
  const offers = fits.map((fit) => {
    const { meanWait: wait, meanWaitHalfWidth: error } = fit;
    const interval = wait !== null && error ? ([wait - error, wait + error] as const) : null;
    return {
      name: `${STEADY[fit.type] ?? "steady"} (${fit.type})`,
      cells: [
        hourly(sample.rate),
        (fit.aic - fits[0].aic).toFixed(1),
        wait === null ? "unstable" : formatEstimate(wait, interval, "time", "s"),
      ],
      entry: { ...modelOfFit(fit) },
    };
  });
  const lane = model ? "your lane as it stands" : "one constant booth at a load of 80%";
  return {
    head: ["mean demand", "AIC above best", "mean wait"],
    offers,
    key: `A schedule follows the day, but has no bursts within a period. The steady fits are listed best first. The mean wait is that of ${lane}. The log itself, replayed there in a simulation, gives ${formatTime(replay.meanWait, "s")}.`,
  };
}

function rateOf({ fits, sample }: CountsReport) {
  return {
    offers: [
      { name: `${STEADY.poisson} (poisson)`, cells: [hourly(sample.rate)], entry: { ...fits[0].arrivals } },
    ],
    key: "Counts do not show the gaps between vehicles, so arrivals are taken to be at random.",
  };
}
