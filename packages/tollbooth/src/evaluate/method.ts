// The only choice between exact and simulated.
import type { Site } from "../model/site.js";
import { isExact, type Part, partsOf } from "../model/split.js";
import { type Address, ownScope, quantityNamed, type Setting } from "./measures.js";

function settingOf(site: Site, scope: string): Setting {
  const [list, index] = scope.split(".");
  const [kind, all] = [Number(index), partsOf(site) as Part[]];
  const own = site.groups.filter((_, g) =>
    list === "classes" ? all[g].shares[kind] > 0 : list !== "groups" || g === kind,
  );
  const parts = own.map((group) => all[site.groups.indexOf(group)]);
  const isAlike = (g: number) =>
    own[g].booths.every(({ services }) =>
      services.every(({ law }, k) => parts[g].shares[k] === 0 || law.key === services[kind].law.key),
    );
  return {
    lanes: own.reduce((sum, { count }) => sum + count, 0),
    hasMoveUp: parts.some(({ plaza }) => plaza.moveUp > 0),
    hasOneBooth: own.every(({ booths }) => booths.length === 1),
    hasOneLength: site.classes.every(({ length }) => length === site.classes[0].length),
    isTypical: list !== "classes" || own.every((_, g) => isAlike(g)),
  };
}

/** Whether no exact method gives a figure of this site. */
export function isSimulated(site: Site, { quantity, scope, statistic }: Address): boolean {
  if (quantity.isBasic) return (quantity.name === "load" || quantity.name === "capacity") && !partsOf(site);
  if (!isExact(site)) return true;
  const given =
    quantityNamed(quantity.tailOf ?? quantity.name).exact?.(settingOf(site, ownScope(site, scope))) ?? "all";
  return given === "none" || (given === "mean" && statistic !== "mean");
}
