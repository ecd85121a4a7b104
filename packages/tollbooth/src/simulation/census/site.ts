import { reachStep, type Site } from "../../model/site.js";
import { Move, type Records } from "../engine/records.js";
import { Census, type Span } from "./census.js";
import type { Stretch } from "./counts.js";
import { Levels } from "./levels.js";

const COUNTS = ["waiting", "atBooths", "total"];

/** What each move adds to those counts. */
const CHANGES: Partial<Record<Move, readonly number[]>> = {
  [Move.queues]: [1, 0, 1],
  [Move.goesStraight]: [0, 1, 1],
  [Move.enters]: [-1, 1, 0],
  [Move.leaves]: [0, -1, -1],
};

/** The first histograms are of what arrivals find, and the next goes nowhere. The first levels are the site's counts. */
const UNCOUNTED = COUNTS.length;

/** A lane of the first stop. */
interface Watched {
  /** Its group, and its place in that. */
  readonly group: number;
  readonly place: number;
  /** The level of its queue, and the histogram for that while it is open. */
  readonly queue: number;
  readonly perLane: number;
  /** The vehicles in it, the steps that its queue reaches back, and from when it is empty. */
  present: number;
  reach: number;
  freeAt: number;
}

/** The census of a site, from the moves that its engine tells in order of time. */
export class SiteCensus extends Census {
  private readonly levels: Levels;
  /** At 8 × lane + move: the levels that it changes, each followed by its change. */
  private readonly effects: Int32Array;
  private readonly starts: Int32Array;
  private readonly lanes: Watched[];
  /** The level of the longest reach. */
  private readonly reach: number;
  private readonly steps: Int32Array;
  private readonly moveUps: Float64Array;
  private vacant = -0;

  constructor(site: Site) {
    super(0, 0);
    const { classes, groups, later } = site;
    const names = [...COUNTS.map((name) => [`queueAtArrival.${name}`]), []];
    const into: number[] = [];
    const histogram = (name: string, ...scopes: string[]) =>
      names.push(scopes.map((scope) => `${scope}queue.${name}`)) - 1;
    const level = (own: number) => into.push(own) - 1;
    const countsIn = (scope: string) => COUNTS.map((name) => level(histogram(name, scope)));
    const effects: number[] = [];
    const starts = [0];
    /** Adds the next lane, given the levels of each scope that it is in. Its own scope has only its queue. */
    const addLane = (scopes: number[][]) => {
      for (let move = 0; move < 8; move++) {
        const changes = CHANGES[move as Move] ?? [];
        for (const levels of scopes)
          effects.push(...levels.flatMap((own, k) => (changes[k] ? [own, changes[k]] : [])));
        starts.push(effects.length);
      }
    };

    const whole = countsIn("");
    const stop = later.length > 0 ? ["stops.0."] : [];
    const first = [whole, ...stop.map(countsIn)];
    this.lanes = groups.flatMap(({ count }, group) => {
      const own = groups.length > 1 ? [`groups.${group}.`] : [];
      const perLane = histogram("waitingPerLane", "", ...own, ...stop);
      const scopes = [...first, ...own.map(countsIn)];
      return Array.from({ length: count }, (_, place) => {
        const queue = level(perLane);
        addLane([...scopes, [queue]]);
        return { group, place, queue, perLane, present: 0, reach: 0, freeAt: -0 };
      });
    });
    for (let j = 1; j <= later.length; j++) {
      const own = countsIn(`stops.${j}.`);
      names[into[own[0]]].push(`stops.${j}.queue.waitingPerLane`);
      addLane([whole, own]);
    }
    this.reach = level(histogram("reach", ""));
    this.levels = new Levels(names, into);
    this.effects = Int32Array.from(effects);
    this.starts = Int32Array.from(starts);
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
    const { lanes, levels, effects, starts } = this;
    const { values } = levels;
    const { times, codes, length } = moves;
    for (let i = 0; i < length; i++) {
      const now = times[i];
      const move = codes[i] & 7;
      const lane = codes[i] >> 10;
      if (move === Move.arrives) for (let k = 0; k < 3; k++) levels.add(k, values[k], 1);
      else if (move === Move.setBack) this.shift(now);
      else {
        for (let at = starts[8 * lane + move], end = starts[8 * lane + move + 1]; at < end; at += 2)
          levels.move(effects[at], effects[at + 1], now);
        if (lane < lanes.length) this.noteAtFirst(lanes[lane], move, (codes[i] >> 3) & 127, now);
      }
    }
    if (length > 0) this.clock = times[length - 1];
    this.waiting = values[0];
    moves.length = 0;
  }

  override restartAt(moment: number): void {
    this.levels.restartAt(moment);
    for (const lane of this.lanes) Object.assign(lane, { present: 0, reach: 0, freeAt: moment });
    super.restartAt(moment);
  }

  override open(stretch: Stretch | null): void {
    super.open(stretch);
    this.levels.turnTo(stretch);
    for (const { group, place, queue, perLane } of this.lanes)
      this.levels.into[queue] = place < (stretch?.byGroup[group] ?? 0) ? perLane : UNCOUNTED;
    this.vacant = 0;
  }

  override close(): Span {
    const { clock, levels } = this;
    for (let level = 0; level < levels.values.length; level++) levels.move(level, 0, clock);
    for (const lane of this.lanes) if (lane.present === 0) this.endVacancy(lane, clock);
    levels.turnTo(null);
    return { duration: super.close().duration, idle: this.vacant };
  }

  /** The time for which a lane stands empty, and the reach of the longest queue. */
  private noteAtFirst(lane: Watched, move: Move, kind: number, now: number): void {
    if (move === Move.leaves) {
      lane.present--;
      lane.freeAt = Math.max(lane.freeAt, now + this.moveUps[kind]);
      return;
    }
    if (move !== Move.enters && lane.present++ === 0) this.endVacancy(lane, now);
    if (move === Move.goesStraight) return;
    const { lanes, levels } = this;
    const before = levels.values[this.reach];
    let longest = before;
    if (move === Move.queues) {
      lane.reach += this.steps[kind];
      longest = Math.max(before, lane.reach);
      this.longest = Math.max(this.longest, levels.values[lane.queue]);
      this.longestReach = Math.max(this.longestReach, longest);
    } else {
      if (lane.reach === before) longest = 0;
      lane.reach -= this.steps[kind];
      if (longest === 0) for (let i = 0; i < lanes.length; i++) longest = Math.max(longest, lanes[i].reach);
    }
    levels.move(this.reach, longest - before, now);
  }

  private endVacancy(lane: Watched, now: number): void {
    if (now <= lane.freeAt) return;
    if (this.levels.into[lane.queue] !== UNCOUNTED) this.vacant += now - lane.freeAt;
    lane.freeAt = now;
  }

  /** The clock now reads 0 at this moment. */
  private shift(moment: number): void {
    this.levels.setBack(moment);
    for (const lane of this.lanes) lane.freeAt -= moment;
    this.opened -= moment;
  }
}
