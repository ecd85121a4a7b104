import type {
  CountJSON,
  JSONOptions,
  QueueDistribution,
  TimeDistribution,
  TimeJSON,
} from "@phasetype/map-ph";

/** The plain figures of a queue in its steady state. */
export interface QueueSummary {
  readonly arrivalRate: number;
  /** The arrival rate times the mean service time, over the servers. With room or patience it may pass 1. */
  readonly load: number;
  /** The rate of services. */
  readonly throughput: number;
  readonly probability: {
    /** The share of those who join that find every server busy. */
    readonly wait: number;
    /** The share of all arrivals that find no room. */
    readonly lost: number;
    /** The share of all arrivals that run out of patience. */
    readonly abandoned: number;
  };
}

/** A queue in its steady state. All but the means are computed when first read. */
export interface QueueResult extends QueueSummary {
  /** The number waiting, and the number present, at a random time. */
  readonly queue: Readonly<Record<"waiting" | "total", QueueDistribution>>;
  /** Of those who join: the time until they are served or gone, and until they leave; and the wait of those served alone. */
  readonly time: Readonly<Record<"waiting" | "sojourn" | "waitingOfServed", TimeDistribution>>;
  toJSON(options?: JSONOptions): QueueResultJSON;
}

/** A {@link QueueResult} as plain data. */
export interface QueueResultJSON extends QueueSummary {
  queue: Record<"waiting" | "total", CountJSON>;
  /** `waitingOfServed` is there only with patience. */
  time: Record<"waiting" | "sojourn", TimeJSON> & { waitingOfServed?: TimeJSON };
}
