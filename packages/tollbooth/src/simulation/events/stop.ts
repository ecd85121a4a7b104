import type { Services } from "../engine/lane.js";
import type { Clock, EventLane } from "./lane.js";

/**
 * The lanes of one stop, and the next moments at which a vehicle enters one of them and leaves one.
 *
 * With a later stop of room N, a vehicle that is ready also needs a place there: the vehicle N ahead of it entered a
 * booth at least N move-up times ago, or it can enter one at once. Vehicles go on at least a move-up time apart, and of
 * several the one that has been ready longest goes first.
 */
export class Stop {
  entryAt = Infinity;
  leaveAt = Infinity;
  /** The lanes in which those happen. */
  entering: EventLane;
  leaving: EventLane;
  before: Stop | null = null;
  after: Stop | null = null;
  /** Of a later stop: from when the next may join it. */
  nextJoin = -Infinity;
  /** A ring of the moments at which the last `room` vehicles entered a booth, and the place of the earliest. */
  private readonly entries: Float64Array;
  private earliest = 0;

  constructor(
    readonly index: number,
    readonly lanes: readonly EventLane[],
    readonly services: Services,
    private readonly clock: Clock,
    private readonly moveUp: number,
  ) {
    this.entering = this.leaving = lanes[0];
    this.entries = new Float64Array(index > 0 && lanes[0].room < Infinity ? lanes[0].room : 0);
  }

  /** Nobody may be at it. */
  empty(): void {
    for (const lane of this.lanes) lane.empty();
    this.entries.fill(-Infinity);
    this.nextJoin = -Infinity;
  }

  /** Whether it has forgotten all its vehicles by this moment. `pause` is the longest move-up time. */
  isClearAt(moment: number, lastLeft: number, pause: number): boolean {
    return moment > lastLeft + pause + this.entries.length * this.moveUp;
  }

  noteEntry(): void {
    const { entries } = this;
    if (entries.length === 0) return;
    entries[this.earliest] = this.clock.now;
    this.earliest = (this.earliest + 1) % entries.length;
  }

  /** After a change in one of its lanes, which may also make a place for the stop before. */
  update(changed: EventLane): void {
    const { entryAt, readyAt } = changed;
    changed.update();
    if (this.lanes.length > 1) {
      // Only where the first lane has fallen back must they all be looked at.
      if (changed !== this.entering) this.offerEntry(changed);
      else if (changed.entryAt > entryAt) for (const lane of this.lanes) this.offerEntry(lane);
      if (changed !== this.leaving) this.offerLeaving(changed);
      else if (changed.readyAt >= readyAt) for (const lane of this.lanes) this.offerLeaving(lane);
    }
    this.entryAt = this.entering.entryAt;
    this.updateLeaving();
    this.before?.updateLeaving();
  }

  private offerEntry(lane: EventLane): void {
    const { entryAt, index } = this.entering;
    if (lane.entryAt < entryAt || (lane.index < index && lane.entryAt === entryAt)) this.entering = lane;
  }

  private offerLeaving(lane: EventLane): void {
    const { leaving } = this;
    const { tie } = this.clock;
    const lead = leaving.readyAt - lane.readyAt;
    if (lead > tie || (lead >= -tie && ((lane.holder[lane.ready] - leaving.holder[leaving.ready]) | 0) < 0))
      this.leaving = lane;
  }

  private updateLeaving(): void {
    const { leaving, after } = this;
    this.leaveAt = Math.max(leaving.readyAt, this.clock.now);
    if (after === null || this.leaveAt === Infinity) return;
    const { entries } = after;
    const lane = after.lanes[0];
    const time = Math.max(this.leaveAt, after.nextJoin);
    this.leaveAt = time;
    if (lane.room === Infinity) return;
    const room = entries.length;
    const byPlace =
      lane.waiting < room ? entries[(after.earliest + lane.waiting) % room] + room * this.moveUp : Infinity;
    if (byPlace <= time) return;
    this.leaveAt =
      lane.waiting > 0 ? byPlace : Math.min(byPlace, lane.entryFrom(leaving.traits[leaving.ready], time));
  }
}
