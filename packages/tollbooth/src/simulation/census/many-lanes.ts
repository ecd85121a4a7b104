import { Fate, type Records } from "../engine/records.js";
import { widened } from "../widened.js";
import { Census, PAUSE, type Span } from "./census.js";
import type { Stretch } from "./counts.js";

/** The numbers in a row: waiting, at booths, both, and waiting in one lane, by time; then as found, where
 * the last leaves out those who will enter in the arrival's own batch. */
const WIDTH = 8;

/** The time spent with each count and the arrivals that found it, with a row for each count. */
class CountTable {
  cells = new Float64Array(32 * WIDTH);
  /** The time for which the longest queue had each length. */
  longest = new Float64Array(32);

  stretch: Stretch | null = null;

  /** How many counts it has rows for. */
  get size(): number {
    return this.cells.length / WIDTH;
  }

  cover(count: number): void {
    if (count < this.size) return;
    this.longest = widened(this.longest, Math.ceil(1.5 * count));
    this.cells = widened(this.cells, this.longest.length * WIDTH);
  }

  shareOut(): void {
    if (this.stretch) this.handTo(this.stretch);
    this.cells.fill(0);
    this.longest.fill(0);
  }

  private handTo(stretch: Stretch): void {
    const { cells, size } = this;
    const reach = stretch.sink("queue.reach");
    for (let count = 0; count < size; count++)
      if (this.longest[count] > 0) reach.add(count, this.longest[count]);
    const { queue, queueAtArrival: found } = stretch.sinks;
    const sinks = [
      queue.waiting,
      queue.atBooths,
      queue.total,
      queue.waitingPerLane,
      found.waiting,
      found.atBooths,
      found.total,
      found.batchesAhead,
    ];
    sinks.forEach((sink, column) => {
      const unit = sink === found.batchesAhead ? stretch.booths || 1 : 1;
      for (let count = 0; count < size; count++) {
        const weight = cells[count * WIDTH + column];
        if (weight > 0) sink.add(Math.floor(count / unit), weight);
      }
    });
  }
}

/** The census of lanes side by side: their totals, and the queue of each open lane. */
export class PlazaCensus extends Census<CountTable> {
  /** Each lane's queue, and since when that has stood. */
  private readonly queues: Int32Array;
  private readonly since: Float64Array;
  /** The longest of them now, and how many lanes have each length. */
  private top = 0;
  private lanesWith = new Float64Array(32);

  constructor(lanes: number, moveUp: number) {
    super(lanes, moveUp);
    this.queues = new Int32Array(lanes);
    this.since = new Float64Array(lanes);
  }

  override restartAt(moment: number): void {
    super.restartAt(moment);
    this.queues.fill(0);
    this.lanesWith.fill(0)[0] = this.queues.length;
    this.top = 0;
    this.since.fill(moment);
  }

  override setBack(moment: number): void {
    super.setBack(moment);
    for (let lane = 0; lane < this.since.length; lane++) this.since[lane] -= moment;
  }

  protected createTable(): CountTable {
    return new CountTable();
  }

  /** Only an entry after a wait is an event of its own. */
  expect(records: Records): void {
    this.entries.insert(records, records.start, 1 << Fate.waits);
    this.departures.insert(records, records.departure, (1 << Fate.waits) | (1 << Fate.straight));
  }

  follow(records: Records): void {
    const table = this.table();
    for (let next = 0; next < records.length; next = this.sweep(table, records, next)) {
      table.cover(this.waiting + this.atBooths);
    }
    this.countIdle(records);
  }

  override close(): Span {
    const { queues, since, stretch, clock } = this;
    const table = this.table();
    table.cover(this.waiting);
    for (let lane = 0; lane < (stretch?.lanes ?? 0); lane++)
      table.cells[WIDTH * queues[lane] + 3] += clock - since[lane];
    since.fill(clock);
    return super.close();
  }

  /** The hot loop. It stops early where the table is too small, and returns the index of the next arrival. */
  private sweep(
    { cells, size, longest: reaches }: CountTable,
    { length, arrival, fate, booth, lane: joins, tie }: Records,
    first: number,
  ): number {
    if (this.lanesWith.length <= size) this.lanesWith = widened(this.lanesWith, size + 1);
    const { queues, since, entries, departures, lanesWith } = this;
    const [pause, lost] = [PAUSE, Fate.lost];
    const open = this.stretch?.lanes ?? 0;
    const { times: enters, lanes } = entries;
    const leaves = departures.times;
    let entered = entries.head;
    let left = departures.head;
    let { clock, waiting, atBooths, longest, top } = this;
    let i = first;
    while (i < length && waiting + atBooths < size) {
      const until = arrival[i];
      const entry = enters[entered];
      const departure = leaves[left];
      const isDeparture = departure < entry && departure <= until + tie;
      const isEntry = !isDeparture && entry <= until + tie;
      let now = isDeparture ? departure : isEntry ? entry : until;
      if (now > until) now = until;
      const span = now - clock;
      cells[waiting << 3] += span;
      cells[(atBooths << 3) + 1] += span;
      cells[((waiting + atBooths) << 3) + 2] += span;
      reaches[top] += span;
      clock = now;
      if (isDeparture) {
        left++;
        atBooths--;
        continue;
      }
      const lane = isEntry ? lanes[entered++] : joins[i];
      const queue = queues[lane];
      let change = -1;
      if (isEntry) atBooths++;
      else {
        const ahead = queue - booth[i];
        change = fate[i++];
        if (change === pause) continue;
        cells[(waiting << 3) + 4]++;
        cells[(atBooths << 3) + 5]++;
        cells[((waiting + atBooths) << 3) + 6]++;
        cells[((ahead & ~(ahead >> 31)) << 3) + 7]++;
        if (change === lost) continue;
        atBooths += 1 - change;
      }
      if (lane < open) cells[(queue << 3) + 3] += now - since[lane];
      since[lane] = now;
      queues[lane] = queue + change;
      waiting += change;
      if (change === 0) continue;
      lanesWith[queue]--;
      lanesWith[queue + change]++;
      if (queue + change > top || lanesWith[top] === 0) top = queue + change;
      if (top > longest) longest = top;
    }
    entries.head = entered;
    departures.head = left;
    this.clock = clock;
    this.waiting = waiting;
    this.atBooths = atBooths;
    this.longest = longest;
    this.top = top;
    return i;
  }
}
