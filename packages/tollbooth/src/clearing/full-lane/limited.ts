// The full lane where room is limited. Its ladder differs from level to level, and is found from the top down.
import {
  asColumn,
  asRow,
  type Dense,
  dot,
  factorMMatrix,
  identity,
  LimitError,
  type LU,
  pooled,
  rowSums,
  rowTimes,
  scale,
  sum,
  transpose,
  zeros,
} from "@phasetype/linalg";
import { Counts, VANISHING } from "../counts.js";
import { batchesOnly, inflowOf, type Overflow } from "../fill.js";
import { addColumns, addTo, columnsOf, rowsOf, stack } from "../grid/field.js";
import { capped, convolution, type Levels, levelMoment, levelOf, sumOfLevels } from "../levels.js";
import { admissions } from "../move-up.js";
import type { Setting } from "../setting.js";
import type { Filled, FullLane, Queueing } from "./full-lane.js";
import { foldDown } from "./ladder.js";
import { MOMENTS } from "./landing.js";

export interface LimitedQueue extends Queueing {
  /** The time spent on each level while all booths are taken and no pause is under way. */
  readonly times: Levels;
}

/** A rung is the ladder of one level: where the queue first lands below that level, from a clearing on it. */
interface Rung {
  /** From each phase, the first landing among the K levels below. */
  readonly heights: Dense;
  /** I − (the chance of being back on this level before that). */
  readonly returns: LU;
}

/** Arrivals are counted twice as far as it takes for less than this share of an inflow to be left. */
const NEGLIGIBLE = 1e-18;

/** Stands in for a step down that is too rare to compute, so that every level leads to the bottom. */
const TINY = 1e-100;

/** Multiplications that the ladder, or the pauses near the top, may take. */
const MOST_WORK = 4e10;

export class LimitedLane implements FullLane<LimitedQueue> {
  /** For the levels K…room. Far below the top they are one object. */
  private readonly rungs: Rung[] = [];
  /** From a clearing on a level w ≥ K, in each phase, to the next. Its columns start at level w − K. */
  private readonly steps: (level: number) => Dense;

  constructor(
    readonly setting: Setting,
    readonly maximum: Float64Array,
  ) {
    const { booths, room } = setting;
    const m = setting.arrivals.phases;
    this.steps = room < booths ? () => zeros(m, 0) : this.batchSteps();
    let alike = 0;
    for (let level = room; level >= booths; level--) {
      const [above, step] = [this.rungs[level + 1], this.steps(level)];
      // The steps below are the same, so once all the rungs that they reach agree, the next does too.
      if (alike * m > step.columns && step === this.steps(level + 1)) {
        this.rungs[level] = above;
        continue;
      }
      const rung = pooled(() => this.rungOf(step, level));
      const isAlike = above?.heights.data.every((p, i) => Math.abs(p - rung.heights.data[i]) <= 4e-16 * p);
      alike = isAlike ? alike + 1 : 0;
      this.rungs[level] = rung;
    }
  }

  landing(overflow: Overflow): Dense {
    const { booths, arrivals } = this.setting;
    const exits = this.exits(overflow);
    const padded = zeros(exits.rows, Math.max(exits.columns, booths * arrivals.phases));
    addColumns(padded, 0, exits);
    return this.fold(padded, 0, booths - 1);
  }

  follow(boundary: Levels, fill: (clearings: Levels) => Filled) {
    const { setting } = this;
    const { arrivals, booths, room } = setting;
    const m = arrivals.phases;
    const short = fill(boundary);
    const filled = room < booths ? short : fill(this.clearings(boundary, this.exits(short.overflow).data));
    const counts = new Counts(setting, inflowOf(setting, filled.overflow, this.maximum));
    while (counts.times.length <= room) counts.advance();
    const times = asColumn(stack(counts.times).data);
    const all = sumOfLevels(times, filled.pauses.waiting);
    const scaled = (factor: number): LimitedQueue => ({
      batches: () => zeros(m, 1),
      joining: factor * dot(levelMoment(rowsOf(all, 0, room * m), m, 0).data, arrivals.rates),
      refusing: scale(levelOf(all, m, room), factor).data,
      times: scale(times, factor),
    });
    return { filled, waiting: MOMENTS.map((k) => levelMoment(all, m, k)), scaled };
  }

  /** For each column of an overflow, a row with the level and the phase of the clearing that ends it. */
  private exits(overflow: Overflow): Dense {
    const { setting } = this;
    const inflow = inflowOf(setting, overflow, this.maximum);
    const rates = rowSums(transpose(inflow.rates));
    const counts = new Counts(setting, inflow);
    for (let last = setting.room; counts.times.length <= last; ) {
      counts.advance();
      const isOver =
        counts.entered && counts.passing().every((left, i) => Math.abs(left) <= NEGLIGIBLE * rates[i]);
      if (isOver) last = Math.min(last, 2 * counts.times.length);
    }
    const exits = counts.exits();
    return { ...exits, data: exits.data.map((p) => Math.max(0, p)) };
  }

  /**
   * A full batch is its K pauses and then max(V₁…V_K). Only a start so near the top that arrivals are lost in a
   * pause needs those pauses followed anew.
   */
  private batchSteps(): (level: number) => Dense {
    const { setting } = this;
    const { booths, room, pause } = setting;
    const m = setting.arrivals.phases;
    const during = transpose(this.exits(batchesOnly(identity(m))));
    /** The queue after the pauses, for starts on the `count` levels from K up, where the top is level `top`. */
    const afterPauses = (count: number, top: number) => {
      let queue = stack([zeros(booths * m, count * m), identity(count * m)]);
      for (const { after } of admissions({ ...setting, room: top }, queue)) queue = after;
      return queue;
    };
    const free = afterPauses(1, room);
    const near = pause ? Math.min(room - booths + 1, free.rows / m) : 0;
    const reach = Math.min(room + 1, (free.rows + during.rows) / m);
    const work = booths * m ** 2 * Math.max(room * reach, near * (near + booths) ** 2 * m);
    if (work > MOST_WORK) {
      throw new LimitError(
        `One batch may see ${reach} arrivals, and with room for ${room} that is past the limit of method "clearing". ` +
          "Use less room or a law with a smaller spread, or simulate the lane.",
        { size: work, limit: MOST_WORK },
      );
    }
    const clock = (queue: Levels, top: number) => {
      const table = capped(scale(during, 1), m, top);
      const blocks = Array.from({ length: table.rows / m }, (_, level) => levelOf(table, m, level));
      return transpose(capped(convolution(blocks)(queue), m, top));
    };
    const top = booths + near - 1;
    const nearTop = near > 0 ? clock(afterPauses(near, top), top) : zeros(0, 0);
    const far = clock(free, room);
    // Level n of `onward` is the sum of the levels from n on.
    const onward = transpose(far);
    for (let i = onward.data.length - m * m - 1; i >= 0; i--) onward.data[i] += onward.data[i + m * m];
    return (level) => {
      const [index, last] = [level - (room - near + 1), room - level + booths];
      if (index >= 0) return columnsOf(rowsOf(nearTop, index * m, m), index * m, nearTop.columns - index * m);
      if ((last + 1) * m >= far.columns) return far;
      const step = columnsOf(far, 0, (last + 1) * m);
      addColumns(step, last * m, transpose(levelOf(onward, m, last + 1)));
      return step;
    };
  }

  /** `foldDown` for rows whose columns start at level `first`. */
  private fold(levels: Dense, first: number, floor: number): Dense {
    const { phases } = this.setting.arrivals;
    return foldDown(levels, phases, floor - first, (level) => this.rungs[first + level].heights);
  }

  /** Folds what lies above the level, and removes the returns to it. As in GTH, nothing is subtracted. */
  private rungOf(step: Dense, level: number): Rung {
    const { booths, arrivals } = this.setting;
    const [m, span] = [arrivals.phases, booths * arrivals.phases];
    const folded = zeros(m, Math.max(step.columns, span + m));
    addColumns(folded, 0, step);
    this.fold(folded, level - booths, level);
    const down = columnsOf(folded, 0, span);
    for (let i = 0; i < m; i++) down.data[i * span + span - m + i] += TINY;
    const returns = factorMMatrix(columnsOf(folded, span, m), rowSums(down)) as LU;
    return { heights: returns.solve(down), returns };
  }

  /**
   * The rates of clearings on all levels, from those below K and their first `exits`. Each is what first comes
   * down to it from the levels below, times its returns. In overload they grow, and are scaled down on the way.
   */
  private clearings(boundary: Levels, exits: Float64Array): Levels {
    const { booths, room, arrivals } = this.setting;
    const m = arrivals.phases;
    const rates = addTo(zeros((room + 1) * m, 1), boundary);
    const pending = new Float64Array(rates.rows);
    pending.set(exits);
    let [end, live] = [exits.length, 0];
    for (let level = booths; level * m < end; level++) {
      const first = level - booths;
      const folded = this.fold(asRow(pending.slice(first * m, end)), first, level).data;
      const rate = this.rungs[level].returns.solveRow(folded.subarray(booths * m, (booths + 1) * m));
      const size = sum(rate);
      if (size < VANISHING) break;
      rates.data.set(rate, level * m);
      const next = rowTimes(rate, this.steps(level));
      addTo(asRow(pending.subarray(first * m)), asRow(next));
      end = Math.max(end, first * m + next.length);
      if (size < 1e20) continue;
      for (let i = first * m; i < end; i++) pending[i] /= size;
      for (let i = live; i < (level + 1) * m; i++)
        rates.data[i] = rates.data[i] > VANISHING * size ? rates.data[i] / size : 0;
      while (rates.data[live] === 0) live++;
    }
    return rates;
  }
}
