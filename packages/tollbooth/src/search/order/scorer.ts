import { ConvergenceError } from "@phasetype/linalg";
import { AnyOrder, type Joiner, joinerFor, relativeGap } from "../../clearing/index.js";
import { missing, valueIn } from "../../evaluate/exact.js";
import type { Measure } from "../../evaluate/paths.js";
import { lazy } from "../../lazy.js";
import type { Lane } from "../../model/lane.js";
import { createResult } from "../../result/result.js";
import { countKinds, headLength, type Kinds, kindsOf, type Sequence, sequencesOf } from "../../sequences.js";
import { Extremes, type Scored } from "./extremes.js";

/** Some orders to score: those listed, or all that begin with one of `heads`, which hold the same booths. `isFinal` asks for a long run. */
export type Work =
  | { readonly sequences: readonly Sequence[]; readonly isFinal?: boolean }
  | { readonly heads: readonly Sequence[]; readonly top: number };

/** For listed orders, the score of each. For heads, the `top` least and greatest. */
export interface Scores {
  readonly evaluated: number;
  readonly scored: readonly Scored[];
}

/** What a search needs of a model and a measure. */
export interface OrderScorer extends Pick<Scorer, "kinds" | "measure" | "headSize" | "canJoin" | "score"> {
  readonly isSimulated?: boolean;
}

/** Scores the orders of one lane on one measure. What does not depend on the order is done once. */
export class Scorer {
  readonly kinds: Kinds;
  private readonly shared: AnyOrder;
  private readonly joiner: () => Joiner | null;

  constructor(
    private readonly lane: Lane,
    readonly measure: Measure,
  ) {
    this.kinds = kindsOf(lane);
    this.shared = new AnyOrder(lane);
    this.joiner = lazy(() => joinerFor(this.shared, this.kinds, this.measure.path));
  }

  /** The entries that a head keeps for each of its starts. */
  get headSize(): number {
    return this.joiner()?.headSize ?? 0;
  }

  /** Solves one order in full, checks included. */
  solve(sequence: Sequence): number {
    const booths = sequence.map((kind) => ({ name: "", law: this.kinds.laws[kind] }));
    const solution = this.shared.solve(booths.map((booth) => booth.law));
    const { lane, measure } = this;
    return valueIn(createResult({ ...lane, booths }, solution), measure) ?? missing(measure.path, measure);
  }

  /** Whether heads can be scored. Some ratios are differences, which lose their digits at light loads. */
  canJoin(): boolean {
    const { given } = this.kinds;
    const joiner = this.joiner();
    if (!joiner) return false;
    let joined = Number.NaN;
    const half = headLength(given.length);
    joiner.join([given.slice(0, half)], [given.slice(half).reverse()], (value) => {
      joined = value;
    });
    return relativeGap(joined, this.solve(given)) < 1e-9;
  }

  score(work: Work): Scores {
    if ("heads" in work) return this.scoreHeads(work.heads, work.top);
    const scored = work.sequences.map((sequence) => ({ sequence, value: this.solve(sequence) }));
    return { evaluated: scored.length, scored };
  }

  private scoreHeads(heads: readonly Sequence[], top: number): Scores {
    const taken = countKinds(heads[0], this.kinds.laws.length);
    const tails = sequencesOf(this.kinds.counts.map((count, kind) => count - taken[kind]));
    const [least, greatest] = [new Extremes(top, 1), new Extremes(top, -1)];
    let evaluated = 0;
    (this.joiner() as Joiner).join(heads, tails, (value, head, tail) => {
      evaluated++;
      if (!Number.isFinite(value)) {
        throw new ConvergenceError(`${this.measure.path} could not be computed for every order.`, {
          residual: 1,
        });
      }
      if (!least.wants(value) && !greatest.wants(value)) return;
      const entry = { sequence: [...head, ...tail.toReversed()], value: Math.max(0, value) };
      least.offer(entry);
      greatest.offer(entry);
    });
    return { evaluated, scored: [...new Set([...least.list(), ...greatest.list()])] };
  }
}
