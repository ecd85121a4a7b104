import { InputError, PhasetypeError, sum } from "@phasetype/linalg";
import type { Day } from "../evaluate/day-types.js";
import { evaluate } from "../evaluate/evaluate.js";
import type { Simulation } from "../evaluate/simulation-types.js";
import { describeModel, type ModelDescription } from "../model/describe.js";
import type { Model } from "../model/schema.js";
import type { Progress, SearchOptions } from "../pacing.js";
import type { Result } from "../result/result.js";
import { type OrderRanking, rankOrders } from "../search/order/rank.js";
import { type DayPlan, type PlanOptions, planDay } from "../search/plan/plan.js";
import type { Workers } from "../workers.js";
import type { Chart } from "./chart.js";
import { boothCountChart, demandChart } from "./sweeps.js";

/** A part of the report that needs other lanes solved, or the reason why it is left out. */
export type Optional<T> = { found: T } | { missing: string; isFailure?: true };

/** Everything that a report on steady demand says. */
export interface Findings {
  model: Model;
  lane: ModelDescription;
  /** A run, where no exact method takes the model. */
  result: Result | Simulation;
  demand: Optional<Chart>;
  /** Undefined where the queue has no end. */
  losses: Optional<Chart> | undefined;
  boothCount: Optional<Chart>;
  /** Undefined where the booths are all alike, or their orders cannot be solved. */
  orders: Optional<OrderRanking> | undefined;
  /** What is doubted, or left out. */
  warnings: string[];
}

/** Everything that a report on a schedule says. */
export interface DayFindings extends Pick<Findings, "model" | "lane" | "warnings"> {
  day: Day | DayPlan;
}

/** A report tries every order or none: those of seven distinct booths, or of six where each is solved by itself. */
const MOST_ORDERS = { ideal: 5040, real: 720 };

/** Fewer orders are ranked sooner than a worker starts. */
const WORTH_A_WORKER = { ideal: 2000, real: 60 };

/** All that a report says: a day or its plan, or the lane and the lanes near it that it is compared with. */
export async function study(
  model: Model,
  options: Partial<PlanOptions> = {},
): Promise<Findings | DayFindings> {
  const lane = describeModel(model);
  const { onProgress, signal, workers, targets, seed } = options;
  if (lane.needs === "simulateDay") {
    const day = await (targets
      ? planDay(model, { ...options, targets })
      : (evaluate(model, options) as Promise<Day>));
    return { model, lane, day, warnings: day.warnings };
  }
  const stray = (["targets", "vary", "maxBooths", "maxLanes", "days", "seed"] as const).find(
    (name) => options[name] !== undefined,
  );
  if (stray)
    throw new InputError(`${stray} is for a report on a schedule, but the model's arrivals are steady.`, {
      path: [stray],
    });
  const shares = [0, 0, 0, 0];
  const stage = (index: number) => ({
    signal,
    onProgress({ done, total }: Progress) {
      shares[index] = done / total;
      onProgress?.({ done: Math.round(100 * sum(shares)), total: lane.room === undefined ? 300 : 400 });
    },
  });
  const own = async () => {
    // Workers get their orders before this thread is busy.
    await new Promise((resolve) => setTimeout(resolve));
    const result = (await evaluate(model, { signal, seed })) as Result | Simulation;
    // A result tests itself when its checks are read, and no page is written from one that fails.
    void result.checks;
    return { result, ...(await chartsOf(model, lane, stage)) };
  };
  const [found, orders] = await Promise.all([own(), compareOrders(model, lane, stage(3), workers)]);
  const failures = [found.demand, found.losses, found.boothCount, orders].flatMap((part) =>
    part && "isFailure" in part ? part.missing : [],
  );
  return {
    model,
    lane,
    ...found,
    orders,
    warnings: [...("warnings" in found.result ? found.result.warnings : []), ...failures],
  };
}

async function chartsOf(model: Model, lane: ModelDescription, stage: (index: number) => SearchOptions) {
  const demand = await attempt("effect of demand", () => demandChart(model, stage(0)));
  const losses =
    lane.room === undefined
      ? undefined
      : await attempt("effect of demand on losses", () =>
          demandChart(model, { ...stage(1), measures: ["probability.lost"] }),
        );
  const boothCount = await attempt("effect of the number of booths", () => boothCountChart(model, stage(2)));
  return { demand, losses, boothCount };
}

/** How many orders a report has to compare, the most that it will, and whether they repay a worker. */
function ordersOf(lane: ModelDescription) {
  const count = lane.needs || lane.lanes ? 1 : countOrders(lane);
  const kind = lane.moveUp || lane.room !== undefined ? "real" : "ideal";
  // Each order of a longer lane costs more.
  const exhaustiveLimit = Math.floor(MOST_ORDERS[kind] / Math.max(1, lane.booths.length / 7) ** 2);
  return { count, exhaustiveLimit, usesWorkers: count >= WORTH_A_WORKER[kind] && count <= exhaustiveLimit };
}

/** Whether a report on this model gives its `workers` anything to do, so that they are worth starting early. */
export function usesOrderWorkers(model: Model): boolean {
  return ordersOf(describeModel(model)).usesWorkers;
}

async function compareOrders(
  model: Model,
  lane: ModelDescription,
  search: SearchOptions,
  workers: Workers | undefined,
): Promise<Findings["orders"]> {
  const { count, exhaustiveLimit, usesWorkers } = ordersOf(lane);
  if (count === 1) return undefined;
  const tooMany = { missing: "The booths have too many orders to compare them all here." };
  if (count > exhaustiveLimit) return tooMany;
  const ranking = await attempt("ranking of orders", () =>
    rankOrders(model, {
      top: 4,
      exhaustiveLimit,
      workers: usesWorkers ? workers : undefined,
      ...search,
    }),
  );
  return "found" in ranking && !ranking.found.exhaustive ? tooMany : ranking;
}

/** The lane's own figures stand even where a lane near it is past a limit. The page and its warnings both say so. */
async function attempt<T>(what: string, compute: () => Promise<T>): Promise<Optional<T>> {
  try {
    return { found: await compute() };
  } catch (error) {
    if (!(error instanceof PhasetypeError)) throw error;
    return { missing: `The ${what} is left out. ${error.message}`, isFailure: true };
  }
}

/** K! / (n₁! n₂! …), where nᵢ booths are alike. */
function countOrders({ booths }: ModelDescription): number {
  const seen = new Map<string, number>();
  return booths.reduce((orders, { description, mean, sd }, i) => {
    const key = `${description} ${mean} ${sd}`;
    const alike = (seen.get(key) ?? 0) + 1;
    seen.set(key, alike);
    return (orders * (i + 1)) / alike;
  }, 1);
}
