// Reads a site's classes, its groups of lanes and its later stops.
import { LimitError } from "@phasetype/linalg";
import { classNamed, readBooths } from "./booths.js";
import { type Fields, isRecord } from "./fields.js";
import { deterministicLaw } from "./laws/deterministic.js";
import { checkCount, LIMITS, MAGNITUDE } from "./limits.js";
import { quote } from "./problem.js";
import type { Group, Site, VehicleClass } from "./site.js";
import { readWhole } from "./whole.js";

/** A car in a queue, bumper to bumper, in metres. */
const LENGTH = 7.5;

export function readPause(fields: Fields, key: "moveUp" | "behind", otherwise = 0): number {
  const time = fields.has(key) ? fields.time(key, "nonnegative") : otherwise;
  if (time > MAGNITUDE) throw fields.problem(key, `is ${time}, but must be below ${MAGNITUDE}.`);
  return time || 0;
}

function readRoom(fields: Fields, otherwise: number): number {
  if (!fields.has("room")) return otherwise;
  const room = readWhole(fields, "room", "places to wait");
  if (room <= LIMITS.room) return room;
  throw new LimitError(
    `room is ${room}, and the limit is ${LIMITS.room}. Leave it out for a queue that has no end.`,
    {
      size: room,
      limit: LIMITS.room,
    },
  );
}

/** The entries of a list that the model may lack, after a check of their number. */
function listed(model: Fields, key: string, things: "classes" | "groups" | "stops"): Fields[] {
  if (!model.has(key)) return [];
  checkCount(things, "The model", model.size(key));
  return model.children(key);
}

/** A name that can stand in a path, and is not among those `taken`, to which it is added. */
function readName(entry: Fields, taken: string[], otherwise?: string): string {
  const name = entry.text("name").trim() || otherwise;
  if (name === undefined) throw entry.problem("name", "is missing.");
  if (/^\d+$|[.,<>=≤≥[\]]/.test(name))
    throw entry.problem(
      "name",
      `is ${quote(name)}, but a path must be able to hold it: no plain number, and none of . , < > = [ ]`,
    );
  if (taken.some((other) => other.toLowerCase() === name.toLowerCase()))
    throw entry.problem("name", `is ${quote(name)}, which is already taken. Give each a name of its own.`);
  taken.push(name);
  return name;
}

function readClasses(
  model: Fields,
  entries: readonly Fields[],
  moveUp: number,
  names: string[],
): VehicleClass[] {
  const length = model.has("length") ? model.length("length") : LENGTH;
  if (entries.length === 0) return [{ name: "all", share: 1, length, places: 1, moveUp }];
  const classes = entries.map((entry) => {
    entry.allowOnly(["name", "share", "length", "places", "moveUp"], "a class");
    return {
      name: readName(entry, names),
      share: entry.share("share"),
      length: entry.has("length") ? entry.length("length") : length,
      places: entry.has("places") ? checkCount("booths", "A class", entry.count("places")) : 1,
      moveUp: readPause(entry, "moveUp", moveUp),
    };
  });
  const total = classes.reduce((sum, { share }) => sum + share, 0);
  if (Math.abs(total - 1) > 1e-5)
    throw model.problem(
      "classes",
      `have shares that sum to ${Number((100 * total).toPrecision(8))}%, but they must sum to 100%.`,
    );
  return classes.map((kind) => ({ ...kind, share: kind.share / total }));
}

function readAccepts(entry: Fields, names: readonly string[]): boolean[] {
  if (!entry.has("accepts")) return Array.from({ length: names.length || 1 }, () => true);
  const given = [entry.required("accepts")].flat();
  if (given.length === 0 || given.some(isRecord))
    throw entry.problem("accepts", "must list the names of at least one class.");
  const kinds = given.map((name) => classNamed(String(name), names, entry, "accepts"));
  if (new Set(kinds).size < kinds.length) throw entry.problem("accepts", "names a class twice.");
  return names.map((_, kind) => kinds.includes(kind));
}

function readSignal(signal: Fields): Group["signal"] {
  signal.allowOnly(["cycle", "green"], "a signal");
  const [cycle, green] = [signal.time("cycle"), signal.time("green")];
  if (green <= cycle * (1 + 1e-12)) return { cycle, green };
  throw signal.problem(
    "green",
    `is ${quote(signal.required("green"))}, but cannot be longer than its cycle of ${quote(signal.required("cycle"))}.`,
  );
}

/** `usual` are the costs of a booth and of a lane that have none of their own. */
export function readLayout(
  model: Fields,
  moveUp: number,
  usual: Record<"booth" | "lane", number>,
): Pick<Site, "classes" | "groups" | "later" | "names"> {
  const hasGroups = model.has("lanes") && Array.isArray(model.required("lanes"));
  const [kinds, stops] = [listed(model, "classes", "classes"), listed(model, "then", "stops")];
  const entries = hasGroups ? listed(model, "lanes", "groups") : [];
  const [classNames, taken]: string[][] = [[], []];
  const classes = readClasses(model, kinds, moveUp, classNames);
  const all = classes.map(() => true);
  const needsBooths = model.has("booths") || !hasGroups || entries.some((entry) => !entry.has("booths"));
  const own = {
    booths: needsBooths ? readBooths(model, classNames, usual.booth) : [],
    room: readRoom(model, Infinity),
  };
  const costOf = (entry: Fields, otherwise: number) =>
    entry.has("cost") ? entry.rate("cost", "nonnegative") : otherwise;

  const groups = entries.map((entry, i): Group => {
    entry.allowOnly(["name", "count", "accepts", "booths", "room", "cost"], "a group of lanes");
    return {
      name: readName(entry, taken, `group ${i + 1}`),
      count: entry.has("count") ? entry.count("count") : 1,
      accepts: readAccepts(entry, classNames),
      room: readRoom(entry, own.room),
      booths: entry.has("booths") ? readBooths(entry, classNames, usual.booth) : own.booths,
      signal: null,
      cost: costOf(entry, usual.lane),
    };
  });
  const later = stops.map((entry, i): Group => {
    entry.allowOnly(["name", "booths", "signal", "room", "cost"], "a later stop");
    if (entry.has("booths") === entry.has("signal"))
      throw entry.problem(
        null,
        `has ${entry.has("booths") ? "both booths and" : "neither booths nor"} a signal. Give one.`,
      );
    const name = readName(entry, taken, `stop ${i + 2}`);
    const signal = entry.has("signal") ? readSignal(entry.child("signal")) : null;
    const line = { name, cost: 0, services: classes.map(() => ({ law: deterministicLaw(0), input: "" })) };
    const booths = signal ? [line] : readBooths(entry, classNames, usual.booth);
    return {
      name,
      count: 1,
      accepts: all,
      room: readRoom(entry, Infinity),
      booths,
      signal,
      cost: costOf(entry, 0),
    };
  });

  // The first stop goes by the name of its booths, where they have one that is free.
  const fits = (name = "") => /^[^\d.,][^.,]*$/.test(name) && name !== "booth 1" && !taken.includes(name);
  const first = [own.booths[0]?.name, "first", "first stop"].find(fits) as string;
  if (!hasGroups) {
    const count = model.has("lanes") ? model.count("lanes") : 1;
    groups.push({ name: first, count, accepts: all, ...own, signal: null, cost: usual.lane });
  }
  checkCount(
    "lanes",
    "The model",
    groups.reduce((sum, { count }) => sum + count, 0),
  );
  const stranded = classes.findIndex((_, kind) => !groups.some(({ accepts }) => accepts[kind]));
  if (stranded >= 0)
    throw kinds[stranded].problem(
      "name",
      `is ${quote(classNames[stranded])}, but no lane accepts that class.`,
    );
  const nameOf = ({ name }: Group) => name;
  const names = {
    classes: classNames,
    groups: hasGroups ? groups.map(nameOf) : [],
    stops: later.length > 0 ? [first, ...later.map(nameOf)] : [],
  };
  return { classes, groups, later, names };
}
