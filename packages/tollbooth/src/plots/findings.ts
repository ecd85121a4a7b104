// What a report says of one steady site beyond its own figures: the sites near it that it is compared with.
import { PhasetypeError } from "@phasetype/linalg";
import { evaluate } from "../evaluate/evaluate.js";
import { nodeAt } from "../evaluate/fields.js";
import { describeMeasure } from "../evaluate/paths.js";
import type { Simulation } from "../evaluate/simulation-types.js";
import { describeModel, type ModelDescription } from "../model/describe.js";
import type { Model } from "../model/schema.js";
import type { SearchOptions } from "../pacing.js";
import type { Result } from "../result/result.js";
import { type OrderRanking, rankOrders } from "../search/order/rank.js";
import type { Target } from "../search/targets.js";
import type { Workers } from "../workers.js";
import type { Chart } from "./chart.js";
import { boothCountChart, demandCharts, type LaneChartOptions, WAITS } from "./sweeps.js";
import { withTargets } from "./targets.js";

/** A part of the report that needs other lanes solved, or the reason why it is left out. */
export type Optional<T> = { found: T } | { missing: string; isFailure?: true };

/** The figures and the charts of steady demand. */
export interface Findings {
  /** A run, where no exact method takes the model. */
  result: Result | Simulation;
  /** Against demand: the wait, and then the losses and the other measures that have a target. */
  demand: Optional<Chart[]>;
  /** Undefined where lanes differ. */
  boothCount: Optional<Chart> | undefined;
  /** Undefined where the booths are all alike, or their orders cannot be solved. */
  orders: Optional<OrderRanking> | undefined;
  /** What is doubted, or left out. */
  warnings: string[];
}

/** A report tries every order or none: those of seven distinct booths, or of six where each is solved by itself. */
const MOST_ORDERS = { ideal: 5040, real: 720 };

/** Fewer orders are ranked sooner than a worker starts. */
const WORTH_A_WORKER = { ideal: 2000, real: 60 };

/** The eye reads a chart to a percent or two, so its runs are shorter and its draws fewer than those of a table. */
const FOR_A_CHART = { vehicles: 250_000, draws: 39 };

/** `stage` gives the signal and the progress of each of three stages. */
export async function findingsOf(
  model: Model,
  targets: readonly Target[],
  { workers, ...options }: Pick<LaneChartOptions, "seed" | "ranges" | "workers">,
  stage: () => SearchOptions,
): Promise<Findings> {
  const lane = describeModel(model);
  const stages = [stage(), stage(), stage()];
  const paths = new Set([
    ...WAITS,
    ...(lane.room === undefined ? [] : ["probability.lost"]),
    ...targets.map(({ path }) => path),
  ]);
  const byKind = new Map<string, string[]>();
  for (const path of paths) {
    if (["load", "capacity", "arrivalRate"].includes(path)) continue;
    const { kind } = describeMeasure(path);
    byKind.set(kind, [...(byKind.get(kind) ?? []), path]);
  }
  const own = async () => {
    // Workers get their orders before this thread is busy.
    await new Promise((resolve) => setTimeout(resolve));
    const result = (await evaluate(model, { signal: stages[0].signal, seed: options.seed })) as
      | Result
      | Simulation;
    // A result tests itself when its checks are read, and no page is written from one that fails.
    void result.checks;
    const marked = (chart: Chart, measures: readonly string[]) =>
      withTargets(
        chart,
        targets,
        lane.unit,
        Math.max(...measures.map((path) => Number(nodeAt(result, path)) || 0)),
      );
    const groups = [...byKind.values()];
    const run = { ...options, ...FOR_A_CHART, workers: lane.observed && workers };
    const demand = await attempt("effect of demand", async () =>
      (await demandCharts(model, groups, { ...run, ...stages[0] })).map((chart, i) =>
        marked(chart, groups[i]),
      ),
    );
    const boothCount = lane.groups
      ? undefined
      : await attempt("effect of the number of booths", async () =>
          marked(await boothCountChart(model, { ...run, ...stages[1] }), WAITS),
        );
    return { result, demand, boothCount };
  };
  const [found, orders] = await Promise.all([own(), compareOrders(model, lane, stages[2], workers)]);
  const failures = [found.demand, found.boothCount, orders].flatMap((part) =>
    part && "isFailure" in part ? part.missing : [],
  );
  return {
    ...found,
    orders,
    warnings: [...("warnings" in found.result ? found.result.warnings : []), ...failures],
  };
}

/** How many orders a report has to compare, the most that it will, and whether they repay a worker. */
function ordersOf(lane: ModelDescription) {
  const count = lane.needs || lane.lanes || lane.classes || lane.behind ? 1 : countOrders(lane);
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
