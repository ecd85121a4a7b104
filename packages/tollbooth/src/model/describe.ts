import type { Unit } from "./lane.js";
import { parseSite } from "./parse.js";
import { hasSchedule } from "./plaza.js";
import type { Model } from "./schema.js";
import {
  type Group,
  lanesOf,
  type Service,
  type Site,
  type SiteBooth,
  servicesOf,
  type VehicleClass,
} from "./site.js";
import { isExact, lawsOf } from "./split.js";

/** One booth of a lane, with the mean and standard deviation of its service time, over the classes that its lane accepts. */
export interface BoothDescription {
  name: string;
  mean: number;
  sd: number;
  /** The law in a few words, such as "Erlang, 14 phases". */
  description: string;
}

/** A group of lanes, or a later stop. */
export interface GroupDescription {
  name: string;
  count: number;
  /** The classes that it takes, where that is not all. */
  accepts?: string[];
  room?: number;
  signal?: { cycle: number; green: number };
  /** A signal has one, which takes no time. */
  booths: BoothDescription[];
}

/** An input that rests on measurements. */
export interface InputDescription {
  /** Where the model gives it, as `arrivals` or `booths[0]`. */
  input: string;
  /** In words, such as "service at cash". */
  label: string;
  observed: number;
}

/** What a model says, in its own unit. A field is absent where the model does not use it. */
export interface ModelDescription extends Pick<Model, "name" | "words"> {
  unit: Unit | null;
  /** Over all lanes. For a schedule, the mean over its periods. */
  arrivalRate: number;
  moveUp?: number;
  behind?: number;
  /** The places to wait at the first stop. Where lanes differ, the fewest of any. */
  room?: number;
  /** The lanes side by side and how drivers choose one, where there are several. */
  lanes?: number;
  choice?: "shortest" | "random";
  /** The function that takes the model, where `solve` does not. */
  needs?: "simulate" | "simulateDay";
  /** One entry a booth, with `count` spelt out; booth 1 first. Where lanes differ, those of the longest. */
  booths: BoothDescription[];
  classes?: VehicleClass[];
  groups?: GroupDescription[];
  /** The stops after the first. */
  later?: GroupDescription[];
  passing?: { in: number; out: number };
  /** In metres. */
  length?: number;
  storage?: number;
  /** Whether the model writes a length in feet. */
  usesFeet?: true;
  /** Where the model has costs. It may be empty. */
  currency?: string;
  observed?: InputDescription[];
}

function describeGroup(site: Site, group: Group): GroupDescription {
  const { name, count, accepts, room, signal } = group;
  const shares = site.classes.map(({ share }, kind) => (accepts[kind] ? share || 1e-300 : 0));
  return {
    name,
    count,
    ...(accepts.includes(false) && { accepts: site.names.classes.filter((_, kind) => accepts[kind]) }),
    ...(room < Infinity && { room }),
    ...(signal && { signal }),
    booths: lawsOf(site, group, shares).map(({ name, law }) => ({
      name,
      mean: law.mean,
      sd: Math.sqrt(law.variance),
      description: law.description,
    })),
  };
}

/** Booths with the same law and the same count of measurements are one input. */
export const inputKey = ({ law, observed }: Service): string => `${observed} ${law.key}`;

/** The services that differ by `keyOf`, each with its name in words. */
export function namedServices(site: Site, keyOf = inputKey): (Service & { label: string })[] {
  const lanes = [...site.groups, ...site.later];
  const named = new Map<string, Service & { label: string }>();
  for (const service of servicesOf(site)) {
    if (named.has(keyOf(service))) continue;
    const has = ({ services }: SiteBooth) => services.includes(service);
    const owner = lanes.find(({ booths }) => booths.some(has)) as Group;
    const booth = owner.booths.find(has)?.name ?? "";
    const isShared = /^booth \d+$/.test(booth) && owner.booths.every(has);
    const place = isShared ? lanes.length > 1 && owner.name : booth;
    const kind = service.input.split(".byClass.")[1];
    const label = ["service", kind && `of ${kind}`, place && `at ${place}`].filter(Boolean).join(" ");
    named.set(keyOf(service), { ...service, label });
  }
  return [...named.values()];
}

/** The measured inputs. The key of the demand is empty. */
export function inputsOf(site: Site): (InputDescription & { key: string })[] {
  const services = servicesOf(site).some(({ observed }) => observed) ? namedServices(site) : [];
  return [
    ...(site.counted ? [{ key: "", input: "arrivals", label: "demand", observed: site.counted }] : []),
    ...services.flatMap((service) => {
      const { input, label, observed } = service;
      return observed ? { key: inputKey(service), input, label, observed } : [];
    }),
  ];
}

/**
 * Checks a model and summarises it without solving it, so an unstable lane is described too.
 *
 * @throws InputError whose `path` leads to the faulty field.
 * @throws LimitError if the lane is larger than any method attempts.
 */
export function describeModel(model: Model): ModelDescription {
  const site = parseSite(model);
  const { unit, arrivals, moveUp, behind, choice, names, passing, storage, costs, classes } = site;
  const groups = site.groups.map((group) => describeGroup(site, group));
  const [room, lanes] = [Math.min(...site.groups.map((group) => group.room)), lanesOf(site)];
  const observed = inputsOf(site).map(({ key, ...input }) => input);
  return {
    ...(model.name && { name: String(model.name) }),
    ...(model.words && { words: model.words }),
    unit,
    arrivalRate: arrivals.rate,
    ...(moveUp > 0 && { moveUp }),
    ...(behind > 0 && { behind }),
    ...(room < Infinity && { room }),
    ...(lanes > 1 && { lanes, choice }),
    ...(!isExact(site) && { needs: hasSchedule(site) ? "simulateDay" : "simulate" }),
    booths: groups.reduce((longest, group) => (group.booths.length > longest.booths.length ? group : longest))
      .booths,
    ...(names.classes.length > 0 ? { classes: [...classes] } : model.length && { length: classes[0].length }),
    ...(names.groups.length > 0 && { groups }),
    ...(site.later.length > 0 && { later: site.later.map((stop) => describeGroup(site, stop)) }),
    ...(passing.in + passing.out > 0 && { passing }),
    ...(storage < Infinity && { storage }),
    ...([model.length, model.storage, ...(model.classes ?? []).map(({ length }) => length)].some((length) =>
      /\d\s*f/i.test(String(length)),
    ) && { usesFeet: true }),
    ...(costs && { currency: costs.currency }),
    ...(observed.length > 0 && { observed }),
  };
}
