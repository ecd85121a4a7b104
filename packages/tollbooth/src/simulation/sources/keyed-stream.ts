import type { Random } from "@phasetype/map-ph";
import type { ServiceLaw } from "../../model/lane.js";
import type { Services } from "../engine/lane.js";
import type { Records } from "../engine/records.js";
import { streamOn } from "./stream.js";

/** Scrambles 32 bits, one to one: the finaliser of MurmurHash3. */
export function mix(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/**
 * A stream whose state can be set from the seed, the day and a vehicle's number alone. So any thread can run any
 * day, and a vehicle keeps its service time whichever booth a plan or a layout sends it to.
 */
export class KeyedStream {
  private readonly state = new Int32Array(4);
  readonly random: Random = streamOn(this.state);
  private readonly seed: Int32Array;
  private readonly day = new Int32Array(4);

  constructor(seeds: Random) {
    this.seed = this.day.map(() => seeds() * 2 ** 32);
    this.startDay(0);
  }

  startDay(day: number): void {
    for (let word = 0; word < 4; word++) this.day[word] = mix(this.seed[word] + mix(day));
    this.seek(0);
  }

  /** Goes to the numbers that belong to one vehicle of the day. */
  seek(vehicle: number): void {
    const { state, day } = this;
    const spread = Math.imul(vehicle, 0x9e3779b9);
    const first = mix(day[0] ^ spread);
    const second = mix(day[1] ^ spread);
    // The high halves give the first number's leading bits. The low halves need only differ from them.
    state[0] = first;
    state[1] = Math.imul(first ^ day[2], 0x2c1b3c6d) ^ (second >>> 15);
    state[2] = second;
    state[3] = (Math.imul(second ^ day[3], 0x297a2d39) ^ (first >>> 15)) | 1;
  }
}

/** Each vehicle draws its service time from numbers of its own. */
export class OwnServices implements Services {
  private readonly samplers: readonly (() => number)[];
  private readonly areAlike: boolean;

  constructor(
    private readonly stream: KeyedStream,
    laws: readonly ServiceLaw[],
  ) {
    this.samplers = laws.map((law) => law.sampler(stream.random));
    this.areAlike = laws.every(({ key }) => key === laws[0].key);
  }

  prepare({ first, length, service }: Records): boolean {
    if (!this.areAlike) return false;
    const { stream } = this;
    const sample = this.samplers[0];
    for (let i = 0, vehicle = first | 0; i < length; i++, vehicle = (vehicle + 1) | 0) {
      stream.seek(vehicle);
      service[i] = sample();
    }
    return true;
  }

  draw(law: number, vehicle: number): number {
    this.stream.seek(vehicle);
    return this.samplers[law]();
  }
}
