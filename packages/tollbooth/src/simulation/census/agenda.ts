import { BLOCK, checkPresent, Fate, type Records } from "../engine/records.js";

const indices = () => new Int32Array(BLOCK + 2);

/** Moments to come, ascending from `head` up to `tail`, each with its lane. Infinity stands after the last. */
export class Agenda {
  times = new Float64Array(4096).fill(Infinity, 0, 1);
  lanes = new Int32Array(4096);
  head = 0;
  tail = 0;
  private readonly scratch = { chosen: indices(), buckets: indices(), places: indices(), order: indices() };

  get length(): number {
    return this.tail - this.head;
  }

  get last(): number {
    return this.tail > this.head ? this.times[this.tail - 1] : -Infinity;
  }

  empty(): void {
    this.head = this.tail = 0;
    this.times[0] = Infinity;
  }

  /** Makes space to write `count` more moments from `tail` on. */
  reserve(count: number): void {
    const { times, lanes, head, tail, length } = this;
    if (tail + count < times.length) return;
    checkPresent(length);
    if (2 * (length + count) > times.length) {
      this.times = new Float64Array(3 * (length + count));
      this.lanes = new Int32Array(this.times.length);
    }
    this.times.set(times.subarray(head, tail));
    this.lanes.set(lanes.subarray(head, tail));
    this.head = 0;
    this.tail = length;
  }

  /** Adds a moment for each vehicle of one lane that stays. */
  append({ length, lost, fate }: Records, moments: Float64Array): void {
    this.reserve(length);
    const { times } = this;
    if (lost === 0) {
      times.set(moments.subarray(0, length), this.tail);
      this.tail += length;
    } else for (let i = 0; i < length; i++) if (fate[i] !== Fate.lost) times[this.tail++] = moments[i];
    times[this.tail] = Infinity;
  }

  /**
   * Adds the moments of the vehicles whose fate has its bit set in `fates`, from any lanes. They are first dealt
   * into as many buckets as there are vehicles, after which few are out of order, however many lanes there are.
   */
  insert({ length, fate, lane }: Records, moments: Float64Array, fates: number): void {
    const { chosen, buckets, places, order } = this.scratch;
    let count = 0;
    for (let i = 0; i < length; i++) {
      chosen[count] = i;
      count += (fates >> fate[i]) & 1;
    }
    if (count === 0) return;
    // The first and the last stand for the range. What lies outside it goes into the buckets at its ends.
    const low = moments[chosen[0]];
    const perTime = count / Math.max(moments[chosen[count - 1]] - low, 1e-300);
    places.fill(0, 0, count + 2);
    for (let j = 0; j < count; j++) {
      const place = (moments[chosen[j]] - low) * perTime;
      const bucket = place > 0 ? (place < count ? place | 0 : count) : 0;
      buckets[j] = bucket;
      places[bucket + 1]++;
    }
    for (let bucket = 0, sum = 0; bucket <= count; bucket++) places[bucket] = sum += places[bucket];
    for (let j = 0; j < count; j++) order[places[buckets[j]]++] = chosen[j];

    this.reserve(count);
    const { times, lanes, head, tail } = this;
    for (let j = 0; j < count; j++) {
      const time = moments[order[j]];
      let at = tail + j;
      for (; at > head && times[at - 1] > time; at--) {
        times[at] = times[at - 1];
        lanes[at] = lanes[at - 1];
      }
      times[at] = time;
      lanes[at] = lane[order[j]];
    }
    this.tail += count;
    times[this.tail] = Infinity;
  }
}
