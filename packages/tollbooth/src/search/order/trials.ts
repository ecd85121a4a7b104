import { InputError } from "@phasetype/linalg";
import { Evaluation, isSimulated } from "../../evaluate/evaluation.js";
import { type Measure, parseMeasure } from "../../evaluate/paths.js";
import { isSolvable, laneOf, type Plaza, type SteadyPlaza, steady } from "../../model/plaza.js";
import { unstableLane } from "../../model/unstable.js";
import { type Kinds, kindsOf, type Sequence } from "../../sequences.js";
import type { Job } from "../../workers.js";
import type { Scored } from "./extremes.js";
import { type OrderScorer, Scorer, type Scores, type Work } from "./scorer.js";

/** The vehicles on which every order is tried. Those that are listed get a full run. */
const SCREENED = 100_000;

/** Scores each order as a search scores a layout: exactly where lanes are chosen at random, or else by a run. */
class TrialScorer implements OrderScorer {
  readonly kinds: Kinds;
  readonly isSimulated: boolean;
  readonly headSize = 0;

  constructor(
    private readonly plaza: SteadyPlaza,
    readonly measure: Measure,
    private readonly seed: number,
  ) {
    this.kinds = kindsOf(plaza);
    this.isSimulated = isSimulated(plaza, measure);
  }

  canJoin(): boolean {
    return false;
  }

  score(work: Work): Scores {
    const scored = "heads" in work ? [] : work.sequences.map((sequence) => this.try(sequence, work.isFinal));
    return { evaluated: scored.length, scored };
  }

  private try(sequence: Sequence, isFinal = false): Scored {
    const { plaza, kinds, measure } = this;
    const booths = sequence.map((kind) => plaza.booths[kinds.given.indexOf(kind)]);
    const layout = new Evaluation({ ...plaza, booths }, [measure], {
      seed: this.seed,
      vehicles: isFinal ? undefined : SCREENED,
    });
    if (!layout.stable) throw unstableLane(plaza, layout.load);
    const { value, isExact, interval } = layout.figure(measure);
    if (value === null)
      throw new InputError(`${measure.path} has no value in this model. Choose another measure.`);
    return { sequence, value, ...(!isExact && { interval }) };
  }
}

/** The scorer of a model's orders on one measure. */
export function scorerOf(plaza: SteadyPlaza, path: string, seed: number): OrderScorer {
  const measure = parseMeasure(path, { unit: plaza.unit, booths: plaza.booths.length });
  const isOneExactLane = plaza.lanes === 1 && isSolvable(plaza) && !isSimulated(plaza, measure);
  return isOneExactLane ? new Scorer(laneOf(plaza), measure) : new TrialScorer(plaza, measure, seed);
}

/** Scores orders on any thread. `scorer` is the one that this thread has already. */
export function ordersJob(
  plaza: Plaza,
  scorer?: OrderScorer,
): Job<{ path: string; seed: number; work: Work }, Scores> {
  let last: { key: string; scorer: OrderScorer } | undefined;
  return {
    name: "orders",
    here({ path, seed, work }) {
      const key = `${seed} ${path}`;
      if (last?.key !== key) last = { key, scorer: scorer ?? scorerOf(steady(plaza), path, seed) };
      return last.scorer.score(work);
    },
  };
}
