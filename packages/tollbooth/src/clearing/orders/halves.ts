import { add, clone, type Dense, identity, multiply, scale, transpose, zeros } from "@phasetype/linalg";
import { lazy } from "../../lazy.js";
import type { ServiceLaw } from "../../model/lane.js";
import { countKinds, type Kinds, type Sequence, sharedFold } from "../../sequences.js";
import type { UnlimitedLane } from "../full-lane/unlimited.js";
import { addColumns, addTo, apply, beside, type Field, mix, spread } from "../grid/field.js";
import { tabulate } from "../grid/legendre.js";
import type { Swept } from "../grid/sweep.js";
import { emptyLane, inflowTo, nextOpenLane, type OpenLane, splitInflow } from "../open-lane.js";
import type { Setting } from "../setting.js";
import { type Flow, type Step, stepsOf } from "./outcomes.js";
import type { Ratio } from "./rewards.js";

/** The downstream booths of an order, swept forward from every start among them. */
export interface Head {
  readonly open: OpenLane;
  /** The runs of arrivals that may go on to the next booth, by the entries that they have had, from 0. */
  readonly runs: readonly Flow[];
  /** For each start, the rewards so far. */
  readonly earned: Dense;
  /** For each place, the rewards of a batch that reaches it, by phase. */
  readonly perBatch: readonly Dense[];
}

/** The upstream booths of an order, swept backward. */
export interface Tail {
  /** The outcomes, as functionals of a head's `runs`. */
  readonly ofRuns: readonly Flow[];
  /** For each place but the last, the outcomes of a batch that ends there, by phase. */
  readonly starts: readonly Dense[];
  readonly perBatch: readonly Dense[];
}

/** A tail, and its outcomes as functionals of the runs that enter the place before it, whichever booth stands there. */
interface GrowingTail extends Tail {
  swept(): Pick<Tail, "ofRuns" | "starts">;
}

/** The entries of the heads, and of the tails, that are kept for later orders. */
const KEPT_ENTRIES = 2_000_000;

/** A batch of some booths, from each phase. */
interface Batch {
  /** The tail of the maximum. */
  readonly tail: Float64Array;
  swept(): Swept;
  /** The time that its last vehicle stays, as each reward weights it. */
  readonly stays: readonly (Float64Array | undefined)[];
}

/** Builds heads and tails of a lane, sharing the work on what consecutive ones have in common. */
export class Halves {
  readonly head: (sequence: Sequence) => Head;
  /** Takes the booths from the last place backward. */
  readonly tail: (reversed: Sequence) => Tail;
  readonly outcomes: number;
  private readonly setting: Setting;
  private readonly batches = new Map<string, Batch>();
  private readonly stays: Field[] = [];
  private readonly steps: readonly Step[];
  /** The outcome of a clearing that finds nobody waiting. */
  private readonly emptied: Dense;

  constructor(
    full: UnlimitedLane,
    private readonly kinds: Kinds,
    private readonly ratio: Ratio,
  ) {
    const { setting, functional } = full;
    const m = setting.arrivals.phases;
    this.setting = setting;
    this.steps = stepsOf(full, ratio);
    this.outcomes = (setting.booths + 1) * m + ratio.length;
    this.emptied = tabulate(m, this.outcomes, (i, j) => Number(i === j));
    const open = emptyLane(setting, identity(m));
    const empty: Head = { open, runs: [open], earned: apply(this.ofTime(0), open.time), perBatch: [] };
    const most = (columns: number) => KEPT_ENTRIES / (functional.rows * this.steps.length * columns);
    this.head = sharedFold(empty, most(this.outcomes / 2), (head, sequence, place) =>
      this.extendHead(head, sequence, place),
    );
    const tail = sharedFold<GrowingTail | null>(null, most(2 * this.outcomes), (after, reversed, at) =>
      this.extendTail(after, reversed, at),
    );
    this.tail = (reversed) => tail(reversed) as Tail;
  }

  private extendHead(head: Head, sequence: Sequence, place: number): Head {
    const { setting, kinds, steps } = this;
    const m = setting.arrivals.phases;
    const law = kinds.laws[sequence[place]];
    const tail = setting.grid.tail(law);
    const batch = this.batchOf(countKinds(sequence.slice(0, place + 1), kinds.laws.length));
    const started = beside([zeros(m, head.earned.rows), identity(m)]);
    const entering = head.runs.map((run) => ({ arriving: inflowTo(run, tail), rate: run.rate }));
    const source = zeros(setting.pause ? tail.length * m : head.open.arriving.rows, started.columns);
    const rate = zeros(m, started.columns);
    const earned = addTo(zeros(started.columns, this.ratio.length), head.earned);
    entering.forEach((run, j) => {
      const { ending } = steps[j];
      addColumns(source, 0, setting.pause ? mix(ending, run.arriving) : run.arriving);
      addColumns(rate, 0, multiply(ending, run.rate));
      addTo(earned, apply(this.ofStay(place, j), run.arriving));
      addTo(earned, apply(this.ofEntry(place, j, law), run.rate));
    });
    const open = nextOpenLane(setting, head.open, source, rate, started, batch.tail);
    return {
      open,
      runs: [open, ...entering].slice(0, steps.length),
      earned: addTo(earned, apply(this.ofTime(place + 1), open.time)),
      perBatch: [...head.perBatch, this.ofBatch(place, law, batch)],
    };
  }

  private extendTail(after: GrowingTail | null, reversed: Sequence, at: number): GrowingTail {
    const { setting, kinds, steps } = this;
    const place = setting.booths - 1 - at;
    const law = kinds.laws[reversed[at]];
    const { ofRuns: ofEntering, starts } = after?.swept() ?? {
      ofRuns: steps.map((step) => step.ofLast),
      starts: [],
    };
    const ofRuns = ofEntering.map((of, j) => {
      const arriving = this.rewarded(clone(of.arriving), this.ofStay(place, j));
      const rate = addTo(splitInflow(arriving, setting.grid.tail(law)), of.rate);
      return { arriving, rate: this.rewarded(rate, this.ofEntry(place, j, law)) };
    });
    const ofBatch = this.ofBatch(place, law, this.batchBefore(reversed.slice(0, at)));
    const own = { ofRuns, starts, perBatch: [ofBatch, ...(after?.perBatch ?? [])] };
    return {
      ...own,
      swept: lazy(() => this.sweepTail(own, place, this.batchBefore(reversed.slice(0, at + 1)))),
    };
  }

  /** A run that enters the place before `place` either ends there, and opens the lane, or goes on. */
  private sweepTail({ ofRuns, starts }: Tail, place: number, batch: Batch) {
    const { emptied } = this;
    const { arrivals, sweep, pause } = this.setting;
    const { arriving, rate } = ofRuns[0];
    const ofTime = this.rewarded(multiply(arrivals.U, rate), this.ofTime(place));
    const origin = add(ofTime, multiply(arrivals.D0, emptied));
    const swept = batch.swept();
    const start = add(add(apply(arriving, swept.arriving), apply(origin, swept.origin)), emptied);
    const ofEnding = sweep.adjoint({ arriving, origin }, pause ? "byPhase" : "byRestart");
    const ofEntering = this.steps.slice(0, place).map(({ ending }, j) => {
      const [ends, later] = [transpose(ending), ofRuns.at(j + 1)];
      const own = { arriving: pause ? mix(ends, ofEnding) : ofEnding, rate: multiply(ends, emptied) };
      return later
        ? { arriving: addTo(own.arriving, later.arriving), rate: addTo(own.rate, later.rate) }
        : own;
    });
    return { ofRuns: ofEntering, starts: [start, ...starts] };
  }

  /** Adds rewards to outcomes, in place. */
  private rewarded(outcomes: Dense, rewards: Dense): Dense {
    addColumns(outcomes, this.outcomes - this.ratio.length, rewards);
    return outcomes;
  }

  /** The batch of all booths but these. */
  private batchBefore(behind: Sequence): Batch {
    const taken = countKinds(behind, this.kinds.laws.length);
    return this.batchOf(this.kinds.counts.map((count, kind) => count - taken[kind]));
  }

  /** The rewards for the time in which `place` is the next to be taken, by phase. */
  private ofTime(place: number): Dense {
    const { ratio, setting } = this;
    return tabulate(setting.arrivals.phases, ratio.length, (_, r) => ratio[r].next?.(place) ?? 0);
  }

  /** Those for the stay of a run's vehicle j at `place`, as a functional of its inflow. */
  private ofStay(place: number, j: number): Field {
    const { ofStay, ofLast } = this.steps[j];
    const key = place * this.steps.length + j;
    this.stays[key] ??= beside(
      ofStay.map((stay, r) =>
        stay ? scale(stay, this.ratio[r].present?.at(place) ?? 0) : zeros(ofLast.arriving.rows, 1),
      ),
    );
    return this.stays[key];
  }

  /** Those for its service and its pause, by restart. */
  private ofEntry(place: number, j: number, law: ServiceLaw): Dense {
    const { ratio } = this;
    const { reach, ofPause } = this.steps[j];
    const served = tabulate(
      reach.length,
      ratio.length,
      (i, r) => reach[i] * (ratio[r].served?.(place, law) ?? 0),
    );
    return addTo(served, ofPause);
  }

  /** Those for a batch's vehicle at `place`, by phase. */
  private ofBatch(place: number, law: ServiceLaw, { stays }: Batch): Dense {
    return tabulate(this.setting.arrivals.phases, this.ratio.length, (phase, r) => {
      const { served, present } = this.ratio[r];
      return (served?.(place, law) ?? 0) + (present?.at(place) ?? 0) * (stays[r]?.[phase] ?? 0);
    });
  }

  /** The batch of so many booths of each kind. */
  private batchOf(counts: readonly number[]): Batch {
    const key = counts.join();
    let batch = this.batches.get(key);
    if (!batch) {
      const { arrivals, grid, sweep } = this.setting;
      const laws = this.kinds.laws.flatMap((law, kind) => new Array<ServiceLaw>(counts[kind]).fill(law));
      const tail = grid.runningMaxima(laws)[laws.length];
      const field = () => spread(tail, identity(arrivals.phases));
      const stays = this.ratio.map(
        ({ present }) => present && apply(present.viewpoint.moments()[0], field()).data,
      );
      batch = { tail, stays, swept: lazy(() => sweep.backward(field())) };
      this.batches.set(key, batch);
    }
    return batch;
  }
}
