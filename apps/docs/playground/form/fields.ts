/** The fields of a site, but for those of its laws and arrivals. */
import type { Field } from "./values.js";

const optional = (key: string, label: string, kind: Field["kind"], rest: Partial<Field> = {}): Field => ({
  key,
  label,
  kind,
  optional: true,
  ...rest,
});

const NAME = optional("name", "Name", "text");
const MOVE_UP = optional("moveUp", "Move-up time", "time", {
  blank: "0",
  hint: "From one vehicle starting to move until the next can be in its place",
});
const ROOM = optional("room", "Places to wait", "number", {
  blank: "no limit",
  isUsual: true,
  hint: "A vehicle that finds none drives on",
});
const LENGTH = optional("length", "Length in a queue", "length", { hint: "Bumper to bumper" });
const COST = optional("cost", "Cost while open", "rate");
const usual = (field: Field): Field => ({ ...field, isUsual: true });

const SOURCE = optional("source", "Source", "text", { hint: "Where the figures come from, for the report" });

export const DEMAND = [
  optional("observed", "Vehicles counted", "number", {
    hint: "The count behind the demand, from which its range follows",
  }),
  SOURCE,
];

export const SERVICE = [
  optional("shift", "Added time", "time"),
  optional("observed", "Times measured", "number", {
    hint: "The measurements behind this law, from which its range follows",
  }),
  SOURCE,
];

export const BOOTH = [
  NAME,
  optional("count", "Copies in a row", "number", { blank: "1", isUsual: true }),
  COST,
];

export const LANES = optional("lanes", "Lanes", "number", { blank: "1", isUsual: true });

export const PASSING = optional("passing", "Drivers who can pass", "share", {
  hint: "They drive round a vehicle that is being served",
});

export const PASSING_APART = [
  usual(optional("in", "Can pass to enter", "share")),
  usual(optional("out", "Can pass to leave", "share")),
];

export const SITE = [
  usual(MOVE_UP),
  ROOM,
  optional("behind", "Extra time behind the first", "time", {
    hint: "Added to the service at every booth but the first",
  }),
  optional("storage", "Road for the queue", "length", { hint: "A longer queue spills back" }),
  { ...LENGTH, blank: "7.5" },
];

export const CLASS: Field[] = [
  { key: "share", label: "Share", kind: "share" },
  LENGTH,
  optional("places", "Booths covered", "number", { blank: "1" }),
  { ...MOVE_UP, blank: undefined },
];

export const GROUP = [{ ...LANES, key: "count" }, { ...ROOM, blank: "as the site", isUsual: false }, COST];

export const STOP = [{ ...ROOM, hint: "A vehicle that finds none stays where it was served" }, COST];

export const SIGNAL: Field[] = [
  { key: "cycle", label: "Cycle", kind: "time" },
  { key: "green", label: "Effective green", kind: "time", hint: "Green and amber, less about 4 s" },
];

export const COSTS = [
  optional("booth", "An open booth", "rate"),
  optional("lane", "An open lane", "rate"),
  optional("time", "A vehicle's time", "rate"),
  optional("lost", "A vehicle lost", "number"),
  optional("currency", "Currency", "text"),
].map(usual);

export const SITE_NAME = usual({ ...NAME, label: "Name of the site" });

export const WORDS = ["booth", "lane", "vehicle"].map((key) =>
  usual(optional(key, `Word for a ${key}`, "text", { blank: key })),
);

export const PERIOD: Field[] = [
  { key: "duration", label: "Lasts", kind: "time" },
  { key: "rate", label: "Demand", kind: "rate" },
  optional("booths", "Booths open", "number", { blank: "all", isUsual: true }),
  optional("label", "Label", "text"),
];

export const lanesOpen = (key: string, label: string): Field =>
  usual(optional(key, label, "number", { blank: "all" }));
