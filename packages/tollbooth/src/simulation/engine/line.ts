/** Each waiting vehicle takes three numbers: its start, when its booth is free again, and that booth. */
const WIDTH = 3;

/** One lane as a driver who arrives sees it. Questions must come in order of time. */
export class Line {
  private waiting = new Float64Array(16 * WIDTH);
  private head = 0;
  private tail = 0;
  // The last vehicle to have entered.
  private freeAt = -Infinity;
  private booth = 0;
  /** Until when the last answer of `reachAt` holds, unless a vehicle joins. */
  changesAt = -Infinity;

  empty(): void {
    this.head = this.tail = 0;
    this.freeAt = -Infinity;
  }

  /** How many wait at this moment. One who enters just then does not. */
  waitingAt(now: number): number {
    const { waiting, tail } = this;
    let { head } = this;
    for (; head < tail && waiting[WIDTH * head] <= now; head++) {
      this.freeAt = waiting[WIDTH * head + 1];
      this.booth = waiting[WIDTH * head + 2] | 0;
    }
    this.head = head;
    return tail - head;
  }

  /** How far back the lane is taken: its last booth that is not free, counted from 1, plus the number waiting. */
  reachAt(now: number): number {
    const count = this.waitingAt(now);
    const isOccupied = this.freeAt > now;
    const entry = count > 0 ? this.waiting[WIDTH * this.head] : Infinity;
    this.changesAt = isOccupied && this.freeAt < entry ? this.freeAt : entry;
    return isOccupied ? count + this.booth + 1 : count;
  }

  join(arrival: number, start: number, freeAt: number, booth: number): void {
    if (start <= arrival) {
      this.head = this.tail = 0;
      this.freeAt = freeAt;
      this.booth = booth;
      return;
    }
    if (WIDTH * this.tail === this.waiting.length) this.makeRoom();
    const at = WIDTH * this.tail++;
    this.waiting[at] = start;
    this.waiting[at + 1] = freeAt;
    this.waiting[at + 2] = booth;
  }

  private makeRoom(): void {
    const { waiting, head, tail } = this;
    if (2 * head < tail) this.waiting = new Float64Array(2 * waiting.length);
    this.waiting.set(waiting.subarray(WIDTH * head));
    this.head = 0;
    this.tail = tail - head;
  }
}
