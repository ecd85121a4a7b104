import { ConvergenceError } from "@phasetype/linalg";
import type { Random } from "@phasetype/map-ph";
import type { Site } from "../../model/site.js";
import type { Openings, Services } from "../engine/lane.js";
import { BLOCK, type Engine, Move, Moves, type Records, tieAt } from "../engine/records.js";
import { CHOICES, type Choice } from "./choices.js";
import { Clock, EventLane } from "./lane.js";
import { AtStop, Field, Passages, Passes, Status } from "./passages.js";
import { Stop } from "./stop.js";

/** The random inputs of a site, beside the arrivals. */
export interface SiteDraws {
  /** For each stop. Its laws go by group, then by booth, then by class. */
  readonly services: readonly Services[];
  /** Gives three numbers for each arrival: for its lane, its class, and whether it passes. */
  readonly choices: Random;
  readonly tie: number;
  /** The class of each vehicle of a log, in place of a drawn one. */
  readonly kinds?: Int32Array | null;
}

/**
 * Runs a site event by event. It is for what the recursion cannot take, where a vehicle may be affected by one behind
 * it, and gives the same records. At one moment, leaving comes before entering, and entering before arriving.
 */
export class EventEngine implements Engine {
  /** How many are on the site, and how many have left it. */
  present = 0;
  left = -0;
  readonly clock = new Clock();
  readonly stops: Stop[];
  /** The lanes of the first stop, by group. */
  readonly groups: EventLane[][];
  private readonly passages: Passages;
  private readonly moves: Moves | null;
  private readonly choose: Choice;
  /** The open lanes that accept each class. */
  private accepting: EventLane[][] = [];
  /** The share of arrivals up to and with each class. */
  private readonly shares: Float64Array;
  private readonly choices = new Float64Array(3 * BLOCK);
  private period = 0;
  private changeAt = Infinity;
  private lastLeft = -Infinity;

  /** `openings` are those of each group. Without them, every booth is always open. */
  constructor(
    private readonly site: Site,
    private readonly draws: SiteDraws,
    isWatched: boolean,
    private readonly openings: readonly Openings[] = [],
  ) {
    const { classes, groups, later, moveUp } = site;
    let [index, laws] = [0, 0];
    this.groups = groups.map((group) => {
      const lanes = Array.from(
        { length: group.count },
        () => new EventLane(site, group, this.clock, index++, laws),
      );
      laws += group.booths.length * classes.length;
      return lanes;
    });
    const lanes = [
      this.groups.flat(),
      ...later.map((stop) => [new EventLane(site, stop, this.clock, index++, 0)]),
    ];
    this.stops = lanes.map((own, j) => new Stop(j, own, draws.services[j], this.clock, moveUp));
    for (const [j, stop] of this.stops.entries())
      Object.assign(stop, { before: this.stops[j - 1] ?? null, after: this.stops[j + 1] ?? null });
    this.passages = new Passages(this.stops.length);
    this.moves = isWatched ? new Moves() : null;
    this.choose = CHOICES[site.choice]();
    let sum = 0;
    this.shares = Float64Array.from(classes, ({ share }) => {
      sum += share;
      return sum;
    });
    this.clock.tie = draws.tie;
    this.openLanes(groups.map(({ count }) => count));
    this.empty();
  }

  openLanes(counts: readonly number[]): void {
    const { classes, groups } = this.site;
    this.accepting = classes.map((_, kind) =>
      this.groups.flatMap((lanes, g) => (groups[g].accepts[kind] ? lanes.slice(0, counts[g]) : [])),
    );
  }

  empty(): void {
    this.restart();
    if (this.moves) this.moves.length = 0;
    this.clock.now = -Infinity;
    this.clock.origin = 0;
    this.openBooths(0);
  }

  setBack(moment: number): boolean {
    this.advance(moment);
    const pause = Math.max(...this.site.classes.map(({ moveUp }) => moveUp));
    if (this.present > 0 || !this.stops.every((stop) => stop.isClearAt(moment, this.lastLeft, pause)))
      return false;
    this.moves?.add(Move.setBack, moment, 0, 0);
    this.restart();
    this.clock.now = 0;
    this.clock.origin += moment;
    return true;
  }

  admit(records: Records): void {
    const { length, arrival, first } = records;
    if (length > 0) this.clock.tie = tieAt(this.draws.tie, arrival[length - 1]);
    this.drawChoices(length);
    for (let i = 0; i < length; i++) {
      this.advance(arrival[i]);
      this.clock.now = arrival[i];
      this.arrive(first + i, i);
    }
    if (records.isLast) this.advance(records.end);
    records.tie = this.clock.tie;
    records.moves = this.moves;
    this.passages.endBlock(records);
  }

  finished(): Iterable<Records> {
    return this.passages.finished();
  }

  finish(): void {
    while (this.present > 0 && this.step(Infinity));
    if (this.present === 0) return;
    throw new ConvergenceError(`${this.present} vehicles could never leave the site.`, {
      residual: this.present,
    });
  }

  /** Keeps so many vehicles on the site, with one arriving whenever one has left, until `count` have left in all. */
  saturate(vehicles: number, count: number): void {
    while (this.left < count) {
      this.clock.tie = tieAt(this.draws.tie, Math.max(0, this.clock.now));
      this.clock.now = Math.max(0, this.clock.now);
      while (this.present < vehicles) {
        this.drawChoices(1);
        this.arrive(this.left + this.present, 0);
      }
      for (const before = this.left; this.left === before; ) if (!this.step(Infinity)) this.finish();
      this.passages.forget();
    }
  }

  private restart(): void {
    for (const stop of this.stops) stop.empty();
    this.lastLeft = -Infinity;
  }

  private advance(until: number): void {
    while (this.step(until));
  }

  /** Lets the next thing happen, unless that is after `until`. */
  private step(until: number): boolean {
    const { stops, clock } = this;
    let leaving = stops[0];
    let entering = leaving;
    for (let j = 1; j < stops.length; j++) {
      if (stops[j].leaveAt <= leaving.leaveAt + clock.tie) leaving = stops[j];
      if (stops[j].entryAt < entering.entryAt) entering = stops[j];
    }
    const isLeaving = leaving.leaveAt <= entering.entryAt + clock.tie;
    const next = isLeaving ? leaving.leaveAt : entering.entryAt;
    const isChange = this.changeAt <= next + clock.tie;
    const time = isChange ? this.changeAt : next;
    if (time === Infinity || time > until + clock.tie) return false;
    clock.now = Math.max(clock.now, Math.min(time, until));
    if (isChange) this.openBooths(this.period + 1);
    else if (isLeaving) this.leave(leaving);
    else {
      const lane = entering.entering;
      this.serve(entering, lane, lane.enterHead(), Move.enters);
    }
    return true;
  }

  private openBooths(period: number): void {
    this.period = period;
    for (const [g, { ends, booths }] of this.openings.entries()) {
      this.changeAt = ends[period];
      for (const lane of this.groups[g]) {
        if (lane.open === booths[period]) continue;
        lane.open = booths[period];
        this.stops[0].update(lane);
      }
    }
  }

  private drawChoices(vehicles: number): void {
    const { choices } = this;
    const draw = this.draws.choices;
    for (let i = 0; i < 3 * vehicles; i++) choices[i] = draw();
  }

  /** A vehicle arrives now, with the i-th three of the choices. */
  private arrive(number: number, i: number): void {
    const { passages, shares, site, choices } = this;
    const { kinds } = this.draws;
    const time = this.clock.now;
    const forKind = choices[3 * i + 1];
    const forPassing = choices[3 * i + 2];
    let kind = 0;
    if (kinds) kind = kinds[number % kinds.length];
    else for (let k = 0; k < shares.length - 1; k++) kind += +(forKind >= shares[k]);
    const traits =
      (kind << 2) |
      (forPassing < site.passing.in ? Passes.in : 0) |
      (forPassing < site.passing.out ? Passes.out : 0);
    const id = passages.add(time, number, traits);
    const lane = this.choose(this.accepting[kind], traits, choices[3 * i]);
    const at = passages.at(id);
    passages.data[at + Field.lane] = lane.index;
    passages.data[at + Field.found] = lane.waiting;
    this.moves?.add(Move.arrives, time, lane.index, kind);
    if (!lane.takes(traits)) passages.data[at + Field.status] = Status.lost;
    else {
      this.present++;
      this.join(this.stops[0], lane, id, traits);
    }
  }

  private join(stop: Stop, lane: EventLane, id: number, traits: number): void {
    if (lane.takesAtOnce(traits)) this.serve(stop, lane, lane.enter(id, traits), Move.goesStraight);
    else {
      lane.join(id, traits);
      this.moves?.add(Move.queues, this.clock.now, lane.index, traits >> 2);
      if (lane.waiting === 1) stop.update(lane);
    }
  }

  /** Starts the service of the vehicle that has just entered a booth. */
  private serve(stop: Stop, lane: EventLane, booth: number, move: number): void {
    const { now, tie } = this.clock;
    const { data } = this.passages;
    const kind = lane.traits[booth] >> 2;
    const at = this.passages.at(lane.holder[booth]);
    const own = at + Field.stops + stop.index * AtStop.width;
    const drawn = stop.services.draw(
      lane.firstLaw + booth * this.shares.length + kind,
      data[at + Field.number],
    );
    const service = booth > 0 ? drawn + this.site.behind : drawn;
    data[own + AtStop.start] = now;
    data[own + AtStop.service] = service;
    data[own + AtStop.booth] = booth;
    // A service of 0 holds its booth for an instant, so that one who follows at once takes the next.
    lane.done[booth] = now + (service === 0 && booth + 1 < lane.open ? 4 * tie : service);
    this.moves?.add(move, now, lane.index, kind);
    stop.noteEntry();
    stop.update(lane);
  }

  private leave(stop: Stop): void {
    const { now, tie } = this.clock;
    const { data } = this.passages;
    const { leaving: lane, after } = stop;
    const id = lane.holder[lane.ready];
    const traits = lane.traits[lane.ready];
    const held = now - lane.done[lane.ready];
    const at = this.passages.at(id);
    const own = at + Field.stops + stop.index * AtStop.width;
    data[own + AtStop.delay] = held > 8 * tie ? held : 0;
    data[own + AtStop.departure] = now;
    const followed = lane.leave(lane.ready);
    this.moves?.add(Move.leaves, now, lane.index, traits >> 2);
    if (after === null) {
      data[at + Field.status] = Status.gone;
      this.present--;
      this.left++;
      this.lastLeft = now;
    } else {
      after.nextJoin = followed;
      this.join(after, after.lanes[0], id, traits);
    }
    stop.update(lane);
  }
}
