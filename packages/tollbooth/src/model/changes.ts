import { scaledArrivals, withBooths } from "./plaza.js";
import type { Site } from "./site.js";

/** A change to a site, as plain data. `places` count its groups and then its later stops. */
export type Change =
  | { readonly what: "booths" | "lanes" | "room"; readonly places: readonly number[]; readonly value: number }
  | { readonly what: "rate"; readonly value: number };

/** A lane of K booths takes the first K that it has, and repeats the last. At another rate, the arrivals' clock runs faster or slower. */
export function changed<Layout extends Site>(site: Layout, ...changes: readonly Change[]): Layout {
  if (changes.length === 0) return site;
  let { arrivals } = site;
  const all = [...site.groups, ...site.later];
  for (const change of changes) {
    const { what, value } = change;
    if (what === "rate")
      arrivals = value === arrivals.rate ? arrivals : scaledArrivals(arrivals, value / arrivals.rate);
    else
      for (const place of change.places)
        all[place] =
          what === "booths"
            ? withBooths(all[place], value)
            : { ...all[place], [what === "lanes" ? "count" : what]: value };
  }
  return {
    ...site,
    arrivals,
    groups: all.slice(0, site.groups.length),
    later: all.slice(site.groups.length),
  };
}
