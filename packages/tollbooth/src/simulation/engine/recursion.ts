import type { Random } from "@phasetype/map-ph";
import type { Plaza } from "../../model/plaza.js";
import { type Openings, RunningLane, type Services } from "./lane.js";
import { BLOCK, type Engine, Fate, type Records, tieAt } from "./records.js";

/** The random inputs of the engine, beside the arrivals. */
export interface Draws {
  readonly services: Services;
  /** Gives one number for each arrival at a plaza of several lanes, to choose among them. */
  readonly choices: Random;
  /** Moments this close are one moment, while the clock is small. */
  readonly tie: number;
}

/** Added to the reach of a lane that cannot take an arrival, so that it is chosen only where none can. */
const FULL = 1 << 28;

/** The engine of plain lanes. It sends each arrival to a lane, and knows its whole passage at once. */
export class Recursion implements Engine {
  private open: number;
  private readonly lanes: RunningLane[];
  private readonly services: Services;
  private readonly choices: Random;
  private readonly seeksShortest: boolean;
  /** How far back each lane is taken, and until when that holds. */
  private readonly reach: Int32Array;
  private readonly changesAt: Float64Array;
  private readonly tied: Int32Array;
  private readonly draws = new Float64Array(BLOCK);
  private readonly tie: number;
  private readonly moveUp: number;
  private readonly room: number;

  /** Without `openings`, all of the plaza's booths are always open. */
  constructor(plaza: Omit<Plaza, "arrivals">, { services, choices, tie }: Draws, openings?: Openings) {
    const booths = openings ?? {
      ends: Float64Array.of(Infinity),
      booths: Int32Array.of(plaza.booths.length),
    };
    this.open = plaza.lanes;
    this.services = services;
    this.choices = choices;
    this.tie = tie;
    this.moveUp = plaza.moveUp;
    this.room = plaza.room;
    this.seeksShortest = plaza.lanes > 1 && plaza.choice === "shortest";
    this.lanes = Array.from(
      { length: plaza.lanes },
      () => new RunningLane(plaza, booths, services, this.seeksShortest),
    );
    this.reach = new Int32Array(plaza.lanes);
    this.changesAt = new Float64Array(plaza.lanes).fill(-Infinity);
    this.tied = new Int32Array(plaza.lanes + 1);
  }

  openLanes([count]: readonly number[]): void {
    this.open = count;
  }

  setBack(moment: number): boolean {
    if (this.lanes.some(({ freeAt }) => moment <= freeAt * (1 + 1e-15))) return false;
    this.empty();
    return true;
  }

  finish(): void {}

  finished(admitted: Records | null): Records[] {
    return admitted ? [admitted] : [];
  }

  empty(): void {
    for (const lane of this.lanes) lane.empty();
    this.reach.fill(0);
    this.changesAt.fill(-Infinity);
  }

  admit(records: Records): void {
    const { lanes, tie, moveUp } = this;
    const { length, arrival } = records;
    records.lost = 0;
    records.tie = tieAt(tie, length > 0 ? arrival[length - 1] : 0);
    const isDrawn = this.services.prepare(records);
    if (lanes.length === 1) {
      lanes[0].admit(records, 0, length, isDrawn);
      return;
    }
    const { reach, changesAt, seeksShortest } = this;
    const draws = this.drawChoices(length);
    for (let i = 0; i < length; i++) {
      const count = seeksShortest ? this.findShortest(records, i) : this.open;
      const pick = (draws[i] * count) | 0;
      const lane = seeksShortest ? this.tied[pick] : pick;
      records.lane[i] = lane;
      lanes[lane].admit(records, i, i + 1, isDrawn);
      if (this.room < Infinity) changesAt[lane] = -Infinity;
      else if (records.fate[i] === Fate.straight) {
        reach[lane] = records.booth[i] + 1;
        changesAt[lane] = records.departure[i] + moveUp;
      } else {
        reach[lane]++;
        changesAt[lane] = Math.min(changesAt[lane], records.start[i]);
      }
    }
  }

  private drawChoices(count: number): Float64Array {
    const { draws, choices } = this;
    for (let i = 0; i < count; i++) draws[i] = choices();
    return draws;
  }

  /** Lists in `tied` the open lanes that can take vehicle i and are taken least far back, and counts them. */
  private findShortest({ arrival, tie }: Records, i: number): number {
    const { lanes, reach, changesAt, tied, open } = this;
    const now = arrival[i] + tie;
    // Which lanes have changed, and which are shortest, cannot be predicted. So both are listed without a branch.
    let count = 0;
    for (let lane = 0; lane < open; lane++) {
      tied[count] = lane;
      count = (count + +(changesAt[lane] <= now)) | 0;
    }
    while (count > 0) {
      const lane = tied[--count];
      const { line } = lanes[lane];
      if (line === null) continue;
      reach[lane] = line.reachAt(now);
      changesAt[lane] = line.changesAt;
      if (this.room === Infinity) continue;
      const isFull = lanes[lane].isFull(arrival[i], tie);
      if (isFull) reach[lane] += FULL;
      // With no places to wait, that changes as soon as the next vehicle can follow, or a booth opens or closes.
      if (this.room === 0) changesAt[lane] = -Infinity;
    }
    let least = 1 << 29;
    for (let lane = 0; lane < open; lane++) {
      const excess = (reach[lane] - least) | 0;
      const isLess = excess >> 31;
      least = (least + (excess & isLess)) | 0;
      count &= ~isLess;
      tied[count] = lane;
      count = (count + (((excess - 1) | 0) >>> 31)) | 0;
    }
    return count;
  }
}
