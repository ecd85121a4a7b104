import { reachStep, type Site } from "../../model/site.js";
import { Move, type Records } from "../engine/records.js";
import { Census, type Span } from "./census.js";
import type { CountSink, Stretch } from "./counts.js";

/** The weight of each value of a count in the open stretch. Small values are summed here first, which is quicker. */
class Cells {
  private readonly cells = new Float64Array(128);
  private top = 0;
  private sinks: CountSink[] = [];

  constructor(private readonly names: readonly string[]) {}

  add(count: number, weight: number): void {
    if (count >= this.cells.length) this.hand(count, weight);
    else {
      this.cells[count] += weight;
      if (count > this.top) this.top = count;
    }
  }

  /** Hands on what it holds, and turns to another stretch. */
  turnTo(stretch: Stretch | null): void {
    for (let count = 0; count <= this.top; count++) this.hand(count, this.cells[count]);
    this.cells.fill(0, 0, this.top + 1);
    this.top = 0;
    this.sinks = stretch ? this.names.map(stretch.sink) : [];
  }

  private hand(count: number, weight: number): void {
    if (weight > 0) for (const sink of this.sinks) sink.add(count, weight);
  }
}

/** A count through time. Without cells, its time is not counted. */
class Level {
  value = 0;
  since = -0;

  constructor(public cells: Cells | null) {}

  move(change: number, now: number): void {
    this.cells?.add(this.value, now - this.since);
    this.since = now;
    this.value += change;
  }
}

type Levels = Record<"waiting" | "atBooths" | "total", Level>;

interface Watched {
  readonly group: number;
  /** Its place in its group. */
  readonly place: number;
  /** The site, and its group and its stop where those are less than the site. */
  readonly scopes: readonly Levels[];
  readonly queue: Level;
  readonly perLane: Cells;
  /** The vehicles in it, the steps that its queue reaches back, and from when it is empty. */
  present: number;
  reach: number;
  freeAt: number;
}

/** The census of a site, from the moves that its engine tells in order of time. */
export class SiteCensus extends Census {
  private readonly cells: Cells[] = [];
  private readonly levels: Level[] = [];
  private readonly lanes: Watched[];
  private readonly firstLanes: Watched[];
  private readonly whole: Levels;
  private readonly found: Cells[];
  private readonly reach: Level;
  private readonly steps: Int32Array;
  private readonly moveUps: Float64Array;
  private vacant = -0;

  constructor(site: Site) {
    super(0, 0);
    const { classes, groups, later } = site;
    const cells = (...names: string[]) => this.cells[this.cells.push(new Cells(names)) - 1];
    const level = (own: Cells) => this.levels[this.levels.push(new Level(own)) - 1];
    const levels = (scope: string): Levels => {
      const [waiting, atBooths, total] = ["waiting", "atBooths", "total"].map((name) =>
        level(cells(`${scope}queue.${name}`)),
      );
      return { waiting, atBooths, total };
    };
    const watched = (group: number, place: number, scopes: Levels[], perLane: Cells): Watched => ({
      group,
      place,
      scopes,
      queue: level(perLane),
      perLane,
      present: 0,
      reach: 0,
      freeAt: -0,
    });

    this.whole = levels("");
    const first = later.length > 0 ? [this.whole, levels("stops.0.")] : [this.whole];
    this.firstLanes = groups.flatMap(({ count }, g) => {
      const own = groups.length > 1 ? [`groups.${g}.`] : [];
      const perLane = cells(
        ...["", ...own, ...(later.length > 0 ? ["stops.0."] : [])].map(
          (scope) => `${scope}queue.waitingPerLane`,
        ),
      );
      const scopes = [...first, ...own.map(levels)];
      return Array.from({ length: count }, (_, place) => watched(g, place, scopes, perLane));
    });
    this.lanes = [
      ...this.firstLanes,
      ...later.map((_, j) =>
        watched(-1, 0, [this.whole, levels(`stops.${j + 1}.`)], cells(`stops.${j + 1}.queue.waitingPerLane`)),
      ),
    ];
    this.found = ["waiting", "atBooths", "total"].map((name) => cells(`queueAtArrival.${name}`));
    this.reach = level(cells("queue.reach"));
    this.steps = Int32Array.from(classes, ({ length }) => Math.round(length / reachStep(site)));
    this.moveUps = Float64Array.from(classes, ({ moveUp }) => moveUp);
  }

  expect(): void {}

  /** The engine tells of that among its moves. */
  override setBack(): void {}

  protected createTable(): never {
    throw new Error("A site's census keeps its own counts.");
  }

  override advance(until: number): void {
    this.clock = until;
  }

  follow({ moves }: Records): void {
    if (moves === null) return;
    const { lanes, whole, found } = this;
    const { times, codes, length } = moves;
    for (let i = 0; i < length; i++) {
      const now = times[i];
      const [move, kind, lane] = [codes[i] & 7, (codes[i] >> 3) & 127, lanes[codes[i] >> 10]];
      if (move === Move.arrives) {
        found[0].add(whole.waiting.value, 1);
        found[1].add(whole.atBooths.value, 1);
        found[2].add(whole.total.value, 1);
      } else if (move === Move.setBack) this.shift(now);
      else {
        const queued = move === Move.queues ? 1 : move === Move.enters ? -1 : 0;
        const joined = move === Move.leaves ? -1 : move === Move.enters ? 0 : 1;
        const { scopes } = lane;
        for (let s = 0; s < scopes.length; s++) {
          if (queued !== 0) scopes[s].waiting.move(queued, now);
          if (joined !== queued) scopes[s].atBooths.move(joined - queued, now);
          if (joined !== 0) scopes[s].total.move(joined, now);
        }
        if (queued !== 0) lane.queue.move(queued, now);
        if (lane.group >= 0) this.noteAtFirst(lane, queued, joined, kind, now);
      }
    }
    if (length > 0) this.clock = times[length - 1];
    this.waiting = whole.waiting.value;
    moves.length = 0;
  }

  override restartAt(moment: number): void {
    for (const level of this.levels) Object.assign(level, { value: 0, since: moment });
    for (const lane of this.lanes) Object.assign(lane, { present: 0, reach: 0, freeAt: moment });
    super.restartAt(moment);
  }

  override open(stretch: Stretch | null): void {
    super.open(stretch);
    for (const cells of this.cells) cells.turnTo(stretch);
    for (const lane of this.firstLanes)
      lane.queue.cells = lane.place < (stretch?.byGroup[lane.group] ?? 0) ? lane.perLane : null;
    this.vacant = 0;
  }

  override close(): Span {
    const { clock } = this;
    for (const level of this.levels) level.move(0, clock);
    for (const lane of this.firstLanes) if (lane.present === 0) this.endVacancy(lane, clock);
    for (const cells of this.cells) cells.turnTo(null);
    return { duration: super.close().duration, idle: this.vacant };
  }

  /** The reach of the longest queue, and the time for which a lane stands empty. */
  private noteAtFirst(lane: Watched, queued: number, joined: number, kind: number, now: number): void {
    if (joined > 0 && lane.present === 0) this.endVacancy(lane, now);
    lane.present += joined;
    if (joined < 0) lane.freeAt = Math.max(lane.freeAt, now + this.moveUps[kind]);
    if (queued === 0) return;
    const { reach, firstLanes } = this;
    const wasLongest = lane.reach === reach.value;
    lane.reach += queued * this.steps[kind];
    let longest = queued < 0 && wasLongest ? 0 : Math.max(reach.value, lane.reach);
    if (longest === 0)
      for (let i = 0; i < firstLanes.length; i++) longest = Math.max(longest, firstLanes[i].reach);
    if (longest !== reach.value) reach.move(longest - reach.value, now);
    this.longest = Math.max(this.longest, lane.queue.value);
    this.longestReach = Math.max(this.longestReach, longest);
  }

  private endVacancy(lane: Watched, now: number): void {
    if (now <= lane.freeAt) return;
    if (lane.queue.cells !== null) this.vacant += now - lane.freeAt;
    lane.freeAt = now;
  }

  /** The clock now reads 0 at this moment. */
  private shift(moment: number): void {
    for (const level of this.levels) level.since -= moment;
    for (const lane of this.lanes) lane.freeAt -= moment;
    this.opened -= moment;
  }
}
