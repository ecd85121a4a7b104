import { BLOCK, Fate, type Records } from "../engine/records.js";
import type { Slot } from "../sources/timetable.js";
import type { Counter } from "../tally/counter.js";
import { type Sheets, WHOLE } from "../tally/sheets.js";

export const TIMES = ["time.waiting", "time.sojourn", "time.departureDelay"] as const;

/** For each booth: its vehicles, their services and their delays, and the time that it spent serving and blocked. */
const WORK = 5;

/** What one period, or a whole run, has seen in this batch. */
interface Page {
  readonly times: readonly Counter[];
  readonly lost: Counter;
  readonly work: Float64Array;
}

const times = TIMES.map(() => new Float64Array(BLOCK));

/** The vehicles' times and the booths' work in one scope: the site, a class, a group or a stop. */
export class Ledger {
  private readonly pages: Page[] = [];
  private readonly hasLaw: readonly boolean[];

  /** `laws` names the times whose whole laws are kept, or is null for all. `slots` are the periods of a day. */
  constructor(
    private readonly sheets: Sheets,
    private readonly scope: string,
    laws: readonly string[] | null,
    private readonly booths: number,
    private readonly slots: readonly Slot[],
  ) {
    this.hasLaw = TIMES.map((name) => laws?.includes(scope + name) ?? true);
  }

  /** Tallies what these vehicles went through, in the period in which they came. Returns the sum of their waits. */
  addTimes(records: Records): number {
    const page = this.page(records.period);
    const [waits, sojourns, delays] = times;
    const { length, lost, fate, arrival, start, service, delay } = records;
    let [stayed, waited, served, delayed] = [0, -0, -0, -0];
    for (let i = 0; i < length; i++) {
      if (lost > 0 && fate[i] === Fate.lost) continue;
      const wait = start[i] - arrival[i];
      waits[stayed] = wait;
      sojourns[stayed] = wait + service[i] + delay[i];
      delays[stayed++] = delay[i];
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

  addWork({ length, period, fate, booth, start, service, delay, departure }: Records): void {
    if (this.booths === 0) return;
    const { work } = this.page(period);
    const end = period === WHOLE ? Infinity : this.slots[period].end;
    for (let i = 0; i < length; i++) {
      if (fate[i] === Fate.lost) continue;
      const at = WORK * booth[i];
      work[at]++;
      work[at + 1] += service[i];
      work[at + 2] += delay[i];
      if (departure[i] <= end) continue;
      this.carry(period, at + 3, start[i], start[i] + service[i]);
      if (delay[i] > 0) this.carry(period, at + 4, start[i] + service[i], departure[i]);
    }
  }

  /** Ends a batch in which a period lasted so long. `lanesAt` gives the open lanes that have a booth in each place. */
  close(period: number, duration: number, lanesAt: (booth: number) => number): void {
    const { work, times: counters } = this.page(period);
    for (let at = 0; at < work.length; at += WORK) {
      const add = (name: string, amount: number, weight: number) =>
        this.sheets.counter(`${this.scope}booths.${at / WORK}.${name}`, period).addRatio(amount, weight);
      const laneTime = duration * lanesAt(at / WORK);
      add("share", work[at], counters[0].weight);
      add("meanDepartureDelay", work[at + 2], work[at]);
      add("utilization", work[at + 1] + work[at + 3], laneTime);
      add("blocked", work[at + 2] + work[at + 4], laneTime);
    }
    work.fill(0);
  }

  private page(period: number): Page {
    const { sheets, scope } = this;
    this.pages[period - WHOLE] ??= {
      times: TIMES.map((name) => sheets.counter(scope + name, period, true)),
      lost: sheets.counter(`${scope}probability.lost`, period),
      work: new Float64Array(WORK * this.booths),
    };
    return this.pages[period - WHOLE];
  }

  /** Moves the part of a booth's work that lies after its vehicle's period to the periods that it lies in. */
  private carry(own: number, at: number, from: number, to: number): void {
    const { slots } = this;
    this.page(own).work[at] -= Math.max(0, to - Math.max(from, slots[own].end));
    for (let i = own + 1; i < slots.length && slots[i].start < to; i++)
      if (slots[i].end > from)
        this.page(i).work[at] += Math.min(to, slots[i].end) - Math.max(from, slots[i].start);
  }
}
