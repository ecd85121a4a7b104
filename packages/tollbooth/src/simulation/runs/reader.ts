import type { Plaza } from "../../model/plaza.js";
import { type Census, censusOf, countsOf, type Stretch } from "../census/index.js";
import { BLOCK, Fate, type Records } from "../engine/records.js";
import type { Slot } from "../sources/timetable.js";
import type { Counter } from "../tally/counter.js";
import type { Grain } from "../tally/grain.js";
import { type Batch, Sheets, WHOLE } from "../tally/sheets.js";

export const TIMES = ["time.waiting", "time.sojourn", "time.departureDelay"] as const;

/** What a run tallies, beside the mean times and the share lost. The rest costs most of its time. */
export interface Needs {
  /** The times whose whole laws are kept. */
  readonly laws: readonly string[];
  /** Whether to follow the queues and the booths through time. */
  readonly census: boolean;
}

export const EVERYTHING: Needs = { laws: TIMES, census: true };

/** For each booth: its vehicles, their services and their delays, and the time that it spent serving and blocked. */
const WORK = 5;

/** What one period, or a whole run, has seen in this batch. */
interface Page {
  readonly times: readonly Counter[];
  readonly lost: Counter;
  readonly stretch: Stretch | null;
  readonly work: Float64Array;
  /** The time, summed over the open lanes. */
  laneTime: number;
}

/** Turns the records of vehicles into a batch of counters: their times, the booths' work, and through the census the queues. */
export class Reader {
  readonly sheets: Sheets;
  readonly census: Census | null;
  private readonly pages: Page[] = [];
  private readonly times = TIMES.map(() => new Float64Array(BLOCK));
  private readonly hasLaw: readonly boolean[];

  /** `slots` are the periods of a day. */
  constructor(
    private readonly plaza: Plaza,
    grain: Grain,
    needs: Needs,
    private readonly slots: readonly Slot[] = [],
  ) {
    this.sheets = new Sheets(grain);
    this.census = needs.census ? censusOf(plaza) : null;
    this.hasLaw = TIMES.map((name) => needs.laws.includes(name));
  }

  /** Tallies what these vehicles went through, in the period in which they came. Returns the sum of their waits. */
  read(records: Records): number {
    const page = this.page(records.period);
    const [waits, sojourns, delays] = this.times;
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
      if (this.hasLaw[k]) page.times[k].addTimes(this.times[k], stayed);
    }
    if (this.census) this.addWork(records, page.work);
    return waited;
  }

  /** Starts to count the queues of a period, or of the whole run. */
  open(period: number): void {
    this.census?.open(this.page(period).stretch);
  }

  /** Stops, at the census's clock. Returns for how long they were counted. */
  close(period: number): number {
    const page = this.page(period);
    if (!this.census || !page.stretch) return 0;
    const { duration, idle } = this.census.close();
    page.laneTime += duration * page.stretch.lanes;
    this.sheets
      .counter("probability.empty", period)
      .addRatio(page.stretch.booths > 0 ? idle : 0, duration * page.stretch.lanes);
    return duration;
  }

  /** Ends the batch. */
  take(): Batch {
    this.census?.shareOut();
    this.pages.forEach((page, i) => {
      const { work, laneTime, times } = page;
      for (let at = 0; at < work.length; at += WORK) {
        const add = (name: string, amount: number, weight: number) =>
          this.sheets.counter(`booths.${at / WORK}.${name}`, i + WHOLE).addRatio(amount, weight);
        add("share", work[at], times[0].weight);
        add("meanDepartureDelay", work[at + 2], work[at]);
        add("utilization", work[at + 1] + work[at + 3], laneTime);
        add("blocked", work[at + 2] + work[at + 4], laneTime);
      }
      work.fill(0);
      page.laneTime = 0;
    });
    return this.sheets.take();
  }

  private page(period: number): Page {
    this.pages[period - WHOLE] ??= this.newPage(period);
    return this.pages[period - WHOLE];
  }

  private newPage(period: number): Page {
    const { sheets, census, plaza } = this;
    const { lanes, booths } = this.slots[period] ?? { lanes: plaza.lanes, booths: plaza.booths.length };
    return {
      times: TIMES.map((name) => sheets.counter(name, period, true)),
      lost: sheets.counter("probability.lost", period),
      stretch: census && { lanes, booths, sinks: countsOf((name) => sheets.counter(name, period)) },
      work: new Float64Array(census ? WORK * plaza.booths.length : 0),
      laneTime: 0,
    };
  }

  private addWork(
    { length, period, fate, booth, start, service, delay, departure }: Records,
    work: Float64Array,
  ): void {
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

  /** Moves the part of a booth's work that lies after its vehicle's period to the periods that it lies in. */
  private carry(own: number, at: number, from: number, to: number): void {
    const { slots } = this;
    this.page(own).work[at] -= Math.max(0, to - Math.max(from, slots[own].end));
    for (let i = own + 1; i < slots.length && slots[i].start < to; i++)
      if (slots[i].end > from)
        this.page(i).work[at] += Math.min(to, slots[i].end) - Math.max(from, slots[i].start);
  }
}
