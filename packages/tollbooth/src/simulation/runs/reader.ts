import { boothsOf, type Site } from "../../model/site.js";
import { type Census, censusOf, countsOf, type Stretch } from "../census/index.js";
import { Fate, Records } from "../engine/records.js";
import { recursionOf } from "../engine/ties.js";
import { type Open, openIn, type Slot } from "../sources/timetable.js";
import type { Grain } from "../tally/grain.js";
import { type Batch, Sheets, WHOLE } from "../tally/sheets.js";
import { Ledger } from "./ledger.js";

/** What a run tallies, beside the site's mean times and its share lost. The rest costs most of its time. */
export interface Needs {
  /** The times whose whole laws are kept, each with its scope. Null for all. */
  readonly laws: readonly string[] | null;
  /** Whether to follow the queues and the booths through time. */
  readonly census: boolean;
  /** Whether to tally each class, group and stop. */
  readonly scopes: boolean;
  /** What a day keeps for each period beside its times, and not only for the whole of it. The default is all. */
  readonly byPeriod?: readonly string[];
}

export const EVERYTHING: Needs = { laws: null, census: true, scopes: true };

type Counting = Stretch & { duration: number };

/** Turns the records of vehicles into a batch of counters: a ledger for each scope, and through the census the queues. */
export class Reader {
  readonly sheets: Sheets;
  readonly census: Census | null;
  private readonly whole: Ledger;
  private readonly classes: Ledger[];
  private readonly groups: Ledger[];
  private readonly stops: Ledger[];
  private readonly ledgers: Ledger[];
  private readonly groupOfLane: Int32Array;
  private readonly lastBooths: Int32Array;
  /** Whether the records, and not the census, tell how many batches each arrival found ahead. */
  private readonly countsBatches: boolean;
  /** The periods that are being counted in this batch, and for how long they have been. */
  private readonly stretches: (Counting | undefined)[] = [];
  private readonly closed = new Map<number, number>();
  private readonly part = new Records();

  /** `slots` are the periods of a day. */
  constructor(
    private readonly site: Site,
    grain: Grain,
    { laws, census, scopes, byPeriod }: Needs,
    private readonly slots: readonly Slot[] = [],
  ) {
    this.sheets = new Sheets(grain, (name) => byPeriod?.includes(name) ?? true);
    this.census = census ? censusOf(site) : null;
    const ledger = (scope: string, booths: number) =>
      new Ledger(this.sheets, scope, laws, census ? booths : 0, slots);
    const ledgers = (list: string, booths: number[]) =>
      scopes && booths.length > 1 ? booths.map((count, i) => ledger(`${list}.${i}.`, count)) : [];
    const first = boothsOf(site).length;
    this.whole = ledger("", first);
    this.classes = ledgers(
      "classes",
      site.classes.map(() => 0),
    );
    this.groups = ledgers(
      "groups",
      site.groups.map(({ booths }) => booths.length),
    );
    this.stops = ledgers("stops", [first, ...site.later.map(({ booths }) => booths.length)]);
    this.ledgers = [this.whole, ...this.classes, ...this.groups, ...this.stops];
    this.groupOfLane = Int32Array.from(
      site.groups.flatMap(({ count }, g) => new Array<number>(count).fill(g)),
    );
    this.lastBooths = new Int32Array(this.groupOfLane.length);
    this.countsBatches = census && !recursionOf(site);
  }

  /** Tallies a block of vehicles that have gone. Returns the sum of their waits. */
  read(records: Records): number {
    const overall = records.later.length > 0 ? this.summed(records) : records;
    const waited = this.whole.addTimes(overall);
    this.whole.addWork(records);
    if (this.ledgers.length > 1) this.readScopes(records, overall);
    if (this.countsBatches) this.addBatchesAhead(records);
    return waited;
  }

  private readScopes(records: Records, overall: Records): void {
    const { period, later, length, lost } = records;
    for (const [kind, ledger] of this.classes.entries())
      ledger.addTimes(this.those(overall, records.kind, kind));
    for (const [j, ledger] of this.stops.entries()) {
      ledger.addTimes(later[j - 1] ?? records);
      ledger.addWork(later[j - 1] ?? records);
    }
    if (this.groups.length > 0)
      for (let i = 0; i < length; i++)
        groups[i] = records.fate[i] === Fate.lost ? -1 : this.groupOfLane[records.lane[i]];
    for (const [g, ledger] of this.groups.entries()) {
      const own = this.those(records, groups, g);
      ledger.addTimes(own);
      ledger.addWork(own);
      this.sheets.counter(`groups.${g}.share`, period).addRatio(own.length, length - lost);
    }
  }

  /** Starts to count the queues of a period, or of the whole run. */
  open(period: number): void {
    if (!this.census) return;
    const sink = (name: string) => this.sheets.counter(name, period);
    const { lanes, booths, byGroup } = this.openAt(period);
    this.stretches[period - WHOLE] ??= {
      lanes,
      booths,
      byGroup: byGroup.map((own) => own.lanes),
      sink,
      sinks: countsOf(sink),
      duration: 0,
    };
    this.census.open(this.stretches[period - WHOLE] as Counting);
  }

  /** Stops, at the census's clock, and returns for how long they were counted. `isLast` is the last time in this batch. */
  close(period: number, isLast: boolean): number {
    const stretch = this.stretches[period - WHOLE];
    if (!this.census || !stretch) return 0;
    const { duration, idle } = this.census.close();
    const { lanes, booths } = stretch;
    stretch.duration += duration;
    this.sheets.counter("probability.empty", period).addRatio(booths > 0 ? idle : 0, duration * lanes);
    if (!isLast) return duration;
    this.census.shareOut();
    this.closed.set(period, stretch.duration);
    this.stretches[period - WHOLE] = undefined;
    return duration;
  }

  /** Says that a period has been closed, and all its vehicles read, for the last time in this batch. */
  retire(period: number): void {
    for (const ledger of this.ledgers) ledger.retire(period);
    this.sheets.retire(period);
  }

  /** Ends the batch. */
  take(isReadAtOnce = false): Batch {
    for (const [period, duration] of this.closed) {
      const { byGroup } = this.openAt(period);
      const atFirst = (k: number) =>
        byGroup.reduce((sum, { lanes }, g) => sum + (k < this.site.groups[g].booths.length ? lanes : 0), 0);
      this.whole.close(period, duration, atFirst);
      for (const [g, ledger] of this.groups.entries()) ledger.close(period, duration, () => byGroup[g].lanes);
      for (const [j, ledger] of this.stops.entries())
        ledger.close(period, duration, j === 0 ? atFirst : () => 1);
      if (period !== WHOLE) this.sheets.retire(period);
    }
    this.closed.clear();
    for (const ledger of this.ledgers) ledger.clear();
    return this.sheets.take(isReadAtOnce);
  }

  private openAt(period: number): Open {
    return this.slots[period] ?? openIn(this.site);
  }

  /** Records of each vehicle's times summed over its stops. */
  private summed(records: Records): Records {
    const { length, lost, period, later } = records;
    const { start, service, delay } = Object.assign(sums, { length, lost, period });
    sums.fate.set(records.fate.subarray(0, length));
    for (const field of [start, service, delay]) field.fill(0, 0, length);
    for (const stop of [records, ...later]) {
      for (let i = 0; i < length; i++) {
        start[i] += stop.start[i] - stop.arrival[i];
        service[i] += stop.service[i];
        delay[i] += stop.delay[i];
      }
    }
    return sums;
  }

  /** The records of the vehicles that have this label. */
  private those(records: Records, labels: Int32Array, label: number): Records {
    const { part } = this;
    let length = 0;
    let lost = 0;
    for (let i = 0; i < records.length; i++) {
      chosen[length] = i;
      length += +(labels[i] === label);
    }
    for (let k = 0; k < length; k++) {
      const i = chosen[k];
      part.arrival[k] = records.arrival[i];
      part.start[k] = records.start[i];
      part.service[k] = records.service[i];
      part.delay[k] = records.delay[i];
      part.departure[k] = records.departure[i];
      part.booth[k] = records.booth[i];
      part.fate[k] = records.fate[i];
      lost += +(records.fate[i] === Fate.lost);
    }
    return Object.assign(part, { length, lost, period: records.period });
  }

  /** Those who enter in an arrival's own batch are not ahead of it. One that is lost would have followed the last that stayed. */
  private addBatchesAhead({ length, period, fate, found, booth, lane }: Records): void {
    const counter = this.sheets.counter("queueAtArrival.batchesAhead", period);
    const { byGroup } = this.openAt(period);
    let none = length;
    for (let i = 0; i < length; i++) {
      const batch = byGroup[this.groupOfLane[lane[i]]].booths || 1;
      if (fate[i] !== Fate.lost) this.lastBooths[lane[i]] = booth[i];
      const ahead = found[i] - ((this.lastBooths[lane[i]] + +(fate[i] === Fate.lost)) % batch);
      if (ahead < batch) continue;
      counter.add(Math.floor(ahead / batch), 1);
      none--;
    }
    if (none > 0) counter.add(0, none);
  }
}

// Scratch space. The arrivals of `sums` stay 0, so that its starts are waits.
const sums = new Records();
const [groups, chosen] = [0, 1].map(() => new Int32Array(sums.fate.length + 1));
