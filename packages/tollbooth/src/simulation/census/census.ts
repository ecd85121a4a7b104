import { Fate, Records } from "../engine/records.js";
import { Agenda } from "./agenda.js";
import type { Stretch } from "./counts.js";

/** The fate of a record that stands for a moment at which nobody arrives. */
export const PAUSE = 3;

/** What a stretch of time came to. */
export interface Span {
  readonly duration: number;
  /** The time, summed over the open lanes, in which an arrival would drive straight to booth 1. */
  readonly idle: number;
}

/** The counts of one stretch. It is empty once it has shared them out, and can then serve another. */
interface Counted {
  shareOut(): void;
  stretch: Stretch | null;
}

/**
 * The census: how many vehicles wait and how many are at booths, through time. For vehicles that arrive at Aᵢ, enter
 * at sᵢ and leave at Dᵢ,
 *
 *     waiting(t) = #{Aᵢ ≤ t} − #{sᵢ ≤ t},     atBooths(t) = #{sᵢ ≤ t} − #{Dᵢ ≤ t}.
 *
 * The law of a count is the share of time spent at each value, or the share of arrivals that find it. Records come in
 * order of arrival, so their entries and departures wait in two agendas, and are merged with the arrivals in order of
 * time. Whoever enters or leaves just as another arrives has done so first.
 *
 * A stretch is a span of time whose counts go to one place: a batch of a steady run, or a period of a day.
 */
export abstract class Census<Table extends Counted = Counted> {
  // Times start as −0, a fraction. If a field changed from whole numbers, the hot loops would be compiled again.
  clock = -0;
  /** The vehicles that wait now, in all lanes. */
  waiting = 0;
  /** The longest queue in any lane since the restart. */
  longest = 0;
  /** The furthest that one has reached, in steps of `reachStep`. Plain lanes leave it 0: their steps are vehicles. */
  longestReach = 0;
  readonly entries = new Agenda();
  readonly departures = new Agenda();
  protected atBooths = 0;
  protected stretch: Stretch | null = null;
  /** The counts of each stretch, until they are shared out. */
  private readonly tables = new Map<Stretch | null, Table>();
  private readonly spare: Table[] = [];
  private current: Table | null = null;
  protected opened = -0;
  private idle = -0;
  /** From when each lane is empty. */
  private readonly freeAt: Float64Array;
  private readonly pause = new Records();

  constructor(
    lanes: number,
    protected readonly moveUp: number,
  ) {
    this.freeAt = new Float64Array(lanes);
    this.pause.fate[0] = PAUSE;
    this.pause.length = 1;
  }

  /** Notes when these vehicles will enter and leave. That must be known before the clock passes those moments. */
  abstract expect(records: Records): void;

  /** Moves the clock through the arrivals of these vehicles. */
  abstract follow(records: Records): void;

  /** Moves the clock on to a moment before which nobody else arrives. */
  advance(until: number): void {
    this.pause.arrival[0] = until;
    this.follow(this.pause);
  }

  /** Starts again with empty lanes, in a stretch that is not counted. */
  restartAt(moment: number): void {
    this.clock = moment;
    this.waiting = this.atBooths = this.longest = this.longestReach = 0;
    this.entries.empty();
    this.departures.empty();
    this.freeAt.fill(moment);
    this.open(null);
  }

  /** Starts a stretch at the clock, or takes it up again on another day. Null is one that is not counted. */
  open(stretch: Stretch | null): void {
    this.stretch = stretch;
    this.current = null;
    this.opened = this.clock;
    this.idle = 0;
  }

  /** Moves the clock on to a moment at which the lanes are empty, and calls that 0. */
  setBack(moment: number): void {
    this.advance(moment);
    this.opened -= moment;
    this.clock = 0;
    for (let lane = 0; lane < this.freeAt.length; lane++) this.freeAt[lane] -= moment;
  }

  /** Ends the stretch at the clock. */
  close(): Span {
    const { clock, freeAt, stretch } = this;
    for (let lane = 0; lane < freeAt.length; lane++) {
      if (freeAt[lane] >= clock) continue;
      if (stretch && lane < stretch.lanes) this.idle += clock - freeAt[lane];
      freeAt[lane] = clock;
    }
    return { duration: clock - this.opened, idle: this.idle };
  }

  /** Hands the counts of the stretch just closed to its sinks. Until then, more days can add to them. */
  shareOut(): void {
    const table = this.tables.get(this.stretch);
    if (!table) return;
    table.shareOut();
    this.tables.delete(this.stretch);
    this.spare.push(table);
    this.current = null;
  }

  protected abstract createTable(): Table;

  /** The counts of the open stretch. */
  protected table(): Table {
    if (this.current !== null) return this.current;
    const table = this.tables.get(this.stretch) ?? this.spare.pop() ?? this.createTable();
    table.stretch = this.stretch;
    this.tables.set(this.stretch, table);
    this.current = table;
    return table;
  }

  /** Adds the time for which each of these vehicles' lanes had stood empty. */
  protected countIdle({ length, arrival, departure, lane, fate }: Records): void {
    const { freeAt, moveUp } = this;
    for (let i = 0; i < length; i++) {
      if (fate[i] >= Fate.lost) continue;
      const stood = arrival[i] - freeAt[lane[i]];
      this.idle += (stood + Math.abs(stood)) / 2;
      freeAt[lane[i]] = departure[i] + moveUp;
    }
  }
}
