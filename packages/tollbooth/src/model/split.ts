// Where a site comes down to plain lanes, which the exact methods and the recursion take.
import { InputError } from "@phasetype/linalg";
import type { Law } from "./laws/law.js";
import { mixtureLaw } from "./laws/mixture.js";
import { shifted } from "./laws/shifted.js";
import { isMarkovian, type Plaza, steady } from "./plaza.js";
import type { Group, Site, SteadySite } from "./site.js";

/** A group with the vehicles that come to it. */
export interface Part<Arrivals = Site["arrivals"]> {
  /** Its arrivals are still those of the whole site. */
  readonly plaza: Plaza<Arrivals> & { readonly booths: readonly { readonly law: Law }[] };
  /** For each class, the share of all arrivals that are of it and come here. */
  readonly shares: readonly number[];
  readonly share: number;
}

type Obstacle = [cause: string, path: string[]];

/** The law at each booth, for classes in these proportions: their mixture, shifted by `behind`. Equal laws share one object. */
export function lawsOf(
  { behind }: Site,
  { booths }: Group,
  shares: readonly number[],
): { name: string; law: Law }[] {
  const laws = new Map<string, Law>();
  return booths.map(({ name, services }, k) => {
    const own = shifted(
      services.length === 1
        ? services[0].law
        : mixtureLaw(
            shares,
            services.map(({ law }) => law),
          ),
      k > 0 ? behind : 0,
    );
    const law = laws.get(own.key) ?? own;
    laws.set(law.key, law);
    return { name, law };
  });
}

const known = new WeakMap<Site, Part[] | Obstacle>();

function split(site: Site): Part[] | Obstacle {
  const { unit, arrivals, choice, classes, groups, later, passing } = site;
  if (later.length > 0) return ["Vehicles go on to later stops", ["then"]];
  if (passing.in + passing.out > 0 && groups.some(({ booths }) => booths.length > 1))
    return ["Some drivers pass", ["passing"]];
  const takers = classes.map((_, kind) => groups.filter(({ accepts }) => accepts[kind]));
  if (choice === "shortest" && takers.some(({ length }, kind) => length > 1 && classes[kind].share > 0))
    return ["Drivers choose among unlike lanes", ["lanes"]];
  const parts: Part[] = [];
  for (const group of groups) {
    const { count: lanes, room, accepts, booths } = group;
    const shares = classes.map(({ share }, kind) =>
      accepts[kind] && lanes > 0
        ? (share * lanes) / takers[kind].reduce((sum, { count }) => sum + count, 0)
        : 0,
    );
    const own = classes.filter((_, kind) => shares[kind] > 0);
    if (own.length === 0) return [`No vehicle comes to ${group.name}`, ["lanes"]];
    const placesMatter = booths.length > 1 || (lanes > 1 && choice === "shortest");
    if (own.some(({ places, moveUp }) => moveUp !== own[0].moveUp || (places > 1 && placesMatter)))
      return ["Classes differ in more than their service", ["classes"]];
    const plaza = {
      unit,
      arrivals,
      choice,
      lanes,
      room,
      moveUp: own[0].moveUp,
      booths: lawsOf(site, group, shares),
    };
    parts.push({
      plaza,
      shares,
      share: groups.length === 1 ? 1 : shares.reduce((sum, share) => sum + share),
    });
  }
  return parts;
}

const splitOf = (site: Site) =>
  known.get(site) ?? (known.set(site, split(site)).get(site) as Part[] | Obstacle);
const isSplit = (found: Part[] | Obstacle): found is Part[] => typeof found[0] !== "string";

/** Each group as plain lanes, where its arrivals can be split off beforehand. Otherwise null. */
export function partsOf<Arrivals extends Site["arrivals"]>(site: Site<Arrivals>): Part<Arrivals>[] | null {
  const found = splitOf(site);
  return isSplit(found) ? (found as Part<Arrivals>[]) : null;
}

/** The site as like lanes, with one mixture at each booth. Null where it is more than that. */
export const plazaOf = <Arrivals extends Site["arrivals"]>(
  site: Site<Arrivals>,
): Part<Arrivals>["plaza"] | null => (site.groups.length === 1 && partsOf(site)?.[0].plaza) || null;

function obstacleOf(site: SteadySite): Obstacle | null {
  const found = splitOf(site);
  if (!isSplit(found)) return found;
  if (!isMarkovian(site.arrivals)) return ["arrivals.headway is not phase-type", ["arrivals", "headway"]];
  const wide = site.choice === "shortest" && site.groups.find(({ count }) => count > 1);
  return wide ? [`Drivers join the shortest of ${wide.count} lanes`, ["lanes"]] : null;
}

/** Whether each lane can be solved exactly by itself. */
export const isExact = (site: Site): boolean =>
  isMarkovian(site.arrivals) && obstacleOf(site as SteadySite) === null;

/** @throws InputError that names `simulate`, where no exact method takes the site. */
export function checkExact(site: Site): void {
  const [cause, path] = obstacleOf(steady(site)) ?? [];
  if (!path) return;
  const otherwise =
    path[0] === "arrivals"
      ? ", or an exponential, erlang, hyperexponential, hypererlang or ph headway"
      : path[0] === "lanes" && site.choice === "shortest"
        ? ', or set "choice: random"'
        : "";
  throw new InputError(`${cause}, so no exact method takes the model. Use simulate${otherwise}.`, { path });
}

/** @throws InputError where the site is more than like lanes at one stop. */
export function plain<Arrivals extends Site["arrivals"]>(site: Site<Arrivals>): Part<Arrivals>["plaza"] {
  const plaza = plazaOf(site);
  if (plaza) return plaza;
  const found = splitOf(site);
  const [cause, path] = isSplit(found) ? ["The lanes differ", ["lanes"]] : found;
  throw new InputError(`${cause}, but this takes only like lanes at one stop.`, { path });
}
