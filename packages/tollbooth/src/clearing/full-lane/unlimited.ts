// The full lane where the queue has no end. Its cost does not depend on how long the queue gets.
import {
  add,
  clone,
  type Dense,
  dot,
  factor,
  identity,
  type LU,
  multiply,
  multiplyAdd,
  pooled,
  scale,
  transpose,
  zeros,
} from "@phasetype/linalg";
import { lazy } from "../../lazy.js";
import { Counts, type Inflow } from "../counts.js";
import { batchesOnly, inflowOf, type Overflow } from "../fill.js";
import {
  addColumns,
  addTo,
  apply,
  beside,
  columnsOf,
  type Field,
  mix,
  spread,
  stack,
} from "../grid/field.js";
import { type Levels, levelMoment, levelOf } from "../levels.js";
import { admissions, type PauseTimes, pauseTimes } from "../move-up.js";
import { momentsAfter, type Setting } from "../setting.js";
import type { Filled, FullLane, Queueing } from "./full-lane.js";
import { evenLadder, type Ladder, mixingSteps, solveLadder } from "./ladder.js";
import {
  distanceFromLimit,
  type Landing,
  landingFromZero,
  landingOfTail,
  MOMENTS,
  raised,
} from "./landing.js";

export interface UnlimitedQueue extends Queueing {
  /** As `QueueingState.waiting`, for those waiting that the booths still free will not take. */
  surplus(): readonly Float64Array[];
}

/** The share of overflowing batches whose landing may be misplaced by the cut. */
const TOLERANCE = 1e-13;

/**
 * `landingOfTail` multiplies a landing in the wrong phase by the ladder's mixing steps, once for each moment.
 * The tolerance has room for this many.
 */
const HARMLESS_STEPS = 10;

/** Columns of count weights that are multiplied at once. */
const CHUNK = 192;

export class UnlimitedLane implements FullLane<UnlimitedQueue> {
  readonly ladder: Ladder;
  /** From this many arrivals on, clearings are rare enough, or high enough, to land by the ladder's limit. */
  readonly cut: number;
  /** A full batch that leaves nobody waiting, from each phase: its last entry, and its pauses. */
  readonly batch: Overflow;
  readonly batchPauses: PauseTimes;
  /** I − U(1), where U counts the ladder points that follow a full batch. */
  readonly returns: LU;
  /**
   * The `Landing` of an inflow by restart with nobody waiting, followed by the three moments of the queue until
   * it clears. The inflow's own rate is missing from level 0.
   */
  readonly functional: Field;
  /** Its columns for the number waiting and the phase alone. */
  private readonly landingFunctional: Field;
  /** The same for max(V₁…V_K) from each phase, own rate included, and then for a full batch with its pauses. */
  private readonly ofMaximum: Landing;
  private readonly ofBatch: Landing;
  /** For each booth, the moments 0 and 1 of those that a full batch leaves waiting as it reaches that booth. */
  private readonly reaching: Dense[][];

  constructor(
    readonly setting: Setting,
    readonly maximum: Float64Array,
  ) {
    const { booths } = setting;
    const m = setting.arrivals.phases;
    const run = [...admissions(setting, stack([zeros(booths * m, m), identity(m)]))];
    this.batch = batchesOnly(run[booths - 1].after);
    this.batchPauses = pauseTimes(setting, run, m);
    this.reaching = run.map(({ entering }) => [0, 1].map((order) => levelMoment(entering, m, order)));
    // Only loops that keep little are pooled, since whatever a result keeps holds its whole pool buffer.
    const { ladder, cut } = pooled(() => ladderAndCut(setting, inflowOf(setting, this.batch, maximum)));
    [this.ladder, this.cut] = [ladder, cut];
    this.functional = beside([pooled(() => landingFunctional(setting, ladder, cut)), ...setting.moments()]);
    this.landingFunctional = columnsOf(this.functional, 0, booths * m);
    this.ofMaximum = this.ofField(this.functional, spread(maximum, identity(m)));
    addColumns(this.ofMaximum, 0, identity(m));
    this.ofBatch = this.ofOverflow(this.functional, this.batch);
    this.returns = factor(add(identity(m), this.group(this.ofBatch, 0), -1));
  }

  landing(overflow: Overflow): Dense {
    return this.ofOverflow(this.landingFunctional, overflow);
  }

  follow(clearings: Levels, fill: (clearings: Levels) => Filled) {
    const m = this.setting.arrivals.phases;
    const filled = fill(clearings);
    const outcome = this.ofOverflow(this.functional, filled.overflow);
    const starts = this.starts(outcome);
    const moments = (by: keyof PauseTimes) =>
      this.waiting(outcome, starts, by).map((row, k) =>
        add(transpose(row), levelMoment(filled.pauses[by], m, k)),
      );
    const waiting = moments("waiting");
    const scaled = (factor: number): UnlimitedQueue => {
      const [rate, left] = starts.map((row) => scale(transpose(row), factor));
      return {
        batches: (booth, order) => {
          const [reached, behind] = this.reaching[booth];
          return order === 0 ? multiply(reached, rate) : add(multiply(reached, left), multiply(behind, rate));
        },
        joining: factor * dot(waiting[0].data, this.setting.arrivals.rates),
        refusing: new Float64Array(m),
        surplus: lazy(() => moments("surplus").map((moment) => scale(moment, factor).data)),
      };
    };
    return { filled, waiting, scaled };
  }

  /**
   * Binomial moments of the number that full batches leave waiting as they start, after inflows with these rows of
   * `functional`. They solve X(z) = feed(z) + X(z)·U(z), order by order at z = 1.
   */
  starts(outcome: Landing): Dense[] {
    const up = MOMENTS.map((k) => this.group(this.ofBatch, k));
    const starts: Dense[] = [];
    for (const k of MOMENTS)
      starts.push(this.returns.solveLeft(plusProduct(this.group(outcome, k), starts, up, k)));
    return starts;
  }

  /** Those of the queue over time, H(z) = late(z) + X(z)·T(z), where T is the time that one full batch takes. */
  waiting(outcome: Landing, starts: readonly Dense[], by: keyof PauseTimes = "waiting"): Dense[] {
    const m = this.setting.arrivals.phases;
    const during = MOMENTS.map((k) =>
      add(this.group(this.ofBatch, MOMENTS.length + k), transpose(levelMoment(this.batchPauses[by], m, k))),
    );
    return MOMENTS.map((k) => plusProduct(this.group(outcome, MOMENTS.length + k), starts, during, k));
  }

  /** One of the six moments that follow the landing. */
  private group(outcome: Landing, index: number): Dense {
    const m = this.setting.arrivals.phases;
    return columnsOf(outcome, (this.setting.booths + index) * m, m);
  }

  /** Sums over the levels by Horner's rule, since what enters one level higher lands as `raised` says. */
  ofOverflow(functional: Field, { runs, runRates, batches }: Overflow): Landing {
    const m = this.setting.arrivals.phases;
    const ofMaximum = columnsOf(this.ofMaximum, 0, functional.columns);
    let total: Landing | undefined;
    for (let level = Math.max(runs.length, batches.rows / m) - 1; level >= 0; level--) {
      total = total ? raised(this.ladder, total) : zeros(batches.columns, functional.columns);
      if (level * m < batches.rows) multiplyAdd(total, transpose(levelOf(batches, m, level)), ofMaximum);
      if (level >= runs.length) continue;
      addTo(total, this.ofField(functional, runs[level]));
      addColumns(total, 0, transpose(levelOf(runRates, m, level)));
    }
    return total as Landing;
  }

  /**
   * The `Landing` of the runs of arrivals that take the last booth and leave the queue `after`, as functionals of
   * their inflow by restart and of its rate. It is the adjoint of `ofOverflow`.
   */
  ofRun(after: Levels): { arriving: Field; rate: Landing } {
    const { arrivals, pause } = this.setting;
    const m = arrivals.phases;
    const overLevels = (first: Field) => {
      const on = (level: number) => mix(transpose(levelOf(after, m, level)), first);
      let total = on(after.rows / m - 1);
      for (let level = after.rows / m - 2; level >= 0; level--)
        total = addTo(raised(this.ladder, total), on(level));
      return total;
    };
    return {
      arriving: pause ? overLevels(this.byPhase()) : clone(this.functional),
      rate: overLevels(this.onLevelZero(identity(m))),
    };
  }

  /** `functional` for an inflow by phase. It is the adjoint of `ofField`. */
  private readonly byPhase = lazy((): Field => {
    const { arrivals, booths, sweep } = this.setting;
    const m = arrivals.phases;
    if (arrivals.restarts === m) return this.functional;
    const origin = add(raised(this.ladder, this.onLevelZero(arrivals.D1)), this.onLevelZero(arrivals.D0));
    addColumns(origin, (booths + MOMENTS.length) * m, identity(m));
    return sweep.adjoint({ arriving: raised(this.ladder, this.functional), origin }, "byPhase");
  });

  private onLevelZero(rates: Dense): Landing {
    return beside([rates, zeros(rates.rows, this.functional.columns - rates.columns)]);
  }

  /** A field by phase is swept once, and is by restart from its first arrival on. */
  private ofField(functional: Field, field: Field): Landing {
    if (field.rows === functional.rows) return apply(functional, field);
    const { arrivals, booths, sweep } = this.setting;
    const { arriving, origin } = sweep.backward(field);
    const time = transpose(origin);
    const later = apply(functional, arriving);
    addColumns(later, 0, multiply(time, arrivals.D1));
    const total = raised(this.ladder, later);
    addColumns(total, 0, multiply(time, arrivals.D0));
    const ofTime = (booths + MOMENTS.length) * arrivals.phases;
    if (ofTime < total.columns) addColumns(total, ofTime, time);
    return total;
  }
}

/** `first` plus the term of order k in the product of two series, as far as `left` is known. */
const plusProduct = (first: Dense, left: readonly Dense[], right: readonly Dense[], k: number) =>
  left.slice(0, k + 1).reduce((total, term, i) => add(total, multiply(term, right[k - i])), first);

/** Counts arrivals during a full batch until the mass left, times what a landing from there remembers, is nil. */
function ladderAndCut(setting: Setting, batch: Inflow): { ladder: Ladder; cut: number } {
  const { arrivals, booths } = setting;
  const counts = new Counts(setting, batch);
  const left = (n?: number) => Math.max(...counts.passing(n).map(Math.abs));
  while (counts.times.length <= booths + 1 || !counts.entered) counts.advance();
  const tolerated = Math.max(TOLERANCE * left(booths), 1e-30);
  const allowedFor = (ladder: Ladder) =>
    tolerated / Math.max(1, mixingSteps(ladder) / HARMLESS_STEPS) ** MOMENTS.length;
  const solve = (start: Ladder) => solveLadder(counts.exits(), counts.passing(), start);

  while (left() > tolerated && counts.times.length < 3 * booths + 24) counts.advance();
  let ladder = solve(evenLadder(booths, arrivals.stationary));
  // Each round counts further, and `Counts` throws at its limit.
  for (let allowed = allowedFor(ladder); left() > allowed; allowed = allowedFor(ladder)) {
    const solvedAt = counts.times.length;
    const remembered: number[] = [];
    for (let landing = landingFromZero(ladder); ; landing = raised(ladder, landing)) {
      if (remembered.push(distanceFromLimit(ladder, landing)) < counts.times.length) continue;
      // A higher landing is a mixture of the last K, so it remembers no more than they do.
      if (left() * Math.max(...remembered.slice(-booths)) <= allowed) break;
      counts.advance();
    }
    if (counts.times.length === solvedAt) break;
    ladder = solve(ladder);
  }
  return { ladder, cut: counts.times.length };
}

/**
 * The landing of the clearing that ends an inflow's batch, as a functional of that inflow. Clearings with n
 * arrivals come at the rate timeₙ·D₀ + timeₙ₋₁·D₁, so timeₙ has the weight D₀·landingₙ + D₁·landingₙ₊₁.
 */
function landingFunctional(setting: Setting, ladder: Ladder, cut: number): Field {
  const { arrivals, sweep } = setting;
  let landing = landingFromZero(ladder);
  let time = sweep.adjoint({ origin: identity(arrivals.phases) });
  const total = zeros(time.rows, landing.columns);
  let times: Field[] = [];
  let weights: Dense[] = [];
  for (let n = 1; n <= cut; n++) {
    const weight = multiply(arrivals.D0, landing);
    times.push(time);
    weights.push(weight);
    if (n < cut) {
      time = sweep.adjoint({ arriving: time });
      landing = raised(ladder, landing);
      multiplyAdd(weight, arrivals.D1, landing);
    }
    if (n === cut || times.length * arrivals.phases >= CHUNK) {
      multiplyAdd(total, beside(times), stack(weights));
      [times, weights] = [[], []];
    }
  }
  const beyond = momentsAfter(setting.wholeSweep, time, MOMENTS.length);
  return add(total, landingOfTail(ladder, arrivals, cut - ladder.booths, time, beyond));
}
