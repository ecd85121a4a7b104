/** The parts that a site can be given, each with values to start from. */

import { type Entry, entriesIn, isEntry } from "../entries.js";
import { type Edit, setField } from "../model-text.js";
import type { Units } from "./values.js";

export function stopOf(kind: string, { unit }: Units): Entry {
  const seconds = (count: number) => (unit ? `${count} s` : count / 20);
  return kind === "signal"
    ? { signal: { cycle: seconds(90), green: seconds(45) } }
    : { booths: [{ type: "gamma", mean: seconds(5), sd: seconds(2) }] };
}

/** By their labels, those that the model lacks. */
export function partsToAdd(model: Entry, units: Units): Record<string, Edit | false> {
  const { classes, lanes, then, passing, costs, words } = model;
  const kinds = [
    { name: "car", share: "90%" },
    { name: "truck", share: "10%", length: "19 m" },
  ];
  return {
    "Classes of vehicle": !classes && setField(["classes"], kinds),
    "Lanes that differ":
      entriesIn(lanes).length === 0 &&
      setField(["lanes"], [{ name: "group 1", count: lanes }, { name: "group 2" }]),
    "A later stop": !then && setField(["then"], [{ name: "stop 2", ...stopOf("booths", units) }]),
    "Passing to enter and to leave, apart":
      !isEntry(passing) && setField(["passing"], { in: passing ?? 0, out: passing ?? 0 }),
    Costs: !costs && setField(["costs"], { booth: 0 }),
    "The site's own words": !words && setField(["words"], { booth: "booth" }),
  };
}
