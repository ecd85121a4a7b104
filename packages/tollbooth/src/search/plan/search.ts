import type { MeasureValues } from "../rows.js";
import type { Goal } from "../targets.js";
import type { Block } from "./blocks.js";
import { handsOnTheSame, type PeriodTrial, type PlanTrial, type Reading, type TryPlan } from "./trial.js";

/** How one period of a plan stands against the targets. */
export interface PeriodVerdict {
  /** Each target's measure, and its 95% interval. Null where the period has no such value. */
  values: MeasureValues;
  intervals: Record<string, [low: number, high: number] | null>;
  /** False where no count was found that meets the targets, or the report misses one by more than its noise. */
  meets: boolean;
  /** Whether a bound lies within an interval, with this count or with one fewer. Other days may give another count. */
  withinNoise: boolean;
  /** Where the model rests on measurements: the share of plausible models in which it meets the targets. */
  confidence?: number;
}

/** How some readings stand against their goals. A miss within the noise counts only if it `isStrict`. */
export function verdictOn(
  goals: readonly Goal[],
  readings: readonly Reading[],
  isStrict = false,
): PeriodVerdict {
  const byPath = <T>(pick: (reading: Reading) => T) =>
    Object.fromEntries(goals.map(({ target }, g) => [target.path, pick(readings[g])]));
  return {
    values: byPath(({ value }) => value),
    intervals: byPath(({ interval }) => interval),
    meets: readings.every(({ best, miss }) => (isStrict ? miss : best) <= 0),
    withinNoise: readings.some(({ best, worst }) => best <= 0 && worst > 0),
  };
}

/** Periods this far apart are first tried with one fewer in the same run. */
const SPACING = 4;

/** A miss by this many half-widths, three standard errors, is not tried again on more days. */
const CLEAR = 1.5;

/** A period is given up after this many raises in a row that have not cut its miss by `GAIN`. */
const STALLS = 4;
const GAIN = 0.02;

/** Raising one period may free its neighbour, so raising and cutting take turns, at most so often. */
const TURNS = 3;

/** What is known of one fewer in a period: nothing, or that it misses, narrowly or clearly. */
type Fewer = "untried" | "withinNoise" | "misses" | "clearlyMisses";

/**
 * Finds what to open in each period. To it, a block is one period. It raises every
 * period that misses, then cuts one from every period that can spare it.
 *
 * A run of the whole day tries many cuts at once, so the cost grows with the length of the day and not with its
 * square. A miss is laid to one cut only where the queue has forgotten the cut before; the others are tried
 * again, further apart.
 */
export class PlanSearch {
  private readonly fewer: Fewer[];
  /** The periods that no count has brought to the targets. They keep their best, which cuts nearby must not worsen. */
  private readonly givenUp = new Set<number>();

  constructor(
    private readonly slots: readonly Block[],
    public counts: number[],
    private readonly most: number,
    private readonly goals: readonly Goal[],
  ) {
    this.fewer = slots.map(() => (goals.length > 0 ? "untried" : "misses"));
  }

  /** Brings the plan to one that meets the targets, with nothing to spare, on these days. Returns its trial. */
  async improve(tryPlan: TryPlan): Promise<PlanTrial> {
    this.fewer.forEach((known, i) => {
      if (known !== "clearlyMisses") this.fewer[i] = "untried";
    });
    let trial = await this.raise(tryPlan);
    for (let turn = 0; turn < TURNS && (await this.cut(tryPlan, trial)); turn++)
      trial = await this.raise(tryPlan);
    return trial;
  }

  /** Opens one more wherever days that the search did not see miss by more than their noise. Says whether any did. */
  mend({ periods }: PlanTrial): boolean {
    const missed = periods.flatMap(({ readings }, i) =>
      !this.givenUp.has(i) && this.counts[i] < this.most && readings.some(({ best }) => best > 0) ? i : [],
    );
    for (const i of missed) {
      this.counts[i]++;
      // The search's own days passed the lower count.
      this.fewer[i] = "withinNoise";
    }
    return missed.length > 0;
  }

  /** How a period of block i stands on days that the search did not see. */
  verdictOn(i: number, readings: readonly Reading[]): PeriodVerdict {
    const verdict = verdictOn(this.goals, readings, this.givenUp.has(i));
    return {
      ...verdict,
      withinNoise: verdict.withinNoise || ["untried", "withinNoise"].includes(this.fewer[i]),
    };
  }

  /** Opens more wherever a target is missed. Every round raises a count or gives up a period, so it ends. */
  private async raise(tryPlan: TryPlan): Promise<PlanTrial> {
    const tried = new Map<number, { raises: number; stalls: number; miss: number; count: number }>();
    for (;;) {
      const trial = await tryPlan(this.counts);
      const misses = trial.periods.map((period, i) => (this.givenUp.has(i) ? 0 : this.missOf(period)));
      if (misses.every((miss) => miss === 0)) return trial;
      const counts = [...this.counts];
      const raiseTo = (i: number, count: number) => {
        counts[i] = Math.max(counts[i], Math.min(this.most, count));
        for (const near of [i - 1, i, i + 1]) if (near in counts) this.fewer[near] = "untried";
      };
      misses.forEach((miss, i) => {
        if (miss === 0) return;
        const count = this.counts[i];
        const best = tried.get(i) ?? { raises: 0, stalls: -1, miss: Infinity, count };
        tried.set(i, best);
        if (miss < (1 - GAIN) * best.miss) Object.assign(best, { stalls: 0, miss, count });
        else best.stalls++;
        const neighbours = [i - 1, i + 1].filter(
          (near) => near in counts && !this.givenUp.has(near) && this.counts[near] < this.most,
        );
        if (best.stalls >= STALLS || (count === this.most && best.stalls > 0 && neighbours.length === 0)) {
          this.givenUp.add(i);
          counts[i] = best.count;
          return;
        }
        raiseTo(i, count + 1 + Math.floor(best.raises++ / 4));
        // The fault may be a queue left by the period before, or too little open for those who wait into the next.
        if (best.stalls > 0) for (const near of neighbours) raiseTo(near, this.counts[near] + 1);
      });
      this.counts = counts;
    }
  }

  /** The sum of a period's misses, each as a share of its bound. */
  private missOf({ readings }: PeriodTrial): number {
    return readings.reduce(
      (sum, { miss }, g) => sum + Math.max(0, miss) / (this.goals[g].target.bound || 1),
      0,
    );
  }

  /** Closes one wherever that keeps the targets, and says whether it closed any. Each round settles a cut or spaces it wider. */
  private async cut(tryPlan: TryPlan, start: PlanTrial): Promise<boolean> {
    const known = [...start.periods];
    const spacing = this.slots.map(() => SPACING);
    let hasCut = false;
    for (let cuts = this.nextCuts(spacing); cuts.length > 0; cuts = this.nextCuts(spacing)) {
      const { periods } = await tryPlan(
        this.counts.map((count, i) => (cuts.includes(i) ? count - 1 : count)),
      );
      for (const { members, from, to } of this.groupsOf(cuts, periods, known)) {
        const missed = this.missesIn(from, to, members, periods, known);
        if (missed.length === 0) {
          for (const i of members) this.counts[i]--;
          for (let i = from; i < to; i++) known[i] = periods[i];
          hasCut = true;
          continue;
        }
        // The first cut of a group is alone to blame for whatever happens before the second can be felt.
        const [first, second] = members;
        const own = missed.filter(
          ({ period }) => second === undefined || periods[period].clearedBy < this.slots[second].start,
        );
        if (own.length > 0) this.fewer[first] = verdictOf(own.map(({ reading }) => reading));
        else for (const i of members) spacing[i] *= 2;
      }
    }
    return hasCut;
  }

  /** Periods that have yet to be tried with one fewer, as many as can be kept apart. Where vehicles come, one stays open. */
  private nextCuts(spacing: readonly number[]): number[] {
    const cuts: number[] = [];
    let open = this.counts.filter((count) => count > 0).length;
    this.counts.forEach((count, i) => {
      if (this.fewer[i] !== "untried") return;
      const last = cuts.at(-1);
      if (count === 0 || this.givenUp.has(i) || (count === 1 && this.slots[i].rate > 0))
        this.fewer[i] = "clearlyMisses";
      else if (count === 1 && open === 1) this.fewer[i] = last === undefined ? "clearlyMisses" : "untried";
      else if (last === undefined || i - last >= Math.max(spacing[i], spacing[last])) {
        cuts.push(i);
        if (count === 1) open--;
      }
    });
    return cuts;
  }

  /**
   * Cuts whose effects run into each other, and the periods from `from` up to `to` that they may have changed. A
   * group ends with a period that hands on the same queue as before, and is over before the next cut begins.
   */
  private groupsOf(cuts: readonly number[], periods: readonly PeriodTrial[], known: readonly PeriodTrial[]) {
    const groups = [{ members: [cuts[0]], from: 0, to: periods.length }];
    for (let c = 1; c < cuts.length; c++) {
      const group = groups[groups.length - 1];
      let end = cuts[c] - 2;
      const isBoundary = (i: number) =>
        periods[i].clearedBy < this.slots[cuts[c]].start && handsOnTheSame(periods[i], known[i]);
      while (end > cuts[c - 1] && !isBoundary(end)) end--;
      if (end <= cuts[c - 1]) group.members.push(cuts[c]);
      else {
        group.to = end + 1;
        groups.push({ members: [cuts[c]], from: end + 1, to: periods.length });
      }
    }
    return groups;
  }

  /** The misses that these cuts have caused. Far from them, a figure that has barely moved only shows the noise. */
  private missesIn(
    from: number,
    to: number,
    cuts: readonly number[],
    periods: readonly PeriodTrial[],
    known: readonly PeriodTrial[],
  ) {
    return periods.slice(from, to).flatMap(({ readings }, offset) => {
      const period = from + offset;
      const isNear = cuts.some((cut) => Math.abs(cut - period) <= 1);
      return readings.flatMap((reading, g) => {
        const before = known[period].readings[g].miss;
        const hasMoved =
          reading.miss === Infinity
            ? before < Infinity
            : reading.miss - before > (reading.miss - reading.best) / 2;
        return reading.miss > 0 && (hasMoved || (isNear && before <= 0)) ? [{ period, reading }] : [];
      });
    });
  }
}

function verdictOf(misses: readonly Reading[]): Fewer {
  if (misses.some(({ miss, best }) => miss === Infinity || miss > CLEAR * (miss - best)))
    return "clearlyMisses";
  return misses.some(({ best }) => best > 0) ? "misses" : "withinNoise";
}
