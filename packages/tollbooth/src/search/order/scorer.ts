import { ConvergenceError, UnstableError } from "@phasetype/linalg";
import { AnyOrder, type Joiner, joinerFor, relativeGap } from "../../clearing/index.js";
import { missing, valueIn } from "../../evaluate/exact.js";
import type { Measure } from "../../evaluate/paths.js";
import { lazy } from "../../lazy.js";
import type { Lane, ServiceLaw } from "../../model/lane.js";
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
  /** Whether orders share their work only where they have the same first booth. */
  readonly isByFirst?: boolean;
}

/** Scores the orders of one lane on one measure. What does not depend on the order is done once. */
export class Scorer {
  private readonly shared: AnyOrder;
  private joining?: Joiner | null;

  constructor(
    private readonly lane: Lane,
    readonly measure: Measure,
    readonly kinds = kindsOf(lane),
  ) {
    this.shared = new AnyOrder(lane);
  }

  private joiner(): Joiner | null {
    this.joining ??= joinerFor(this.shared, this.kinds, this.measure.path);
    return this.joining;
  }

  /** Frees the halves that are kept for later orders. */
  forget(): void {
    this.joining = undefined;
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
    const tails = tailsAfter(heads[0], this.kinds);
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

/**
 * Scores the orders of a lane in which a booth has one law in the first place and another behind it, as with
 * `behind`. The orders with the same first booth are those of one lane, whose first booth is a kind of its own.
 */
export class ScorerByFirst implements OrderScorer {
  readonly isByFirst = true;
  readonly kinds: Kinds;
  /** Null where the lane cannot keep up, which makes its orders the worst. */
  private readonly scorers: (() => Scorer | null)[];
  private last?: Scorer;

  /** @param later For each booth of `lane`, its law behind the first. */
  constructor(
    lane: Lane,
    later: readonly ServiceLaw[],
    readonly measure: Measure,
  ) {
    this.kinds = kindsOf(lane);
    const { laws, given } = this.kinds;
    this.scorers = laws.map((law, first) =>
      lazy(() => {
        const rest = later.toSpliced(given.indexOf(first), 1);
        const booths = [law, ...rest].map((own) => ({ name: "", law: own }));
        const own = { ...lane, booths };
        const kinds = {
          laws: [...laws.map((_, kind) => later[given.indexOf(kind)]), law],
          counts: [...this.kinds.counts.map((count, kind) => count - Number(kind === first)), 1],
          given: [laws.length, ...given.toSpliced(given.indexOf(first), 1)],
        };
        try {
          return new Scorer(own, measure, kinds);
        } catch (error) {
          if (error instanceof UnstableError && first !== given[0]) return null;
          throw error;
        }
      }),
    );
  }

  private get given(): Scorer {
    return this.scorers[this.kinds.given[0]]() as Scorer;
  }

  get headSize(): number {
    return this.given.headSize;
  }

  canJoin(): boolean {
    return this.scorers.every((scorer) => scorer()?.canJoin() ?? true);
  }

  score(work: Work): Scores {
    const own = (sequence: Sequence) => sequence.with(0, this.kinds.laws.length);
    if ("sequences" in work) {
      const scored = work.sequences.map((sequence) => ({
        sequence,
        value: this.scorers[sequence[0]]()?.solve(own(sequence)) ?? Infinity,
      }));
      return { evaluated: scored.length, scored };
    }
    const { heads, top } = work;
    const [[first]] = heads;
    const scorer = this.scorers[first]();
    if (!scorer) {
      const tails = [...tailsAfter(heads[0], this.kinds)];
      return this.score({ sequences: heads.flatMap((head) => tails.map((tail) => [...head, ...tail])) });
    }
    if (this.last !== scorer) this.last?.forget();
    this.last = scorer;
    const { evaluated, scored } = scorer.score({ heads: heads.map(own), top });
    return {
      evaluated,
      scored: scored.map(({ sequence, value }) => ({ sequence: sequence.with(0, first), value })),
    };
  }
}

function tailsAfter(head: Sequence, { counts }: Kinds): Iterable<Sequence> {
  const taken = countKinds(head, counts.length);
  return sequencesOf(counts.map((count, kind) => count - taken[kind]));
}
