/** Takes the weight with which a count was seen. */
export interface CountSink {
  add(count: number, weight: number): void;
}

/** The counts weighted by time, and those that arrivals find. The last of each is of one lane, the rest of all. */
export interface Counts<Tally> {
  readonly queue: Record<"waiting" | "atBooths" | "total" | "waitingPerLane", Tally>;
  readonly queueAtArrival: Record<"waiting" | "atBooths" | "total" | "batchesAhead", Tally>;
}

/** A tally for each count, by the name of its measure. */
export function countsOf<Tally>(create: (name: string) => Tally): Counts<Tally> {
  return {
    queue: {
      waiting: create("queue.waiting"),
      atBooths: create("queue.atBooths"),
      total: create("queue.total"),
      waitingPerLane: create("queue.waitingPerLane"),
    },
    queueAtArrival: {
      waiting: create("queueAtArrival.waiting"),
      atBooths: create("queueAtArrival.atBooths"),
      total: create("queueAtArrival.total"),
      batchesAhead: create("queueAtArrival.batchesAhead"),
    },
  };
}

/** A stretch of time whose counts are taken together: where they go, and what is open in it. */
export interface Stretch {
  readonly sinks: Counts<CountSink>;
  /** The sink of any count, by the name of its measure. */
  sink(name: string): CountSink;
  /** The lanes open in each group, and in all. */
  readonly byGroup: readonly number[];
  readonly lanes: number;
  readonly booths: number;
}
