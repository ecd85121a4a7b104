import { checkWhole } from "@phasetype/linalg";
import type { MeasureKind } from "../../evaluate/measures.js";
import type { Unit } from "../../model/lane.js";
import { parseSite } from "../../model/parse.js";
import { steady } from "../../model/plaza.js";
import type { Model } from "../../model/schema.js";
import { checkOptions } from "../../options.js";
import { pacer, type SearchOptions } from "../../pacing.js";
import { boothNumbers, chunksOf, countSequences, type Sequence } from "../../sequences.js";
import { outputsOf, type Workers } from "../../workers.js";
import type { Evidence } from "../rows.js";
import { everyOrder, SOLVED_AT_ONCE } from "./exhaustive.js";
import { Extremes, type Scored } from "./extremes.js";
import { searchLocally } from "./local-search.js";
import type { Scores, Work } from "./scorer.js";
import { arranged, ordersJob, scorerOf } from "./trials.js";

export interface OrderOptions extends SearchOptions {
  /** The path of the measure. The default is `time.sojourn.mean`. */
  minimize?: string;
  /** The group or the stop whose booths are arranged. The default is the first whose booths differ. */
  of?: string;
  /** How many of the best and of the worst to keep. The default is 5. */
  top?: number;
  /**
   * The most orders that are all tried; past it the search is local. The default is the work of ten distinct
   * booths for a mean, of seven for a percentile or a variance, and of five where orders are simulated.
   */
  exhaustiveLimit?: number;
  /** Seeds a local search, and any runs. The default is 1. */
  seed?: number;
  /** Spreads the work. The ranking does not depend on it. */
  workers?: Workers;
}

export interface RankedOrder {
  /** The model's booths, counted from 1 with each `count` spelt out, downstream first. */
  readonly order: number[];
  readonly value: number;
  /** The 95% interval of a simulated value. Null where it has none, as for a variance. */
  readonly interval?: [low: number, high: number] | null;
}

export interface OrderRanking extends Readonly<Evidence> {
  /** The path that was minimized. */
  readonly measure: string;
  readonly kind: MeasureKind;
  readonly unit: Unit | null;
  /** The group or the stop whose booths were arranged, where the model has several. */
  readonly of?: string;
  /** Whether every order was tried, so that the best is proven, unless it is simulated. */
  readonly exhaustive: boolean;
  /** Whether the signal ended the search early. The ranking is then of the orders tried so far. */
  readonly interrupted: boolean;
  /** Distinct orders tried. Identical booths are not permuted. */
  readonly evaluated: number;
  /** The best first. */
  readonly best: RankedOrder[];
  /** The worst first. */
  readonly worst: RankedOrder[];
  readonly given: RankedOrder;
  /** The rule of thumb: the shortest mean service furthest downstream. */
  readonly fastestFirst: RankedOrder;
}

/** For a measure whose halves can be joined, one that is solved, and one that is simulated: the booths tried in full, and a local budget. */
const EFFORT = {
  joined: { booths: 10, budget: 6000 },
  solved: { booths: 7, budget: 900 },
  simulated: { booths: 5, budget: 240 },
};

/**
 * Ranks the arrangements of a lane's booths. An abort does not reject: it gives the best so far. What no exact method
 * gives is simulated, every order on the same arrivals, and the orders listed are run again ten times as long.
 *
 * @throws InputError for a bad model, option or path.
 * @throws UnstableError if the load, which no order changes, is 1 or more.
 */
export async function rankOrders(model: Model, options: OrderOptions = {}): Promise<OrderRanking> {
  checkOptions(options, ["minimize", "of", "top", "exhaustiveLimit", "seed", "workers"]);
  const { minimize = "time.sojourn.mean", top = 5, exhaustiveLimit, seed = 1, workers, signal } = options;
  for (const [name, count] of Object.entries({ top, exhaustiveLimit, "workers.count": workers?.count }))
    if (count !== undefined) checkWhole(count, name, 1);
  checkWhole(seed, "seed", 0);
  const plaza = steady(parseSite(model));
  const ordering = { path: minimize, seed, of: options.of };
  const scorer = scorerOf(plaza, ordering);
  const { kinds, measure } = scorer;
  const job = ordersJob(plaza, scorer);
  const runAll: RunAll = async (pieces, receive) => {
    function* inputs() {
      for (const work of pieces) yield { ...ordering, work };
    }
    for await (const scores of outputsOf(job, inputs(), workers)) await receive(scores);
  };
  const booths = kinds.given.length;
  const fastestFirst = kinds.given.toSorted((a, b) => kinds.laws[a].mean - kinds.laws[b].mean || a - b);
  let anchors = scorer.score({ sequences: distinct([kinds.given, fastestFirst]) }).scored;

  const joined = scorer.canJoin();
  const effort = joined ? EFFORT.joined : scorer.isSimulated ? EFFORT.simulated : EFFORT.solved;
  const perOrder = Math.max(1, booths / effort.booths) ** 2;
  const budget = Math.ceil(Math.max(effort.budget / perOrder, 3 * booths));
  const orders = countSequences(kinds.counts);
  const affordable = Math.max(countSequences(new Array(effort.booths).fill(1)) / perOrder, budget);
  const exhaustive = orders <= (exhaustiveLimit ?? affordable);

  let extremes = [new Extremes(top, 1), new Extremes(top, -1)];
  const pace = pacer(options);
  let evaluated = 0;
  let seen: readonly Scored[] = [];
  const record = (scores: Scores) => {
    evaluated += scores.evaluated;
    for (const entry of scores.scored) for (const kept of extremes) kept.offer(entry);
  };
  let interrupted = false;
  try {
    await pace(0, exhaustive ? orders : budget);
    if (exhaustive) {
      await runAll(everyOrder(scorer, joined, top), (scores) => {
        record(scores);
        return pace(evaluated, orders);
      });
    } else {
      const score = rememberingScorer(runAll, record, (done) => pace(Math.min(done, budget), budget));
      const starts = distinct([kinds.given, fastestFirst, fastestFirst.toReversed()]);
      await searchLocally({ starts, sign: 1, seed, budget: (2 * budget) / 3, score });
      await searchLocally({ starts, sign: -1, seed, budget: budget / 3, score });
    }
    if (scorer.isSimulated) {
      const listed = [...anchors, ...extremes.flatMap((kept) => kept.list())].map(({ sequence }) => sequence);
      const finals: Scored[] = [];
      const pieces = distinct(listed).map((sequence) => ({ sequences: [sequence], isFinal: true }));
      await runAll(pieces, ({ scored }) => {
        finals.push(...scored);
        return pace(evaluated, evaluated);
      });
      anchors = anchors.flatMap(({ sequence }) => finals.filter((entry) => same(entry.sequence, sequence)));
      extremes = [new Extremes(top, 1), new Extremes(top, -1)];
      for (const entry of finals) for (const kept of extremes) kept.offer(entry);
      seen = finals;
    }
  } catch (error) {
    if (!signal?.aborted || error !== signal.reason) throw error;
    interrupted = !exhaustive || evaluated < orders || scorer.isSimulated === true;
  }

  // An order that is both ranked and an anchor has one value. A search that was cut short may lack the anchors.
  const ranked = extremes.flatMap((kept) => kept.list());
  const settled = anchors.map(
    (anchor) => ranked.find((entry) => same(entry.sequence, anchor.sequence)) ?? anchor,
  );
  if (interrupted) {
    for (const kept of extremes) {
      for (const anchor of settled)
        if (!kept.list().some((entry) => same(entry.sequence, anchor.sequence))) kept.offer(anchor);
    }
  }
  const named = ({ sequence, ...figures }: Scored): RankedOrder => ({
    order: boothNumbers(kinds, sequence),
    ...figures,
  });
  return {
    measure: measure.path,
    kind: measure.kind,
    unit: plaza.unit,
    ...(plaza.groups.length + plaza.later.length > 1 && { of: arranged(plaza, options.of).name }),
    ...(scorer.isSimulated && { method: "simulation", withinNoise: interrupted || isClose(seen) }),
    exhaustive: evaluated === orders,
    interrupted,
    evaluated: Math.max(evaluated, anchors.length),
    best: extremes[0].list().map(named),
    worst: extremes[1].list().map(named),
    given: named(settled[0]),
    fastestFirst: named(settled[settled.length - 1]),
  };
}

/** Whether the interval of the best order meets that of another, or they have none. */
function isClose(entries: readonly Scored[]): boolean {
  const [best, ...others] = entries.toSorted((a, b) => a.value - b.value);
  return others.some(({ interval }) => !interval || !best.interval || interval[0] <= best.interval[1]);
}

const same = (a: Sequence, b: Sequence) => a.every((kind, i) => kind === b[i]);

const distinct = (sequences: readonly Sequence[]) => [
  ...new Map(sequences.map((sequence) => [sequence.join(), sequence])).values(),
];

/** Does pieces of work, and hands each outcome to `receive`. */
type RunAll = (pieces: Iterable<Work>, receive: (scores: Scores) => Promise<void>) => Promise<void>;

/** Scores lists of orders, solving and recording each order only once. `advance` hears how many were asked for. */
function rememberingScorer(
  runAll: RunAll,
  record: (scores: Scores) => void,
  advance: (asked: number) => Promise<void>,
): (sequences: readonly Sequence[]) => Promise<Scored[]> {
  const known = new Map<string, Scored>();
  let asked = 0;
  return async (sequences) => {
    const fresh = distinct(sequences).filter((sequence) => !known.has(sequence.join()));
    const pieces = [...chunksOf(fresh, SOLVED_AT_ONCE)].map((chunk) => ({ sequences: chunk }));
    await runAll(pieces, (scores) => {
      record(scores);
      for (const entry of scores.scored) known.set(entry.sequence.join(), entry);
      return advance(asked);
    });
    asked += sequences.length;
    await advance(asked);
    return sequences.map((sequence) => known.get(sequence.join()) as Scored);
  };
}
