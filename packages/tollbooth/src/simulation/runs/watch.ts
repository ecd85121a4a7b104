import type { Census } from "../census/index.js";
import type { Records } from "../engine/records.js";
import type { SteadyFeed } from "../sources/steady-feed.js";

/** The most vehicles of one lane whose entries and departures are kept until the clock reaches them. */
const BACKLOG = 1 << 18;

/**
 * Tells the census of a steady run. A record holds an entry and a departure that may lie far ahead. Where one
 * lane's queue grows long, as when it is overloaded, they are not kept. A second feed with the same seed, which lags
 * behind, tells of them when they are due. So memory does not grow with the queue.
 */
export class Watch {
  private lagging: SteadyFeed | null = null;
  /** The counts at which the first feed's blocks were made to end. The second cuts its own there too. */
  private readonly cuts: number[] = [];

  /** `startAgain` is for one plain lane with no end. */
  constructor(
    private readonly census: Census,
    private readonly startAgain: (() => SteadyFeed) | null,
  ) {}

  /** Takes the feed's last block, which could go no further than `until`. */
  follow(records: Records, { count, setBackAt }: SteadyFeed, until: number): void {
    const { census, startAgain, cuts } = this;
    const before = count - records.length;
    if (startAgain && cuts.at(-1) !== until) cuts.push(until);
    if (setBackAt !== null) {
      while (this.drain(before));
      census.setBack(setBackAt);
    }
    if (startAgain && !this.lagging && census.departures.length > BACKLOG) {
      this.lagging = startAgain();
      while (this.lagging.count < before) this.nextOf(this.lagging);
    }

    const { lagging } = this;
    if (lagging === null) census.expect(records);
    const now = records.arrival[records.length - 1] + records.tie;
    while (lagging && lagging.count < count && census.entries.last <= now)
      census.expect(this.nextOf(lagging));
    census.follow(records);
  }

  /** Takes a step towards the departure of the first `count` vehicles, and says whether more steps are needed. */
  drain(count: number): boolean {
    const { census, lagging } = this;
    const isLast = lagging === null || lagging.count === count;
    census.advance(Math.max(census.clock, census[isLast ? "departures" : "entries"].last));
    if (!isLast) census.expect(this.nextOf(lagging));
    return !isLast;
  }

  private nextOf(feed: SteadyFeed): Records {
    while (this.cuts[0] <= feed.count) this.cuts.shift();
    return feed.next(this.cuts[0]);
  }
}
