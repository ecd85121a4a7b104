import type { Law } from "./laws/law.js";
import type { Plaza, Schedule, SteadyArrivals } from "./plaza.js";
import type { SurveyModel } from "./survey.js";

export interface VehicleClass {
  readonly name: string;
  readonly share: number;
  /** In metres, bumper to bumper in a queue. */
  readonly length: number;
  /** The booths that it covers. */
  readonly places: number;
  readonly moveUp: number;
}

/** The law of a service, as the model gives it. */
export interface Service {
  readonly law: Law;
  /** Where the model gives it, as `booths[0]`. */
  readonly input: string;
  /** The number of times that were measured. Without it, the law is taken as known. */
  readonly observed?: number;
  readonly source?: string;
}

export interface SiteBooth {
  readonly name: string;
  /** One for each class. */
  readonly services: readonly Service[];
  readonly cost: number;
}

/** Like lanes side by side at the first stop, or the one lane of a later stop. */
export interface Group {
  readonly name: string;
  readonly count: number;
  /** For each class. */
  readonly accepts: readonly boolean[];
  readonly room: number;
  /** Booth 1 first. A signal has one, whose service takes no time. */
  readonly booths: readonly SiteBooth[];
  readonly signal: { readonly cycle: number; readonly green: number } | null;
  /** Of each open lane, beside its booths. */
  readonly cost: number;
}

/** Everything that a checked model can say, in plain numbers of one unit. */
export interface Site<Arrivals = SteadyArrivals | Schedule>
  extends Pick<Plaza<Arrivals>, "unit" | "arrivals" | "choice" | "moveUp"> {
  /** The vehicles that were counted for the demand. */
  readonly counted?: number;
  readonly survey?: SurveyModel<number>;
  /** Added to the service at every booth but the first. */
  readonly behind: number;
  /** In metres. Infinity where the model gives none. */
  readonly storage: number;
  readonly passing: { readonly in: number; readonly out: number };
  /** At least one of each. */
  readonly classes: readonly VehicleClass[];
  readonly groups: readonly Group[];
  readonly later: readonly Group[];
  /** The names by which paths know the classes, the groups and the stops. A list is empty unless the model has it. */
  readonly names: Readonly<Record<"classes" | "groups" | "stops", readonly string[]>>;
  /** Of a vehicle's time on the site, and of a vehicle lost. Null where the model has no costs. */
  readonly costs: { readonly time: number; readonly lost: number; readonly currency: string } | null;
}

/** A site that may have a steady state. */
export type SteadySite = Site<SteadyArrivals>;

export const lanesOf = ({ groups }: Pick<Site, "groups">): number =>
  groups.reduce((sum, { count }) => sum + count, 0);

/** The booths of the first stop. Where lanes differ, they are its places, from the front. */
export function boothsOf({ groups }: Pick<Site, "groups">): readonly { readonly name: string }[] {
  if (groups.length === 1) return groups[0].booths;
  return Array.from({ length: Math.max(...groups.map(({ booths }) => booths.length)) }, (_, k) => ({
    name: `booth ${k + 1}`,
  }));
}

/** The services that some vehicle can meet. */
export const servicesOf = ({ groups, later }: Site): Service[] =>
  [...groups, ...later].flatMap(({ booths, accepts, signal }) =>
    signal ? [] : booths.flatMap(({ services }) => services.filter((_, kind) => accepts[kind])),
  );

/** Whether an arrival can be turned away. */
export const canLose = ({ groups }: Site): boolean => groups.some(({ room }) => room < Infinity);

/** The cost of what is open, for each unit of time. */
export const openCostOf = ({ groups, later }: Pick<Site, "groups" | "later">): number =>
  [...groups, ...later].reduce(
    (sum, { count, cost, booths }) => sum + count * booths.reduce((own, booth) => own + booth.cost, cost),
    0,
  );

/** The site with each group and stop changed. */
export function withGroups<Layout extends Site>(
  site: Layout,
  change: (group: Group) => Partial<Group> | false,
): Layout {
  const changed = (group: Group) => ({ ...group, ...change(group) });
  return { ...site, groups: site.groups.map(changed), later: site.later.map(changed) };
}

/** A queue's reach is counted in steps of this many metres, which divide every class's length to within 5 mm. */
export function reachStep({ classes }: Pick<Site, "classes">): number {
  if (classes.every(({ length }) => length === classes[0].length)) return classes[0].length;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return Math.max(10, classes.map(({ length }) => Math.round(1000 * length)).reduce(divisor)) / 1000;
}

/** The most vehicles that can be at booths at once. */
export const mostAtBooths = ({ groups, later }: Site): number =>
  [...groups, ...later].reduce((sum, { count, booths }) => sum + count * booths.length, 0);
