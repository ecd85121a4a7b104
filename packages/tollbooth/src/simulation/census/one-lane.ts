import { Fate, type Records } from "../engine/records.js";
import { Census, type Span } from "./census.js";
import { StateTable } from "./state-table.js";

/** The census of one lane, whose vehicles enter and leave in order of arrival. An event costs one addition. */
export class LaneCensus extends Census<StateTable> {
  constructor(
    private readonly booths: number,
    moveUp: number,
  ) {
    super(1, moveUp);
  }

  protected createTable(): StateTable {
    return new StateTable(this.booths, this.moveUp > 0);
  }

  expect(records: Records): void {
    this.entries.append(records, records.start);
    this.departures.append(records, records.departure);
  }

  follow(records: Records): void {
    const table = this.table();
    table.cover(this.waiting);
    for (
      let next = this.sweep(table, records, 0);
      next < records.length;
      next = this.sweep(table, records, next)
    ) {
      table.move(this.waiting);
    }
    if (this.moveUp > 0) this.countIdle(records);
  }

  /** Without a move-up time, the lane is idle just when nobody is in it, which the table knows. */
  override close(): Span {
    const span = super.close();
    return this.moveUp > 0 ? span : { duration: span.duration, idle: this.table().takeVacant() };
  }

  /** The hot loop. It stops early where the queue leaves the table, and returns the index of the next arrival. */
  private sweep(table: StateTable, { arrival, fate, booth, length, tie }: Records, first: number): number {
    const { times, found, ahead, stride, base } = table;
    const { entries, departures } = this;
    const { lost } = Fate;
    const enters = entries.times;
    const leaves = departures.times;
    const top = base + table.rows;
    let entered = entries.head;
    let left = departures.head;
    let { clock, waiting, longest } = this;
    let cell = (waiting - base) * stride + this.atBooths;
    // What `entered − left` is while nobody is at a booth.
    const inStep = entered - left - this.atBooths;
    let i = first;
    arrivals: for (; i < length && waiting < top; i++) {
      const until = arrival[i];
      const last = until + tie;
      for (;;) {
        let departure = leaves[left];
        // A departure comes before an entry at the same moment, but never before the vehicle's own.
        if (waiting > 0 && (entered - left === inStep || enters[entered] < departure)) {
          let entry = enters[entered];
          if (entry > last) break;
          if (entry > until) entry = until;
          if (waiting === base) break arrivals;
          times[cell] += entry - clock;
          clock = entry;
          cell = (cell + 1 - stride) | 0;
          waiting--;
          entered++;
        } else {
          if (departure > last) break;
          if (departure > until) departure = until;
          times[cell] += departure - clock;
          clock = departure;
          cell--;
          left++;
        }
      }
      times[cell] += until - clock;
      clock = until;
      const outcome = fate[i];
      if (outcome <= lost) {
        found[cell]++;
        if (ahead !== null) ahead[waiting - base + stride - booth[i]]++;
      }
      if (outcome >= lost) continue;
      waiting += outcome;
      entered += outcome ^ 1;
      cell = (cell + 1 + Math.imul(outcome, stride - 1)) | 0;
      if (waiting > longest) longest = waiting;
    }
    entries.head = entered;
    departures.head = left;
    this.clock = clock;
    this.waiting = waiting;
    this.longest = longest;
    this.atBooths = cell - (waiting - base) * stride;
    return i;
  }
}
