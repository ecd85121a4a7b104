import type { Group } from "../../model/site.js";

/** What lets vehicles into a lane only at some times. */
export interface Gate {
  /** The first moment from `time` on at which one may enter. `origin` is the true time at which the clock read 0. */
  opensFrom(time: number, origin: number, tie: number): number;
}

/** Open during the first `green` of each `cycle`. */
const signal = ({ cycle, green }: NonNullable<Group["signal"]>): Gate => ({
  opensFrom(time, origin, tie) {
    const phase = origin % cycle;
    const began = Math.floor((time + phase + tie) / cycle) * cycle - phase;
    return time + tie < began + green ? time : began + cycle;
  },
});

export const gateOf = (group: Group): Gate | null => group.signal && signal(group.signal);
