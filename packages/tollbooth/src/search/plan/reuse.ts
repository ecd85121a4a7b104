import type { Block } from "./blocks.js";
import { handsOnTheSame, type PlanTrial, type TryPlan } from "./trial.js";

/** A `TryPlan` that with `only` runs just those periods, each stretch of them from empty lanes. */
type TryPeriods = (counts: readonly number[], only?: readonly number[]) => Promise<PlanTrial>;

/** The periods run on each side of a change, at first. */
const MARGIN = 2;
/** Past this share of the periods, the whole day is run. */
const MOST = 0.8;
/** The earlier trials that are kept. */
const KEPT = 8;

/** Periods `from` to `to`, around some whose count has changed. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly changed: number[];
}

function stretchesOf(changed: readonly number[], margins: readonly number[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const i of changed) {
    let next = {
      from: Math.max(0, i - margins[i]),
      to: Math.min(margins.length - 1, i + margins[i]),
      changed: [i],
    };
    for (let last = stretches.at(-1); last && last.to + 1 >= next.from; last = stretches.at(-1)) {
      stretches.pop();
      next = {
        from: Math.min(last.from, next.from),
        to: Math.max(last.to, next.to),
        changed: [...last.changed, ...next.changed],
      };
    }
    stretches.push(next);
  }
  return stretches;
}

/**
 * Spares a search from running again what it knows. Two plans on the same days give a vehicle the same passage once
 * the queue has forgotten where they differ. So only a stretch around each change is run, and it replaces that part
 * of an earlier trial if it hands on the same queue at both its ends. Otherwise it is widened.
 */
export function reusing(tryPlan: TryPeriods, slots: readonly Block[]): TryPlan {
  const margins = slots.map(() => MARGIN);
  const earlier: { counts: readonly number[]; trial: PlanTrial }[] = [];

  async function patched(counts: readonly number[]): Promise<PlanTrial> {
    const [nearest] = earlier
      .map(({ trial, counts: others }) => ({
        trial,
        changed: counts.flatMap((count, i) => (count === others[i] ? [] : i)),
      }))
      .sort((a, b) => a.changed.length - b.changed.length);
    if (!nearest) return tryPlan(counts);
    const periods = [...nearest.trial.periods];
    // Each round settles a stretch or doubles its margins, so it ends.
    for (let { changed } = nearest; changed.length > 0; ) {
      const stretches = stretchesOf(changed, margins);
      const only = stretches.flatMap(({ from, to }) => slots.slice(from, to + 1).map((_, k) => from + k));
      if (only.length > MOST * slots.length) return tryPlan(counts);
      const run = [...periods];
      for (const [k, period] of (await tryPlan(counts, only)).periods.entries()) run[only[k]] = period;
      changed = stretches.flatMap(({ from, to, changed: own }) => {
        // The first period only fills the lanes.
        const isWarm =
          from === 0 ||
          (handsOnTheSame(run[from], periods[from]) && run[from].clearedBy < slots[own[0]].start);
        if (isWarm && (to === slots.length - 1 || handsOnTheSame(run[to], periods[to]))) {
          for (let i = from === 0 ? 0 : from + 1; i <= to; i++) periods[i] = run[i];
          return [];
        }
        for (const i of own) margins[i] *= 2;
        return own;
      });
    }
    return { ...nearest.trial, periods };
  }

  return async (counts) => {
    const trial = await patched(counts);
    if (earlier.unshift({ counts: [...counts], trial }) > KEPT) earlier.pop();
    return trial;
  };
}
