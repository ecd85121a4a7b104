import type { Dense } from "@phasetype/linalg";
import type { Overflow } from "../fill.js";
import type { Levels } from "../levels.js";
import type { PauseTimes } from "../move-up.js";
import type { OpenLane } from "../open-lane.js";
import type { Setting } from "../setting.js";

/** What follows some clearings, until the lane is full or clears again. */
export interface Filled {
  readonly clearings: Levels;
  readonly open: readonly OpenLane[];
  readonly overflow: Overflow;
  readonly pauses: PauseTimes;
}

/** What every full lane knows of its queue in the steady state. */
export interface Queueing {
  /** Σ C(left waiting, order) over the entries into a booth, from 0, of batches that `Filled.clearings` leaves out. */
  batches(booth: number, order: number): Dense;
  /** The rate of arrivals that join the queue. */
  readonly joining: number;
  /** The time in which arrivals are lost, by phase. */
  readonly refusing: Float64Array;
}

/**
 * All that happens from the moment that booth K is taken, up to the first clearing that finds fewer than K
 * waiting. It does not depend on the order of the booths. A clearing is a moment at which the last vehicle at the
 * booths has left, and a level is a number waiting. From one clearing to the next the level goes from q to q − K + n,
 * for n arrivals within K·c + max(V₁…V_K). An overflow is the rate at which the lane becomes full, by level and phase.
 */
export interface FullLane<Queue extends Queueing = Queueing> {
  readonly setting: Setting;
  /** The tail of max(V₁…V_K) at the nodes. */
  readonly maximum: Float64Array;
  /** For each column of an overflow, a row with the number waiting and the phase at that clearing. */
  landing(overflow: Overflow): Dense;
  /** The steady state, up to a factor, from the rates of those clearings. */
  follow(
    clearings: Levels,
    fill: (clearings: Levels) => Filled,
  ): {
    readonly filled: Filled;
    /** As in `QueueingState`. */
    readonly waiting: readonly Dense[];
    scaled(factor: number): Queue;
  };
}
