import { BLOCK, Fate, type Records } from "../engine/records.js";
import { PeriodFinder, type Slot } from "../sources/timetable.js";
import type { Counter } from "../tally/counter.js";
import { type Sheets, WHOLE } from "../tally/sheets.js";

export const TIMES = ["time.waiting", "time.sojourn", "time.departureDelay"] as const;

/** For each booth: its vehicles, their services and their delays, and the time that it spent serving and blocked. */
const WORK = 5;

/** What one period, or a whole run, has seen in this batch. */
interface Page {
  readonly times: readonly Counter[];
  readonly lost: Counter;
}

const times = TIMES.map(() => new Float64Array(BLOCK));

/** The vehicles' times and the booths' work in one scope: the site, a class, a group or a stop. */
export class Ledger {
  private readonly pages: (Page | undefined)[] = [];
  private readonly hasLaw: readonly boolean[];
  /** The work of each booth in each period. */
  private readonly work: Float64Array;
  private readonly namesOf: readonly string[][];
  private readonly periods: PeriodFinder;

  /** `laws` names the times whose whole laws are kept, or is null for all. `slots` are the periods of a day. */
  constructor(
    private readonly sheets: Sheets,
    private readonly scope: string,
    laws: readonly string[] | null,
    private readonly booths: number,
    private readonly slots: readonly Slot[],
  ) {
    this.hasLaw = TIMES.map((name) => laws?.includes(scope + name) ?? true);
    this.work = new Float64Array(WORK * booths * (slots.length || 1));
    this.namesOf = Array.from({ length: booths }, (_, k) =>
      ["share", "meanDepartureDelay", "utilization", "blocked"].map((name) => `${scope}booths.${k}.${name}`),
    );
    this.periods = new PeriodFinder(slots);
  }

  /** Tallies what these vehicles went through, in the period in which they came. Returns the sum of their waits. */
  addTimes(records: Records): number {
    const page = this.page(records.period);
    const { 0: waits, 1: sojourns, 2: delays } = times;
    const { length, lost, fate, arrival, start, service, delay } = records;
    const hasLaws = this.hasLaw.includes(true);
    let stayed = 0;
    let waited = 0;
    let served = 0;
    let delayed = 0;
    for (let i = 0; i < length; i++) {
      if (lost > 0 && fate[i] === Fate.lost) continue;
      const wait = start[i] - arrival[i];
      if (hasLaws) {
        waits[stayed] = wait;
        sojourns[stayed] = wait + service[i] + delay[i];
        delays[stayed] = delay[i];
      }
      stayed++;
      waited += wait;
      served += service[i];
      delayed += delay[i];
    }
    page.lost.addRatio(lost, length);
    for (let k = 0; k < TIMES.length; k++) {
      page.times[k].addRatio(k === 0 ? waited : k === 1 ? waited + served + delayed : delayed, stayed);
      if (this.hasLaw[k]) page.times[k].addTimes(times[k], stayed);
    }
    return waited;
  }

  addWork(records: Records): void {
    if (this.booths === 0) return;
    const { length, period, fate, booth, start, service, delay, departure } = records;
    const { work } = this;
    const first = this.workAt(period);
    const end = period === WHOLE ? Infinity : this.slots[period].end;
    let late = length;
    for (let i = 0; i < length; i++) {
      if (fate[i] === Fate.lost) continue;
      const at = first + WORK * booth[i];
      work[at]++;
      work[at + 1] += service[i];
      work[at + 2] += delay[i];
      if (departure[i] > end && i < late) late = i;
    }
    for (let i = late; i < length; i++) {
      if (departure[i] <= end || fate[i] === Fate.lost) continue;
      this.carry(period, WORK * booth[i] + 3, start[i], start[i] + service[i]);
      if (delay[i] > 0) this.carry(period, WORK * booth[i] + 4, start[i] + service[i], departure[i]);
    }
  }

  /** Ends a batch in which a period lasted so long. `lanesAt` gives the open lanes that have a booth in each place. */
  close(period: number, duration: number, lanesAt: (booth: number) => number): void {
    const { work, sheets, booths } = this;
    const first = this.workAt(period);
    let vehicles = 0;
    for (let k = 0; k < booths; k++) vehicles += work[first + WORK * k];
    for (let k = 0, at = first; k < booths; k++, at += WORK) {
      const [share, delay, utilization, blocked] = this.namesOf[k];
      const laneTime = duration * lanesAt(k);
      sheets.counter(share, period).addRatio(work[at], vehicles);
      sheets.counter(delay, period).addRatio(work[at + 2], work[at]);
      sheets.counter(utilization, period).addRatio(work[at + 1] + work[at + 3], laneTime);
      sheets.counter(blocked, period).addRatio(work[at + 2] + work[at + 4], laneTime);
    }
  }

  /** Lets go of a period's counters. */
  retire(period: number): void {
    this.pages[period - WHOLE] = undefined;
  }

  clear(): void {
    this.work.fill(0);
  }

  private workAt(period: number): number {
    return WORK * this.booths * Math.max(0, period);
  }

  private page(period: number): Page {
    const { sheets, scope } = this;
    const page = this.pages[period - WHOLE] ?? {
      times: TIMES.map((name) => sheets.counter(scope + name, period, true)),
      lost: sheets.counter(`${scope}probability.lost`, period),
    };
    this.pages[period - WHOLE] = page;
    return page;
  }

  /** Moves the part of a booth's work that lies after its vehicle's period to the periods that it lies in. */
  private carry(own: number, at: number, from: number, to: number): void {
    const { work, periods } = this;
    const { ends } = periods;
    const since = Math.max(from, ends[own]);
    if (to <= since) return;
    work[this.workAt(own) + at] -= to - since;
    for (let i = periods.at(since); ends[i] < Infinity && ends[i - 1] < to; i++)
      work[this.workAt(i) + at] += Math.min(to, ends[i]) - Math.max(since, ends[i - 1]);
  }
}
