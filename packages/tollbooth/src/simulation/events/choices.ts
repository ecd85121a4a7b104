import type { Site } from "../../model/site.js";
import type { EventLane } from "./lane.js";

/** Picks one of the open lanes that accept an arrival's class. It is lost if that one cannot take it. `u` is uniform on [0, 1). */
export type Choice = (lanes: readonly EventLane[], traits: number, u: number) => EventLane;

/** Of those that can take it, the one that is taken least far back, with ties at random. */
function shortest(): Choice {
  const tied: EventLane[] = [];
  return (lanes, traits, u) => {
    let least = 1 << 29;
    let count = 0;
    for (let i = 0; i < lanes.length; i++) {
      const reach = lanes[i].reach();
      if (reach > least || !lanes[i].takes(traits)) continue;
      if (reach < least) count = 0;
      least = reach;
      tied[count++] = lanes[i];
    }
    return count > 0 ? tied[(u * count) | 0] : lanes[(u * lanes.length) | 0];
  };
}

/** Any, with equal chance. */
const random = (): Choice => (lanes, _, u) => lanes[(u * lanes.length) | 0];

export const CHOICES: Record<Site["choice"], () => Choice> = { shortest, random };
